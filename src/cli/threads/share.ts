import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../core/base/input-error.ts';
import { whole } from '../value-types.ts';
import { JOBS, type Order, type Reply } from './jobs.ts';

type Jobs = typeof JOBS;

export const WORKERS_OPTION = {
  value: whole('N', 1, 256),
  help: 'Threads to use; the result is the same for any number (default: one for each core)',
};

const THREAD = join(dirname(fileURLToPath(import.meta.url)), 'thread.js');

type Item<Name extends keyof Jobs> = Parameters<Jobs[Name]>[1];

/** Starts the items in order, as many at once as there are threads, and reports each result with its item's place. */
type RunAll<Name extends keyof Jobs> = (
  items: Item<Name>[],
  report: (result: ReturnType<Jobs[Name]>, index: number) => void,
) => Promise<void>;

export const usualThreads = () => Math.min(8, availableParallelism());

/** Keeps threads for as long as `work` runs. With one, this thread does the job itself. */
export async function withThreads<Name extends keyof Jobs, T>(
  name: Name,
  shared: Parameters<Jobs[Name]>[0],
  count: number,
  work: (runAll: RunAll<Name>) => Promise<T>,
): Promise<T> {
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
  const lanes =
    count > 1
      ? workers.map(onThread)
      : [async (item: unknown): Promise<unknown> => JOBS[name](shared as never, item as never)];
  try {
    return await work(async (items, report) => {
      let next = 0;
      await Promise.all(
        lanes.map(async (run) => {
          for (let index = next++; index < items.length; index = next++)
            report((await run(items[index])) as ReturnType<Jobs[Name]>, index);
        }),
      );
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
