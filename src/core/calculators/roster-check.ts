/** Runs a trace's calls through a roster, and finds the least safety margin with which the roster meets its target. */
import { clamp } from '../numeric/bounds.ts';
import { sum } from '../numeric/matrix.ts';
import { slotsOfValues } from '../trace/omitted.ts';
import type { Amounts } from './calculator.ts';
import type { Centre } from './call-centre.ts';
import type { Calls } from './check.ts';
import type { Demand } from './staffing-demand.ts';

/** The call centre that has `servers[row]` servers in each row of the table. */
export function centreOf(demand: Demand, servers: number[], { holding, within, patience }: Amounts): Centre {
  const { known, omitted, length, period, slot } = demand;
  // The calls come without the slots that were left out, so the roster goes without them too.
  const slots = slotsOfValues(omitted.length > 0 ? known.length : length, omitted);
  const rows = Int32Array.from(slots, (t) => Math.floor((t % length) / period));
  return {
    servers: rows.map((row) => servers[row]),
    rows,
    period: slot,
    holding,
    patience: patience || Infinity,
    within,
  };
}

/** A short trace is run again and again, until about so many calls were seen. */
const TRIAL = { calls: 300_000, mostRuns: 300 };
/** Trials keep clear of the seeds of the user's own check, which so stays independent of them. */
const FIRST_TRIAL = 1000;

export interface Trial {
  /** Over all calls, and how many those were. */
  serviceLevel: number;
  calls: number;
  /** By the row in which a call arrived. */
  rows: { calls: number; inTime: number; waited: number }[];
}

/** Every trial has the same random numbers, so two rosters differ by their servers more than by luck. */
export function tryRoster(calls: Calls, demand: Demand, servers: number[], values: Amounts): Trial {
  const rows = servers.map(() => ({ calls: 0, inTime: 0, waited: 0 }));
  const centre = centreOf(demand, servers, values);
  const runs = Math.min(TRIAL.mostRuns, Math.ceil(TRIAL.calls / calls.observed));
  const count = (row: number, wait: number, inTime: boolean) => {
    rows[row].calls++;
    rows[row].waited += wait;
    if (inTime) rows[row].inTime++;
  };
  // With no server at any time, no call is ever answered.
  if (centre.servers.some((each) => each > 0))
    for (let run = 0; run < runs; run++) calls.serve({ ...centre, count }, FIRST_TRIAL + run);
  const seen = runs * calls.observed;
  return { serviceLevel: sum(rows.map((row) => row.inTime)) / seen, calls: seen, rows };
}

/**
 * The level that a trial must show for the true one to be above the target: two standard errors more, but at most a
 * quarter of the misses that the target allows. Calls wait together, so those of about four holding times, 4 · load
 * of them, count as one observation.
 */
export function levelToShow(target: number, load: number, calls: number): number {
  const error = Math.sqrt((target * (1 - target) * (1 + 4 * load)) / calls);
  return target + Math.min(2 * error, (1 - target) / 4);
}

/** Margins are in standard deviations of a row's load. */
const MOST_MARGIN = 64;
/** Trials between a margin that missed and one that met. Each runs the whole trace, so they bound the time. */
const MOST_REFINEMENTS = 4;
/** A roster that misses only this share of the calls that it may miss is worth trimming. */
const TOO_GOOD = 0.85;

/**
 * The trial with about the least margin whose level is at least `aim`, or the last one if none is. `plain` is the
 * trial with no margin, which missed. The share of missed calls falls about exponentially with the margin, so the
 * search interpolates its logarithm.
 */
export function leastMargin<T extends { margin: number; serviceLevel: number }>(
  plain: T,
  attempt: (margin: number) => T,
  aim: number,
): T {
  let [missed, met] = [plain, attempt(1)];
  while (met.serviceLevel < aim && met.margin < MOST_MARGIN) [missed, met] = [met, attempt(2 * met.margin)];
  const logMisses = ({ serviceLevel }: T) => Math.log(Math.max(1 - serviceLevel, 1e-9));
  const wanted = Math.log(((1 + TOO_GOOD) / 2) * (1 - aim));
  for (let left = MOST_REFINEMENTS; left > 0 && 1 - met.serviceLevel < TOO_GOOD * (1 - aim); left--) {
    const share = (logMisses(missed) - wanted) / (logMisses(missed) - logMisses(met));
    const next = attempt(missed.margin + clamp(share, 0.2, 0.8) * (met.margin - missed.margin));
    if (next.serviceLevel >= aim) met = next;
    else missed = next;
  }
  return met;
}
