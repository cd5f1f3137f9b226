import type { Measured } from '../core/measure/measures.ts';
import type { Model } from '../core/models/model.ts';
import { sizingAnswer } from '../core/queue/answer.ts';
import { assess, replicate, requiredCapacity } from '../core/queue/experiments.ts';
import { modelTraffic, traceTraffic, type Subject } from '../core/queue/queue-input.ts';
import type { LossTarget } from '../core/queue/required-capacity.ts';
import { resolveSettings, type ResolvedSettings } from '../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../core/queue/settings.ts';
import { targetOf, type SampleRef } from './trace-store.ts';

export type SubjectRef = SampleRef | { model: Model } | 'poisson';

const traces = new WeakMap<Measured, ReturnType<typeof traceTraffic>>();

async function traceOf(ref: SampleRef) {
  const { target, times, sizes } = await targetOf(ref);
  const found = traces.get(target) ?? traceTraffic({ ...target, times, columns: sizes });
  traces.set(target, found);
  return found;
}

export const subjectOf = async (ref: SubjectRef): Promise<Subject> =>
  ref === 'poisson' || 'model' in ref ? ref : (await traceOf(ref)).subject;

export async function queueTraffic(lead: Exclude<SubjectRef, 'poisson'>) {
  return 'model' in lead ? modelTraffic(lead.model) : (await traceOf(lead)).traffic;
}

export async function queueRun(id: ExperimentId, ref: SubjectRef, setup: ResolvedSettings, index: number) {
  return replicate(id, await subjectOf(ref), setup, index);
}

export async function queueAssessment(id: ExperimentId, ref: SubjectRef, setup: ResolvedSettings) {
  return assess(id, await subjectOf(ref), setup);
}

export async function sizingSentence(
  ref: SampleRef,
  model: Model & { name: string },
  { buffer, loss }: LossTarget,
  seed: number,
) {
  const { traffic, subject } = await traceOf(ref);
  const setup = resolveSettings(traffic, { buffer, loss, replications: 15 }, seed);
  const [own, predicted, poisson] = [subject, { model }, 'poisson' as const].map((each) =>
    requiredCapacity(each, setup),
  );
  return sizingAnswer(
    setup,
    [
      { name: 'the trace', capacity: own },
      { name: model.name, capacity: predicted },
    ],
    poisson,
  );
}
