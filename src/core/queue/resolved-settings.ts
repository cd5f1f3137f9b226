import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { defaultsOf } from '../base/inputs.ts';
import type { Quantity } from '../base/quantity.ts';
import { keysOf, pick } from '../base/records.ts';
import type { FittedColumn } from '../models/columns.ts';
import { marginalMoments } from '../models/engines/marginal/marginal.ts';
import { roundStep, significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { resolveClasses, type OtherClass, type ResolvedClass } from './classes.ts';
import { MOST_SOURCES, QUEUE_INPUTS, type QueueSettings } from './settings.ts';

/** The traffic that a queue is set up for: the trace, or a model in its place. */
export interface TrafficStats {
  /** Always in slots. */
  quantity: Quantity;
  /** The work in a slot: its mean and its standard deviation. */
  mean: number;
  deviation: number;
  /** The trace's slots. */
  count: number;
  /** Arrivals per second, or per slot where its length is unknown; null if single arrivals are unknown. */
  arrivalRate: number | null;
  /** What each arrival carries. */
  sizes: FittedColumn | null;
  /** Set where arrivals are queued at their own times. The slot is then only the unit in which rates are held. */
  timed?: TimedTraffic;
  notes: string[];
}

export interface TimedTraffic {
  arrivals: number;
  /** The mean work of an arrival, and the greatest that is known. */
  size: number;
  largest: number;
}

/** What stands in for a slot where arrivals are queued: the time in which so many come on average. */
export const ARRIVALS_IN_A_STRETCH = 4;

/**
 * The scale of defaults, grids and sliders: the traffic as `count` stretches of `step` seconds, with the mean and the
 * standard deviation of their work. They are its slots, unless those are only for drawing and so must change nothing.
 */
export function scaleOf({ timed, mean, deviation, count, quantity }: TrafficStats) {
  const step = quantity.slot ?? 1;
  if (!timed) return { mean, deviation, count, step };
  const work = ARRIVALS_IN_A_STRETCH * timed.size;
  const stretches = timed.arrivals / ARRIVALS_IN_A_STRETCH;
  return { mean: work, deviation: work, count: stretches, step: significant((step * work) / mean, 12) };
}

type WithoutDefault = 'delay' | 'room' | 'crosspoint' | 'priority' | 'length';

/** Every setting, with the defaults filled in. */
export interface ResolvedSettings
  extends Required<Omit<QueueSettings, WithoutDefault>>, Pick<QueueSettings, WithoutDefault> {
  traffic: TrafficStats;
  /** The other classes of traffic at the servers. */
  beside: ResolvedClass[];
  /** The seconds that a slot takes; 1 where that is unknown. */
  step: number;
  seed: number;
  /** The squared coefficient of variation of a Poisson arrival's size. */
  arrivalScv: number;
}

/** A full Ethernet payload, by the unit of the traffic. */
const PACKET_SIZE: Partial<Record<string, number>> = { bytes: 1500, bits: 12_000 };
/** The payload of an ATM (asynchronous transfer mode) cell. */
const CELL_SIZE: Partial<Record<string, number>> = { bytes: 48, bits: 384 };
/** Steady-state estimates need longer paths than a short trace's. */
const SHORTEST_RUN = 50_000;
/** Default loads, at which there is queueing to see and the queue is still stable. */
const DEFAULT_LOADS = { servers: 0.6, link: 0.85, arrivals: 0.7 };

/** A round value in the user's units, which are per second. Counts in slots stay whole, which exact analysis needs. */
export function roundRate(perSlot: number, { quantity, timed }: TrafficStats, digits: number): number {
  const { of, unit, slot } = quantity;
  if (!timed && of === 'count' && perSlot >= 3 && perSlot < 1000) return Math.ceil(perSlot);
  const factor = slot === null ? 1 : (unit === 'bytes' ? 8 : 1) / slot;
  return significant(significant(perSlot * factor, digits) / factor, 12);
}

/** A round size that holds at least three mean slots of work. */
export const defaultBuffer = (mean: number) => roundStep(3 * mean);

export function resolveSettings(
  traffic: TrafficStats,
  given: QueueSettings,
  seed: number,
  others: OtherClass[] = [],
): ResolvedSettings {
  const { mean, deviation, quantity, count, arrivalRate, sizes, timed } = traffic;
  const scale = scaleOf(traffic);
  const step = quantity.slot ?? 1;
  const own = quantity.of === 'work' && sizes ? marginalMoments(sizes.marginal) : null;
  const beside = resolveClasses(others, quantity);
  const allArrivals = (arrivalRate ?? 1) + sum(beside.map(({ rate }) => rate));
  const link = given.link ?? roundRate(20 * mean, traffic, 2);
  // In slots, the default capacity lies 0.7 standard deviations above the mean, for a load between about 50% and 98%.
  const margin = Math.max(0.02 * mean, 0.7 * Math.min(deviation, 1.4 * mean));
  return {
    ...defaultsOf(QUEUE_INPUTS),
    capacity: roundRate(timed ? mean / DEFAULT_LOADS.arrivals : mean + margin, traffic, 3),
    buffer: defaultBuffer(Math.max(scale.mean, timed?.largest ?? 0)),
    loss: 1e-3,
    arrivalSize: own?.mean || timed?.size || (PACKET_SIZE[quantity.unit] ?? 1),
    cutoff: timed
      ? roundStep(Math.max(4, scale.count / 100) * scale.step)
      : significant(roundStep(Math.max(4, count / 100)) * step, 12),
    service: 'exponential',
    serviceTime: significant((DEFAULT_LOADS.servers * (given.servers ?? 1)) / allArrivals, 2),
    link,
    sources: Math.min(MOST_SOURCES, Math.max(1, Math.round((DEFAULT_LOADS.link * link) / mean))),
    essential: significant(mean / 2, 2),
    cell:
      CELL_SIZE[quantity.unit] ??
      (scale.mean > 1000 && quantity.of !== 'count' ? roundStep(scale.mean / 100) : 1),
    replications: (given.length ?? timed?.arrivals ?? count) > 500_000 ? 9 : 31,
    ...pick(given, keysOf(given)),
    traffic,
    beside,
    step,
    seed,
    arrivalScv: own?.mean && given.arrivalSize === undefined ? own.variance / own.mean ** 2 : 0,
  };
}

/** The length of a model's path for a steady-state estimate. */
export const runLength = ({ length, traffic }: ResolvedSettings, usual = traffic.count) =>
  length ?? Math.max(usual, SHORTEST_RUN);

/** How many sources fill the link at their mean rate. */
export function sourcesThatFill({ link, traffic }: ResolvedSettings): number {
  const ratio = link / traffic.mean;
  if (ratio <= MOST_SOURCES) return ratio;
  throw new InputError(
    `The link is ${formatNumber(ratio)} times the mean rate of one source, and at most ${formatNumber(MOST_SOURCES)} sources are simulated. Choose a slower link.`,
  );
}

/**
 * A grid with the user's own point among its points, and without those within 2% of it. A point of 0 is left out, as
 * a logarithmic axis has no place for it.
 */
export function including(grid: number[], point: number): number[] {
  if (!(point > 0)) return grid;
  return [...grid.filter((each) => Math.abs(each - point) > 0.02 * point), point].sort((a, b) => a - b);
}
