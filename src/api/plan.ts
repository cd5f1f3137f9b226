/** What the time after a trace will need, and how such plans would have done on the trace itself. */
import { z } from 'zod';
import { InputError } from '../core/base/input-error.ts';
import { textInput, type Input } from '../core/base/inputs.ts';
import { SEED_INPUT } from '../core/document/schema.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { significant } from '../core/numeric/grid.ts';
import { quantileOf } from '../core/numeric/quantiles.ts';
import { pathsFor, type PathPlan } from '../core/planning/forecast/plan-path.ts';
import type { PlanQuestion } from '../core/planning/forecast/question.ts';
import { backtestAnswer, planAnswer, planNotes, planWarnings } from '../core/planning/forecast/words.ts';
import { AUTOSCALER_INPUTS, TARGET_INPUTS } from '../core/planning/target.ts';
import { isWindowEnd } from '../core/trace/window-ends.ts';
import { OptionError } from './option-error.ts';
import { defineJob, each, type Steps } from './run.ts';
import { asksForServers } from './servers.ts';
import { checkSizeOptions } from './size.ts';
import type { LossGoal, Plan, PlanOptions, WaitGoal } from './types.ts';

export const PLAN_INPUTS = {
  ...TARGET_INPUTS,
  start: textInput(
    'Start',
    "Where the schedule starts: a time on the trace's clock, or a time after its end",
    {
      placeholder: 'TIME',
      expects: 'a duration such as 2h, or a time such as 08:00 or "2024-03-18 08:00"',
      longest: 60,
      schema: z.union([z.number().min(0), z.string().max(60).refine(isWindowEnd)]),
    },
  ),
  ...AUTOSCALER_INPUTS,
  seed: SEED_INPUT,
} satisfies Record<keyof PlanOptions | keyof LossGoal | keyof WaitGoal, Input>;

/** What can be refused before a file is read. */
export function checkPlanOptions(options: PlanOptions): void {
  if (!asksForServers(options)) checkSizeOptions(options as LossGoal);
  if (options.start !== undefined && options.every === undefined)
    throw new OptionError('`start` is for a schedule, so give `every` too.');
}

/** The first path's plan, with each figure the median over all paths. */
function medianOf(paths: PathPlan[]): PathPlan {
  const middle = (outlooks: PathPlan['whole'][]) => {
    const [low, median, high, load] = (['low', 'median', 'high', 'load'] as const).map((key) =>
      quantileOf(
        outlooks.map((outlook) => outlook[key]),
        0.5,
      ),
    );
    return { ...outlooks[0], low, median, high, load };
  };
  return {
    ...paths[0],
    whole: middle(paths.map(({ whole }) => whole)),
    schedule: paths[0].schedule.map((_, i) => middle(paths.map(({ schedule }) => schedule[i]))),
  };
}

/** The capacity, or the servers, for the horizon after a trace's end. A `slot` asks for arrivals to be queued in slots. */
export const plan = defineJob(function* (
  source: TraceOrModel<object>,
  options: PlanOptions & { slot?: number },
  { progress },
): Steps<Plan> {
  checkPlanOptions(options);
  if ('model' in source)
    throw new InputError(
      'A plan needs a trace: a model has no calendar, and no past to be tested on. Use `size` for the spread of its paths.',
    );
  const question: PlanQuestion = {
    ...options,
    confidence: options.confidence ?? PLAN_INPUTS.confidence.default,
    targetLoad: options.targetLoad ?? PLAN_INPUTS.targetLoad.default,
    growth: options.growth ?? 1,
    seed: options.seed ?? DEFAULT_SEED,
  };
  const { confidence, growth, perReplica } = question;
  const paths = pathsFor(growth);
  const found = medianOf(
    yield* each(
      'planPath',
      source,
      Array.from({ length: paths }, (_, path) => [question, path]),
      (_, finished) => progress(finished / paths),
    ),
  );
  const { whole, schedule, timing, traffic, backtest: tested } = found;
  if (!tested) throw new Error('The first path has no backtest.');
  const { scheduleMisses: _, ...figures } = tested;
  const { quantity } = traffic;
  const scale = { unit: question.service === undefined ? 'perSlot' : 'servers', ...traffic } as const;
  const replicasFor = (servers: number) => (perReplica ? Math.ceil(servers / perReplica) : null);
  return {
    ...scale,
    low: whole.low,
    median: whole.median,
    capacity: whole.high,
    perSecond: scale.unit === 'perSlot' && quantity.slot ? whole.high / quantity.slot : null,
    replicas: replicasFor(whole.high),
    start: whole.from,
    time: whole.time,
    horizon: timing.horizon,
    every: timing.every,
    confidence,
    growth,
    extrapolated: timing.extrapolated,
    schedule: schedule.map(({ from, time, high, median, low, closed }) => ({
      start: significant(from - whole.from, 10),
      time,
      capacity: high,
      median,
      low,
      replicas: replicasFor(high),
      closed,
    })),
    past: found.past,
    backtest: { ...figures, answer: backtestAnswer(tested, quantity) },
    answer: [planAnswer(found, question, scale), ...found.doubts, ...found.assumed].join(' '),
    warnings: [...found.doubts, ...found.warnings, ...planWarnings(found, tested, question, scale)],
    notes: [...found.notes, ...planNotes(found, question, quantity)],
  };
});
