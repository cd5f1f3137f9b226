/** Measures the reference, and then any compared trace and each model in the same way, while the Burstiness view is on show. */
import type { Document } from '../core/document/schema.ts';
import type { SectionId, Sections } from '../core/measure/burstiness/sections.ts';
import type { Task } from '../worker/tasks.ts';
import { comparedSample, useCompared } from './compared.ts';
import { runLive } from './jobs/live-lane.ts';
import { runJob, type Work } from './jobs/pool.ts';
import { comparableModels, referenceSource } from './models.ts';
import type { Tasks } from './platform.ts';
import { followAll, recompute, type Requests } from './recompute.ts';
import { editInputs, useGesture, useWorkspace } from './workspace.ts';

export type Settings = NonNullable<Document['inputs']['burstiness']>;

export type TraceMeasures = Awaited<ReturnType<Task['measureCompared']>>;

/** The trace's measures; with no trace, those of the selected model. */
export type ReferenceMeasures = Awaited<ReturnType<Task['measureReference']>> & { modelId: number | null };

/** A model's measures for the sections on show. */
interface ModelMeasures {
  sections: Partial<Sections>;
  draft: boolean;
}

export function editSettings(change: Settings): void {
  editInputs({ burstiness: { ...useWorkspace.getState().document.inputs.burstiness, ...change } });
}

function planReference(): Requests<ReferenceMeasures> | null {
  if (useGesture.getState().active) return null;
  const { source, model, summary } = referenceSource();
  if (!source) return {};
  const { seed, inputs: asked } = useWorkspace.getState().document;
  const options = { ...asked.burstiness, lags: asked.lags };
  const measure: Work<ReferenceMeasures> = async (tasks, progress) => ({
    ...(await tasks.measureReference(source, options, seed, progress)),
    modelId: model?.id ?? null,
  });
  const run = (signal: AbortSignal) => runJob('burstiness', 'Measuring burstiness', measure, signal);
  const inputs = [JSON.stringify(options), model?.params, model && seed];
  return { only: { subject: [summary, model?.id], inputs, run } };
}

const ofReference = recompute(planReference, useWorkspace, useGesture);

/** It is judged by its own mean and length, as it would be alone, but drawn on the reference's scales. */
function planCompared(): Requests<TraceMeasures> {
  const [reference, trace] = [ofReference.useStore.getState().results.only, comparedSample()];
  if (!reference || !trace) return {};
  const { burstiness, lags } = useWorkspace.getState().document.inputs;
  const { lengths, period } = reference.matched;
  const options = { ...burstiness, lags, lengths, period, simulate: false };
  const measure: Work<TraceMeasures> = (tasks, progress) =>
    tasks.measureCompared(trace, reference.extent, options, progress);
  return {
    only: {
      subject: [JSON.stringify([trace, reference.extent.slot])],
      inputs: [JSON.stringify(options)],
      reportAs: 'The compared trace',
      run: (signal) => runJob('burstiness/compared', 'Measuring the compared trace', measure, signal),
    },
  };
}

const ofCompared = recompute(planCompared, useWorkspace, useCompared, ofReference.useStore);

/** What else is on show with the open section. */
const SHOWN_WITH: Partial<Record<SectionId, SectionId[]>> = {
  peakedness: ['distribution'],
  selfSimilarity: ['correlation'],
  correlation: ['selfSimilarity'],
};

function planModels() {
  const requests: Requests<ModelMeasures> = {};
  const reference = ofReference.useStore.getState().results.only;
  if (!reference) return requests;
  const { seed, view } = useWorkspace.getState().document;
  const { section = 'distribution' } = view;
  const shown = [section, ...(SHOWN_WITH[section] ?? [])].sort();
  const draft = useGesture.getState().active;
  for (const { own, model } of comparableModels(reference.quantity)) {
    const measure = async (tasks: Tasks) => ({
      sections: await tasks.measureModel(shown, model, reference.extent, reference.matched, seed, draft),
      draft,
    });
    requests[own.id] = {
      subject: [referenceSource().summary, reference.modelId, own.family],
      inputs: [own.params, own.quantity, seed, shown.join(), reference],
      draft,
      reportAs: own.name,
      run: (signal) => runLive(`section/${own.id}`, measure, signal),
    };
  }
  return requests;
}

const ofModels = recompute(planModels, useWorkspace, useGesture, ofReference.useStore);

export const { useStore: useReferenceMeasures, retry: measureAgain } = ofReference;
export const useComparedMeasures = ofCompared.useStore;
/** By model id. */
export const useModelMeasures = ofModels.useStore;
export const followBurstiness = () => followAll(ofReference, ofCompared, ofModels);
