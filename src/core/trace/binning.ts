import { countOf, formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { clamp } from '../numeric/bounds.ts';
import { logGrid, significant } from '../numeric/grid.ts';
import { leastBy } from '../numeric/minimise.ts';

/** 400 MB of values, which a browser tab can still hold. */
export const MOST_SLOTS = 50_000_000;

/**
 * The slot that holds a time. A time on an edge belongs to the later slot, even where division says
 * otherwise: 0.29 / 0.01 is 28.999999999999996.
 *
 * @example slotIndex(0.29, 0.01) // 29
 */
export function slotIndex(time: number, slot: number): number {
  const position = time / slot;
  return Math.floor(position + 1e-9 + position * 1e-15);
}

/** How many of the ascending times lie before `end`. */
export function countBefore(times: Float64Array, end: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < end) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The number of whole slots in a duration; throws when there is none, or too many to hold. */
export function wholeSlots(duration: number, slot: number): number {
  const slots = slotIndex(duration, slot);
  if (slots < 1) {
    throw new InputError(
      `The trace lasts ${formatDuration(duration)}, which is shorter than one slot of ${formatDuration(slot)}. ` +
        'Choose a shorter `slot`.',
    );
  }
  if (slots > MOST_SLOTS) {
    throw new InputError(
      `A slot of ${formatDuration(slot)} cuts ${formatDuration(duration)} into ${countOf(slots, 'slot')}; ` +
        `the limit is ${formatNumber(MOST_SLOTS)}. Choose a longer \`slot\`.`,
    );
  }
  return slots;
}

/**
 * A slot may miss a multiple of the step by this share, so that 0.1001 s passes for three frames at 30 a
 * second.
 */
const MULTIPLE_TOLERANCE = 1e-3;

/** How many values of a series, one every `step` seconds, make a slot. */
export function valuesPerSlot(slot: number, step: number): number {
  const factor = Math.round(slot / step);
  if (factor >= 1 && Math.abs(slot / step - factor) <= MULTIPLE_TOLERANCE * factor) return factor;
  throw new InputError(
    `The series has a value every ${formatDuration(step, 6)}, so the slot must be a whole multiple of that, ` +
      `not ${formatDuration(slot, 6)}. If each row is one arrival, and no amount or rate, read them with \`as times\`.`,
  );
}

/** Counts, or sums of sizes, in slots that start at time 0. The last partial slot is dropped. */
export function binArrivals(
  times: Float64Array,
  sizes: Float64Array | null,
  slot: number,
  duration = times[times.length - 1],
): Float64Array {
  const values = new Float64Array(wholeSlots(duration, slot));
  for (let i = 0; i < times.length; i++) {
    const index = slotIndex(times[i], slot);
    if (index >= values.length) break;
    values[index] += sizes ? sizes[i] || 0 : 1;
  }
  return values;
}

/** In seconds: 1, 2 and 5 times the powers of ten from a nanosecond, and then clock times up to a week. */
const ROUND_SLOTS = [
  ...[-9, -8, -7, -6, -5, -4, -3, -2, -1, 0].flatMap((power) =>
    [1, 2, 5].map((lead) => Number(`${lead}e${power}`)),
  ),
  ...[10, 30, 60, 300, 900, 1800, 3600, 21_600, 86_400, 604_800],
];

export const holdsWholeTicks = (slot: number, tick: number) =>
  slot >= tick && Math.abs(slot / tick - Math.round(slot / tick)) < 1e-6;

/** Enough that most slots are not empty, and few enough that short bursts still show. */
const ARRIVALS_PER_SLOT = 4;
/** Fewer give too rough an autocorrelation. */
const FEWEST_SUGGESTED_SLOTS = 100;
/** More would slow down every fit and chart. */
const MOST_SUGGESTED_SLOTS = 100_000;

/**
 * A round slot, in seconds, that holds a few arrivals on average: the nearest by ratio to the ideal one. It is a whole
 * number of the clock's ticks, since slots that hold more ticks than their neighbours would look like a cycle.
 *
 * @example suggestSlot(20_000, 60) // 0.01
 */
export function suggestSlot(arrivals: number, duration: number, tick?: number | null): number {
  const slots = clamp(
    arrivals / ARRIVALS_PER_SLOT,
    Math.min(arrivals, FEWEST_SUGGESTED_SLOTS),
    MOST_SUGGESTED_SLOTS,
  );
  const nearest = (choices: number[]) =>
    leastBy(choices, (slot) => Math.abs(Math.log(slot / (duration / slots))));
  const round = nearest(ROUND_SLOTS);
  if (!tick) return round;
  if (holdsWholeTicks(round, tick)) return round;
  const multiples = logGrid(1, 1e9, 3).map((ticks) => significant(significant(ticks, 1) * tick, 12));
  return nearest([...ROUND_SLOTS.filter((slot) => holdsWholeTicks(slot, tick)), ...multiples]);
}
