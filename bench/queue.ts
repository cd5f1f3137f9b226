import { execFileSync, spawnSync } from 'node:child_process';
import { formatDuration } from '../src/core/base/format.ts';
import { writeModelFile } from '../src/core/document/model-file.ts';
import { capacitiesOf } from '../src/core/measure/required-capacity.ts';
import { simulate } from '../src/core/models/model.ts';
import { familyOf } from '../src/core/models/registry.ts';
import { sum } from '../src/core/numeric/matrix.ts';
import { BLOCK } from '../src/core/queue/blocks.ts';
import { WorkQueue } from '../src/core/queue/lindley.ts';
import { runningSum } from '../src/core/trace/sample.ts';
import { readTrace, size } from '../src/index.ts';
import { median, peakMemory, seconds, temporaryFile } from './timing.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const MODEL = { name: 'MMPP', family: 'mmpp', quantity, params: familyOf('mmpp').starter(quantity, null) };
const [SLOTS, CAPACITY, BUFFER] = [10_000_000, 28, 200];

const C_HEAD = `
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#ifdef BRANCHING
#define POSITIVE(x) ((x) < 0 ? 0 : (x))
#else
#define POSITIVE(x) (((x) + fabs(x)) * 0.5)
#endif
double *work, results[16];
static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}`;

/** Runs `compute` once to warm up, and prints the seconds of a second run, and then its results. */
const C_MAIN = `
int main(int argc, char **argv) {
  work = malloc(SLOTS * sizeof *work);
  if (fread(work, sizeof *work, SLOTS, fopen(argv[1], "rb")) != SLOTS) return 1;
  void (*volatile run)(void) = compute;
  run();
  double start = now();
  run();
  printf("%f", now() - start);
  for (int i = 0; i < 16; i++) printf(" %.17g", results[i]);
}`;

/**
 * Times `ours` beside C that defines `compute` on the same `work`. The C is built with a branch at the empty queue and
 * without, and the faster is the baseline. Runs alternate, each follows one that warms it up, and the results must agree.
 */
async function againstC({ row, name, work, source, ours, tolerance, most, runs }) {
  const target = most < 1 ? `${1 / most} times faster` : `at most ${most}`;
  if (spawnSync('cc', ['--version']).status !== 0)
    return { work: row, target, baseline: 'no C compiler is installed' };
  const file = temporaryFile('work', [new Uint8Array(work.buffer)]);
  const [own, theirs] = [[], { BRANCH_FREE: [], BRANCHING: [] }];
  try {
    for (const variant of Object.keys(theirs)) {
      const flags = ['-O2', `-D${variant}`, `-DSLOTS=${work.length}`];
      execFileSync('cc', [...flags, '-xc', '-', '-o', file.path + variant], {
        input: C_HEAD + source + C_MAIN,
      });
    }
    for (let run = 0; run < runs; run++) {
      const found = ours();
      own.push(await seconds(ours));
      for (const [variant, times] of Object.entries(theirs)) {
        const [time, ...results] = String(execFileSync(file.path + variant, [file.path]))
          .split(' ')
          .map(Number);
        if (!found.every((value, i) => Math.abs(value - results[i]) <= tolerance))
          throw new Error(`C found ${results.join(', ')}, and Burstlab ${found.join(', ')}.`);
        times.push(time);
      }
    }
  } finally {
    file.remove();
  }
  const best = Math.min(...Object.values(theirs).map(median));
  const ratio = median(own) / best;
  return {
    work: row,
    ours: formatDuration(median(own)),
    baseline: `${name}, ${formatDuration(best)}`,
    ratio,
    target,
    holds: ratio <= most,
  };
}

const C_QUEUE = `
double backlogs[${BLOCK}];
static void compute(void) {
  double q = 0, lost = 0;
  for (int i = 0; i < SLOTS; i++) {
    q = POSITIVE(q + (work[i] - ${CAPACITY}));
    if (q > ${BUFFER}) { lost += q - ${BUFFER}; q = ${BUFFER}; }
    backlogs[i & ${BLOCK - 1}] = q;
  }
  results[0] = lost;
}`;

export async function* kernel() {
  const [work, backlogs] = [simulate(MODEL, SLOTS, 1), new Float64Array(BLOCK)];
  yield await againstC({
    row: 'a finite-buffer queue, 10 million slots',
    name: 'C at -O2',
    work,
    source: C_QUEUE,
    ours() {
      const queue = new WorkQueue(CAPACITY, BUFFER);
      for (let start = 0; start < SLOTS; start += BLOCK)
        queue.serve(work.subarray(start, start + BLOCK), backlogs);
      return [queue.lost];
    },
    tolerance: 0,
    most: 1.3,
    runs: 9,
  });
}

/** The loss, and the precision as a share of the mean, of the curve of capacity against buffer. */
const [LOSS, PRECISION] = [1e-3, 1e-4];

/** Bisection between no capacity and the peak. A pass ends as soon as it has lost too much. */
const bisectionInC = (buffers) => `
static const double buffers[] = {${buffers.join(', ')}};
static int enough(double capacity, double buffer, double allowed) {
  double q = 0, lost = 0;
  for (int i = 0; i < SLOTS; i++) {
    q = POSITIVE(q + (work[i] - capacity));
    if (q > buffer) {
      lost += q - buffer;
      q = buffer;
      if (lost > allowed) return 0;
    }
  }
  return 1;
}
static void compute(void) {
  double total = 0, peak = 0;
  for (int i = 0; i < SLOTS; i++) { total += work[i]; if (work[i] > peak) peak = work[i]; }
  for (int b = 0; b < ${buffers.length}; b++) {
    double low = 0, high = peak;
    while (high - low > ${PRECISION} * total / SLOTS) {
      double middle = (low + high) / 2;
      if (enough(middle, buffers[b], ${LOSS} * total)) high = middle; else low = middle;
    }
    results[b] = low;
  }
}`;

/** Short and long memory, with buffers from a tenth of a slot's mean work to 300 times it. */
export async function* buffers() {
  for (const [label, family] of [
    ['MMPP', 'mmpp'],
    ['fGn', 'fgn'],
  ]) {
    const work = simulate(
      { family, quantity, params: familyOf(family).starter(quantity, null) },
      1_000_000,
      1,
    );
    const mean = sum(work) / work.length;
    const sizes = Array.from({ length: 16 }, (_, i) => (mean / 10) * 3000 ** (i / 15));
    const targets = sizes.map((buffer) => ({ buffer, loss: LOSS }));
    yield await againstC({
      row: `the required capacity at 16 buffers, a million slots of ${label}`,
      name: 'bisection in C at -O2',
      work,
      source: bisectionInC(sizes),
      ours: () => capacitiesOf(work, targets, PRECISION),
      tolerance: PRECISION * mean,
      most: 1 / 2,
      runs: 5,
    });
  }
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
