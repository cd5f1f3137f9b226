/** An export's records or a trace's, held in memory, and the figures by which the two are compared. */
import { slotIndex } from '../trace/binning.ts';
import type { SizeColumn } from '../trace/trace.ts';

export interface Records {
  /** In seconds, or in slots where their length is unknown. Ascending. */
  times: Float64Array;
  /** The work or the count in each record; null if each is one arrival. */
  amounts: Float64Array | null;
  /** The slot, if nothing is known of the times inside one; and else 0. */
  step: number;
  span: number;
  columns: SizeColumn[];
}

/** Calls `take` with the sum of each whole window that has a record in it, and gives the number of windows. */
function eachWindow(
  { times, amounts, span }: Records,
  window: number,
  take: (sum: number, index: number) => void,
) {
  const windows = slotIndex(span, window);
  for (let row = 0; row < times.length;) {
    const index = slotIndex(times[row], window);
    let sum = 0;
    for (; row < times.length && slotIndex(times[row], window) === index; row++)
      sum += amounts ? amounts[row] || 0 : 1;
    if (index < windows) take(sum, index);
  }
  return windows;
}

export function sumsIn(records: Records, window: number): Float64Array {
  const sums = new Float64Array(slotIndex(records.span, window));
  eachWindow(records, window, (sum, index) => (sums[index] = sum));
  return sums;
}

/** The nearest length that holds whole slots, since others would differ by how many slots they hold. */
export const inWholeSteps = ({ step }: Records, window: number) =>
  step > 0 ? step * Math.max(1, Math.round(window / step)) : window;

/** The variance of fewer windows is too rough to compare. */
export const FEWEST_WINDOWS = 20;

/** The variance of the sums in windows of this length, over their mean: 1 for Poisson arrivals. Null if it is not known. */
export function dispersionAt(records: Records, window: number): number | null {
  let [total, squares] = [0, 0];
  const windows = eachWindow(records, inWholeSteps(records, window), (sum) => {
    total += sum;
    squares += sum * sum;
  });
  if (windows < FEWEST_WINDOWS || !(total > 0)) return null;
  return Math.max(0, squares / total - total / windows);
}

export function meanRateOf({ times, amounts, span }: Records): number {
  return (amounts ? amounts.reduce((total, amount) => total + (amount || 0), 0) : times.length) / span;
}

/** The rate in each stretch of about this length. */
export function ratesOver(records: Records, length: number): number[] {
  const window = inWholeSteps(records, length);
  return Array.from(sumsIn(records, window), (sum) => sum / window);
}

/** The entries below which these shares of a column lie, leaving out missing ones; null if all are missing. */
export function quantilesOf({ values }: SizeColumn, shares: number[]): (number | null)[] {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return shares.map((share) => sorted[Math.floor(share * sorted.length)] ?? null);
}
