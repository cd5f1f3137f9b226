/** The dialog in which the user corrects how a file is read, and sees what comes of it. */
import { create } from 'zustand';
import { InputError } from '../core/base/input-error.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import type { Preview } from '../core/read/reading.ts';
import { cancelJob } from './jobs/job-list.ts';
import { runJob, type Work } from './jobs/pool.ts';
import { explain, report } from './notices.ts';
import { recompute } from './recompute.ts';
import { analyse, forgetReading, loadTrace, TRACE_JOB } from './traces.ts';
import { bytesOf, type Analysis, type TraceFile } from './workspace.ts';

export interface Correction {
  trace: TraceFile;
  preview: Preview;
  /** Why the file could not be opened in this way. */
  problem: string | null;
}

export const useCorrection = create<{ correction: Correction | null }>(() => ({ correction: null }));

/** A larger file is read only when the user says so, which lets them give a slot first. */
export const LARGE_FILE_BYTES = 250e6;
/** Not the key of the job that opens the trace, which a trial must never cancel. */
export const TRIAL_JOB = 'trial';

function update(change: Partial<Correction>): void {
  useCorrection.setState(({ correction }) => ({ correction: correction && { ...correction, ...change } }));
}

async function tryReading({ trace, problem }: Correction, signal: AbortSignal): Promise<Analysis | null> {
  if (problem) throw new InputError(problem);
  const showPreview = (preview: Preview) => signal.aborted || update({ preview });
  const read: Work<Analysis | null> = async (tasks, progress) => {
    showPreview(await tasks.preview(trace.files, trace.options));
    if (bytesOf(trace) > LARGE_FILE_BYTES) return null;
    const analysis = await analyse(tasks, trace, progress);
    showPreview(analysis.preview);
    return analysis;
  };
  return runJob(TRIAL_JOB, `Reading ${trace.name}`, read, signal);
}

const trial = recompute<Analysis | null>(() => {
  const { correction } = useCorrection.getState();
  if (!correction) return {};
  const { trace, problem } = correction;
  return {
    only: { subject: [trace.id], inputs: [trace, problem], run: (signal) => tryReading(correction, signal) },
  };
}, useCorrection);
trial.follow();

/** What the file gives when it is read as the dialog says. */
export const useTrial = trial.useStore;

/** A trace with other options for its file. What to model depends on what the rows are, so it goes when they change. */
export function withOptions(trace: TraceFile, options: TraceFile['options']): TraceFile {
  const sameRows = (['as', 'entry', 'part'] as const).every((key) => options[key] === trace.options[key]);
  return { ...trace, options, choice: sameRows ? trace.choice : {} };
}

export function changeReading(change: (trace: TraceFile) => Partial<TraceFile>): void {
  const { correction } = useCorrection.getState();
  if (!correction) return;
  cancelJob(TRACE_JOB);
  update({ trace: { ...correction.trace, ...change(correction.trace) }, problem: null });
}

export function closeCorrection(): void {
  cancelJob(TRACE_JOB);
  forgetReading();
  useCorrection.setState({ correction: null });
}

export async function confirmReading(): Promise<void> {
  const { correction } = useCorrection.getState();
  if (!correction) return;
  cancelJob(TRIAL_JOB);
  try {
    await loadTrace(correction.trace);
    closeCorrection();
  } catch (error) {
    const problem = explain(error);
    if (problem) update({ problem });
  }
}

/** Loads a trace. If it cannot be read in this way but has columns to choose from, the dialog opens. */
export async function loadOrAsk(trace: TraceFile, askFirst = false): Promise<void> {
  const { name, files, options } = trace;
  const askHowToRead = async (problem: string | null) => {
    const preview = await runJob(TRACE_JOB, `Looking at ${name}`, (tasks) => tasks.preview(files, options));
    useCorrection.setState({ correction: { trace, preview, problem } });
  };
  try {
    await (askFirst ? askHowToRead(null) : loadTrace(trace));
  } catch (error) {
    const problem = explain(error);
    if (problem) await askHowToRead(problem).catch(() => report(error, name));
  }
}

/** Files as one trace. They are put in the order of their names, since a drop gives them in any. */
export function traceOfFiles(given: File[]): TraceFile {
  const files = given
    .map((blob) => ({ name: blob.name, blob }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const name = files[0].name + (files.length > 1 ? ` and ${files.length - 1} more` : '');
  return { id: uniqueId(), name, synthetic: false, files, options: {}, choice: {} };
}

export function openTrace(given: File[]): Promise<void> {
  const trace = traceOfFiles(given);
  return loadOrAsk(trace, bytesOf(trace) > LARGE_FILE_BYTES);
}
