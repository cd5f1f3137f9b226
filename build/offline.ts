import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { transformWithOxc, type Plugin } from 'vite';

const SOURCE = 'workers/offline.ts';

/** Writes the service worker, with the names of the site's files. They hold hashes, so a new build changes it. */
export const offline: Plugin = {
  name: 'offline',
  apply: 'build',
  enforce: 'post',
  async generateBundle(_, bundle) {
    const files = [
      './',
      ...readdirSync('public'),
      ...Object.keys(bundle).filter((name) => name.startsWith('assets/')),
    ];
    const site = { files, version: createHash('sha256').update(files.join()).digest('hex').slice(0, 12) };
    const { code } = await transformWithOxc(readFileSync(SOURCE, 'utf8'), SOURCE);
    this.emitFile({
      type: 'asset',
      fileName: 'offline.js',
      source: `const SITE = ${JSON.stringify(site)};\n${code}`,
    });
  },
};
