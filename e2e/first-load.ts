import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

export const FIRST_LOAD_KB = 450;

/** Notes each file that the page or one of its workers asks for. The result gives their gzipped sizes so far, in kB. */
export function watchDownloads(page) {
  const paths = new Set<string>();
  page.on('request', (request) => {
    const { protocol, pathname } = new URL(request.url());
    if (protocol === 'http:') paths.add(pathname.replace(/\/$/, '/index.html'));
  });
  return () => {
    const files = [...paths].map((path) => ({
      path,
      kB: gzipSync(readFileSync(`dist/site${path}`)).length / 1000,
    }));
    return { files, total: files.reduce((sofar, { kB }) => sofar + kB, 0) };
  };
}
