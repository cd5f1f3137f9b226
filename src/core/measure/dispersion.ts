import type { Quantity } from '../base/quantity.ts';
import { clamp } from '../numeric/bounds.ts';
import { wholeLogGrid } from '../numeric/grid.ts';
import { aggregate } from '../trace/sample.ts';
import { moments } from './moments.ts';

/** In values. Curves against a scale end here, which bounds the work for a very long series. */
export const LONGEST_SCALE = 10_000;

/**
 * The variance of 20 independent normal sums has a standard error of a third of itself; fewer tell little.
 */
export const FEWEST_BLOCKS = 20;

/** The longest block or holding time, in values, that a series of `count` values can judge. */
export const longestScale = (count: number) => clamp(count / FEWEST_BLOCKS, 2, LONGEST_SCALE);

/** Block lengths from 1 to the longest scale, evenly spaced in the logarithm. */
export const blockLengths = (count: number, perDecade = 6) => wholeLogGrid(longestScale(count), perDecade);

/**
 * Var[x[1] + ... + x[length]], estimated from blocks that do not overlap. Independent values give `length`
 * times their own variance, and positive correlation gives more.
 *
 * @example blockVariance(Float64Array.of(0, 0, 4, 4), 2) // 32
 */
export function blockVariance(values: Float64Array, length: number): number {
  return moments(length === 1 ? values : aggregate(values, length)).variance;
}

/**
 * The index of dispersion: the `variance` of a sum S of n = `length` values, over what Poisson traffic with
 * the same `mean` would give. It is for counts (IDC), or for intervals (IDI) when the values are gaps:
 *
 *   IDC(n) = Var[S] / (n mean)        IDI(n) = Var[S] / (n mean²)
 *
 * Poisson traffic gives 1 at every n, and bursty traffic more. The mean must be above 0. For work, such as
 * bytes, the IDC has the unit of the values. Source: Jagerman et al., equations 27 and 29.
 */
export function dispersionIndex(variance: number, length: number, mean: number, quantity: Quantity): number {
  return variance / (length * (quantity.of === 'gaps' ? mean * mean : mean));
}
