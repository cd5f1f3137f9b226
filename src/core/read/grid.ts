/** Values reported at regular times, as monitoring tools give them. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { sum } from '../numeric/matrix.ts';
import { MOST_SLOTS } from '../trace/binning.ts';
import { namesCount, namesEventDetail, roleOf } from './column-names.ts';
import type { Meaning } from './reading.ts';
import type { TableColumn } from './table.ts';

/** How far from the grid a step may be, as a share of the slot: pollers are late, and clocks are rounded. */
const JITTER = 0.05;

/** The same for a rough grid. Random arrivals keep only a quarter of their gaps this near to the median. */
const ROUGH_JITTER = 0.35;
/** So many random gaps would all be that near once in 60,000 tries. */
const FEWEST_ROUGH_STEPS = 8;
/** With fewer rows than this, the grid is only the tick of the clock. */
const MOST_SLOTS_A_ROW = 20;

/** The most steps that the median is taken from. */
const MEDIAN_STEPS = 10_001;

/**
 * The slot of ascending times that lie on a regular grid, or null. Arrivals on a coarse clock lie on a grid
 * too, but they tie or skip far more often than a monitor does. `strict` off asks only for the grid.
 */
export function findSlot(times: Float64Array, strict = true): number | null {
  const steps = sortedSteps(times);
  if (steps.length === 0) return null;
  const slot = slotNear(steps[(steps.length - 1) >> 1], times, strict);
  // Where most slots are left out, the median step is several slots, and the shortest is one.
  const fewLeftOut = times[times.length - 1] - times[0] <= MOST_SLOTS_A_ROW * steps[0] * times.length;
  return slot ?? (!strict && fewLeftOut ? slotNear(steps[0], times, false) : null);
}

/** The slot of times that a late poller or the calendar's months keep only roughly even, or null. */
export function roughSlot(times: Float64Array): number | null {
  const steps = sortedSteps(times);
  const typical = steps[(steps.length - 1) >> 1];
  const near = steps.filter((step) => Math.abs(step - typical) <= ROUGH_JITTER * typical);
  const even =
    near.length >= Math.max(FEWEST_ROUGH_STEPS, 0.9 * Math.min(times.length - 1, MEDIAN_STEPS / 2));
  return even && near.length >= 0.9 * steps.length
    ? roundest(sum([...near]) / near.length, 0.005 * typical)
    : null;
}

/** The typical step of any times at all; null if they are all the same. */
export function medianStep(times: Float64Array): number | null {
  const steps = sortedSteps(times);
  return steps.length > 0 ? roundest(steps[(steps.length - 1) >> 1], JITTER * steps[0]) : null;
}

/** The slot, if nearly every time on a grid stands in the same number of rows, and in more than one. */
export function sharedSlot(times: Float64Array): number | null {
  const starts: number[] = [];
  for (let i = 0; i < times.length; i++) if (times[i] !== times[i - 1]) starts.push(i);
  const rows = starts.map((start, i) => (starts[i + 1] ?? times.length) - start);
  const typical = rows.toSorted((a, b) => a - b)[rows.length >> 1];
  const alike = typical > 1 && rows.filter((count) => count === typical).length >= 0.75 * rows.length;
  return alike ? findSlot(Float64Array.from(starts, (start) => times[start])) : null;
}

function slotNear(typical: number, times: Float64Array, strict: boolean): number | null {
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
  // Long runs of single steps are a monitor's, however long the nights and weekends between them.
  const sparse = times[steps] - times[0] > 4 * steps * typical && single < 0.8 * steps;
  if (strict && (single < 2 || single < (2 / 3) * steps || ties > Math.max(1, steps / 10) || sparse)) {
    return null;
  }
  return roundest(typical + excess / single, (2 * jitter) / single + 1e-9 * typical);
}

/** The steps that are not zero, or an even sample of them, ascending. */
function sortedSteps(times: Float64Array): Float64Array {
  const stride = Math.ceil(times.length / MEDIAN_STEPS);
  const steps: number[] = [];
  for (let i = 1; i < times.length; i += stride) {
    if (times[i] > times[i - 1]) steps.push(times[i] - times[i - 1]);
  }
  return Float64Array.from(steps).sort();
}

/** The number with the fewest digits within a tolerance, so that 0.04000000000000001 is 0.04. */
function roundest(value: number, tolerance: number): number {
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return value;
}

/** Above this share of repeated times, the rows are several series; below it, a reading was written twice. */
const SEVERAL_SERIES_SHARE = 0.25;

/**
 * One value for each slot, and NaN where there is none. Amounts that share a slot are summed, which keeps the total.
 * A counter's values are its increases since the row before, which are shared evenly among the slots between.
 */
export function fillGrid(times: Float64Array, values: Float64Array, slot: number, meaning: Meaning) {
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
        `${countOf(MOST_SLOTS, 'slot')}. Read the file with \`as times\`, or with \`time none\`.`,
    );
  }
  const averages =
    meaning === 'rate' && (repeated < SEVERAL_SERIES_SHARE * times.length || sharedSlot(times) === null);
  const filled = new Float64Array(count).fill(NaN);
  let shared = 0;
  for (let i = 0, rows = 0; i < slots.length; i++) {
    const at = slots[i];
    rows = at === slots[i - 1] ? rows + 1 : 1;
    if (rows > 1) filled[at] += averages ? (values[i] - filled[at]) / rows : values[i];
    else if (meaning === 'counter' && i > 0) {
      filled.fill(values[i] / (at - slots[i - 1]), slots[i - 1] + 1, at + 1);
      if (!Number.isNaN(values[i])) shared += at - slots[i - 1] - 1;
    } else filled[at] = values[i];
  }

  const notes = [
    `The times lie ${formatDuration(slot, 6)} apart, so the values form a series with that slot.`,
  ];
  if (shared)
    notes.push(`Filled ${countOf(shared, 'missing slot')} with an even share of the next increase.`);
  if (repeated)
    notes.push(
      `${averages ? 'Averaged' : 'Added up'} the values of ${countOf(repeated, 'repeated time')} within their slots.`,
    );
  // The first reading of a counter only starts the clock.
  return { values: meaning === 'counter' ? filled.subarray(1) : filled, repeated, notes };
}

/** In seconds. Anything that is paced faster, such as the frames of a video, is arrivals when it is not exactly even. */
const SHORTEST_POLL = 5;

/** The slot, if the rows are a series. The more the value column says that they are, the less even the times need be. */
export function slotOf(
  times: Float64Array,
  columns: TableColumn[],
  value: number,
  meaning: Meaning,
): number | null {
  if (meaning !== 'amount')
    return findSlot(times) ?? roughSlot(times) ?? findSlot(times, false) ?? medianStep(times);
  const counts = namesCount(columns[value]) && roleOf(columns[value]) !== 'size';
  // A load test sends its requests evenly, and its log is still one of requests.
  if (!counts && columns.some((column) => namesEventDetail(column)) && roleOf(columns[value]) !== 'amount')
    return null;
  const rough = roughSlot(times) ?? 0;
  const loose = counts && times.length > 3 ? findSlot(times, false) : null;
  return findSlot(times) ?? sharedSlot(times) ?? (rough >= SHORTEST_POLL ? rough : loose);
}
