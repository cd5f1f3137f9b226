/** The servers for each period of a trace: by Erlang's formulas, with the margin that a simulation shows they need. */
import { countOf, formatPercent } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { mapValues } from '../base/records.ts';
import { measured } from '../measure/burstiness/traffic-forms.ts';
import { findCycles } from '../measure/stationarity/cycles.ts';
import { significant } from '../numeric/grid.ts';
import { sum, weightedSum } from '../numeric/matrix.ts';
import { quantileOf } from '../numeric/quantiles.ts';
import type { Amounts } from './calculator.ts';
import { callsOf, estimates, type Check } from './check.ts';
import { LOAD } from './definitions/shared.ts';
import { erlangA, erlangC } from './formulas/erlang-delay.ts';
import type { OfferedTraffic } from './from-traffic.ts';
import { checked } from './inputs.ts';
import { centreOf, leastMargin, levelToShow, tryRoster } from './roster-check.ts';
import { lastToMeet } from './solve.ts';
import { demandOf, loadSpreads, type Demand } from './staffing-demand.ts';
import { STAFFING_INPUTS, type StaffingRow } from './staffing-fields.ts';

export interface Staffing {
  rows: StaffingRow[];
  slot: number;
  /** The slots in the table, and in a row. */
  length: number;
  period: number;
  /** Cycles of whole slots in the trace, in seconds. */
  cycles: number[];
  /** Over all calls, as a simulation of the trace confirms it. */
  serviceLevel: number;
  peak: number;
  serverHours: number;
  /** The rows that are left out, because none of their slots was measured. */
  unknownRows: number;
  warnings: string[];
}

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

const CLOSED = { servers: 0, serviceLevel: 1, meanWait: 0, occupancy: 0 };

/** The cycles of whole slots that the trace has, in seconds. */
export function cyclesOf(
  { known, omitted, slot }: Pick<Demand, 'known' | 'omitted' | 'slot'>,
  { traffic }: OfferedTraffic,
): number[] {
  const closes = omitted.some(({ kind }) => kind === 'closed');
  return findCycles({ ...measured(known, traffic.quantity), omitted })
    .map((cycle) => cycle.clockPeriod ?? (closes ? NaN : cycle.period))
    .filter(Number.isInteger)
    .map((slots) => significant(slots * slot, 12));
}

/**
 * Each row's servers and what they give. Erlang's formulas take a row for a steady state at one load, but the load
 * differs from cycle to cycle, and a row inherits the calls of the one before. So the roster is simulated, and if it
 * misses the target, every row is planned for its load plus a margin times its spread, with the least margin that
 * meets it. With `cover`, the user has chosen the margin.
 */
