/** The parts that a runner can be asked for, and the runner that does them itself. */
import { assumedOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { planPath } from '../core/planning/forecast/plan-path.ts';
import type { PlanQuestion } from '../core/planning/forecast/question.ts';
import { assessGrowth, grownCapacities } from '../core/planning/growth/capacity.ts';
import { remarksOnGrowth } from '../core/planning/growth/words.ts';
import { explainRun, scopeOf, serversOfRun, type ServerQuestion } from '../core/planning/servers/runs.ts';
import { assess, replicate } from '../core/queue/experiments.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { runStep, type SearchStep } from '../core/ranking/search.ts';
import type { Sample } from '../core/trace/sample.ts';
import { fitTargetOf, modelBaseOf } from './models.ts';
import type { InlineRunner } from './run.ts';
import { notesOn, SIZING_PARTS } from './sizing-parts.ts';

function prepareServers(source: TraceOrModel, question: ServerQuestion) {
  const scope = scopeOf(source, question);
  return {
    ...scope,
    notes: notesOn(source, question.length ? undefined : scope.length),
    assumed: assumedOf(source),
  };
}

export const PARTS = {
  ...SIZING_PARTS,
  replicate,
  grownCapacities,
  assessGrowth,
  remarksOnGrowth,
  assess,
  prepareServers,
  serversOfRun,
  explainRun,
  planPath: ({ trace }: { trace: Sample }, question: PlanQuestion, path: number) =>
    planPath(trace, question, path),
  modelBase: ({ trace }: { trace: Sample }) => modelBaseOf(trace),
  rankingStep: ({ trace }: { trace: Sample }, options: SearchOptions, step: SearchStep) =>
    runStep(fitTargetOf(trace), options, step),
};

export const inline: InlineRunner = {
  runNow: ({ part, source, args }) => (PARTS[part] as (...all: unknown[]) => unknown)(source, ...args),
};
