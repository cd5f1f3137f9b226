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
import type { Analysis, TraceFile } from './workspace.ts';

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
    showPreview(await tasks.preview(trace.file, trace.name, trace.options));
    if (trace.file.size > LARGE_FILE_BYTES) return null;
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

/** Opens a file as the trace. If it cannot be read as guessed but has columns to choose from, the dialog opens. */
export async function openTrace(file: Blob, name: string): Promise<void> {
  const trace: TraceFile = { id: uniqueId(), name, synthetic: false, file, options: {}, choice: {} };
  const askHowToRead = async (problem: string | null) => {
    const preview = await runJob(TRACE_JOB, `Looking at ${name}`, (tasks) => tasks.preview(file, name, {}));
    useCorrection.setState({ correction: { trace, preview, problem } });
  };
  try {
    await (file.size > LARGE_FILE_BYTES ? askHowToRead(null) : loadTrace(trace));
  } catch (error) {
    const problem = explain(error);
    if (problem) await askHowToRead(problem).catch(() => report(error, name));
  }
}
