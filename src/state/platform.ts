/** All that the state needs of the browser. The page passes in the real things, and tests pass in fakes. */
import type { Remote } from 'comlink';
import type { Task } from '../worker/tasks.ts';

export type Tasks = Remote<Task>;

export interface WorkerConnection {
  tasks: Tasks;
  terminate(): void;
}

export interface KeyValueStorage {
  get(key: string): Promise<unknown>;
  keys(): Promise<string[]>;
  /**
   * Reads one key and writes the entries that `writes` makes of its value, all or nothing, with no other writer
   * in between. An undefined value deletes its key.
   */
  update(key: string, writes: (value: unknown) => [string, unknown][]): Promise<void>;
}

export interface Platform {
  /** May throw. `onFailure` hears of a worker that dies later, and why. */
  startWorker(onFailure: (cause: string) => void): WorkerConnection;
  cores: number;
  storage: KeyValueStorage;
  window: Pick<Window, 'location' | 'history' | 'confirm' | 'addEventListener'>;
}

export let platform: Platform;

export function setPlatform(given: Platform): void {
  platform = given;
}
