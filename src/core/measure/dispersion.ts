import type { Quantity } from '../base/quantity.ts';
import { wholeLogGrid } from '../numeric/grid.ts';
import { aggregate } from '../trace/sample.ts';
import { moments } from './moments.ts';

export const LONGEST_SCALE = 10_000;

/** Block lengths that leave at least 20 blocks each. */
export function blockLengths(count: number, perDecade = 6): number[] {
  return wholeLogGrid(Math.min(Math.max(count / 20, 2), LONGEST_SCALE), perDecade);
}

/** The variance of the sum of `length` successive values, from blocks that do not overlap. */
export function blockVariance(values: Float64Array, length: number): number {
  return moments(length === 1 ? values : aggregate(values, length)).variance;
}

/** The index of dispersion: for counts (IDC), or for intervals (IDI) when the values are gaps. Poisson gives 1. */
export function dispersionIndex(variance: number, length: number, mean: number, quantity: Quantity): number {
  return variance / (length * (quantity.of === 'gaps' ? mean * mean : mean));
}
