/** The entry point of a worker thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../core/base/input-error.ts';
import { JOBS, type Order, type Reply } from './jobs.ts';

const { name, shared } = workerData as { name: keyof typeof JOBS; shared: never };

parentPort?.on('message', ({ item }: Order) => {
  let reply: Reply;
  try {
    reply = { result: JOBS[name](shared, item as never) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply = { problem: error.message };
  }
  parentPort?.postMessage(reply);
});
