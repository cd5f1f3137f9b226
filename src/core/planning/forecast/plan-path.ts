/** The plan for one path of the traffic: the trace itself, or with growth one of several that are drawn from it. */
import { requireAffordable } from '../../base/cost.ts';
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { MOST_SEED, randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { queuedTrace } from '../../queue/queued-trace.ts';
import type { Sample } from '../../trace/sample.ts';
import { grow } from '../growth/grow.ts';
import { remarksOnGrowth } from '../growth/words.ts';
import { jobsOf } from '../servers/jobs.ts';
import { backtestOf } from './backtest.ts';
import { lossDemand } from './demand.ts';
import { outlookAt, periodsOf, type Outlook, type Stretch } from './outlook.ts';
import { pastPeriods } from './past.ts';
import { timingOf, type PlanQuestion } from './question.ts';
import { Timeline } from './timeline.ts';
import { MOST_OVERLAP } from './track.ts';
import { waitingDemand } from './waiting-demand.ts';

/** Grown traffic is random, so the plan is the median of those for this many paths. */
export const pathsFor = (growth: number) => (growth === 1 ? 1 : 5);

/** Slots or arrivals. */
const FEWEST_VALUES = 8;
/** The steps that finding a need takes, for each slot or arrival of its stretch. */
const SEARCH_STEPS = { loss: 10, wait: 30 };
/** The sets of windows whose needs are found: the horizon's and the periods', for today and for trials that share none. */
const WINDOW_SETS = 4;

function requireAffordablePlan(count: number, what: string, steps: number, { growth }: PlanQuestion): void {
  requireAffordable({
    steps: count * MOST_OVERLAP * steps * WINDOW_SETS * pathsFor(growth),
    what: `a plan from ${countOf(count, what)}`,
    advice: 'Cut the trace with `from` and `to`, or give a longer `slot`.',
  });
}

function demandOf(sample: Sample, timeline: Timeline, question: PlanQuestion, seed: number) {
  const { service, wait = 0, percentile = 100, buffer = 0, delay = 0, loss = 0 } = question;
  if (service !== undefined) {
    const jobs = jobsOf(sample, service, seed);
    requireAffordablePlan(jobs.times.length, 'request', SEARCH_STEPS.wait, question);
    const { notes, warnings, assumed } = jobs;
    return { demand: waitingDemand(timeline, jobs, { wait, percentile }), notes, warnings, assumed };
  }
  const { values, times, timed, traffic } = queuedTrace(sample, question.slot);
  const work = timed ? collect(timed.path(seed, timed.count).work, timed.count) : values;
  requireAffordablePlan(work.length, timed ? 'arrival' : 'slot', SEARCH_STEPS.loss, question);
  const target = { buffer, delay: delay / timeline.slot, loss };
  return {
    demand: lossDemand(timeline, target, work, timed && times),
    notes: traffic.notes,
    warnings: [],
    assumed: [],
  };
}

/** Only the first path is backtested. */
export function planPath(sample: Sample, question: PlanQuestion, path: number) {
  const { confidence, growth } = question;
  const { values, times, timed, traffic } = queuedTrace(sample, question.slot);
  const { quantity } = traffic;
  const count = timed?.count ?? values.length;
  if (count < FEWEST_VALUES)
    throw new InputError(
      `The trace has ${countOf(count, timed ? 'arrival' : 'slot')}, and a plan takes at least ${FEWEST_VALUES}.`,
    );
  const { omitted, clock } = sample;
  const timeline = new Timeline({ values, quantity, omitted, clock, times: timed && times });
  const grown = { quantity, mean: traffic.mean * growth };
  const timing = timingOf(question, timeline, grown, clock);
  const seed =
    path === 0 ? question.seed : Math.floor(MOST_SEED * randomStream(question.seed, `plan ${path}`)());
  const { demand, notes, warnings, assumed } = demandOf(grow(sample, growth, seed), timeline, question, seed);

  const remarks = remarksOnGrowth({ trace: sample }, growth);
  const { duration } = timeline;
  const { horizon, every, start } = timing;
  /** Each outlook comes with the mean load that is expected for it. */
  const ahead = (
    stretches: Stretch[],
    length: number,
  ): (Outlook & { load: number; time: string | null })[] => {
    const needs = outlookAt(demand, duration, stretches, length, confidence);
    const loads = outlookAt(demand, duration, stretches, length, confidence, 'load');
    if (!needs || !loads)
      throw new InputError(
        'Too little of the latest history was measured to plan from. End the trace where its values do, with `to`, or say what the gaps are with `missing`.',
      );
    return needs.map((need, i) => ({ ...need, load: loads[i].median, time: timeline.text(need.from) }));
  };
  const [whole] = ahead([{ from: duration, to: duration + horizon }], horizon);
  return {
    whole,
    schedule: every ? ahead(periodsOf(timeline, duration + start, duration + horizon, every), every) : [],
    past: path === 0 ? pastPeriods(demand, horizon, every) : [],
    backtest: path === 0 ? backtestOf(demand, timing, confidence) : null,
    timing,
    traffic: grown,
    allowed: demand.allowed,
    inSlots: !timed,
    hasCalendar: timeline.zone !== null,
    notes: [...sample.notes, ...notes, ...remarks.notes, ...timing.notes],
    warnings: [...warnings, ...remarks.warnings],
    assumed,
    doubts: sample.assumed ?? [],
  };
}

export type PathPlan = ReturnType<typeof planPath>;
