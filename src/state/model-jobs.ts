/** The jobs behind a model's dialogs. */
import type { ExportOptions } from '../api/types.ts';
import type { NamedModel, WorkspaceModel } from '../core/document/schema.ts';
import type { Task } from '../worker/tasks.ts';
import { currentSample } from './models.ts';
import { useComputed, useOnRequest } from './use-computed.ts';
import { useWorkspace } from './workspace.ts';

export type IntensityCheck = Awaited<ReturnType<Task['intensity']>>;

export const EXPORT_JOB = 'export';

/** A preview of an export, kept up to date, and the job that writes all of it. */
export function useExport(model: NamedModel, options: ExportOptions) {
  const asked = JSON.stringify(options);
  const preview = useComputed('export-preview', 'Previewing', {
    subject: [],
    inputs: [model, asked],
    work: (tasks) => tasks.previewExport(model, options),
  });
  const saving = useOnRequest<{ file: Blob; notes: string[]; asked: string }>(EXPORT_JOB, 'Generating', []);
  const save = (onWritten: (file: Blob) => void) =>
    saving.start(
      async (tasks, progress) => ({ ...(await tasks.write(model, options, progress)), asked }),
      ({ file }) => onWritten(file),
    );
  const saved = saving.result?.asked === asked ? saving.result : undefined;
  return {
    preview: preview.result,
    notes: (saved ?? preview.result)?.notes,
    problem: preview.problem ?? saving.problem,
    saved: saved !== undefined,
    save,
  };
}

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
