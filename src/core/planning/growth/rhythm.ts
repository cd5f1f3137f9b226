/**
 * A trace's rhythm: the part of its traffic that its users share, and that therefore grows in proportion to them. It
 * holds the mean, the cycles, the slow swings (shared-swings.ts) and one-off events (events.ts). The rest is bursts.
 */
import { measured } from '../../measure/burstiness/traffic-forms.ts';
import { moments } from '../../measure/moments.ts';
import { couldBeFrames, findCycles, VIDEO_CYCLE } from '../../measure/stationarity/cycles.ts';
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { slotsOfValues } from '../../trace/omitted.ts';
import type { Sample } from '../../trace/sample.ts';
import { findEvents, type Stretch } from './events.ts';
import { sharedSwings } from './shared-swings.ts';

/** Times are in seconds, or in slots where their length is unknown. */
export interface Rhythm {
  /** What is expected in each slot of a series; for arrivals, in each of equal cells from time 0 to the last. Above 0. */
  level: Float64Array;
  /** The periods of its cycles. */
  periods: number[];
  /** Swings up to about this long are all bursts. */
  burstTime: number;
  /** The fastest shared swings outside the cycles last about this long; null if there are none. */
  swingTime: number | null;
  /** When each one-off event starts, the highest first. */
  events: number[];
  /** It looks like one video, whose frames and scenes another viewer does not share. */
  video: boolean;
  duration: number;
}

/** The rhythm is sought in at most so many cells, which bounds the work. */
const MOST_CELLS = 1 << 15;
const ARRIVALS_PER_CELL = 2;
const HOUR = 3600;
const CALENDAR = [HOUR, 24 * HOUR, 168 * HOUR];
/** A faster swing that does not repeat is a burst, even in a trace that is too short to show such swings cancel. */
const SHORTEST_SWING = 60;
/** A slower swing is never taken to be all bursts, as few users keep one up for longer. */
const LONGEST_BURST = HOUR;
/** A shorter surge is a burst, however high. */
const SHORTEST_EVENT = 300;
/** As a share of the height that makes an event. */
const SUSPECT_HEIGHT = 0.6;
/** As a share of the mean. The level divides, so it must stay above 0. */
const LOWEST_LEVEL = 1e-3;
/** Periods that differ by less are the same cycle. */
const SAME_PERIOD = 0.02;

interface Grid {
  /** NaN in a cell with no value. */
  cells: Float64Array;
  /** The length of a cell. */
  step: number;
  inSeconds: boolean;
}

const meanOfKnown = (cells: Float64Array) => {
  const known = cells.filter((value) => !Number.isNaN(value));
  return sum(known) / known.length;
};

/** In cells, the shortest first: the hour, the day and the week, and any other cycle that shows. */
function periodsToTry({ cells, step, inSeconds }: Grid): number[] {
  const calendar = inSeconds ? CALENDAR.map((seconds) => seconds / step) : [];
  const mean = meanOfKnown(cells);
  const filled = cells.map((value) => (Number.isNaN(value) ? mean : value));
  const data = measured(filled, { of: 'values', unit: '', slot: null });
  const found = data.variance > 0 ? findCycles(data).map(({ period }) => period) : [];
  const others = found.filter((period) => calendar.every((own) => Math.abs(period / own - 1) > SAME_PERIOD));
  return [...calendar, ...others]
    .filter((period) => period >= 2 && period < cells.length)
    .sort((a, b) => a - b);
}

/** The level in the cells of an event, which were left out of it: what it was before the event, or else after. */
function bridged(level: Float64Array, events: Stretch[], mean: number): Float64Array {
  for (const [from, to] of events) level.fill(level[from - 1] || level[to] || mean, from, to);
  return level;
}

