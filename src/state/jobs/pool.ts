/** The workers that run long jobs. */
import { proxy } from 'comlink';
import type { PartCall, Run, WorkerRunner } from '../../api/run.ts';
import type { Progress } from '../../core/base/progress.ts';
import type { SampleRef } from '../../worker/trace-store.ts';
import { platform, type Tasks } from '../platform.ts';
import { Cancelled, WorkerHandle } from './handle.ts';
import { listJob } from './job-list.ts';
import { remembering } from './remembered.ts';

/** So that one long job does not hold up every other, even on one core. */
const FEWEST_WORKERS = 2;
/** Each worker holds a copy of the trace, so memory limits them before the cores do. */
const MOST_WORKERS = 8;
/** An idle worker keeps its copy of the trace this long, which covers a pause between two jobs. */
const IDLE_MS = 60_000;
/** A new worker takes about this long to start, so a cancelled part gets as long to end by itself. */
const GRACE_MS = 300;

const poolSize = () => Math.min(MOST_WORKERS, Math.max(FEWEST_WORKERS, platform.cores));

const idle = new Map<WorkerHandle, ReturnType<typeof setTimeout>>();
/** The parts of a batch give way to single ones, so that a quick answer does not wait behind other jobs' many runs. */
const waiting = { single: [] as (() => void)[], batched: [] as (() => void)[] };
type Line = keyof typeof waiting;
let busy = 0;

async function acquire(line: Line): Promise<WorkerHandle> {
  if (busy >= poolSize()) await new Promise<void>((turn) => waiting[line].push(turn));
  else busy++;
  for (const [handle, timer] of [...idle].reverse()) {
    idle.delete(handle);
    clearTimeout(timer);
    if (handle.alive) return handle;
  }
  return new WorkerHandle();
}

function release(handle: WorkerHandle): void {
  const retire = () => {
    idle.delete(handle);
    handle.stop();
  };
  if (handle.alive) idle.set(handle, setTimeout(retire, IDLE_MS));
  const next = waiting.single.shift() ?? waiting.batched.shift();
  if (next) next();
  else busy--;
}

/** Runs work in the next free worker, which is ended `graceMs` after `signal` aborts. */
async function inWorker<T>(
  work: (tasks: Tasks) => Promise<T>,
  signal: AbortSignal,
  graceMs: number,
  line: Line,
) {
  const handle = await acquire(line);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stopSoon = () => (timer = setTimeout(() => handle.stop(), graceMs));
  signal.addEventListener('abort', stopSoon);
  try {
    if (signal.aborted) throw new Cancelled();
    return await handle.call(work);
  } finally {
    signal.removeEventListener('abort', stopSoon);
    clearTimeout(timer);
    release(handle);
  }
}

/** Lists a job while it runs. Once it is cancelled, whatever it ends with counts as Cancelled. */
async function listed<T>(
  key: string,
  label: string,
  work: (signal: AbortSignal, progress: Progress) => Promise<T>,
  outerSignal?: AbortSignal,
): Promise<T> {
  // One that was overtaken before it began, as while its code loaded, must not take its successor's place.
  if (outerSignal?.aborted) throw new Cancelled();
  // Only a job that follows its inputs can be overtaken from outside.
  const { signal, progress, cancel } = listJob(key, label, outerSignal !== undefined);
  outerSignal?.addEventListener('abort', cancel);
  try {
    return await work(signal, progress).finally(() => {
      if (signal.aborted) throw new Cancelled();
    });
  } finally {
    // This also ends the other parts of a job that has failed.
    cancel();
  }
}

/** A proxy is never released if its worker is ended, so it lets go of the job, and of the trace behind it, by itself. */
function proxyUntil(ended: AbortSignal, progress: Progress): Progress {
  const link: { progress?: Progress } = { progress };
  ended.addEventListener('abort', () => delete link.progress);
  return proxy((fraction: number) => link.progress?.(fraction));
}

export type Work<T> = (tasks: Tasks, progress: Progress) => Promise<T>;

/** Runs work in one worker, with progress on screen. Rejects with Cancelled if the user, `signal` or a newer job ends it. */
export function runJob<T>(key: string, label: string, work: Work<T>, signal?: AbortSignal): Promise<T> {
  const run = (ended: AbortSignal, progress: Progress) =>
    inWorker((tasks) => work(tasks, proxyUntil(ended, progress)), ended, 0, 'single');
  return listed(key, label, run, signal);
}

export interface PoolRun extends Run {
  runner: WorkerRunner;
}

/** Like `runJob`, for use cases whose parts share the whole pool. Other jobs get their turn between parts. */
export function runParts<T>(
  key: string,
  label: string,
  work: (run: PoolRun) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const run = (ended: AbortSignal, progress: Progress) => {
    const runner: WorkerRunner = {
      count: poolSize(),
      run: (call, alone) =>
        inWorker(
          (tasks) => tasks.part(call as PartCall<SampleRef>),
          ended,
          GRACE_MS,
          alone ? 'single' : 'batched',
        ),
    };
    return work({ runner, progress, signal: ended });
  };
  return listed(key, label, run, signal);
}

/** Like `runParts`, for parts whose results are small enough to keep. */
export const runRemembered: typeof runParts = (key, label, work, signal) =>
  runParts(key, label, (run) => work({ ...run, runner: remembering(run.runner) }), signal);
