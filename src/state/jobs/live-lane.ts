import { report } from '../notices.ts';
import type { Tasks } from '../platform.ts';
import { Cancelled, WorkerFailure, WorkerHandle } from './handle.ts';

/**
 * A worker of its own for short work, which so never waits behind a long job. A request that has not started gives
 * its place in line to a later one with the same key, so no key starves during a drag. One that has started is
 * finished even if `signal` aborts, since that is quicker than starting another worker. The lane pauses for `restMs`
 * after each.
 */
function lane(restMs: number) {
  const waiting = new Map<string, { run: () => Promise<void>; drop: () => void }>();
  let handle: WorkerHandle | undefined;
  let running = false;

  async function drain(): Promise<void> {
    running = true;
    for (const [key, { run }] of waiting) {
      waiting.delete(key);
      await run();
      if (restMs > 0) await new Promise((resume) => setTimeout(resume, restMs));
    }
    running = false;
  }

  return function runInLane<T>(
    key: string,
    work: (tasks: Tasks) => Promise<T>,
    signal: AbortSignal,
  ): Promise<T> {
    const attempt = async () => {
      if (signal.aborted) throw new Cancelled();
      if (!handle?.alive) handle = new WorkerHandle();
      return handle.call(work);
    };
    const retryOnce = (error: unknown) => {
      if (!(error instanceof WorkerFailure)) throw error;
      report(error);
      return attempt();
    };
    return new Promise((resolve, reject) => {
      waiting.get(key)?.drop();
      waiting.set(key, {
        run: () => attempt().catch(retryOnce).then(resolve, reject),
        drop: () => reject(new Cancelled()),
      });
      if (!running) void drain();
    });
  };
}

/** For the curves, which follow the pointer frame by frame. */
export const runLive = lane(0);
/** For drafts of figures, which must not hold up the curves, and need renewing only as fast as they can be read. */
export const runAside = lane(200);
