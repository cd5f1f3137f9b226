/** Estimators that cut the series into blocks of many lengths. */
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { fitLine, type StraightLine } from '../../numeric/regression.ts';
import type { OrReason } from '../burstiness/traffic-forms.ts';
import { blockVariance } from '../dispersion.ts';
import {
  curveOf,
  inRange,
  positive,
  TOO_NARROW,
  withInterval,
  type HurstEstimate,
  type Range,
} from './estimate.ts';

interface Point {
  x: number;
  y: number;
}

/** The points share their data, so the slope's error comes from their covariance and not from their scatter. */
function slopeError(
  { influence }: StraightLine,
  used: Point[],
  covariance: (short: number, long: number) => number,
): number {
  const terms = used.flatMap((a, i) =>
    used.map((b, j) => influence[i] * influence[j] * covariance(Math.min(a.x, b.x), Math.max(a.x, b.x))),
  );
  return Math.sqrt(sum(terms));
}

/** The variance of the block means, for lengths that leave at least five blocks. */
export function blockMeanVariances(values: Float64Array): Point[] {
  return wholeLogGrid(values.length / 5, 6).map((x) => ({ x, y: blockVariance(values, x) / (x * x) }));
}

/**
 * The variance of block means falls as length^(2H - 2). With long memory the blocks share much of their
 * deviation with the overall mean, which would hide it; that share is known given H, and is put back.
 */
export function aggregatedVariance(all: Point[], count: number, range: Range): OrReason<HurstEstimate> {
  const points = positive(all);
  const used = points.filter(({ x }) => inRange(range, x));
  if (used.length < 3) return TOO_NARROW;
  const seen = (length: number, h: number) => {
    const blocks = Math.floor(count / length);
    return (blocks - blocks ** (2 * Math.min(h, 0.98) - 1)) / (blocks - 1);
  };
  const lineAt = (h: number) =>
    fitLine(
      used.map(({ x }) => Math.log(x)),
      used.map(({ x, y }) => Math.log(y / seen(x, h))),
    );
  let h = 0.5;
  for (let round = 0; round < 40; round++) h = 1 + lineAt(h).slope / 2;
  const line = lineAt(h);
  // An error in H feeds back through the correction, and correlated blocks are worth fewer.
  const feedback = Math.min(0.7, (line.slope - lineAt(h - 0.01).slope) / 0.02);
  const crowding = 1 + 4 * Math.max(0, Math.min(h, 1) - 0.5) ** 2;
  const error =
    slopeError(line, used, (short, long) => (crowding * 2 * short * (0.75 + (0.25 * short) / long)) / count) /
    2 /
    (1 - feedback);
  const fitted = used.map(({ x }) => ({ x, y: Math.exp(line.intercept) * x ** line.slope * seen(x, h) }));
  return { ...withInterval(h, error), range, points: curveOf(points), line: curveOf(fitted) };
}

/** The mean R/S of independent normal values (Anis and Lloyd, 1976). */
export function expectedRescaledRange(length: number): number {
  // Gamma((n - 1) / 2) / (sqrt(pi) Gamma(n / 2)), by steps of two.
  let factor = length % 2 ? 2 / Math.PI : 1;
  for (let n = 2 + (length % 2); n < length; n += 2) factor *= (n - 1) / n;
  let total = 0;
  for (let i = 1; i < length; i++) total += Math.sqrt((length - i) / i);
  return factor * total;
}

/** The mean rescaled range of the blocks that vary, for lengths that leave at least two. */
export function rescaledRanges(values: Float64Array): Point[] {
  const lengths = wholeLogGrid(values.length / 2, 5).filter((length) => length >= 4);
  return lengths.map((x) => {
    let [total, blocks] = [0, 0];
    for (let start = 0; start + x <= values.length; start += x) {
      const first = values[start];
      let mean = 0;
      for (let i = start; i < start + x; i++) mean += values[i] - first;
      mean /= x;
      let [walk, high, low, squares] = [0, 0, 0, 0];
      for (let i = start; i < start + x; i++) {
        const deviation = values[i] - first - mean;
        squares += deviation * deviation;
        walk += deviation;
        if (walk > high) high = walk;
        else if (walk < low) low = walk;
      }
      if (squares > 0) [total, blocks] = [total + (high - low) / Math.sqrt(squares / x), blocks + 1];
    }
    return { x, y: blocks && total / blocks };
  });
}

/** The squared coefficient of variation of the range of a Brownian bridge: pi / 3 - 1. */
const RANGE_SCV = Math.PI / 3 - 1;

/** H is a half plus the slope of R/S over its value for independent data, which removes the small-sample bias. */
export function rescaledRange(all: Point[], count: number, range: Range): OrReason<HurstEstimate> {
  const points = positive(all);
  const used = points.filter(({ x }) => inRange(range, x));
  if (used.length < 3) return TOO_NARROW;
  const expected = used.map(({ x }) => expectedRescaledRange(x));
  const line = fitLine(
    used.map(({ x }) => Math.log(x)),
    used.map(({ y }, i) => Math.log(y / expected[i])),
  );
  const h = 0.5 + line.slope;
  const crowding = 1 + 3 * Math.max(0, Math.min(h, 1) - 0.5);
  const error = slopeError(line, used, (short) => (crowding * RANGE_SCV * short) / count);
  const fitted = used.map(({ x }, i) => ({ x, y: expected[i] * Math.exp(line.intercept) * x ** line.slope }));
  return { ...withInterval(h, error), range, points: curveOf(points), line: curveOf(fitted) };
}
