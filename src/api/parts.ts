/** The parts that a runner can be asked for, and the runner that does them itself. */
import { countOf } from '../core/base/format.ts';
import { verdictOn } from '../core/models/quality.ts';
import { assumedOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { assess, checkCapacityCost, replicate, replicateCapacity } from '../core/queue/experiments.ts';
import { DEFAULT_PATH_LENGTH, trafficStatsOf } from '../core/queue/queue-input.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { runStep, type SearchStep } from '../core/ranking/search.ts';
import type { Sample } from '../core/trace/sample.ts';
import { fitTargetOf, modelBaseOf } from './models.ts';
import type { InlineRunner } from './run.ts';

/** What a queue's defaults are taken from, with what was assumed on the way. A `slot` asks for arrivals to be queued in slots. */
export function describeTraffic(source: TraceOrModel, { slot, length }: { slot?: number; length?: number }) {
  const traffic = trafficStatsOf(source, slot);
  const notes = 'trace' in source ? [...source.trace.notes] : [];
  // Any other verdict is among what is assumed.
  if ('model' in source && source.model.fit?.quality === 'good') notes.push(...verdictOn(source.model));
  if ('model' in source && !source.model.traceLength && !length)
    notes.push(
      `The model does not remember a trace, so one of ${countOf(source.model.quantity.of === 'gaps' ? DEFAULT_PATH_LENGTH : traffic.count, 'value')} was assumed.`,
    );
  if ('model' in source && slot && source.model.quantity.of !== 'gaps' && slot !== source.model.quantity.slot)
    notes.push(
      'The model has its own quantity, so it was queued in its own slots and not in those that were given.',
    );
  return { traffic, notes: [...notes, ...traffic.notes], assumed: assumedOf(source) };
}

export const PARTS = {
  describeTraffic,
  replicate,
  replicateCapacity,
  checkCapacityCost,
  assess,
  modelBase: ({ trace }: { trace: Sample }) => modelBaseOf(trace),
  rankingStep: ({ trace }: { trace: Sample }, options: SearchOptions, step: SearchStep) =>
    runStep(fitTargetOf(trace), options, step),
};

export const inline: InlineRunner = {
  runNow: ({ part, source, args }) => (PARTS[part] as (...all: unknown[]) => unknown)(source, ...args),
};
