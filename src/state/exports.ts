/** The jobs behind the export dialog. */
import type { ExportOptions } from '../api/types.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { goalOf } from '../core/planning/workspace-target.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { useTarget } from './target.ts';
import { useComputed, useOnRequest } from './use-computed.ts';

export type Exported = { model: NamedModel } | { trace: SampleRef };

export const EXPORT_JOB = 'export';

const identityOf = (source: Exported) => ('model' in source ? source.model : source.trace);

/** What the dialog's fields start from. */
export function useExportStart(source: Exported | null | undefined, trace: SampleRef | null) {
  return useComputed(
    'export-start',
    'Preparing',
    source && {
      subject: [],
      inputs: [identityOf(source)],
      work: (tasks) => tasks.exportStart(source, trace),
    },
  );
}

/** A preview of an export, kept up to date, and the job that writes all of it. */
export function useExport(source: Exported, options: ExportOptions) {
  const asked = JSON.stringify(options);
  const preview = useComputed('export-preview', 'Previewing', {
    subject: [],
    inputs: [identityOf(source), asked],
    work: (tasks) => tasks.previewExport(source, options),
  });
  const saving = useOnRequest<{ file: Blob; notes: string[]; asked: string }>(EXPORT_JOB, 'Generating', []);
  const save = (onWritten: (file: Blob) => void) =>
    saving.start(
      async (tasks, progress) => ({ ...(await tasks.write(source, options, progress)), asked }),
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

/** The export beside the trace, with what each needs for the workspace's target. */
export function useLikeness(source: Exported, trace: SampleRef | null, options: ExportOptions) {
  const target = useTarget()?.target;
  const goal = target && goalOf(target);
  return useComputed(
    'export-likeness',
    'Comparing',
    trace && {
      subject: [],
      inputs: [identityOf(source), JSON.stringify([options, goal])],
      work: (tasks) => tasks.likeness(source, trace, options, goal),
    },
  );
}
