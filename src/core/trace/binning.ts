import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';

export const MOST_SLOTS = 50_000_000;

/**
 * The slot that holds a time. A time on an edge belongs to the later slot, even where division says
 * otherwise: 0.29 / 0.01 is 28.999999999999996.
 */
export function slotIndex(time: number, slot: number): number {
  const position = time / slot;
  return Math.floor(position + 1e-9 + position * 1e-15);
}

/** The number of whole slots in a duration; throws when there is none, or too many to hold. */
export function wholeSlots(duration: number, slot: number): number {
  const slots = slotIndex(duration, slot);
  if (slots < 1) {
    throw new InputError(
      `The trace lasts ${formatDuration(duration)}, which is shorter than one slot of ${formatDuration(slot)}. ` +
        'Choose a shorter slot.',
    );
  }
  if (slots > MOST_SLOTS) {
    throw new InputError(
      `A slot of ${formatDuration(slot)} cuts ${formatDuration(duration)} into ${countOf(slots, 'slot')}; ` +
        `the limit is ${MOST_SLOTS.toLocaleString('en-US')}. Choose a longer slot.`,
    );
  }
  return slots;
}

/** How many values of a series, one every `step` seconds, make a slot. */
export function valuesPerSlot(slot: number, step: number): number {
  const factor = Math.round(slot / step);
  if (factor >= 1 && Math.abs(slot / step - factor) <= 1e-3 * factor) return factor;
  throw new InputError(
    `The series has a value every ${formatDuration(step, 6)}, so the slot must be a whole multiple of that, ` +
      `not ${formatDuration(slot, 6)}. For other slots, read the rows as arrivals with their times.`,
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
    values[index] += sizes ? sizes[i] : 1;
  }
  return values;
}

const ROUND_SLOTS = [
  ...[-9, -8, -7, -6, -5, -4, -3, -2, -1, 0].flatMap((power) =>
    [1, 2, 5].map((lead) => Number(`${lead}e${power}`)),
  ),
  ...[10, 30, 60, 300, 900, 1800, 3600, 21_600, 86_400, 604_800],
];

/** A round slot that holds a few arrivals on average and leaves between 100 and 100,000 slots if it can. */
export function suggestSlot(arrivals: number, duration: number): number {
  const ideal = duration / Math.min(Math.max(arrivals / 4, Math.min(arrivals, 100)), 100_000);
  const distance = (slot: number) => Math.abs(Math.log(slot / ideal));
  return ROUND_SLOTS.reduce((best, slot) => (distance(slot) < distance(best) ? slot : best));
}
