import { chmod } from 'node:fs/promises';
import { defineConfig, type Plugin } from 'vite';
import { licenses } from './build/licenses.ts';

const outDir = 'dist/lib';

/** npm sets the mode when it links the command, and a later build would lose it. */
const executable: Plugin = { name: 'executable', writeBundle: () => chmod(`${outDir}/cli.js`, 0o755) };

// The command line and the library, with every dependency bundled. Only the command line's own file imports
// Node's modules, so the library runs in browsers too.
export default defineConfig({
  plugins: [executable, licenses],
  publicDir: false,
  build: {
    outDir,
    target: 'es2023',
    minify: false,
    reportCompressedSize: false,
    lib: {
      entry: { cli: 'src/cli/main.ts', thread: 'src/cli/threads/thread.ts', index: 'src/index.ts' },
      formats: ['es'],
    },
    rolldownOptions: {
      external: /^node:/,
      // Engines fold a `const` into a hot loop, but look up a `var`, Vite's default, at every use.
      output: { chunkFileNames: 'core-[hash].js', topLevelVar: false },
    },
  },
});
