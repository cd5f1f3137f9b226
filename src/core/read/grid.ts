/** Values reported at regular times, as monitoring tools give them. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { MOST_SLOTS } from '../trace/binning.ts';

/** How far from the grid a step may be, as a share of the slot: pollers are late, and clocks are rounded. */
const JITTER = 0.05;

/** The most steps that the median is taken from. */
const MEDIAN_STEPS = 10_001;

/**
 * The slot of ascending times that lie on a regular grid, or null. Arrivals on a coarse clock lie on a grid
 * too, but they tie or skip far more often than a monitor does. `strict` off asks only for the grid.
 */
export function findSlot(times: Float64Array, strict = true): number | null {
  const typical = medianStep(times);
  if (typical === null) return null;
  const steps = times.length - 1;
  let single = 0;
  let ties = 0;
  let astray = 0;
  let excess = 0;
  let jitter = 0;
  for (let i = 1; i <= steps; i++) {
    const step = times[i] - times[i - 1];
    const slots = Math.round(step / typical);
    const off = Math.abs(step - slots * typical);
    if (step === 0) ties++;
    else if (slots === 0 || off > JITTER * typical * slots) astray++;
    else if (slots === 1) {
      single++;
      excess += step - typical;
      jitter = Math.max(jitter, off);
    }
  }
  if (astray > 0.02 * steps + (steps >= 20 ? 1 : 0)) return null;
  const sparse = times[steps] - times[0] > 4 * steps * typical;
  if (strict && (single < 2 || single < (2 / 3) * steps || ties > Math.max(1, steps / 10) || sparse)) {
    return null;
  }
  return roundest(typical + excess / single, (2 * jitter) / single + 1e-9 * typical);
}

/** The lower median of the steps that are not zero. */
function medianStep(times: Float64Array): number | null {
  const stride = Math.ceil(times.length / MEDIAN_STEPS);
  const steps: number[] = [];
  for (let i = 1; i < times.length; i += stride) {
    if (times[i] > times[i - 1]) steps.push(times[i] - times[i - 1]);
  }
  return steps.length ? Float64Array.from(steps).sort()[(steps.length - 1) >> 1] : null;
}

/** The number with the fewest digits within a tolerance, so that 0.04000000000000001 is 0.04. */
function roundest(value: number, tolerance: number): number {
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return value;
}

/**
 * One value for each slot. Empty slots hold 0 and shared slots a sum, which keeps the clock and the total.
 * With `cumulative`, each value but the first is an increase since the one before, shared among the slots between.
 */
export function fillGrid(
  times: Float64Array,
  values: Float64Array,
  slot: number,
  cumulative = false,
): { values: Float64Array; notes: string[] } {
  const slots = new Float64Array(times.length);
  let repeated = 0;
  // Each step is rounded from the row that opened the slot before, so a slow drift never skips a slot.
  for (let i = 1, opened = times[0]; i < times.length; i++) {
    const step = Math.round((times[i] - opened) / slot);
    slots[i] = slots[i - 1] + step;
    if (step === 0) repeated++;
    else opened = times[i];
  }
  const count = slots[slots.length - 1] + 1;
  if (count > MOST_SLOTS) {
    throw new InputError(
      `The times span ${countOf(count, 'slot')} of ${formatDuration(slot)}; the limit is ` +
        `${countOf(MOST_SLOTS, 'slot')}. Read the file as times, or with no time column.`,
    );
  }
  const filled = new Float64Array(count);
  for (let i = 0; i < slots.length; i++) {
    const span = cumulative && i > 0 ? Math.max(1, slots[i] - slots[i - 1]) : 1;
    for (let back = 0; back < span; back++) filled[slots[i] - back] += values[i] / span;
  }

  const missing = count - (times.length - repeated);
  const notes = [
    `The times lie ${formatDuration(slot, 6)} apart, so the values form a series with that slot.`,
  ];
  if (missing)
    notes.push(
      `Filled ${countOf(missing, 'missing slot')} with ${cumulative ? 'an even share of the next increase' : '0'}.`,
    );
  if (repeated)
    notes.push(`Added up the values of ${countOf(repeated, 'repeated time')} within their slots.`);
  // The first reading of a counter only starts the clock.
  return { values: cumulative ? filled.subarray(1) : filled, notes };
}
