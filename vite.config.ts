import react from '@vitejs/plugin-react';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import { licenses } from './vite.licenses.ts';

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

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, licenses],
  // plotly.js/lib expects Node's `global`.
  define: { global: 'globalThis' },
  resolve: { alias: { '@stdlib/utils-eval': fileURLToPath(new URL('vite.no-eval.cjs', import.meta.url)) } },
  worker: { format: 'es' },
  build: { outDir: 'dist/site', chunkSizeWarningLimit: 1300 },
});
