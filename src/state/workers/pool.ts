import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Progress } from '../../core/progress.ts';
import { report } from '../notices.ts';
import { Cancelled, WorkerHandle, type Tasks } from './handle.ts';

export interface Job {
  /** A new job cancels the running one with the same key. */
  key: string;
  label: string;
  fraction: number;
  cancel: () => void;
}

/** The long jobs that are running or waiting for a worker. */
export const useJobs = create<{ jobs: Job[] }>(() => ({ jobs: [] }));

const MOST_WORKERS = Math.min(8, Math.max(2, navigator.hardwareConcurrency));
/** An idle worker keeps its copy of the trace this long. */
const IDLE_MS = 60_000;

const idle = new Map<WorkerHandle, number>();
const queue: (() => void)[] = [];
let busy = 0;

async function acquire(): Promise<WorkerHandle> {
  if (busy >= MOST_WORKERS) await new Promise<void>((turn) => queue.push(turn));
  else busy++;
  for (const [handle, timer] of [...idle].reverse()) {
    idle.delete(handle);
    clearTimeout(timer);
    if (handle.alive) return handle;
  }
  return new WorkerHandle(report);
}

function release(handle: WorkerHandle): void {
  const retire = () => {
    idle.delete(handle);
    handle.stop();
  };
  if (handle.alive) idle.set(handle, window.setTimeout(retire, IDLE_MS));
  const next = queue.shift();
  if (next) next();
  else busy--;
}

/** Runs work in a pool worker, with progress on screen. Rejects with Cancelled if the user or a newer job ends it. */
export async function runJob<T>(
  key: string,
  label: string,
  work: (tasks: Tasks, progress: Progress) => Promise<T>,
): Promise<T> {
  cancelJobs((job) => job.key === key);
  const cancelled = new AbortController();
  const unlist = () =>
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.cancel !== cancel) }));
  const cancel = () => {
    cancelled.abort();
    unlist();
  };
  const progress = proxy((fraction: number) =>
    useJobs.setState(({ jobs }) => ({
      jobs: jobs.map((job) => (job.cancel === cancel ? { ...job, fraction } : job)),
    })),
  );
  useJobs.setState(({ jobs }) => ({ jobs: [...jobs, { key, label, fraction: 0, cancel }] }));

  const handle = await acquire();
  cancelled.signal.addEventListener('abort', () => handle.stop());
  try {
    if (cancelled.signal.aborted) throw new Cancelled();
    return await handle.call((tasks) => work(tasks, progress));
  } finally {
    unlist();
    release(handle);
  }
}

export function cancelJobs(which: (job: Job) => boolean = () => true): void {
  for (const job of useJobs.getState().jobs.filter(which)) job.cancel();
}
