import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { leanPlotly } from './build/lean-plotly.ts';
import { licenses } from './build/licenses.ts';
import { manual } from './build/manual.ts';
import { offline } from './build/offline.ts';
import { sharedWorker } from './build/shared-worker.ts';

// Plotly sets inline styles, and draws a PNG through a blob image.
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** The policy is in the page, so it holds on any static host. The dev server needs inline scripts, and goes without. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY },
      injectTo: 'head-prepend',
    },
  ],
};

/** What needs a document, and so must stay out of the chunk that workers load. */
const PAGE_ONLY =
  /\.html$|worker-url|\/src\/ui\/|\/src\/state\/|node_modules\/(react|scheduler|lucide|zustand|idb-keyval)/;

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, licenses, leanPlotly, manual, sharedWorker(), offline],
  // plotly.js/lib expects Node's `global`.
  define: { global: 'globalThis' },
  resolve: { alias: { '@stdlib/utils-eval': fileURLToPath(new URL('build/no-eval.cjs', import.meta.url)) } },
  worker: { format: 'es' },
  build: {
    outDir: 'dist/site',
    chunkSizeWarningLimit: 1300,
    // A worker loads chunks too, and has no document to preload them with.
    modulePreload: false,
    rolldownOptions: {
      output: {
        // Engines fold a `const` into a hot loop, but look up a `var`, Vite's default, at every use.
        topLevelVar: false,
        codeSplitting: {
          groups: [
            {
              name: 'core',
              tags: ['$initial'],
              test: (id) => !PAGE_ONLY.test(id) && !id.endsWith('/workers/tasks.ts'),
            },
            { name: 'page', tags: ['$initial'], test: PAGE_ONLY },
          ],
        },
      },
    },
  },
});
