import { defineConfig } from 'vite';

/** The benchmarks run as a bundle, as the product does; a module loader's indirection would slow hot loops. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    ssr: 'bench/run.ts',
    outDir: 'dist/bench',
    // As in vite.node.config.ts.
    rolldownOptions: { output: { topLevelVar: false } },
  },
});
