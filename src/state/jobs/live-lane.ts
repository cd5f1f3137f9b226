import { report } from '../notices.ts';
import { WorkerFailure, WorkerHandle, type Tasks } from './handle.ts';

interface Request {
  work: (tasks: Tasks) => Promise<void>;
  failed: (error: unknown) => void;
  retried?: boolean;
}

const waiting = new Map<string, Request>();
let handle: WorkerHandle | undefined;
let running = false;

/**
 * Runs short work in a worker of its own, so that it never waits behind a long job. A request that has not
 * started is replaced by a later one with the same key.
 */
export function runLive(key: string, work: Request['work'], failed: Request['failed']): void {
  waiting.set(key, { work, failed });
  if (!running) void drain();
}

async function drain(): Promise<void> {
  running = true;
  for (const [key, request] of waiting) {
    waiting.delete(key);
    if (!handle?.alive) handle = new WorkerHandle(report);
    try {
      await handle.call(request.work);
    } catch (error) {
      if (error instanceof WorkerFailure) report(error);
      if (!(error instanceof WorkerFailure) || request.retried) request.failed(error);
      else if (!waiting.has(key)) waiting.set(key, { ...request, retried: true });
    }
  }
  running = false;
}
