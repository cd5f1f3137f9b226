import { InputError } from '../../core/base/input-error.ts';
import { report } from '../notices.ts';
import { platform, type Tasks, type WorkerConnection } from '../platform.ts';

export class Cancelled extends Error {
  override name = 'Cancelled';
}

export class WorkerFailure extends Error {
  override name = 'WorkerFailure';

  constructor(cause: string) {
    super(`A background worker failed (${cause}) and was replaced. Your work is safe.`);
  }
}

/** One worker, started by its first call. Calls are rejected, never left hanging, when it fails or is stopped. */
export class WorkerHandle {
  private connection: WorkerConnection | undefined;
  private readonly waiting = new Set<(reason: Error) => void>();
  alive = true;

  call<T>(work: (tasks: Tasks) => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (!this.alive) return reject(new Cancelled());
      this.waiting.add(reject);
      try {
        // A closure would keep this call's work and result, such as a trace's columns, for the worker's life.
        this.connection ??= platform.startWorker(this.fail.bind(this));
      } catch (error) {
        return this.fail(`it could not be started: ${revive(error).message}`);
      }
      void work(this.connection.tasks)
        .then(resolve, (error: unknown) => reject(revive(error)))
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Ends the worker at once. A running computation cannot be interrupted any other way. */
  stop(reason: Error = new Cancelled()): void {
    this.alive = false;
    this.connection?.terminate();
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  private fail(cause: string): void {
    if (!this.alive) return;
    const failure = new WorkerFailure(cause);
    if (this.waiting.size === 0) report(failure);
    this.stop(failure);
  }
}

/** An error keeps its name across the worker boundary, but not its class. */
function revive(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  return error.name === 'InputError' ? new InputError(error.message) : error;
}
