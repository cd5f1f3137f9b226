import { describe, expect, test } from 'vitest';
import { burstyCounts } from '../../test/built-cli.ts';
import { blobSource } from '../core/read/byte-source.ts';
import { fit } from './fit.ts';
import { generate } from './generate.ts';
import { measure } from './measure.ts';
import { inline } from './parts.ts';
import { queue } from './queue.ts';
import { rank } from './rank.ts';
import { read } from './read.ts';
import { size } from './size.ts';

const trace = {
  values: Float64Array.from(burstyCounts(400)),
  quantity: { of: 'count', unit: '', slot: 1 },
  notes: [],
};
const { model } = fit(trace, { family: 'mmpp' }, { runner: inline });

/** Workers that see only copies, and whose later calls end first. */
function workers(count) {
  const runner = {
    count,
    calls: 0,
    running: 0,
    most: 0,
    async run(call) {
      runner.most = Math.max(runner.most, ++runner.running);
      for (let turns = 10 - (runner.calls++ % 10); turns > 0; turns--) await Promise.resolve();
      runner.running--;
      return structuredClone(inline.runNow(structuredClone(call)));
    },
  };
  return runner;
}

describe.each([
  ['size', (run) => size({ model }, { buffer: 20, loss: 0.01 }, run)],
  ['queue', (run) => queue({ model }, { length: 400, replications: 9 }, run)],
])('%s', (_, job) => {
  test('gives the same numbers on any number of workers, and never uses more', async () => {
    const runner = workers(4);
    await expect(job({ runner })).resolves.toEqual(job({ runner: inline }));
    expect(runner.most).toBe(4);
  });

  test('reports a progress that rises to 1', () => {
    const seen = [];
    job({ runner: inline, progress: (fraction) => seen.push(fraction) });
    expect([seen, seen.at(-1)]).toEqual([seen.toSorted((a, b) => a - b), 1]);
  });

  test('starts no further part once it is aborted', async () => {
    const [runner, control] = [workers(2), new AbortController()];
    let started;
    const progress = () => {
      started = runner.calls;
      control.abort(new Error('Enough.'));
    };
    await expect(job({ runner, progress, signal: control.signal })).rejects.toThrow('Enough.');
    await new Promise((resolve) => setTimeout(resolve));
    expect(runner.calls).toBe(started);
  });

  test('stops with the first part that fails', async () => {
    const runner = workers(2);
    const run = (call) => (runner.calls === 4 ? Promise.reject(new Error('Lost.')) : runner.run(call));
    await expect(job({ runner: { count: 2, run } })).rejects.toThrow('Lost.');
    expect(runner.calls).toBe(4);
  });
});

test.each([
  ['read', (run) => read(blobSource(new Blob(['1\n2\n']), 'trace'), {}, run)],
  ['measure', (run) => measure(trace, {}, run)],
  ['fit', (run) => fit(trace, { family: 'tes' }, run)],
  ['rank', (run) => rank({ trace }, { seed: 1, lags: 50 }, run)],
  ['generate', (run) => [...generate(model, { count: 1e6 }, run).pieces]],
])('%s ends at the first report of progress after an abort', async (_, job) => {
  const control = new AbortController();
  let reports = 0;
  const progress = () => {
    reports++;
    control.abort(new Error('Enough.'));
  };
  await expect(
    Promise.resolve().then(() => job({ runner: inline, progress, signal: control.signal })),
  ).rejects.toThrow('Enough.');
  expect(reports).toBe(1);
});
