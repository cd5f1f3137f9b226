/** The parts that a runner can be asked for, and the runner that does them itself. */
import { countOf } from '../core/base/format.ts';
import { verdictOn } from '../core/models/quality.ts';
import { assumedOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { decidingBursts } from '../core/planning/bursts.ts';
import { planPath } from '../core/planning/forecast/plan-path.ts';
import type { PlanQuestion } from '../core/planning/forecast/question.ts';
import { assessGrowth, grownCapacities } from '../core/planning/growth/capacity.ts';
import { remarksOnGrowth } from '../core/planning/growth/words.ts';
import { describeService } from '../core/planning/servers/describe.ts';
import { explainRun, scopeOf, serversOfRun, type ServerQuestion } from '../core/planning/servers/runs.ts';
import { assess, checkCapacityCost, replicate, replicateCapacities } from '../core/queue/experiments.ts';
import { trafficStatsOf } from '../core/queue/queue-input.ts';
import { DEFAULT_PATH_LENGTH } from '../core/queue/queued-model.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { runStep, type SearchStep } from '../core/ranking/search.ts';
import type { Sample } from '../core/trace/sample.ts';
import { fitTargetOf, modelBaseOf } from './models.ts';
import type { LossGoal } from './planning-types.ts';
import type { InlineRunner } from './run.ts';

/** What every answer says of its traffic. `assumedLength` is that of a model's paths, if nobody gave one. */
function notesOn(source: TraceOrModel, assumedLength: number | undefined): string[] {
  if ('trace' in source) return [...source.trace.notes];
  const { model } = source;
  // Any other verdict is among what is assumed.
  const notes = model.fit?.quality === 'good' ? [...verdictOn(model)] : [];
  if (!model.traceLength && assumedLength !== undefined)
    notes.push(
      `The model does not remember a trace, so one of ${countOf(assumedLength, 'value')} was assumed.`,
    );
  return notes;
}

/** What a queue's defaults are taken from, with what was assumed on the way. A `slot` asks for arrivals to be queued in slots. */
export function describeTraffic(source: TraceOrModel, { slot, length }: { slot?: number; length?: number }) {
  const traffic = trafficStatsOf(source, slot);
  const ofGaps = 'model' in source && source.model.quantity.of === 'gaps';
  const notes = notesOn(source, length ? undefined : ofGaps ? DEFAULT_PATH_LENGTH : traffic.count);
  if (
    'model' in source &&
    slot &&
    source.model.quantity.of !== 'gaps' &&
    slot !== (source.model.quantity.slot ?? 1)
  )
    notes.push(
      'The model has its own quantity, so it was queued in its own slots and not in those that were given.',
    );
  return { traffic, notes: [...notes, ...traffic.notes], assumed: assumedOf(source) };
}

function prepareServers(source: TraceOrModel, question: ServerQuestion) {
  const scope = scopeOf(source, question);
  return {
    ...scope,
    notes: notesOn(source, question.length ? undefined : scope.length),
    assumed: assumedOf(source),
  };
}

export const PARTS = {
  describeTraffic,
  replicate,
  replicateCapacities,
  checkCapacityCost,
  grownCapacities,
  assessGrowth,
  remarksOnGrowth,
  assess,
  prepareServers,
  serversOfRun,
  explainRun,
  describeService,
  decidingBursts: ({ trace }: { trace: Sample }, goal: LossGoal, capacity: number) =>
    decidingBursts(trace, goal, capacity),
  planPath: ({ trace }: { trace: Sample }, question: PlanQuestion, path: number) =>
    planPath(trace, question, path),
  modelBase: ({ trace }: { trace: Sample }) => modelBaseOf(trace),
  rankingStep: ({ trace }: { trace: Sample }, options: SearchOptions, step: SearchStep) =>
    runStep(fitTargetOf(trace), options, step),
};

export const inline: InlineRunner = {
  runNow: ({ part, source, args }) => (PARTS[part] as (...all: unknown[]) => unknown)(source, ...args),
};
