import { create } from 'zustand';
import type { Progress } from '../core/base/progress.ts';
import { addModel, removeModels } from '../core/document/edit.ts';
import { MOST_MODELS, type NamedModel } from '../core/document/schema.ts';
import { comparableTo } from '../core/models/model.ts';
import { FAMILIES } from '../core/models/registry.ts';
import type { Preview } from '../core/read/reading.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import type { Tasks } from './jobs/handle.ts';
import { runJob } from './jobs/pool.ts';
import { explain, report } from './notices.ts';
import { uniqueId } from './unique-id.ts';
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

/** A larger file is read only when the user says so, which lets them give a slot first. */
export const LARGE_FILE_BYTES = 250e6;

export function sampleRef(
  trace: TraceFile,
  { packed, source }: Pick<Analysis, 'packed' | 'source'>,
): SampleRef {
  return { packed, choice: { unit: source.unit, ...trace.choice } };
}

/** The latest reading, which the dialog makes before its file is in the workspace. */
let latest: OpenTrace | undefined;

const same = (a: object, b: object) => JSON.stringify(a) === JSON.stringify(b);

/** Reads and measures a file. An earlier reading serves for another choice, unless it was binned as it was read. */
export async function analyse(tasks: Tasks, trace: TraceFile, progress: Progress): Promise<Analysis> {
  const { id, file, name, options, choice } = trace;
  const earlier = [useWorkspace.getState().trace, latest].find(
    (each) =>
      each?.id === id &&
      each.analysis &&
      same(each.options, options) &&
      (!each.analysis.binned || same(each.choice, choice)),
  );
  const reading = earlier?.analysis ?? (await tasks.read(file, name, options, choice, progress));
  const analysis = { ...reading, ...(await tasks.measure(sampleRef(trace, reading))) };
  latest = { ...trace, analysis };
  return analysis;
}

/** Reads a trace without putting it in the workspace. */
export function tryTrace(trace: TraceFile): Promise<Analysis> {
  return runJob(TRACE_JOB, `Reading ${trace.name}`, (tasks, progress) => analyse(tasks, trace, progress));
}

/** Reads a trace and puts it in the workspace. When that fails, it throws and the workspace stays as it was. */
export async function loadTrace(trace: TraceFile): Promise<void> {
  const { analysis, starter } = await runJob(TRACE_JOB, `Reading ${trace.name}`, async (tasks, progress) => {
    const found = await analyse(tasks, trace, progress);
    const ref = sampleRef(trace, found);
    return { analysis: found, starter: await tasks.starter(FAMILIES[0].id, found.summary.quantity, ref) };
  });
  endGesture();
  edit((workspace) => ({
    trace: { ...trace, analysis },
    document: withStarter(workspace.document, starter, workspace.trace?.id !== trace.id),
  }));
}

/** Untouched starters make way, and a new trace always has a model to begin with. */
function withStarter(before: Parameters<typeof addModel>[0], starter: NamedModel, newFile: boolean) {
  // Scales and gaps that were set by hand belong to the values that they were set on.
  const { ranges: _ranges, maig: _maig, minimum: _minimum, ...burstiness } = before.view.burstiness ?? {};
  const queue = newFile ? before.view.queue && { ...before.view.queue, basis: undefined } : before.view.queue;
  const cleared = { ...before, summary: null, view: { ...before.view, burstiness, queue } };
  const document = removeModels(cleared, ({ provisional }) => provisional);
  const covered = !newFile && document.models.some((model) => comparableTo(model, starter.quantity));
  return covered || document.models.length >= MOST_MODELS ? document : addModel(document, starter, true);
}

/** Opens a file as the trace. If it cannot be read as guessed but has columns to choose from, the dialog opens. */
export async function openTrace(file: Blob, name: string): Promise<void> {
  const trace: TraceFile = { id: uniqueId(), name, synthetic: false, file, options: {}, choice: {} };
  try {
    if (file.size <= LARGE_FILE_BYTES) await loadTrace(trace);
    else useCorrection.setState({ correction: { trace, preview: await previewOf(trace), problem: null } });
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
    completeTrace(trace, await tryTrace(trace));
  } catch (error) {
    report(error, trace.name);
  }
}

export function closeTrace(): void {
  edit(({ document }) => ({ trace: null, document: { ...document, summary: null } }));
}
