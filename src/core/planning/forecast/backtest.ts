/** The plan, made again at earlier times from only what was known then, and compared with what followed. */
import { sum } from '../../numeric/matrix.ts';
import { quantileOf } from '../../numeric/quantiles.ts';
import { autoscaled } from './autoscaler.ts';
import type { Demand, Provision } from './demand.ts';
import { outlookAt, periodsOf, type Stretch } from './outlook.ts';
import type { Timing } from './question.ts';

const MOST_TRIALS = 20;
/** No trial starts within this share of the history, where a plan would know far less than today's does. */
const FIRST_SHARE = 1 / 4;

export const POLICIES = ['fixed', 'schedule', 'autoscaler'] as const;

/** How one policy did in one period. */
interface Result {
  observed: number;
  paid: number;
  offered: number;
  missed: number;
}

/** The latest stretches of the history, oldest first. They start where periods of the schedule would. */
function trialStretches(
  { timeline }: Demand,
  { start, every: asked, trial: { horizon, every } }: Timing,
): Stretch[] {
  const { duration } = timeline;
  const covered = asked === null ? horizon : Math.ceil(horizon / every - 1e-9) * every;
  const end = duration + start - Math.ceil(start / every - 1e-9) * every;
  const earliest = Math.max(FIRST_SHARE * duration, horizon / 2);
  const stretches: Stretch[] = [];
  for (let back = 1; stretches.length < MOST_TRIALS; back++) {
    const from = timeline.snap(timeline.after(end, -back * covered));
    if (from < earliest * (1 - 1e-9)) break;
    const isPast = from + horizon <= duration * (1 + 1e-12);
    if (isPast && timeline.status(from, from + horizon) === 'open')
      stretches.unshift({ from, to: from + horizon });
  }
  return stretches;
}

/** Replays a policy's capacities through the queue, and adds up what happened in each period that was open. */
function resultsOf(demand: Demand, provisions: Provision[], periods: Stretch[]): Result[] {
  const outcomes = demand.replay(provisions);
  const results = periods.map(() => ({ observed: 0, paid: 0, offered: 0, missed: 0 }));
  let period = 0;
  provisions.forEach(({ from, to, capacity }, i) => {
    while (period < periods.length - 1 && from >= periods[period + 1].from) period++;
    const [result, observed] = [results[period], demand.timeline.observed(from, to)];
    result.observed += observed;
    result.paid += observed * capacity;
    result.offered += outcomes[i].offered;
    result.missed += outcomes[i].missed;
  });
  return results.filter(({ observed }) => observed > 0);
}

function runTrial(demand: Demand, stretch: Stretch, timing: Timing, confidence: number) {
  const { from, to } = stretch;
  const { horizon, every } = timing.trial;
  const periods = periodsOf(demand.timeline, from, to, every).map((period) => ({
    ...period,
    to: Math.min(period.to, to),
  }));
  const [fixed] = outlookAt(demand, from, [stretch], horizon, confidence) ?? [];
  const schedule = outlookAt(demand, from, periods, every, confidence);
  if (!fixed || !schedule) return [];
  const provisions = {
    fixed: periods.map((period) => ({ ...period, capacity: fixed.high })),
    schedule: schedule.map((period) => ({ ...period, capacity: period.high })),
    autoscaler: autoscaled(demand, periods, timing.autoscaler),
  };
  const results = POLICIES.map((policy) => resultsOf(demand, provisions[policy], periods));
  return [{ start: from, planned: fixed.high, needed: demand.need(from, to), results }];
}

/** Needs are found to about this share of themselves, so a plan that falls short by less has held. */
const TOLERANCE = 1e-6;

export function backtestOf(demand: Demand, timing: Timing, confidence: number) {
  const trials = trialStretches(demand, timing).flatMap((stretch) =>
    runTrial(demand, stretch, timing, confidence),
  );
  const held = trials.filter(({ planned, needed }) => planned >= needed * (1 - TOLERANCE));
  const spares = held.filter(({ needed }) => needed > 0).map(({ planned, needed }) => planned / needed - 1);
  const missesIn = (results: Result[]) =>
    results.filter(({ offered, missed }) => missed > (demand.allowed + TOLERANCE) * offered).length;
  const policies = POLICIES.map((policy, index) => {
    const results = trials.flatMap((trial) => trial.results[index]);
    const total = (key: keyof Result) => sum(results.map((result) => result[key]));
    return {
      policy,
      meanCapacity: total('paid') / total('observed'),
      misses: missesIn(results),
      periods: results.length,
      missedShare: total('missed') / total('offered') || 0,
    };
  });
  return {
    trials: trials.map(({ start, planned, needed }) => ({
      start,
      time: demand.timeline.text(start),
      planned,
      needed,
    })),
    held: held.length,
    spare: spares.length > 0 ? Math.max(0, quantileOf(spares, 0.5)) : null,
    ...timing.trial,
    ...timing.autoscaler,
    policies: trials.length > 0 ? policies : [],
    /** The share of each trial's periods that the schedule missed. */
    scheduleMisses: trials
      .map(({ results }) => results[POLICIES.indexOf('schedule')])
      .map((results) => missesIn(results) / results.length),
  };
}

export type BacktestFigures = ReturnType<typeof backtestOf>;
