/** Estimators that cut the series into blocks of many lengths. */
import { clamp } from '../../numeric/bounds.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { fitLine, type StraightLine } from '../../numeric/regression.ts';
import { blockVariance } from '../dispersion.ts';
import { fitScales, positivePoints, type ScalePoint, type ScaleRange } from './estimate.ts';

/** At H = 1 none of the variance is visible, and the correction would divide by zero. */
const MOST_CORRECTED_H = 0.98;
/** H and its correction depend on each other. Each round multiplies the error by the feedback. */
const CORRECTION_ROUNDS = 40;
/** The standard error is divided by 1 - feedback, and this keeps that factor from growing without bound. */
const MOST_FEEDBACK = 0.7;

/** The points share their data, so the slope's error comes from their covariance and not from their scatter. */
function slopeError(
  { influence }: StraightLine,
  used: ScalePoint[],
  covariance: (short: number, long: number) => number,
): number {
  const terms = used.flatMap((a, i) =>
    used.map((b, j) => influence[i] * influence[j] * covariance(Math.min(a.x, b.x), Math.max(a.x, b.x))),
  );
  return Math.sqrt(sum(terms));
}

/** The variance of the block means, for lengths that leave at least five blocks. */
export function blockMeanVariances(values: Float64Array): ScalePoint[] {
  return wholeLogGrid(values.length / 5, 6).map((x) => ({ x, y: blockVariance(values, x) / (x * x) }));
}

/**
 * H from the variance of block means, which falls as length^(2H - 2) (Jagerman et al., equation 12):
 *
 *   H = 1 + slope / 2,  with the slope of ln variance against ln length
 *
 * With long memory the blocks share much of their deviation with the overall mean, which would hide it. Of
 * the true variance, b blocks show only the share (b - b^(2H - 1)) / (b - 1), so each point is divided by
 * that.
 */
export function aggregatedVariance(all: ScalePoint[], count: number, range: ScaleRange) {
  return fitScales(positivePoints(all), range, (used) => {
    const visibleShare = (length: number, h: number) => {
      const blocks = Math.floor(count / length);
      return (blocks - blocks ** (2 * Math.min(h, MOST_CORRECTED_H) - 1)) / (blocks - 1);
    };
    const logScales = used.map(({ x }) => Math.log(x));
    const correctedLogs = (h: number) => used.map(({ x, y }) => Math.log(y / visibleShare(x, h)));
    const lineAt = (h: number) => fitLine(logScales, correctedLogs(h));
    let h = 0.5;
    for (let round = 0; round < CORRECTION_ROUNDS; round++) h = 1 + lineAt(h).slope / 2;
    const line = lineAt(h);
    // An error in H feeds back through the correction, and correlated blocks are worth fewer.
    const feedback = Math.min(MOST_FEEDBACK, (line.slope - lineAt(h - 0.01).slope) / 0.02);
    const inflation = 1 + 4 * (clamp(h, 0.5, 1) - 0.5) ** 2;
    const covariance = (short: number, long: number) =>
      (inflation * 2 * short * (0.75 + (0.25 * short) / long)) / count;
    const error = slopeError(line, used, covariance) / 2 / (1 - feedback);
    return { h, error, law: (x) => Math.exp(line.intercept) * x ** line.slope * visibleShare(x, h) };
  });
}

/**
 * The mean rescaled range (R/S) of n = `length` independent normal values (Anis and Lloyd, 1976), for n ≥ 2:
 *
 *   Γ((n - 1) / 2) / (√π Γ(n / 2)) Σ √((n - i) / i),  over i from 1 to n - 1
 *
 * @example expectedRescaledRange(10) // 3.023
 */
export function expectedRescaledRange(length: number): number {
  // Gamma((n - 1) / 2) / (sqrt(pi) Gamma(n / 2)), by steps of two.
  let factor = length % 2 ? 2 / Math.PI : 1;
  for (let n = 2 + (length % 2); n < length; n += 2) factor *= (n - 1) / n;
  let total = 0;
  for (let i = 1; i < length; i++) total += Math.sqrt((length - i) / i);
  return factor * total;
}

/**
 * The mean rescaled range of the blocks that vary, for lengths that leave at least two. With W[k] the sum of
 * a block's first k deviations from its mean, and S its standard deviation (Jagerman et al., equation 16):
 *
 *   R/S = (max(0, W[1], W[2], ...) - min(0, W[1], W[2], ...)) / S
 */
export function rescaledRanges(values: Float64Array): ScalePoint[] {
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

/**
 * H from the rescaled range, which grows as length^H (Jagerman et al., equation 17). It is divided by its
 * mean for independent data, which removes the bias of short blocks:
 *
 *   H = 1/2 + slope,  with the slope of ln(R/S / expected R/S) against ln length
 */
export function rescaledRange(all: ScalePoint[], count: number, range: ScaleRange) {
  return fitScales(positivePoints(all), range, (used) => {
    const expected = used.map(({ x }) => expectedRescaledRange(x));
    const line = fitLine(
      used.map(({ x }) => Math.log(x)),
      used.map(({ y }, i) => Math.log(y / expected[i])),
    );
    const h = 0.5 + line.slope;
    const inflation = 1 + 3 * (clamp(h, 0.5, 1) - 0.5);
    const error = slopeError(line, used, (short) => (inflation * RANGE_SCV * short) / count);
    return { h, error, law: (x, i) => expected[i] * Math.exp(line.intercept) * x ** line.slope };
  });
}
