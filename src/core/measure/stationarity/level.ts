/**
 * Trends and level shifts, found in block means. Bursty traffic wanders by itself, so a change counts only if
 * it is large against fractional Gaussian noise with the memory that the residuals show.
 */
import { sum } from '../../numeric/matrix.ts';
import { leastBy } from '../../numeric/minimise.ts';
import { fitLine } from '../../numeric/regression.ts';
import { aggregate } from '../../trace/sample.ts';
import { isGiven } from '../burstiness/traffic-forms.ts';
import { periodogram, pool } from '../hurst/periodogram.ts';
import { whittle } from '../hurst/whittle.ts';

interface LevelFit {
  kind: 'steady' | 'trend' | 'shifts';
  /** The blocks at which a new level begins. */
  cuts: number[];
  fitted: number[];
}

/** More levels than five describe wandering, not shifts. */
const MOST_SHIFTS = 4;
/** As a share of the record. A shorter excursion is a burst, not a level. */
const SHORTEST_LEVEL = 0.06;
/**
 * What a change must exceed. It is high because the place of a shift is searched for, and the memory is
 * estimated.
 */
const LEAST_STANDARD_ERRORS = 5;

/** The standard error of a fitted rise over that of the mean: 3.5 for independent values, less with long memory. */
const RISE_ERROR = 2.6;

/** Enough block means to place a shift within 0.5% of the record, and few enough to try every place. */
const BLOCKS = 200;

/** The means in which the level is sought, and the `length` of their blocks. */
export function blockMeans(values: Float64Array): { blocks: number[]; length: number } {
  const length = Math.ceil(values.length / BLOCKS);
  return { blocks: Array.from(aggregate(values, length), (total) => total / length), length };
}

const average = (values: number[]) => sum(values) / values.length;
const squaredError = (blocks: number[], fitted: number[]) =>
  sum(blocks.map((value, i) => (value - fitted[i]) ** 2));

/** The standard error of the mean of so many blocks. */
type MeanError = (length: number) => number;

/**
 * Whether a change passes `test` against the residuals' own standard error of a mean: σ length^(H - 1), with σ their
 * standard deviation and H their Hurst parameter by Whittle's method, taken as at least 1/2.
 */
function standsOut(blocks: number[], fitted: number[], test: (error: MeanError) => boolean): boolean {
  const deviation = Math.sqrt(squaredError(blocks, fitted) / blocks.length);
  const passesAt = (h: number) => test((length) => deviation * length ** (h - 1));
  // Memory only raises the error, so most changes fail before H need be estimated.
  if (!passesAt(0.5)) return false;
  const residuals = Float64Array.from(blocks, (value, i) => value - fitted[i]);
  const pools = pool(periodogram(residuals, 0), blocks.length, 0.05);
  const estimate = deviation > 0 ? whittle(pools, [], [2, blocks.length]) : null;
  return passesAt(Math.max(0.5, isGiven(estimate) ? estimate.h : 0));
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

/**
 * The level of the blocks: a straight trend, steps, or steady if no change is clear. `least` is the smallest
 * change that is worth reporting. Among clear changes, the lowest value of Schwarz's criterion wins:
 *
 *   n ln(squared error) + p ln n,  with p = 2 for each shift, or 1 for a slope
 */
export function fitLevel(blocks: number[], least: number): LevelFit {
  const n = blocks.length;
  const found: LevelFit[] = [];

  const places = blocks.map((_, i) => i);
  const { slope, intercept } = fitLine(places, blocks);
  const line = blocks.map((_, i) => intercept + slope * i);
  const rise = Math.abs(slope * n);
  if (
    rise > least &&
    standsOut(blocks, line, (error) => rise > LEAST_STANDARD_ERRORS * RISE_ERROR * error(n))
  )
    found.push({ kind: 'trend', cuts: [], fitted: line });

  for (const cuts of bestCuts(blocks)) {
    const fitted = stepFunction(blocks, cuts);
    const allClear = (error: MeanError) =>
      levels(blocks, cuts).every(({ from, to, level }, i, all) => {
        if (i === 0) return true;
        const before = all[i - 1];
        const jump = Math.abs(level - before.level);
        return (
          jump > least &&
          jump > LEAST_STANDARD_ERRORS * Math.hypot(error(to - from), error(before.to - before.from))
        );
      });
    if (standsOut(blocks, fitted, allClear)) found.push({ kind: 'shifts', cuts, fitted });
  }
  const cost = ({ cuts, fitted }: LevelFit) =>
    n * Math.log(squaredError(blocks, fitted) + 1e-12 * n * least ** 2) +
    (2 * cuts.length || 1) * Math.log(n);
  if (found.length > 0) return leastBy(found, cost);
  return { kind: 'steady', cuts: [], fitted: stepFunction(blocks, []) };
}
