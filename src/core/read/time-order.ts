/** Putting rows in the order of time, and what their times say about the clock. */
import { countOf, formatDuration, formatPercent } from '../base/format.ts';

/** Above this share of zero gaps, the distribution of gaps describes the clock more than the traffic. */
const COARSE_SHARE = 0.1;

interface Ordered {
  /** Ascending from 0. */
  times: Float64Array;
  /** Puts another column in the same order. Rows with the same time keep their order in the file. */
  arrange: (column: Float64Array) => Float64Array;
  notes: string[];
}

/** Takes times that count from the first row's. */
export function orderByTime(unsorted: Float64Array): Ordered {
  let backward = 0;
  for (let i = 1; i < unsorted.length; i++) if (unsorted[i] < unsorted[i - 1]) backward++;
  if (backward === 0) return { times: unsorted, arrange: (column) => column, notes: [] };

  // The native sort of plain numbers, and a search for each row's place, beat sorting with a comparator.
  const sorted = unsorted.toSorted();
  const places = new Uint32Array(sorted.length);
  const taken = new Uint32Array(sorted.length);
  for (let i = 0; i < sorted.length; i++) {
    const first = firstAtLeast(sorted, unsorted[i]);
    places[i] = first + taken[first]++;
  }
  const earliest = sorted[0];
  for (let i = 0; i < sorted.length; i++) sorted[i] -= earliest;
  return {
    times: sorted,
    arrange(column) {
      const arranged = new Float64Array(column.length);
      for (let i = 0; i < column.length; i++) arranged[places[i]] = column[i];
      return arranged;
    },
    notes: [unsortedNote(backward, 'the rows were sorted')],
  };
}

export function unsortedNote(backward: number, remedy: string): string {
  return `The times were unsorted, with ${countOf(backward, 'step')} back, so ${remedy}.`;
}

function firstAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Counts the ties among ascending times. */
export function tieNotes(times: Float64Array): string[] {
  let ties = 0;
  let finest = Infinity;
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    if (step === 0) ties++;
    else if (step < finest) finest = step;
  }
  return coarseClockNotes(ties, times.length, finest);
}

/** `finest` is the shortest gap that is not zero. */
export function coarseClockNotes(ties: number, arrivals: number, finest: number): string[] {
  if (ties === 0) return [];
  const notes = [`Found ${countOf(ties, 'arrival')} at the same time as the one before.`];
  const share = ties / (arrivals - 1);
  if (share > COARSE_SHARE && finest < Infinity) {
    notes.push(
      `The clock is too coarse for gaps to mean much: ${formatPercent(share)} of them are zero, and the ` +
        `shortest of the rest is ${formatDuration(finest)}. Model counts or work per slot instead.`,
    );
  }
  return notes;
}
