import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { withInput } from '../src/cli/file-input.ts';
import { exponential, randomStream } from '../src/core/numeric/random.ts';
import { readTrace } from '../src/core/read/read-trace.ts';
import { median, peakMemory, pythonWith, seconds, temporaryFile } from './timing.ts';

function* csvRows(count) {
  const random = randomStream(1, 'bench');
  yield 'time,bytes,port\n';
  for (let done = 0, time = 0; done < count; done += 50_000) {
    const row = () =>
      `${(time += exponential(random) / 1000).toFixed(6)},${64 + Math.floor(1437 * random())},${Math.floor(9999 * random())}\n`;
    yield Array.from({ length: 50_000 }, row).join('');
  }
}

const PANDAS =
  'import sys, time, pandas; start = time.perf_counter(); pandas.read_csv(sys.argv[1]); print(time.perf_counter() - start)';

/** Both are timed inside their process, in turns, so that neither pays for starting up. */
export async function* csv() {
  const row = { work: 'reading 5 million CSV rows', target: 'at most 2' };
  const python = pythonWith('pandas');
  if (!python) return yield { ...row, baseline: 'pandas is not installed' };
  const file = temporaryFile('rows.csv', csvRows(5_000_000));
  const [ours, theirs] = [[], []];
  try {
    for (let run = 0; run < 5; run++) {
      ours.push(await seconds(() => withInput(file.path, (input) => readTrace(input))));
      theirs.push(Number(execFileSync(python, ['-c', PANDAS, file.path])));
    }
  } finally {
    file.remove();
  }
  const ratio = median(ours) / median(theirs);
  yield {
    ...row,
    ours: `${median(ours).toFixed(2)} s`,
    baseline: `pandas read_csv, ${median(theirs).toFixed(2)} s`,
    ratio,
    holds: ratio <= 2,
  };
}

export function* memory() {
  const file = temporaryFile('large.csv', csvRows(46_000_000));
  try {
    const [peak, idle] = [
      peakMemory('measure', file.path, '--slot', '0.1', '--of', 'work'),
      peakMemory('models'),
    ];
    yield {
      work: `binning and measuring a ${(statSync(file.path).size / 1e9).toFixed(2)} GB CSV, 460,000 slots`,
      ours: `${peak.toFixed(0)} MB`,
      baseline: `the idle command, ${idle.toFixed(0)} MB`,
      ratio: peak / idle,
      target: 'under 300 MB',
      holds: peak < 300,
    };
  } finally {
    file.remove();
  }
}
