/** The servers for each period of a trace, each period taken as a steady state. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { mapValues } from '../base/records.ts';
import { measured } from '../measure/burstiness/traffic-forms.ts';
import { findCycles } from '../measure/stationarity/cycles.ts';
import { significant } from '../numeric/grid.ts';
import { sum, weightedSum } from '../numeric/matrix.ts';
import { quantileOf } from '../queue/quantiles.ts';
import { binArrivals } from '../trace/binning.ts';
import { slotsOfValues, withHoles } from '../trace/omitted.ts';
import type { Amounts } from './calculator.ts';
import { callsOf, estimates, type Check } from './check.ts';
import { LOAD } from './definitions/shared.ts';
import { erlangA, erlangC } from './formulas/erlang-delay.ts';
import { callsIn, queueInputFor, type OfferedTraffic } from './from-traffic.ts';
import { checked } from './inputs.ts';
import { lastToMeet } from './solve.ts';
import { STAFFING_INPUTS, type StaffingRow } from './staffing-fields.ts';

export interface Staffing {
  rows: StaffingRow[];
  slot: number;
  /** The slots in the table, and in a row. */
  length: number;
  period: number;
  /** Cycles of whole slots in the trace, in seconds. */
  cycles: number[];
  /** Over all calls, if each period were steady. */
  serviceLevel: number;
  peak: number;
  serverHours: number;
  /** The rows that are left out, because none of their slots was measured. */
  unknownRows: number;
}

/** Each row is a search for its servers, so their number bounds the time. */
const MOST_PERIODS = 100_000;

const inputsFrom = (values: Amounts): Amounts =>
  mapValues(STAFFING_INPUTS, (field, key) => checked(field, values[key] ?? NaN));

/** The fewest servers that reach the service level at a load in erlangs, and what they give. */
function serversFor(load: number, { holding, within, patience, serviceLevel }: Amounts) {
  const at = (servers: number) =>
    patience
      ? erlangA(servers, load, patience / holding, within / holding)
      : erlangC(servers, load, within / holding);
  const meets = (servers: number) => at(servers).serviceLevel >= serviceLevel;
  // Too few for certain: they could not even carry the calls that must be answered.
  let missed = patience ? Math.floor(load * serviceLevel * 0.999) : Math.floor(load);
  let met = Math.floor(load) + 1;
  for (let step = Math.ceil(Math.sqrt(load)); at(met).serviceLevel < serviceLevel; step *= 2)
    [missed, met] = [met, met + step];
  const servers = lastToMeet(meets, met, missed);
  const { serviceLevel: reached, meanWait, occupancy } = at(servers);
  return { servers, serviceLevel: reached, meanWait: meanWait * holding, occupancy };
}

/** The calls in each slot that has a value, and where other slots were left out. */
function countsOf(offered: OfferedTraffic) {
  const { input, settings } = queueInputFor(offered);
  const { source, traffic } = offered;
  callsIn(input, settings);
  if (!input.trace || 'model' in source) throw new InputError('A staffing table needs a trace.');
  const times = traffic.quantity.of === 'work' && source.trace.times;
  const known = times ? binArrivals(times, null, settings.step) : input.trace;
  return { known, omitted: source.trace.omitted ?? [], slot: settings.step };
}

export function staffing(given: Amounts, offered: OfferedTraffic): Staffing {
  const values = inputsFrom(given);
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
  if (!values.cycle && values.cover >= 0)
    throw new InputError('There are no cycles to cover. Say how often the traffic repeats.');
  const [totals, seen, unknown] = [0, 1, 2].map(() => new Float64Array(Math.ceil(length / period)));
  const rowOf = (t: number) => Math.floor((t % length) / period);
  counts.forEach((count, t) => {
    if (Number.isNaN(count)) return;
    totals[rowOf(t)] += count;
    seen[rowOf(t)]++;
  });
  let skipped = 0;
  for (const { before, slots, kind } of omitted)
    for (const end = skipped + slots; skipped < end; skipped++)
      if (kind === 'unknown') unknown[rowOf(before + skipped)]++;
  const plans = new Map([[0, { servers: 0, serviceLevel: 1, meanWait: 0, occupancy: 0 }]]);
  const slotsIn = (row: number) => Math.min(period, length - row * period);
  const covered = (row: number) => {
    const byCycle: number[] = [];
    for (let from = row * period; from < counts.length; from += length) {
      const own = counts.subarray(from, from + slotsIn(row)).filter((count) => !Number.isNaN(count));
      if (own.length > 0) byCycle.push(sum(own) / own.length);
    }
    return quantileOf(byCycle, values.cover);
  };
  const rows = Array.from(totals, (total, row) => {
    const perSlot = seen[row] === 0 ? 0 : values.cover >= 0 ? covered(row) : total / seen[row];
    const load = checked(LOAD, (perSlot / slot) * values.holding);
    const plan = plans.get(load) ?? serversFor(load, values);
    plans.set(load, plan);
    const scheduled = Math.ceil(plan.servers / (1 - (values.shrinkage || 0)) - 1e-9) + 0;
    return { start: row * period * slot, calls: perSlot * slotsIn(row), load, ...plan, scheduled };
  });
  const measuredRows = rows.filter((_, row) => seen[row] > 0 || unknown[row] === 0);
  const closes = omitted.some(({ kind }) => kind === 'closed');
  return {
    rows: measuredRows,
    unknownRows: rows.length - measuredRows.length,
    slot,
    length,
    period,
    cycles: findCycles({ ...measured(known, offered.traffic.quantity), omitted })
      .map((cycle) => cycle.clockPeriod ?? (closes ? NaN : cycle.period))
      .filter(Number.isInteger)
      .map((slots) => significant(slots * slot, 12)),
    serviceLevel: weightedSum(totals, rows, (row) => row.serviceLevel) / sum(totals),
    peak: rows.reduce((most, row) => Math.max(most, row.scheduled), 0),
    serverHours: (sum(rows.map((row, i) => row.scheduled * slotsIn(i))) * slot) / 3600,
  };
}

/** Runs the trace through the table's servers, with the queue carried from each period to the next. */
export function checkStaffing(given: Amounts, offered: OfferedTraffic, progress: Progress): Check {
  const { holding, within, patience } = inputsFrom(given);
  const { rows, slot, length, period } = staffing(given, offered);
  const { known, omitted } = countsOf(offered);
  const byRow = new Map(rows.map((row) => [Math.round(row.start / (period * slot)), row.servers]));
  // The calls come without the slots that were left out, so the roster goes without them too.
  const slots = slotsOfValues(omitted.length > 0 ? known.length : length, omitted);
  const servers = Int32Array.from(slots, (t) => byRow.get(Math.floor((t % length) / period)) ?? 0);
  const calls = callsOf(offered);
  const centre = { servers, period: slot, holding, patience: patience || Infinity, within };
  const run = (index: number) => {
    const { serviceLevel, meanWait, abandonment } = calls.serve(centre, index);
    return { serviceLevel, meanWait, abandonment: patience ? abandonment : NaN };
  };
  return estimates({ ...calls, run }, (key) => key !== 'meanWait', progress);
}
