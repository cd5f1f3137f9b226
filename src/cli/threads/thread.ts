/** The entry point of a worker thread. A call with no source is about the same one as the call before. */
import { parentPort } from 'node:worker_threads';
import { inline } from '../../api/parts.ts';
import type { PartCall } from '../../api/run.ts';
import { InputError } from '../../core/base/input-error.ts';

export type Reply = { result: unknown } | { problem: string };

let source: PartCall['source'];

parentPort?.on('message', (call: PartCall | (Omit<PartCall, 'source'> & { source: undefined })) => {
  source = call.source ?? source;
  try {
    parentPort?.postMessage({ result: inline.runNow({ ...call, source }) } satisfies Reply);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ problem: error.message } satisfies Reply);
  }
});
