import { create } from 'zustand';
import { addModel, removeModels } from '../core/document/edit.ts';
import { MOST_MODELS, type NamedModel } from '../core/document/schema.ts';
import { FAMILIES } from '../core/models/families.ts';
import { comparableTo } from '../core/models/model.ts';
import type { Progress } from '../core/progress.ts';
import type { Preview } from '../core/read/reading.ts';
import { explain, report } from './notices.ts';
import type { SampleRef } from './tasks/trace-store.ts';
import { uniqueId } from './unique-id.ts';
import type { Tasks } from './workers/handle.ts';
import { runJob } from './workers/pool.ts';
import {
  completeTrace,
  edit,
  endGesture,
  useWorkspace,
  type Analysis,
  type OpenTrace,
  type TraceFile,
} from './workspace.ts';

/** The file whose reading the user is correcting in the dialog, with what went wrong, if anything did. */
export interface Correction {
  trace: TraceFile;
  preview: Preview;
  problem: string | null;
}

export const useCorrection = create<{ correction: Correction | null }>(() => ({ correction: null }));

export const TRACE_JOB = 'trace';

export function sampleRef(
  trace: TraceFile,
  { packed, source }: Pick<Analysis, 'packed' | 'source'>,
): SampleRef {
  return { packed, choice: { unit: source.unit, ...trace.choice } };
}

/** Reads and measures a file. The reading is reused when only the choice of quantity has changed. */
export async function analyse(tasks: Tasks, trace: TraceFile, progress: Progress): Promise<Analysis> {
  const open = useWorkspace.getState().trace;
  const reusable = open?.id === trace.id && JSON.stringify(open.options) === JSON.stringify(trace.options);
  const reading =
    (reusable && open.analysis) || (await tasks.read(trace.file, trace.name, trace.options, progress));
  return { ...reading, ...(await tasks.measure(sampleRef(trace, reading))) };
}

/** Reads a trace and puts it in the workspace. When that fails, it throws and the workspace stays as it was. */
export async function loadTrace(trace: TraceFile): Promise<void> {
  const { analysis, starter } = await runJob(TRACE_JOB, `Reading ${trace.name}`, async (tasks, progress) => {
    const found = await analyse(tasks, trace, progress);
    return {
      analysis: found,
      starter: await tasks.starter(FAMILIES[0].id, found.summary.quantity, sampleRef(trace, found)),
    };
  });
  endGesture();
  edit((workspace) => ({
    trace: { ...trace, analysis },
    document: withStarter(workspace.document, starter, workspace.trace?.id !== trace.id),
  }));
}

/** Untouched starters make way, and a new trace always has a model to begin with. */
function withStarter(before: Parameters<typeof addModel>[0], starter: NamedModel, newFile: boolean) {
  const document = { ...removeModels(before, ({ provisional }) => provisional), summary: null };
  const covered = !newFile && document.models.some((model) => comparableTo(model, starter.quantity));
  return covered || document.models.length >= MOST_MODELS ? document : addModel(document, starter, true);
}

/** Opens a file as the trace. If it cannot be read as guessed but has columns to choose from, the dialog opens. */
export async function openTrace(file: Blob, name: string): Promise<void> {
  const trace: TraceFile = { id: uniqueId(), name, synthetic: false, file, options: {}, choice: {} };
  try {
    await loadTrace(trace);
  } catch (error) {
    const problem = explain(error);
    if (!problem) return;
    const preview = await previewOf(trace).catch(() => null);
    if (preview) useCorrection.setState({ correction: { trace, preview, problem } });
    else report(error, name);
  }
}

export function previewOf({ file, name, options }: TraceFile): Promise<Preview> {
  return runJob('preview', `Looking at ${name}`, (tasks) => tasks.preview(file, name, options));
}

/** Reads a trace that came back from the browser's storage. */
export async function rereadTrace(trace: OpenTrace): Promise<void> {
  try {
    completeTrace(
      trace,
      await runJob(TRACE_JOB, `Reading ${trace.name}`, (tasks, progress) => analyse(tasks, trace, progress)),
    );
  } catch (error) {
    report(error, trace.name);
  }
}

export function closeTrace(): void {
  edit(({ document }) => ({ trace: null, document: { ...document, summary: null } }));
}