function planRows(loads: number[], demand: Demand, values: Amounts, offered: OfferedTraffic) {
  const { holding, serviceLevel: target, cover } = values;
  const calls = callsOf(offered);
  const spreads = loadSpreads(demand, holding);
  const known = new Map([[0, CLOSED]]);
  const planFor = (load: number) => {
    const plan = known.get(load) ?? serversFor(checked(LOAD, load), values);
    known.set(load, plan);
    return plan;
  };
  const attempt = (margin: number) => {
    const plans = loads.map((load, row) => planFor(load + margin * spreads[row]));
    const servers = plans.map((plan) => plan.servers);
    return { margin, plans, ...tryRoster(calls, demand, servers, values) };
  };
  const weights = demand.rows.map(({ mean, slots }) => mean * slots);
  const overCalls = (byRow: number[]) => weightedSum(weights, byRow, (each) => each) / sum(weights);
  const plain = attempt(0);
  const aim = levelToShow(target, overCalls(loads), plain.calls);
  const folded = demand.length < demand.known.length + sum(demand.omitted.map(({ slots }) => slots));
  const stands = cover >= 0 || plain.serviceLevel >= (folded ? aim : target);
  const { margin, plans, rows, serviceLevel } = stands ? plain : leastMargin(plain, attempt, aim);
  const simulated = plans.map(({ servers }, row) => {
    const { calls: seen, inTime, waited } = rows[row];
    const occupancy = servers && Math.min(1, loads[row] / servers);
    return seen > 0
      ? { servers, serviceLevel: inTime / seen, meanWait: waited / seen, occupancy }
      : { ...plans[row], occupancy };
  });
  // An unfolded trace is staffed with each slot's exact count in hand, which flatters its simulation.
  const byFormula = folded || margin > 0 ? 1 : overCalls(plans.map((plan) => plan.serviceLevel));
  const missed = `Simulated over the whole trace, this plan misses the target of ${formatPercent(target, 6)}.`;
  const remedy =
    cover >= 0
      ? 'The cycles that it does not cover are served badly. Cover more of them, or leave that out to have the target met.'
      : 'Calls come in bursts that are much shorter than a row, so make the rows shorter.';
  return {
    plans: margin > 0 ? simulated : plans,
    serviceLevel: Math.min(serviceLevel, byFormula),
    warnings: [
      ...(serviceLevel < target ? [`${missed} ${remedy}`] : []),
      ...(calls.cut
        ? [`The service level was simulated on only the first ${countOf(calls.observed, 'call')}.`]
        : []),
    ],
  };
}

export function staffing(given: Amounts, offered: OfferedTraffic): Staffing {
  const values = inputsFrom(given);
  const { holding, cycle, cover, shrinkage } = values;
  const demand = demandOf(values, offered);
  const { slot, length, period } = demand;
  if (!cycle && cover >= 0)
    throw new InputError('There are no cycles to cover. Say how often the traffic repeats.');
  const perSlot = demand.rows.map(({ mean, byCycle }) =>
    mean > 0 && cover >= 0 ? quantileOf(byCycle, cover) : mean,
  );
  const loads = perSlot.map((calls) => checked(LOAD, (calls / slot) * holding));
  const { plans, serviceLevel, warnings } = planRows(loads, demand, values, offered);
  const rows = plans.map((plan, row) => ({
    start: row * period * slot,
    calls: perSlot[row] * demand.rows[row].slots,
    load: loads[row],
    ...plan,
    scheduled: Math.ceil(plan.servers / (1 - (shrinkage || 0)) - 1e-9) + 0,
  }));
  const measuredRows = rows.filter((_, row) => !demand.rows[row].unknown);
  return {
    rows: measuredRows,
    unknownRows: rows.length - measuredRows.length,
    slot,
    length,
    period,
    cycles: cyclesOf(demand, offered),
    serviceLevel,
    peak: rows.reduce((most, row) => Math.max(most, row.scheduled), 0),
    serverHours: (sum(rows.map((row, i) => row.scheduled * demand.rows[i].slots)) * slot) / 3600,
    warnings,
  };
}

/** Runs the trace through the table's servers, with the queue carried from each period to the next. */
export function checkStaffing(
  given: Amounts,
  offered: OfferedTraffic,
  progress: Progress,
  { rows } = staffing(given, offered),
): Check {
  const values = inputsFrom(given);
  const demand = demandOf(values, offered);
  const byRow = new Map(
    rows.map((row) => [Math.round(row.start / (demand.period * demand.slot)), row.servers]),
  );
  const servers = demand.rows.map((_, row) => byRow.get(row) ?? 0);
  if (servers.every((each) => each === 0))
    throw new InputError(
      'The plan has no server at any time, so no call would be answered. Cover more cycles.',
    );
  const [calls, centre] = [callsOf(offered), centreOf(demand, servers, values)];
  const run = (index: number) => {
    const { serviceLevel, meanWait, abandonment } = calls.serve(centre, index);
    return { serviceLevel, meanWait, abandonment: values.patience ? abandonment : NaN };
  };
  return estimates({ ...calls, run }, (key) => key !== 'meanWait', progress);
}
