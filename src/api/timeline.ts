/**
 * The whole trace as rates over time, whatever its window, and any stretch of it in more detail. Places along it are in
 * the window's unit: seconds since the trace's start or, for a series with no slot, values since its first.
 */
import type { TrafficScale } from '../core/base/amounts.ts';
import { binArrivals, countBefore, slotIndex, suggestSlot } from '../core/trace/binning.ts';
import { clockAfter, type Clock } from '../core/trace/clock.ts';
import { withHoles, type Omission } from '../core/trace/omitted.ts';
import { blocksOver, buildPyramid, type Blocks, type Pyramid } from '../core/trace/pyramid.ts';
import { takeSample, type SampleOptions } from '../core/trace/sample.ts';
import type { Arrivals, Series, Trace } from '../core/trace/trace.ts';

/** Successive blocks of slots, as rates: the amount in one second, or in one slot where that has no length. */
export interface Tile extends Blocks {
  /** Where the first block starts, and where the last one ends. */
  from: number;
  to: number;
  /** The length of one slot. */
  step: number;
}

export interface Outline {
  /** What the rates are of. */
  traffic: TrafficScale;
  /** Whether places are in seconds. */
  timed: boolean;
  clock?: Clock;
  /** A window can start only at a multiple of this. It is 0 for single arrivals. */
  grain: number;
  /** What one unit of an answer's time, a second or a slot, is in places. */
  placesPerTime: number;
  /** All that is held. That is only the window of a file so large that it was put in slots as it was read. */
  whole: Tile;
}

export interface Timeline {
  outline: Outline;
  /** About `most` blocks over a stretch. */
  detail: (from: number, to: number, most: number) => Tile;
}

/** At least one for each pixel of a wide screen. */
const OUTLINE_BLOCKS = 4096;
/** Where a stretch holds fewer slots than this, its arrivals are counted again in about as many shorter ones. */
const FEWEST_SLOTS = 600;

/** The slots of a pyramid, and where they lie. `per` is the time that a value is the amount in. */
interface Slots {
  pyramid: Pyramid;
  start: number;
  step: number;
  per: number;
}

function tileOf({ pyramid, start, step, per }: Slots, from: number, to: number, most: number): Tile {
  const { first, ...blocks } = blocksOver(pyramid, (from - start) / step, (to - start) / step, most);
  const end = Math.min(pyramid.values.length, first + blocks.size * blocks.sum.length);
  const rates = (amounts: Float64Array) => amounts.map((amount) => amount / per);
  return {
    ...blocks,
    low: rates(blocks.low),
    high: rates(blocks.high),
    sum: rates(blocks.sum),
    from: start + first * step,
    to: start + end * step,
    step,
  };
}

const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
const meanOf = ({ sum, known }: Tile) => total(sum) / total(known);

function closedMask(length: number, omitted: Omission[] = []): Uint8Array | null {
  if (!omitted.some(({ kind }) => kind === 'closed')) return null;
  const mask = new Uint8Array(length);
  let leftOut = 0;
  for (const { before, slots, kind } of omitted) {
    if (kind === 'closed') mask.fill(1, before + leftOut, before + leftOut + slots);
    leftOut += slots;
  }
  return mask;
}

function ofSeries(series: Series, choice: SampleOptions): Timeline {
  const sample = takeSample(series, { ...choice, from: undefined, to: undefined });
  const { quantity, omitted } = sample;
  const values = withHoles(sample.values, omitted);
  const own = series.slot ?? choice.slot ?? null;
  const step = (own !== null && quantity.slot) || (own ?? 1) * (choice.sum ?? 1);
  const start = series.binned?.from ?? 0;
  const pyramid = buildPyramid(values, closedMask(values.length, omitted));
  const slots = { pyramid, start, step, per: quantity.slot ?? 1 };
  const whole = tileOf(slots, start, Infinity, OUTLINE_BLOCKS);
  return {
    outline: {
      traffic: { quantity, mean: meanOf(whole) * slots.per },
      timed: own !== null,
      clock: clockAfter(series.clock, -start),
      grain: own ?? 1,
      placesPerTime: step / slots.per,
      whole,
    },
    detail: (from, to, most) => tileOf(slots, from, to, most),
  };
}

/** Arrivals are drawn in slots of the timeline's own, since the chosen slot may suit only a short window. */
function ofArrivals(arrivals: Arrivals, choice: SampleOptions): Timeline {
  const { times, clock } = arrivals;
  const sized = choice.of === 'work' || choice.of === 'sizes';
  const sizes = sized ? arrivals.sizes : null;
  const duration = times[times.length - 1];

  /** The slots that cover a stretch. Unlike a sample's, they include the one that holds the last arrival. */
  const binned = (from: number, to: number, step: number): Slots => {
    const first = slotIndex(from, step);
    const [start, count] = [first * step, slotIndex(to, step) + 1 - first];
    // Half a slot's margin is enough for an arrival that rounding puts just before the first edge.
    const [begin, end] = [start - step / 2, start + count * step].map((edge) => countBefore(times, edge));
    const inside = times.subarray(begin, end);
    const shifted = start === 0 ? inside : inside.map((time) => (slotIndex(time, step) - first) * step);
    const values = binArrivals(shifted, sizes && sizes.subarray(begin, end), step, count * step);
    return { pyramid: buildPyramid(values), start, step, per: step };
  };

  const step = duration > 0 ? suggestSlot(times.length, duration, clock?.resolution) : 1;
  const slots = binned(0, duration, step);
  const whole = tileOf(slots, 0, Infinity, OUTLINE_BLOCKS);
  const { noun, per } = arrivals;
  const what = sized
    ? { of: 'work' as const, unit: choice.unit ?? '' }
    : { of: 'count' as const, unit: '', noun };
  return {
    outline: {
      traffic: { quantity: { ...what, per, slot: 1 }, mean: meanOf(whole) },
      timed: true,
      clock,
      grain: 0,
      placesPerTime: 1,
      whole: { ...whole, to: duration || whole.to },
    },
    detail(from, to, most) {
      const [start, end] = [Math.max(0, from), Math.min(duration, to)];
      if (!(end > start) || end - start >= FEWEST_SLOTS * step) return tileOf(slots, from, to, most);
      const count = countBefore(times, end) - countBefore(times, start);
      // `suggestSlot` aims at four arrivals in a slot. Here it is one, as long as the slots stay few.
      const finer = suggestSlot(4 * Math.min(count + 1, FEWEST_SLOTS), end - start, clock?.resolution);
      return tileOf(finer < step ? binned(start, end, finer) : slots, from, to, most);
    },
  };
}

export const timelineOf = (trace: Trace, choice: SampleOptions): Timeline =>
  trace.kind === 'series' ? ofSeries(trace, choice) : ofArrivals(trace, choice);
