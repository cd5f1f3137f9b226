import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** A Python that has the module: Debian's own comes first, since a version manager's often lacks its packages. */
export function pythonWith(module) {
  return ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', `import ${module}`]).status === 0,
  );
}

/** Writes pieces to a temporary file, and gives a function that removes it. */
export function temporaryFile(name, pieces) {
  const folder = mkdtempSync(join(tmpdir(), 'burstlab-bench-'));
  const path = join(folder, name);
  const file = openSync(path, 'w');
  for (const piece of pieces) writeSync(file, piece);
  closeSync(file);
  return { path, remove: () => rmSync(folder, { recursive: true }) };
}

// On Linux, maxRSS starts from the parent's, and VmHWM does not.
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from 'node:fs';
  const own = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  process.on('exit', () => console.error('peak', existsSync('/proc/self/status') ? own() : process.resourceUsage().maxRSS));
`)}`;

/** The peak resident memory of the whole command, in MB. */
export function peakMemory(...args) {
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, 'dist/lib/cli.js', ...args],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  return (
    Math.max(...Array.from(stderr.matchAll(/peak (\d+)/g), ([, kilobytes]) => Number(kilobytes))) * 1024e-6
  );
}
