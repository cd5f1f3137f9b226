import { wrap, type Remote } from 'comlink';
import workerUrl from 'virtual:worker-url';
import { InputError } from '../../core/base/input-error.ts';
import type { Served } from '../../worker/serve.ts';
import type { tasks } from '../../worker/tasks.ts';
import { uniqueId } from '../unique-id.ts';

export type Tasks = Remote<typeof tasks>;

export class Cancelled extends Error {
  override name = 'Cancelled';
}

export class WorkerFailure extends Error {
  override name = 'WorkerFailure';
}

/** One worker. Calls to it are rejected, never left hanging, when it fails or is stopped. */
export class WorkerHandle {
  private readonly worker = new Worker(workerUrl, { type: 'module' });
  private readonly remote = wrap<Served<typeof tasks>>(this.worker);
  private readonly waiting = new Set<(reason: Error) => void>();
  private readonly onIdleFailure: (failure: WorkerFailure) => void;
  alive = true;

  constructor(onIdleFailure: (failure: WorkerFailure) => void) {
    this.onIdleFailure = onIdleFailure;
    this.worker.addEventListener('error', (event) => {
      event.preventDefault();
      this.fail(event.message || 'it could not be loaded');
    });
    this.worker.addEventListener('messageerror', () => this.fail('its answer could not be read'));
    // Locks exist in secure contexts only; elsewhere the error events have to do.
    if ('locks' in navigator) void this.watchLifeline();
  }

  call<T>(work: (remote: Tasks) => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (!this.alive) return reject(new Cancelled());
      this.waiting.add(reject);
      void work(this.remote)
        .then(resolve, (error: unknown) => reject(revive(error)))
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Ends the worker at once. A running computation cannot be interrupted any other way. */
  stop(reason: Error = new Cancelled()): void {
    this.alive = false;
    this.worker.terminate();
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  private async watchLifeline(): Promise<void> {
    const name = `burstlab-worker-${uniqueId()}`;
    await this.remote.holdLifeline(name);
    await navigator.locks.request(name, () => this.fail('it stopped without warning'));
  }

  private fail(cause: string): void {
    if (!this.alive) return;
    const failure = new WorkerFailure(
      `A background worker failed (${cause}) and was replaced. Your work is safe.`,
    );
    if (this.waiting.size === 0) this.onIdleFailure(failure);
    this.stop(failure);
  }
}

/** An error keeps its name across the worker boundary, but not its class. */
function revive(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  return error.name === 'InputError' ? new InputError(error.message) : error;
}
