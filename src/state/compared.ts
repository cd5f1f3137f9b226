/** A second trace, or a second window of the main one, which the views draw as they do a model. */
import { useMemo } from 'react';
import { choiceToMatch, compareQuantities } from '../core/trace/comparison.ts';
import { assumedAbout, type ReadTrace } from './assumed.ts';
import { traceOfFiles } from './correction.ts';
import { runJob, type Work } from './jobs/pool.ts';
import { report } from './notices.ts';
import { recompute, type Requests } from './recompute.ts';
import { analyseAfter, loadTrace, sampleRef } from './traces.ts';
import { edit, useWorkspace, type Analysis, type ComparedFile, type TraceFile } from './workspace.ts';

/** In legends and tables, where the main one is "Trace". */
export const COMPARED_NAME = 'Compared';

const UNEVEN_DETAIL =
  'One of the two files has single arrivals and the other only totals, which hide the bursts inside a slot.';

export interface Compared {
  /** As it was read in order to match the main trace. */
  trace: ReadTrace;
  /** Why it cannot be drawn with the main trace all the same. */
  mismatch?: string;
  /** What is said of it rests on these: its open doubts, and what was taken over from the main trace. */
  assumed: string[];
}

/** Its latest reading, which serves again when only the main trace's slot or quantity changes. */
let latest: ReadTrace | undefined;

/** How to read the compared trace. A window of the main trace's own file follows the answers about that file. */
function matching({ visible: _, ...compared }: ComparedFile, main: ReadTrace): TraceFile {
  const { options, choice } = compared.id === main.id ? main : compared;
  const own = { ...compared.choice, unit: choice.unit };
  return {
    ...compared,
    options,
    choice: choiceToMatch(own, main.analysis.summary.quantity, main.choice.sum),
  };
}

function plan(): Requests<Compared> {
  const { trace: main, compared } = useWorkspace.getState();
  if (latest?.id !== compared?.id) latest = undefined;
  if (!compared || !main?.analysis) return {};
  const { quantity } = main.analysis.summary;
  const file = matching(compared, { ...main, analysis: main.analysis });
  const ownFile = file.id !== main.id;
  const mainIsSeries = main.analysis.source.kind === 'series';
  const run = async (signal: AbortSignal): Promise<Compared> => {
    const read: Work<Analysis> = (tasks, progress) => analyseAfter(latest, tasks, file, progress);
    const analysis = await runJob('compared', `Reading ${file.name}`, read, signal);
    const trace = { ...file, analysis };
    if (!signal.aborted) latest = trace;
    const { source, summary } = analysis;
    const { mismatch, borrowed } = compareQuantities(summary.quantity, quantity, source.duration !== null);
    const uneven = (source.kind === 'series') === mainIsSeries ? [] : [UNEVEN_DETAIL];
    return {
      trace,
      mismatch,
      assumed: ownFile ? [...assumedAbout(file, source), ...borrowed, ...uneven] : [],
    };
  };
  return {
    only: {
      subject: [file.id, ownFile, mainIsSeries, JSON.stringify([file.options, file.choice, quantity])],
      run,
    },
  };
}

export const {
  useStore: useCompared,
  follow: followCompared,
  retry: rereadCompared,
} = recompute(plan, useWorkspace);

const ifDrawn = (read: Compared | undefined, visible = false) =>
  read && visible && !read.mismatch ? read : null;

/** The compared trace, if it is read, matches the main one and is not hidden. */
export function useDrawnCompared(): Compared | null {
  const read = useCompared(({ results }) => results.only);
  const visible = useWorkspace(({ compared }) => compared?.visible);
  return ifDrawn(read, visible);
}

/** The same, as a job takes it. Its doubts are left to `useComparedAssumed`, which says whose they are. */
export function comparedSample() {
  const drawn = ifDrawn(useCompared.getState().results.only, useWorkspace.getState().compared?.visible);
  return drawn && { ...sampleRef(drawn.trace, drawn.trace.analysis), assumed: [] };
}

/** The sentences to repeat wherever the compared trace is quoted. */
export function useComparedAssumed(): string[] {
  const drawn = useDrawnCompared();
  return useMemo(() => drawn?.assumed.map((sentence) => `The compared trace: ${sentence}`) ?? [], [drawn]);
}

/** The compared trace if it is another file, whose doubts the main trace's questions do not cover. */
export function askedAboutCompared(): ReadTrace | null {
  const read = useCompared.getState().results.only?.trace;
  return read && read.id !== useWorkspace.getState().trace?.id ? read : null;
}

function asCompared({ id, name, synthetic, files, options, choice }: TraceFile): ComparedFile {
  return { id, name, synthetic, files, options, choice, visible: true };
}

export function compareWithFiles(files: File[]): void {
  if (files.length > 0) edit(() => ({ compared: asCompared(traceOfFiles(files)) }));
}

/** Keeps the main trace's present window, so that the user can choose another. */
export function keepWindow(): void {
  edit(({ trace }) => ({ compared: trace && asCompared(trace) }));
}

export function editCompared(change: Partial<ComparedFile>): void {
  edit(({ compared }) => ({ compared: compared && { ...compared, ...change } }));
}

export function removeCompared(): void {
  edit(() => ({ compared: null }));
}

/** Makes the compared trace the main one and the main one the compared, in one step. */
export async function swapCompared(): Promise<void> {
  const { trace, compared } = useWorkspace.getState();
  if (!trace || !compared) return;
  const read = useCompared.getState().results.only;
  const { visible: _, ...next } = asCompared(read && !read.mismatch ? read.trace : compared);
  try {
    await loadTrace(next, { compared: asCompared(trace) });
  } catch (error) {
    report(error, compared.name);
  }
}
