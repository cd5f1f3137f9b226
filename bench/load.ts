import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { openWorkbench } from './page.ts';

/** Every file that the page and its workers ask for until the first view is whole, counted once. */
export async function* load() {
  const paths = new Set();
  const { close } = await openWorkbench((page) =>
    page.on('request', (request) => paths.add(new URL(request.url()).pathname)),
  );
  await close();
  const sizes = [...paths].map(
    (path) => gzipSync(readFileSync(`dist/site${String(path).replace(/\/$/, '/index.html')}`)).length,
  );
  const total = sizes.reduce((a, b) => a + b) / 1000;
  yield {
    work: 'the first load, gzipped',
    ours: `${total.toFixed(0)} kB`,
    baseline: '600 kB',
    ratio: total / 600,
    target: 'at most 1',
    holds: total <= 600,
  };
}
