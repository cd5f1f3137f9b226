import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Progress } from '../../core/base/progress.ts';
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

/** Puts a job on screen, in place of any with the same key. */
function listJob(key: string, label: string) {
  cancelJobs((job) => job.key === key);
  const cancelled = new AbortController();
  const unlist = () =>
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.cancel !== cancel) }));
  const cancel = () => {
    cancelled.abort();
    unlist();
  };
  const progress = (fraction: number) =>
    useJobs.setState(({ jobs }) => ({
      jobs: jobs.map((job) => (job.cancel === cancel ? { ...job, fraction } : job)),
    }));
  useJobs.setState(({ jobs }) => ({ jobs: [...jobs, { key, label, fraction: 0, cancel }] }));
  return { signal: cancelled.signal, progress, unlist };
}

/** Runs work in a pool worker, with progress on screen. Rejects with Cancelled if the user or a newer job ends it. */
export async function runJob<T>(
  key: string,
  label: string,
  work: (tasks: Tasks, progress: Progress) => Promise<T>,
): Promise<T> {
  const { signal, progress, unlist } = listJob(key, label);
  const handle = await acquire();
  signal.addEventListener('abort', () => handle.stop());
  try {
    if (signal.aborted) throw new Cancelled();
    return await handle.call((tasks) => work(tasks, proxy(progress)));
  } finally {
    unlist();
    release(handle);
  }
}

/** A new worker takes about this long to start, so a cancelled step gets as long to end by itself. */
const GRACE_MS = 300;

/** One job whose steps share the whole pool. Other jobs get their turn between steps. */
interface SharedJob {
  /** Rejects with Cancelled once the job has ended. */
  step<T>(work: (tasks: Tasks) => Promise<T>): Promise<T>;
  /** Starts the items in order, as many at once as there are workers. */
  each<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void>;
  progress: Progress;
}

export async function runShared<T>(
  key: string,
  label: string,
  work: (job: SharedJob) => Promise<T>,
): Promise<T> {
  const { signal, progress, unlist } = listJob(key, label);
  const step: SharedJob['step'] = async (run) => {
    const handle = await acquire();
    let timer: number | undefined;
    const stopSoon = () => (timer = window.setTimeout(() => handle.stop(), GRACE_MS));
    signal.addEventListener('abort', stopSoon);
    try {
      if (signal.aborted) throw new Cancelled();
      const result = await handle.call(run);
      if (signal.aborted) throw new Cancelled();
      return result;
    } finally {
      signal.removeEventListener('abort', stopSoon);
      clearTimeout(timer);
      release(handle);
    }
  };
  const each: SharedJob['each'] = async (items, run) => {
    let next = 0;
    const lane = async () => {
      while (next < items.length) await run(items[next++]);
    };
    await Promise.all(Array.from({ length: MOST_WORKERS }, lane));
  };
  try {
    return await work({ step, each, progress });
  } catch (error) {
    if (!signal.aborted) cancelJobs((job) => job.key === key);
    throw error;
  } finally {
    unlist();
  }
}

export function cancelJobs(which: (job: Job) => boolean = () => true): void {
  for (const job of useJobs.getState().jobs.filter(which)) job.cancel();
}
