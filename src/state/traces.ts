import type { Progress } from '../core/base/progress.ts';
import { rateUnit } from '../core/base/typed-amounts.ts';
import { addModel, changeModel, removeModels } from '../core/document/edit.ts';
import { MOST_MODELS, type Document, type NamedModel } from '../core/document/schema.ts';
import { FAMILIES } from '../core/models/registry.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { assumedAbout, withAnswers } from './assumed.ts';
import { isLong, takeFirstLook } from './first-look.ts';
import { cancelJob } from './jobs/job-list.ts';
import { runJob, type Work } from './jobs/pool.ts';
import type { Tasks } from './platform.ts';
import { recompute } from './recompute.ts';
import {
  edit,
  editApart,
  sameJson,
  useWorkspace,
  type Analysis,
  type OpenTrace,
  type TraceFile,
  type Workspace,
} from './workspace.ts';

export const TRACE_JOB = 'trace';

export function sampleRef(
  trace: TraceFile,
  { packed, source }: Pick<Analysis, 'packed' | 'source'>,
): SampleRef {
  return { packed, choice: { unit: source.unit, ...trace.choice }, assumed: assumedAbout(trace, source) };
}

/** The latest reading. It serves a file that is not in the workspace yet, and an undo that changes only the sample. */
let latest: OpenTrace | undefined;

export function forgetReading(): void {
  latest = undefined;
}

useWorkspace.subscribe((now, before) => now.trace?.id !== before.trace?.id && forgetReading());

/** Reads and measures a file. An earlier reading serves for another choice, unless that choice shaped the reading. */
export async function analyseAfter(
  previous: OpenTrace | undefined,
  tasks: Tasks,
  trace: TraceFile,
  progress: Progress,
): Promise<Analysis> {
  const { id, files, options, choice } = trace;
  const earlier = [useWorkspace.getState().trace, previous].find(
    (each) =>
      each?.id === id &&
      each.analysis &&
      sameJson(each.options, options) &&
      rateUnit(each.choice.unit)?.per === rateUnit(choice.unit)?.per &&
      (!each.analysis.forOneChoice || sameJson(each.choice, choice)),
  );
  const reading = earlier?.analysis ?? (await tasks.read(files, options, choice, progress));
  return { ...reading, ...(await tasks.measure(sampleRef(trace, reading))) };
}

/** The same for the main trace, or a file that may become it. */
export async function analyse(tasks: Tasks, trace: TraceFile, progress: Progress): Promise<Analysis> {
  const analysis = await analyseAfter(latest, tasks, trace, progress);
  latest = { ...trace, analysis };
  return analysis;
}

/** A trace's first model, before it is fitted. */
export async function starterFor(tasks: Tasks, { summary }: Analysis, ref: SampleRef): Promise<NamedModel> {
  return { ...(await tasks.starter(FAMILIES[0].id, summary.quantity, ref)), unfitted: 'starter' };
}

/** Reads a trace and puts it in the workspace. When that fails, it throws and the workspace stays as it was. */
export async function loadTrace(trace: TraceFile, alongside?: Pick<Workspace, 'compared'>): Promise<void> {
  const { analysis, starter } = await runJob(TRACE_JOB, `Reading ${trace.name}`, async (tasks, progress) => {
    const found = await analyse(tasks, trace, progress);
    const ref = sampleRef(trace, found);
    const inStages = isLong(found) && useWorkspace.getState().trace?.id !== trace.id;
    if (inStages) await takeFirstLook(tasks, found, ref);
    return { analysis: found, starter: inStages ? null : await starterFor(tasks, found, ref) };
  });
  editApart((workspace) => {
    const read = { ...trace, analysis };
    const answered = withAnswers(workspace, read);
    const newFile = workspace.trace?.id !== trace.id;
    const sameValues = sameJson(workspace.trace?.analysis?.summary, analysis.summary);
    // The compared trace has been answering the same target, so that stays when the two are swapped.
    const cleared = withoutStaleInputs(answered.document, newFile && !alongside);
    const document =
      newFile || !starter
        ? withStarter(withoutUntouched(cleared), starter)
        : withStarterRenewed(cleared, starter, sameValues);
    return { ...answered, ...alongside, trace: read, document };
  });
}

function withoutStaleInputs(before: Document, newFile: boolean): Document {
  // Scales and gaps that were set by hand belong to the values that they were set on.
  const { ranges: _ranges, maig: _maig, minimum: _minimum, ...burstiness } = before.inputs.burstiness ?? {};
  const forgotten = newFile && { basis: undefined };
  const queue = { ...before.inputs.queue, ...forgotten };
  const target = { ...before.inputs.target, ...forgotten };
  return { ...before, summary: null, inputs: { ...before.inputs, burstiness, queue, target } };
}

/** Untouched models make way for a new file's first model. The others stay as they were made. */
function withoutUntouched(before: Document): Document {
  const kept = removeModels(before, ({ provisional }) => provisional);
  return { ...kept, models: kept.models.map(({ follows: _, ...model }) => model) };
}

export function withStarter(document: Document, starter: NamedModel | null): Document {
  return !starter || document.models.length >= MOST_MODELS ? document : addModel(document, starter, true);
}

/** In another slot or window of the same file, the first model starts again in its place. It gets no twin. */
function withStarterRenewed(before: Document, starter: NamedModel, sameValues: boolean): Document {
  const first = before.models.find(({ follows, family }) => follows && family === starter.family);
  const document = removeModels(before, (model) => model.provisional && model !== first);
  if (!first) return document.models.length > 0 ? document : addModel(document, starter, true);
  if (sameValues && sameJson(first.assumed, starter.assumed)) return document;
  return changeModel(document, first.id, { ...starter, name: first.name, fit: undefined });
}

/** Reads a trace that came back from storage or from undo. That is not an edit. */
const rereading = recompute<void>(() => {
  const { trace } = useWorkspace.getState();
  if (!trace || trace.analysis) return {};
  const run = async (signal: AbortSignal) => {
    const read: Work<Analysis> = (tasks, progress) => analyse(tasks, trace, progress);
    const analysis = await runJob('reread', `Reading ${trace.name}`, read, signal);
    if (!signal.aborted) useWorkspace.setState({ trace: { ...trace, analysis } });
  };
  return { only: { subject: [trace], reportAs: trace.name, run } };
}, useWorkspace);

export const { useStore: useRereading, follow: followUnreadTraces, retry: rereadTrace } = rereading;

export function closeTrace(): void {
  // A new slot or window that is still being read would bring the trace back.
  cancelJob(TRACE_JOB);
  edit(({ document }) => ({ trace: null, compared: null, document: { ...document, summary: null } }));
}
