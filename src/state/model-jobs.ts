/** The jobs behind a model's dialogs. */
import type { WorkspaceModel } from '../core/document/schema.ts';
import type { Task } from '../worker/tasks.ts';
import { currentSample } from './models.ts';
import { useComputed } from './use-computed.ts';
import { useWorkspace } from './workspace.ts';

export type IntensityCheck = Awaited<ReturnType<Task['intensity']>>;

/** Follows a Markovian model along the trace. */
export function useIntensity(model: WorkspaceModel) {
  const summary = useWorkspace(({ trace }) => trace?.analysis?.summary);
  const seed = useWorkspace(({ document }) => document.seed);
  const ref = currentSample();
  return useComputed(
    'intensity',
    'Following the trace',
    ref && { subject: [model, summary, seed], work: (tasks) => tasks.intensity(model, ref, seed) },
  );
}