function rhythmOn(grid: Grid): Rhythm {
  const { cells, step, inSeconds } = grid;
  const periods = periodsToTry(grid);
  // With no clock, the longest cycle stands for the day.
  const longestBurst = inSeconds ? LONGEST_BURST / step : (periods.at(-1) ?? Infinity) / 24;
  const mean = meanOfKnown(cells);
  const floor = LOWEST_LEVEL * (mean || 1);
  const swingsOf = (series: Float64Array) => {
    const swings = sharedSwings(series, periods, inSeconds ? SHORTEST_SWING / step : 0, longestBurst);
    return { ...swings, level: swings.level.map((value) => Math.max(value, floor)) };
  };
  const block = Math.ceil(SHORTEST_EVENT / step);
  const without = (stretches: Stretch[]) => {
    const ordinary = cells.slice();
    for (const [from, to] of stretches) ordinary.fill(NaN, from, to);
    return swingsOf(ordinary);
  };
  let swings = swingsOf(cells);
  // An event lifts the rhythm around it, and so hides. Each suspect is judged against the rhythm without the suspects.
  const suspects = inSeconds ? findEvents(cells, swings.level, block, SUSPECT_HEIGHT) : [];
  const events =
    suspects.length > 0 ? findEvents(cells, bridged(without(suspects).level, suspects, mean), block, 1) : [];
  if (events.length > 0) swings = without(events);
  for (const [from, to] of events)
    for (let t = from; t < to; t += block)
      swings.level.fill(Math.max(meanOfKnown(cells.subarray(t, t + block)) || 0, floor), t, t + block);
  return {
    level: swings.level,
    periods: swings.periods.map((period) => period * step),
    burstTime: swings.burstScale * step,
    swingTime: swings.swingScale && swings.swingScale * step,
    events: events
      .map(([from, to]) => ({ from, peak: moments(swings.level.subarray(from, to)).max }))
      .sort((a, b) => b.peak - a.peak)
      .map(({ from }) => from * step),
    video: false,
    duration: cells.length * step,
  };
}

/** The same level, scaled to the traffic's total. */
function withTotal(level: Float64Array, total: number): Float64Array {
  const factor = total / sum(level) || 1;
  return level.map((value) => value * factor);
}

/** A rhythm of so many cells in which only the mean is shared. */
export function flatRhythm(total: number, cells: number, duration: number): Rhythm {
  const level = new Float64Array(cells).fill(total / cells || 1);
  return { level, periods: [], burstTime: duration, swingTime: null, events: [], video: false, duration };
}

function isVideo({ values, quantity }: Sample): boolean {
  const data = couldBeFrames(quantity) && measured(values, quantity);
  return data && data.variance > 0 && findCycles(data).some(({ name }) => name === VIDEO_CYCLE);
}

export function rhythmOfSeries(sample: Sample): Rhythm {
  const {
    values,
    quantity: { slot },
    omitted = [],
  } = sample;
  const slots = slotsOfValues(values.length, omitted);
  const length = slots[values.length - 1] + 1;
  if (isVideo(sample))
    return { ...flatRhythm(sum(values), values.length, length * (slot ?? 1)), video: true };
  const factor = Math.ceil(length / MOST_CELLS);
  const sums = new Float64Array(Math.ceil(length / factor));
  const counts = new Float64Array(sums.length);
  const cellOf = (index: number) => Math.floor(slots[index] / factor);
  values.forEach((value, i) => {
    sums[cellOf(i)] += value;
    counts[cellOf(i)]++;
  });
  const cells = sums.map((total, cell) => total / counts[cell]);
  const rhythm = rhythmOn({ cells, step: factor * (slot ?? 1), inSeconds: slot !== null });
  const level = values.map((_, i) => rhythm.level[cellOf(i)]);
  return { ...rhythm, level: withTotal(level, sum(values)) };
}

/** The cells follow from the arrivals alone, so the slot that a trace is drawn in changes nothing. */
export function rhythmOfArrivals(times: Float64Array): Rhythm {
  const cells = new Float64Array(clamp(Math.floor(times.length / ARRIVALS_PER_CELL), 1, MOST_CELLS));
  const step = times[times.length - 1] / cells.length;
  for (const time of times) cells[Math.min(cells.length - 1, Math.floor(time / step))]++;
  const rhythm = rhythmOn({ cells, step, inSeconds: true });
  return { ...rhythm, level: withTotal(rhythm.level, times.length) };
}
