import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { inline } from '../../api/parts.ts';
import type { WorkerRunner } from '../../api/run.ts';
import { InputError } from '../../core/base/input-error.ts';
import { wholeInput } from '../../core/base/inputs.ts';
import type { Reply } from './thread.ts';

/** Each thread holds a copy of the trace, and a ranking has too few slow parts to keep more than this busy. */
const MOST_BY_DEFAULT = 8;

export const WORKERS_OPTION = wholeInput(
  'Workers',
  [1, 256],
  `Threads to use; the result is the same for any number (default: one for each core, up to ${MOST_BY_DEFAULT}; a fit to a short trace leaves one core free)`,
);

/** On fewer values than this, most of a search is the engine compiling its code, which every thread does anew. */
const MOSTLY_COMPILING = 5000;

const threadsLeaving = (freeCores: number) =>
  Math.max(1, Math.min(MOST_BY_DEFAULT, availableParallelism() - freeCores));

/** The threads for a search by default. A short one leaves a core to the compiler. */
export const threadsToSearch = (values: number) => threadsLeaving(values < MOSTLY_COMPILING ? 1 : 0);

const THREAD = join(dirname(fileURLToPath(import.meta.url)), 'thread.js');

/** Lends `work` a runner whose threads start when they are first needed, and end with it. */
export async function withThreads<T>(
  wanted: number | undefined,
  work: (runner: WorkerRunner) => Promise<T>,
): Promise<T> {
  const count = wanted ?? threadsLeaving(0);
  /** Each thread, with the trace that it holds. A trace is sent once, so that what is computed from it is kept too. */
  const threads = new Map<Worker, object | undefined>();
  const idle: Worker[] = [];
  const run: WorkerRunner['run'] = async (call, alone) => {
    if (count === 1 || (alone && threads.size === 0)) return inline.runNow(call);
    const worker = idle.pop() ?? new Worker(THREAD);
    const trace = call.source !== 'poisson' && 'trace' in call.source ? call.source.trace : undefined;
    worker.postMessage(trace && trace === threads.get(worker) ? { ...call, source: undefined } : call);
    threads.set(worker, trace);
    const [reply] = (await once(worker, 'message')) as [Reply];
    idle.push(worker);
    if ('problem' in reply) throw new InputError(reply.problem);
    return reply.result;
  };
  try {
    return await work({ count, run });
  } finally {
    await Promise.all([...threads.keys()].map((worker) => worker.terminate()));
  }
}
