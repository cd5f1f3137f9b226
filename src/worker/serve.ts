import { expose } from 'comlink';

/**
 * A worker that closes or is killed sends no event. It holds a lock for as long as it lives, so that the page
 * can wait for that lock and learn of its end.
 */
function holdLifeline(name: string): Promise<void> {
  return new Promise((held) => {
    void navigator.locks.request(name, () => new Promise(() => held()));
  });
}

export type Served<T> = T & { holdLifeline: typeof holdLifeline };

/** Offers functions to the page. Runs in a worker. */
export function serve(functions: object): void {
  expose({ ...functions, holdLifeline });
}
