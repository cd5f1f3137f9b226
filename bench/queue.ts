import { execFileSync, spawnSync } from 'node:child_process';
import { writeModelFile } from '../src/core/document/model-file.ts';
import { simulate } from '../src/core/models/model.ts';
import { familyOf } from '../src/core/models/registry.ts';
import { BLOCK } from '../src/core/queue/blocks.ts';
import { WorkQueue } from '../src/core/queue/lindley.ts';
import { runningSum } from '../src/core/trace/sample.ts';
import { readTrace, size } from '../src/index.ts';
import { median, peakMemory, seconds, temporaryFile } from './timing.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const MODEL = { name: 'MMPP', family: 'mmpp', quantity, params: familyOf('mmpp').starter(quantity, null) };
const [SLOTS, CAPACITY, BUFFER] = [10_000_000, 28, 200];

/** The loop with a branch for each bound, and with none at the empty queue. The faster of the two is the baseline. */
const C_SOURCE = `
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
double backlogs[${BLOCK}];
int main(int argc, char **argv) {
  double *work = malloc(${SLOTS} * sizeof *work), capacity = atof(argv[2]), buffer = atof(argv[3]), q = 0, lost = 0;
  if (fread(work, sizeof *work, ${SLOTS}, fopen(argv[1], "rb")) != ${SLOTS}) return 1;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int i = 0; i < ${SLOTS}; i++) {
    q += work[i] - capacity;
#ifdef PLAIN
    if (q < 0) q = 0;
#else
    q = (q + fabs(q)) * 0.5;
#endif
    if (q > buffer) { lost += q - buffer; q = buffer; }
    backlogs[i & ${BLOCK - 1}] = q;
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%f %f", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, lost);
}`;

export async function* kernel() {
  const row = { work: 'a finite-buffer queue, 10 million slots', target: 'at most 1.3' };
  if (spawnSync('cc', ['--version']).status !== 0)
    return yield { ...row, baseline: 'no C compiler is installed' };
  const work = simulate(MODEL, SLOTS, 1);
  const file = temporaryFile('work', [new Uint8Array(work.buffer)]);
  const [ours, theirs] = [[], { BRANCHLESS: [], PLAIN: [] }];
  try {
    for (const variant of Object.keys(theirs))
      execFileSync('cc', ['-O2', `-D${variant}`, '-xc', '-', '-o', file.path + variant], { input: C_SOURCE });
    for (let run = 0; run < 9; run++) {
      const [queue, backlogs] = [new WorkQueue(CAPACITY, BUFFER), new Float64Array(BLOCK)];
      ours.push(
        await seconds(() => {
          for (let start = 0; start < SLOTS; start += BLOCK)
            queue.serve(work.subarray(start, start + BLOCK), backlogs);
        }),
      );
      for (const [variant, times] of Object.entries(theirs)) {
        const [time, lost] = String(execFileSync(file.path + variant, [file.path, CAPACITY, BUFFER]))
          .split(' ')
          .map(Number);
        if (lost !== queue.lost) throw new Error(`C lost ${lost}, and Burstlab ${queue.lost}.`);
        times.push(time);
      }
    }
  } finally {
    file.remove();
  }
  const best = Math.min(...Object.values(theirs).map(median));
  const ratio = median(ours) / best;
  yield {
    ...row,
    ours: `${(1000 * median(ours)).toFixed(1)} ms`,
    baseline: `C at -O2, ${(1000 * best).toFixed(1)} ms`,
    ratio,
    holds: ratio <= 1.3,
  };
}

/** The same question by bisection, to the nine digits that `size` gives at least. */
function bisectedRate(times, { delay, loss }) {
  let [low, high] = [0, times.length / delay];
  while (high - low > 1e-9 * high) {
    const rate = (low + high) / 2;
    const buffer = rate * delay;
    let [backlog, lost] = [1, 0];
    for (let i = 1; i < times.length; i++) {
      backlog = Math.max(0, backlog - rate * (times[i] - times[i - 1])) + 1;
      if (backlog <= buffer) continue;
      lost += backlog - buffer;
      backlog = buffer;
    }
    if (lost > loss * times.length) low = rate;
    else high = rate;
  }
  return high;
}

export async function* sizing() {
  const gaps = simulate({ ...MODEL, quantity: { of: 'gaps', unit: 's', slot: null } }, 1_000_000, 1);
  const trace = await readTrace(['time', ...runningSum(gaps)].join('\n'));
  const target = { delay: 0.2, loss: 1e-3 };
  const [ours, theirs] = [[], []];
  for (let run = 0; run < 5; run++) {
    let [found, bisected] = [0, 0];
    ours.push(await seconds(() => (found = size(trace, target).perSecond)));
    theirs.push(await seconds(() => (bisected = bisectedRate(trace.times, target))));
    if (Math.abs(found / bisected - 1) > 1e-6)
      throw new Error(`Bisection found ${bisected}, and Burstlab ${found}.`);
  }
  yield {
    work: 'sizing a million arrivals, with the Poisson comparison',
    ours: `${median(ours).toFixed(2)} s`,
    baseline: `bisection of the trace alone, ${median(theirs).toFixed(2)} s`,
    ratio: median(ours) / median(theirs),
    target: 'under 1 s',
    holds: median(ours) < 1,
  };
}

export async function* threads() {
  const file = temporaryFile('model.json', [writeModelFile(MODEL)]);
  const times = { 1: [], 2: [] };
  try {
    for (let run = 0; run < 3; run++) {
      for (const [workers, list] of Object.entries(times)) {
        const args = [
          'queue',
          file.path,
          '--replications',
          '32',
          '--slot',
          '1',
          '--length',
          '1e6',
          '--workers',
          workers,
        ];
        list.push(
          await seconds(() =>
            execFileSync(process.execPath, ['dist/lib/cli.js', ...args], { stdio: 'ignore' }),
          ),
        );
      }
    }
  } finally {
    file.remove();
  }
  const [one, two] = Object.values(times).map(median);
  yield {
    work: '32 runs of a million slots on two workers',
    ours: `${two.toFixed(1)} s`,
    baseline: `one worker, ${one.toFixed(1)} s`,
    ratio: one / two,
    target: 'at least 1.6',
    holds: one / two >= 1.6,
  };
}

export function* streaming() {
  const file = temporaryFile('model.json', [writeModelFile(MODEL)]);
  try {
    const [long, short] = ['1e8', '1e5'].map((length) =>
      peakMemory('queue', file.path, '--slot', '1', '--replications', '1', '--length', length),
    );
    yield {
      work: 'queueing 100 million slots',
      ours: `${long.toFixed(0)} MB`,
      baseline: `100,000 slots, ${short.toFixed(0)} MB`,
      ratio: long / short,
      target: 'under 200 MB',
      holds: long < 200,
    };
  } finally {
    file.remove();
  }
}
