/** The parts that size traffic as it is. The first screen asks for these, so a worker can load them without the rest. */
import { countOf } from '../core/base/format.ts';
import { verdictOn } from '../core/models/quality.ts';
import { assumedOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { decidingBursts } from '../core/planning/bursts.ts';
import { describeService } from '../core/planning/servers/describe.ts';
import { trafficStatsOf } from '../core/queue/queue-input.ts';
import { DEFAULT_PATH_LENGTH } from '../core/queue/queued-model.ts';
import { checkCapacityCost, replicateCapacities } from '../core/queue/replications.ts';
import type { Sample } from '../core/trace/sample.ts';
import type { LossGoal } from './planning-types.ts';

/** What every answer says of its traffic. `assumedLength` is that of a model's paths, if nobody gave one. */
export function notesOn(source: TraceOrModel, assumedLength: number | undefined): string[] {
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

export const SIZING_PARTS = {
  describeTraffic,
  describeService,
  replicateCapacities,
  checkCapacityCost,
  decidingBursts: ({ trace }: { trace: Sample }, goal: LossGoal, capacity: number) =>
    decidingBursts(trace, goal, capacity),
};
