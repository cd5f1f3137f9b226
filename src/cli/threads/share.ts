import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../core/input-error.ts';
import type { Progress } from '../../core/progress.ts';
import { whole } from '../value-types.ts';
import { JOBS, type Order, type Reply } from './jobs.ts';

type Jobs = typeof JOBS;

export const WORKERS_OPTION = {
  value: whole('N', 1, 256),
  help: 'Threads to use; the result is the same for any number (default: one for each core)',
};

const THREAD = join(dirname(fileURLToPath(import.meta.url)), 'thread.js');

/** Runs a job's items on several threads, and gives the results in the items' order. */
export async function share<Name extends keyof Jobs>(
  name: Name,
  shared: Parameters<Jobs[Name]>[0],
  items: Parameters<Jobs[Name]>[1][],
  threads = Math.min(8, availableParallelism()),
  progress?: Progress,
): Promise<ReturnType<Jobs[Name]>[]> {
  const results: unknown[] = [];
  let [next, done] = [0, 0];
  const lane = async (run: (item: unknown) => Promise<unknown>) => {
    while (next < items.length) {
      const index = next++;
      results[index] = await run(items[index]);
      progress?.(++done / items.length);
    }
  };
  const count = Math.min(threads, items.length);
  const workers = Array.from(
    { length: count > 1 ? count : 0 },
    () => new Worker(THREAD, { workerData: { name, shared } }),
  );
  const onThread = (worker: Worker) => async (item: unknown) => {
    worker.postMessage({ item } satisfies Order);
    const [reply] = (await once(worker, 'message')) as [Reply];
    if ('problem' in reply) throw new InputError(reply.problem);
    return reply.result;
  };
  try {
    if (count > 1) await Promise.all(workers.map((worker) => lane(onThread(worker))));
    else await lane(async (item) => JOBS[name](shared as never, item as never));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return results as ReturnType<Jobs[Name]>[];
}
