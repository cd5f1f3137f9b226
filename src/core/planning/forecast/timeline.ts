/**
 * The time of a trace: how long it lasts, where it is unknown or closed, and what its clock shows. Times are seconds
 * since its start; where the length of a slot is unknown, a slot counts as a second.
 */
import { DAY_SECONDS, WEEK_SECONDS } from '../../base/calendar.ts';
import type { Quantity } from '../../base/quantity.ts';
import { measured } from '../../measure/burstiness/traffic-forms.ts';
import { findCycles } from '../../measure/stationarity/cycles.ts';
import { clockText, type Clock } from '../../trace/clock.ts';
import { withHoles, withoutHoles, type Omission } from '../../trace/omitted.ts';
import { Zone } from '../../trace/zone.ts';

/** Cycles are looked for in this many of the latest slots. */
const MOST_SEARCHED_SLOTS = 16_384;

export type Status = 'open' | 'closed' | 'unknown';

export interface Slots {
  values: Float64Array;
  quantity: Quantity;
  omitted?: Omission[];
  clock?: Clock;
  /** Given where arrivals are queued at their own times, so that a stretch may start and end anywhere. */
  times?: Float64Array;
}

/** `totals[i]` is the sum of the first i values. */
export function runningTotals(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) totals[i + 1] = totals[i] + values[i];
  return totals;
}

/** How many of some ascending times come before another. */
export function countBefore(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Timeline {
  readonly duration: number;
  readonly slot: number;
  /** The shortest stretch that can be told apart: a slot, or 0 for single arrivals. */
  readonly grain: number;
  /** Set where the clock tells the time of day throughout. */
  readonly zone: Zone | null;
  private readonly slots: Slots;
  /** Every slot, with NaN in those that were left out. */
  private readonly all: Float64Array;
  private readonly knownBefore: Float64Array;
  private readonly unknownBefore: Float64Array;
  private readonly cycles = new Map<number, number[]>();

  constructor(slots: Slots) {
    const { values, quantity, omitted = [], clock, times } = slots;
    this.slots = slots;
    this.slot = quantity.slot ?? 1;
    this.grain = times ? 0 : this.slot;
    this.all = withHoles(values, omitted);
    this.duration = times?.at(-1) ?? this.all.length * this.slot;
    const isTold = clock && clock.start !== null && !clock.spliced && quantity.slot !== null;
    this.zone = isTold ? new Zone(clock.zone ?? 'UTC') : null;
    this.knownBefore = runningTotals(this.all.map((value) => Number(!Number.isNaN(value))));
    const unknown = new Uint8Array(this.all.length);
    let leftOut = 0;
    for (const { before, slots: count, kind } of omitted) {
      if (kind === 'unknown') unknown.fill(1, before + leftOut, before + leftOut + count);
      leftOut += count;
    }
    this.unknownBefore = runningTotals(unknown);
  }

  /** The nearest time at which a stretch can start or end. */
  snap(time: number): number {
    return this.grain ? Math.round(time / this.grain) * this.grain : time;
  }

  /** How many of the sample's values come before a time. */
  valuesBefore(time: number): number {
    return this.knownBefore[this.edgeAt(time)];
  }

  /** The seconds of a stretch that are neither unknown nor closed. */
  observed(from: number, to: number): number {
    return this.grain ? (this.valuesBefore(to) - this.valuesBefore(from)) * this.slot : to - from;
  }

  /** A stretch is unknown if less than half of its open time was measured. */
  status(from: number, to: number): Status {
    if (!this.grain) return 'open';
    const known = this.valuesBefore(to) - this.valuesBefore(from);
    const unknown = this.unknownBefore[this.edgeAt(to)] - this.unknownBefore[this.edgeAt(from)];
    return unknown > known ? 'unknown' : known > 0 ? 'open' : 'closed';
  }

  /** The time by the wall clock, counted so that every day has 24 hours. */
  wallTime(time: number): number {
    return time + (this.zone?.offsetAt(this.start + time) ?? 0);
  }

  /** The time that lies so long after another by the wall clock: a day after 09:00 is 09:00, whatever the clocks did. */
  after(time: number, seconds: number): number {
    if (!this.zone) return time + seconds;
    const wall = this.wallTime(time) + seconds;
    if (this.wallTime(time + seconds) === wall) return time + seconds;
    return this.zone.instantOf(this.start + wall) - this.start;
  }

  /** ISO 8601; null without a clock. */
  text(time: number): string | null {
    return this.zone && this.slots.clock ? clockText(this.slots.clock, time) : null;
  }

  /**
   * The cycles that may shape the traffic, shortest first, by what was known at a time. With a clock they are the day
   * and the week, which need no test, since the forecast gives no weight to a cycle that does not help.
   */
  cyclesBefore(time: number): number[] {
    if (this.zone && time > DAY_SECONDS)
      return [DAY_SECONDS, WEEK_SECONDS].filter((cycle) => cycle >= 2 * this.grain && cycle < time);
    const cycles = this.cycles.get(time) ?? this.searchCycles(this.edgeAt(time));
    this.cycles.set(time, cycles);
    return cycles;
  }

  private searchCycles(end: number): number[] {
    const latest = this.all.subarray(Math.max(0, end - MOST_SEARCHED_SLOTS), end);
    const { values, omitted } = withoutHoles({ kind: 'series', values: latest, slot: null });
    return findCycles({ ...measured(values, this.slots.quantity), omitted })
      .map(({ period }) => period * this.slot)
      .sort((a, b) => a - b);
  }

  private get start(): number {
    return this.slots.clock?.start ?? 0;
  }

  private edgeAt(time: number): number {
    return Math.min(this.all.length, Math.max(0, Math.round(time / this.slot)));
  }
}
