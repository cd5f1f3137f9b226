/**
 * Trends and level shifts, found in block means. Bursty traffic wanders by itself, so a change counts only if
 * it is large against fractional Gaussian noise with the memory that the residuals show.
 */
import { sum } from '../../numeric/matrix.ts';
import { fitLine } from '../../numeric/regression.ts';
import { isGiven } from '../burstiness/traffic-forms.ts';
import { periodogram, pool } from '../hurst/periodogram.ts';
import { whittle } from '../hurst/whittle.ts';

interface LevelFit {
  kind: 'steady' | 'trend' | 'shifts';
  /** The blocks at which a new level begins. */
  cuts: number[];
  fitted: number[];
}

const MOST_SHIFTS = 4;
const SHORTEST_LEVEL = 0.06;
/** In standard errors. It is high because the place of a shift is searched for, and the memory is estimated. */
const THRESHOLD = 5;

/** The standard error of a fitted rise over that of the mean: 3.5 for independent values, less with long memory. */
const RISE_ERROR = 2.6;

const average = (values: number[]) => sum(values) / values.length;
const squaredError = (blocks: number[], fitted: number[]) =>
  sum(blocks.map((value, i) => (value - fitted[i]) ** 2));

/** The standard error of the mean of `length` residuals. */
function noise(blocks: number[], fitted: number[]): (length: number) => number {
  const residuals = Float64Array.from(blocks, (value, i) => value - fitted[i]);
  const deviation = Math.sqrt(squaredError(blocks, fitted) / blocks.length);
  const pools = pool(periodogram(residuals, 0), blocks.length, 0.05);
  const estimate = deviation > 0 ? whittle(pools, [], [2, blocks.length]) : null;
  const h = Math.max(0.5, isGiven(estimate) ? estimate.h : 0);
  return (length) => deviation * length ** (h - 1);
}

function levels(blocks: number[], cuts: number[]): { from: number; to: number; level: number }[] {
  const edges = [0, ...cuts, blocks.length];
  return edges.slice(1).map((to, i) => ({ from: edges[i], to, level: average(blocks.slice(edges[i], to)) }));
}

const stepFunction = (blocks: number[], cuts: number[]) =>
  levels(blocks, cuts).flatMap(({ from, to, level }) => Array.from({ length: to - from }, () => level));

/** For each number of cuts, the ones with the least squared error, by dynamic programming. */
function bestCuts(blocks: number[]): number[][] {
  const n = blocks.length;
  const shortest = Math.max(3, Math.round(SHORTEST_LEVEL * n));
  const totals = [0];
  for (const value of blocks) totals.push(totals[totals.length - 1] + value - blocks[0]);
  const gain = (from: number, to: number) => (totals[to] - totals[from]) ** 2 / (to - from);
  let best = totals.map((_, to) => ({
    score: to >= shortest ? gain(0, to) : -Infinity,
    cuts: [] as number[],
  }));
  return Array.from({ length: MOST_SHIFTS }, () => {
    const fewer = best;
    best = totals.map((_, to) => {
      let [score, cut] = [-Infinity, 0];
      for (let at = shortest; at <= to - shortest; at++) {
        if (fewer[at].score + gain(at, to) > score) [score, cut] = [fewer[at].score + gain(at, to), at];
      }
      return { score, cuts: [...fewer[cut].cuts, cut] };
    });
    return best[n].cuts;
  });
}

/** `least` is the smallest change of level that is worth reporting. */
export function fitLevel(blocks: number[], least: number): LevelFit {
  const n = blocks.length;
  const found: LevelFit[] = [];

  const { slope, intercept } = fitLine(
    blocks.map((_, i) => i),
    blocks,
  );
  const line = blocks.map((_, i) => intercept + slope * i);
  const rise = Math.abs(slope * n);
  if (rise > least && rise > THRESHOLD * RISE_ERROR * noise(blocks, line)(n))
    found.push({ kind: 'trend', cuts: [], fitted: line });

  for (const cuts of bestCuts(blocks)) {
    const fitted = stepFunction(blocks, cuts);
    const error = noise(blocks, fitted);
    const clear = levels(blocks, cuts).every(({ from, to, level }, i, all) => {
      if (i === 0) return true;
      const before = all[i - 1];
      const jump = Math.abs(level - before.level);
      return jump > least && jump > THRESHOLD * Math.hypot(error(to - from), error(before.to - before.from));
    });
    if (clear) found.push({ kind: 'shifts', cuts, fitted });
  }
  // Schwarz's criterion, with two parameters for each shift and one for a slope.
  const cost = ({ cuts, fitted }: LevelFit) =>
    n * Math.log(squaredError(blocks, fitted) + 1e-12 * n * least ** 2) +
    (2 * cuts.length || 1) * Math.log(n);
  return (
    found.sort((a, b) => cost(a) - cost(b))[0] ?? {
      kind: 'steady',
      cuts: [],
      fitted: stepFunction(blocks, []),
    }
  );
}
