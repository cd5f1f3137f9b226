/** The platform in a browser: Web Workers and IndexedDB. */
import { wrap } from 'comlink';
import { createStore, get, keys, promisifyRequest } from 'idb-keyval';
import workerUrl from 'virtual:worker-url';
import { uniqueId } from '../core/base/unique-id.ts';
import type { Served } from '../worker/serve.ts';
import type { Task } from '../worker/tasks.ts';
import type { Platform } from './platform.ts';

let database: ReturnType<typeof createStore> | undefined;
const store = () => (database ??= createStore('burstlab', 'workspaces'));

export const BROWSER: Platform = {
  window,
  cores: navigator.hardwareConcurrency,

  startWorker(onFailure) {
    const worker = new Worker(workerUrl, { type: 'module' });
    const tasks = wrap<Served<Task>>(worker);
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      onFailure(event.message || 'it could not be loaded');
    });
    worker.addEventListener('messageerror', () => onFailure('its answer could not be read'));
    // Locks exist in secure contexts only; elsewhere the error events have to do.
    if ('locks' in navigator) {
      const name = `burstlab-worker-${uniqueId()}`;
      void tasks
        .holdLifeline(name)
        .then(() => navigator.locks.request(name, () => onFailure('it stopped without warning')));
    }
    return { tasks, terminate: () => worker.terminate() };
  },

  storage: {
    get: (key) => get(key, store()),
    keys: () => keys<string>(store()),
    update: (key, writes) =>
      store()('readwrite', async (objects) => {
        const entries = writes(await promisifyRequest(objects.get(key)));
        try {
          for (const [name, value] of entries) {
            if (value === undefined) objects.delete(name);
            else objects.put(value, name);
          }
        } catch (error) {
          // Otherwise the writes before the one that threw would be committed.
          objects.transaction.abort();
          throw error;
        }
        await promisifyRequest(objects.transaction);
      }),
  },
};
