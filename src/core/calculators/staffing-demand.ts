/** The calls that each row of a staffing table must serve, in every cycle of the trace. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { sum } from '../numeric/matrix.ts';
import { binArrivals } from '../trace/binning.ts';
import { withHoles } from '../trace/omitted.ts';
import type { Sample } from '../trace/sample.ts';
import type { Amounts } from './calculator.ts';
import { callsIn, queueInputFor, type OfferedTraffic } from './from-traffic.ts';
import { STAFFING_INPUTS } from './staffing-fields.ts';

export interface RowDemand {
  slots: number;
  /** The mean calls in a slot: over all cycles, and in each that measured the row. */
  mean: number;
  byCycle: number[];
  /** No slot of it was measured, and some were unknown rather than closed. */
  unknown: boolean;
}

export interface Demand {
  /** The calls in each slot that has a value, and where other slots were left out. */
  known: Float64Array;
  omitted: NonNullable<Sample['omitted']>;
  slot: number;
  /** The slots in the table, and in a row. */
  length: number;
  period: number;
  rows: RowDemand[];
}

/** Each row is a search for its servers, so their number bounds the time. */
const MOST_PERIODS = 100_000;

export function countsOf(offered: OfferedTraffic) {
  const { input, settings } = queueInputFor(offered);
  const { source, traffic } = offered;
  callsIn(input, settings);
  if (!input.trace || 'model' in source) throw new InputError('A staffing table needs a trace.');
  const times = traffic.quantity.of === 'work' && source.trace.times;
  const known = times ? binArrivals(times, null, settings.step) : input.trace;
  return { known, omitted: source.trace.omitted ?? [], slot: settings.step };
}

export function demandOf(values: Amounts, offered: OfferedTraffic): Demand {
  const { known, omitted, slot } = countsOf(offered);
  // A roster follows the clock, so here the unknown and closed slots keep their places, as NaN.
  const counts = withHoles(known, omitted);
  const slotsOf = (key: 'cycle' | 'period', fallback: number) => {
    const slots = values[key] / slot;
    if (!(Math.abs(slots / Math.round(slots) - 1) > 1e-6)) return Math.round(slots) || fallback;
    throw new InputError(
      `"${STAFFING_INPUTS[key].label}" must be a whole number of slots, which last ${formatDuration(slot)}.`,
    );
  };
  const length = slotsOf('cycle', counts.length);
  // In a row shorter than a call, the servers would be busy with the calls of other rows.
  const period = slotsOf('period', Math.ceil(values.holding / slot - 1e-9));
  if (length > counts.length)
    throw new InputError(`The cycle is longer than the trace, which has ${countOf(counts.length, 'slot')}.`);
  if (length / period > MOST_PERIODS)
    throw new InputError(
      `The table would have more than ${countOf(MOST_PERIODS, 'row')}. Make the rows longer, or plan one cycle.`,
    );
  const withUnknown = new Set<number>();
  let skipped = 0;
  for (const { before, slots, kind } of omitted)
    for (const end = skipped + slots; skipped < end; skipped++)
      if (kind === 'unknown') withUnknown.add(Math.floor(((before + skipped) % length) / period));
  const rows = Array.from({ length: Math.ceil(length / period) }, (_, row) => {
    const slots = Math.min(period, length - row * period);
    const byCycle: number[] = [];
    let [total, seen] = [0, 0];
    for (let from = row * period; from < counts.length; from += length) {
      const own = counts.subarray(from, from + slots).filter((count) => !Number.isNaN(count));
      const calls = sum(own);
      if (own.length > 0) byCycle.push(calls / own.length);
      [total, seen] = [total + calls, seen + own.length];
    }
    return { slots, mean: seen && total / seen, byCycle, unknown: seen === 0 && withUnknown.has(row) };
  });
  return { known, omitted, slot, length, period, rows };
}

/**
 * How far each row's load, in erlangs, is likely to exceed its mean a. That is one unit of its safety margin:
 *
 *   √(a + v) + h
 *
 * - a is also the variance of the calls in service, if they are Poisson.
 * - v is the variance of the row's load from cycle to cycle, less what Poisson counts show by chance.
 * - h is the load that busier rows hand on. With no waiting, the calls in service m move towards a as
 *   a + (m - a) exp(-t / holding), and h is the mean of that excess over the row.
 */
export function loadSpreads({ rows, slot }: Demand, holding: number): number[] {
  const erlangs = holding / slot;
  let inService = 0;
  return rows.map(({ slots, mean, byCycle }) => {
    const load = mean * erlangs;
    const variance = sum(byCycle.map((each) => (each - mean) ** 2)) / Math.max(1, byCycle.length - 1);
    const beyondChance = Math.max(0, variance - mean / slots) * erlangs ** 2;
    const [excess, holdings] = [inService - load, slots / erlangs];
    inService = load + excess * Math.exp(-holdings);
    const handedOn = (Math.max(0, excess) * -Math.expm1(-holdings)) / holdings;
    // A row with no calls of its own, such as a closed hour, gets no servers.
    return load && Math.sqrt(load + beyondChance) + handedOn;
  });
}
