import type { Plugin } from 'vite';

const [NAME, ENTRY] = ['virtual:worker-url', 'workers/tasks.ts'];

/** Builds the worker with the page, so that the core is downloaded once. Vite would bundle a second copy for it. */
export function sharedWorker(): Plugin {
  let building = false;
  return {
    name: 'shared-worker',
    configResolved: ({ command }) => void (building = command === 'build'),
    resolveId: (id) => (id === NAME ? `\0${NAME}` : null),
    load(id) {
      if (id !== `\0${NAME}`) return null;
      if (!building) return `export { default } from '/${ENTRY}?worker&url';`;
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'chunk', id: ENTRY, name: 'worker' })};`;
    },
  };
}
