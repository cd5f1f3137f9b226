import { beforeAll, describe, expect, test } from 'vitest';
import { average, range, total } from '../../../../test/statistics.ts';
import { fit, readTrace, size } from '../../../index.ts';
import { readModelFile, writeModelFile } from '../../document/model-file.ts';
import { normal } from '../../numeric/normal.ts';
import { exponential, randomStream } from '../../numeric/random.ts';
import { sampleOfModel } from '../../planning/servers/model-sample.ts';
import { arrivalsOf } from '../../write/arrivals.ts';
import { firstSize } from '../../write/sizes.ts';
import { fitColumns } from '../columns.ts';
import { marginalMoments } from '../engines/marginal/marginal.ts';
import { fitClumping, timesInSlots } from './clumping.ts';

const SECONDS = 1800;
const PATHS = ['/chat', '/secret-search', '/health', ...range(9).map((i) => `/rare/${i}`)];

/** Calm and busy spells, with prompts a third as long in the busy ones. A third of the requests have a twin 1 ms later. */
function requestLog() {
  const random = randomStream(7, 'log');
  const requests = [];
  for (let time = 0, busy = false; time < SECONDS; busy = !busy) {
    const end = time + (busy ? 10 : 25) * exponential(random);
    while ((time += exponential(random) / (busy ? 8 : 1.5)) < end)
      for (const delay of random() < 1 / 3 ? [0, 0.001] : [0]) {
        const pick = random();
        const category =
          PATHS[pick < 0.6 ? 0 : pick < 0.8 ? 1 : pick < 0.91 ? 2 : 3 + Math.floor(9 * random())];
        const usual = category === '/health' ? 20 : busy ? 600 : 1800;
        const input = Math.ceil(usual * Math.exp(0.5 * normal(random)));
        const output = Math.ceil(3 * Math.sqrt(input) * Math.exp(0.4 * normal(random)));
        const method = category === '/chat' ? 'POST' : 'GET';
        requests.push({ time: time + delay, columns: [input, output], category, method });
      }
    time = end;
  }
  return requests.sort((a, b) => a.time - b.time);
}

const LOG = requestLog();
const CSV = [
  'timestamp,input_tokens,output_tokens,path,method,duration_ms',
  ...LOG.map(({ time, columns, category, method }) =>
    [(1.7e9 + time).toFixed(6), ...columns, category, method, 50 + 30 * columns[1]].join(),
  ),
].join('\n');

function exported(model, more = {}) {
  const options = { seed: 1, duration: SECONDS, ...more };
  const arrivals = arrivalsOf(model, { unit: null, size: firstSize(model, options) }, options);
  return Array.from(arrivals, (arrival) => ({ ...arrival, columns: [...arrival.columns] }));
}

const column = (requests, i) => requests.map(({ columns }) => columns[i]);
const timesOf = (requests) => requests.map(({ time }) => time);
const quantile = (values, p) => Float64Array.from(values).sort()[Math.floor(p * values.length)];
const expectRatio = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(tolerance);

function correlation(xs, ys) {
  const [a, b] = [xs, ys].map((values) => {
    const mean = average(values);
    return values.map((value) => value - mean);
  });
  const product = (left, right) => total(left.map((value, i) => value * right[i]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

function countsIn(times, window) {
  const counts = new Float64Array(Math.floor(times.at(-1) / window) + 1);
  for (const time of times) counts[Math.floor(time / window)]++;
  return counts;
}

function dispersion(times, window) {
  const counts = countsIn(times, window);
  return total(counts.map((count) => count * count)) / times.length - times.length / counts.length;
}

/** The correlation of a prompt's length with the number of requests in its 4 s. */
function linkToRate(requests) {
  const counts = countsIn(timesOf(requests), 4);
  return correlation(
    column(requests, 0),
    requests.map(({ time }) => counts[Math.floor(time / 4)]),
  );
}

/** Three standard errors of a correlation over the log's 450 stretches of 4 s, where it is about -0.5. */
const LINK_ERROR = (3 * 0.75) / Math.sqrt(SECONDS / 4);

describe('a log whose sizes fall as its rate rises', () => {
  let trace, model;
  beforeAll(async () => {
    trace = await readTrace(CSV);
    model = fit(trace, { family: 'multiscale' });
  });

  function expectSizesOfLog(requests) {
    expect(timesOf(requests)).toEqual(timesOf(requests).sort((a, b) => a - b));
    for (const i of [0, 1]) {
      expectRatio(average(column(requests, i)), average(column(LOG, i)), 0.02);
      for (const p of [0.5, 0.9, 0.99])
        expectRatio(quantile(column(requests, i), p), quantile(column(LOG, i), p), 0.05);
    }
    const between = (each) => correlation(column(each, 0), column(each, 1));
    expect(Math.abs(between(requests) - between(LOG))).toBeLessThan(0.05);
  }

  test.each([{}, { scale: 2 }])('keeps its sizes and their link to the rate, with %o', (options) => {
    const requests = exported(model, options);
    expectSizesOfLog(requests);
    expect(linkToRate(LOG)).toBeLessThan(-0.35);
    expect(Math.abs(linkToRate(requests) - linkToRate(LOG))).toBeLessThan(LINK_ERROR);
  });

  test.each([
    ['gaps', 'mmpp'],
    ['work', 'multiscale'],
    ['count', 'mmpp'],
  ])('keeps them in a model of %s by %s', async (of, family) => {
    const requests = exported(fit(await readTrace(CSV, { of }), { family }));
    expectSizesOfLog(requests);
    // These paths' bursts are less like the log's, so only half of the link is asked for.
    expect(linkToRate(requests)).toBeLessThan(linkToRate(LOG) / 2);
  });

  test("gives more users each one's own sizes and clumps", () => {
    const grown = exported(model, { growth: 3 });
    expectSizesOfLog(grown);
    expectRatio(dispersion(timesOf(grown), 0.01), dispersion(timesOf(LOG), 0.01), 0.1);
    // A request's own user makes a third of the variance of the total rate.
    expect(Math.abs(linkToRate(grown) - linkToRate(LOG) / Math.sqrt(3))).toBeLessThan(LINK_ERROR);
    const sized = sampleOfModel(model, model.traceLength, 1, 3);
    expectRatio(average(sized.columns[0].values), average(column(LOG, 0)), 0.02);
    expectRatio(dispersion(sized.times, 0.01), dispersion(timesOf(LOG), 0.01), 0.1);
  });

  test('keeps the clumps that its slots hide', () => {
    const own = dispersion(timesOf(LOG), 0.01);
    expectRatio(dispersion(timesOf(exported(model)), 0.01), own, 0.1);
    expect(dispersion(timesOf(exported({ ...model, carried: undefined })), 0.01)).toBeLessThan(0.8 * own);
  });

  test('needs the servers that the log does, by its tokens or by its durations', () => {
    const goal = { wait: 1, percentile: 99, replications: 7 };
    const service = '0.002*input_tokens + 0.01*output_tokens';
    const { servers } = size(trace, { ...goal, service });
    expectRatio(size(model, { ...goal, service }).servers, servers, 0.1);
    expect(size({ ...model, carried: undefined }, { ...goal, service }).servers).toBeGreaterThan(
      1.15 * servers,
    );
    const logged = { ...goal, service: 'duration' };
    expectRatio(size(model, logged).servers, size(trace, logged).servers, 0.15);
  });

  test('keeps the mix of paths, with their sizes and methods, and their names only if asked', () => {
    expect(JSON.stringify(model)).not.toMatch(/secret|chat/);
    const kinds = new Set(exported(model).map(({ category }) => category));
    expect(kinds).toEqual(new Set([...range(8).map((i) => `kind ${i + 1}`), 'other']));

    const requests = exported(fit(trace, { family: 'multiscale', keepNames: true }));
    for (const path of PATHS.slice(0, 3)) {
      const [own, drawn] = [LOG, requests].map((all) => all.filter(({ category }) => category === path));
      expectRatio(drawn.length / requests.length, own.length / LOG.length, 0.02);
      expect(new Set(drawn.map(({ method }) => method))).toEqual(new Set([own[0].method]));
      expectRatio(quantile(column(drawn, 0), 0.5), quantile(column(own, 0), 0.5), 0.1);
    }
  });

  test('takes at most 8 kB, and comes back whole from its file', () => {
    const text = writeModelFile(model);
    const timing = writeModelFile({ ...model, columns: undefined, carried: undefined });
    expect(text.length - timing.length).toBeLessThan(8000);
    expect(readModelFile(text)).toEqual(model);
  });

  test('refuses a file whose traits do not fit together', () => {
    const opened = (change) => () => readModelFile(writeModelFile({ ...model, ...change }));
    expect(opened({ columns: model.columns.slice(1) })).toThrow(/a trait for each of the model's columns/);
    expect(opened({ carried: { ...model.carried, traits: model.carried.traits.slice(1) } })).toThrow(
      /earlier trait/,
    );
  });
});

test('prompts reuse as many blocks as in the trace, as deep and about as recently', async () => {
  const random = randomStream(3, 'prompts');
  const prompts = [];
  for (let unused = 0; prompts.length < 3000;) {
    const earlier = random() < 0.4 ? prompts.at(-20 - Math.floor(20 * random())) : undefined;
    prompts.push([...(earlier ?? []), ...range(2 + Math.floor(10 * random())).map(() => unused++)]);
  }
  let timestamp = 0;
  const lines = prompts.map((hash_ids) => {
    timestamp += 1 + Math.round(200 * exponential(random));
    const input_length = 512 * hash_ids.length - Math.floor(512 * random());
    return JSON.stringify({ timestamp, input_length, output_length: 100, hash_ids });
  });
  const reuseIn = (lists) => {
    const lastUse = new Map();
    const reused = lists.map((ids, row) => {
      const ages = ids.filter((id) => lastUse.has(id)).map((id) => row - lastUse.get(id));
      for (const id of ids) lastUse.set(id, row);
      return ages;
    });
    const depths = reused.map(({ length }) => length);
    return {
      share: total(depths) / lists.flat().length,
      depth: quantile(depths, 0.9),
      age: quantile(reused.flat(), 0.5),
    };
  };
  const model = fit(await readTrace(lines.join('\n')), { family: 'poisson' });
  const requests = exported(model, { duration: timestamp / 1000 });
  expect(requests.every(({ blocks, columns }) => blocks.length === Math.ceil(columns[0] / 512))).toBe(true);
  const [own, drawn] = [prompts, requests.map(({ blocks }) => blocks)].map(reuseIn);
  expectRatio(drawn.share, own.share, 0.05);
  expectRatio(drawn.depth, own.depth, 0.15);
  expectRatio(drawn.age, own.age, 0.35);
});

test('the fullest model, with four linked columns, methods and long names, takes at most 8 kB more', async () => {
  const random = randomStream(2, 'full');
  const trace = await readTrace(CSV);
  const [{ values }] = trace.columns;
  const columns = range(4).map((i) => ({
    name: `column ${i}`,
    unit: '',
    values: values.map((value) => value * Math.exp(normal(random))),
  }));
  const paths = {
    ...trace.details.paths,
    names: trace.details.paths.names.map((name) => name.padEnd(120, 'x')),
  };
  const model = fit(
    { ...trace, columns, details: { ...trace.details, paths } },
    { family: 'poisson', keepNames: true },
  );
  expect(model.carried.traits).toHaveLength(6);
  const timing = writeModelFile({ ...model, columns: undefined, carried: undefined });
  expect(writeModelFile(model).length - timing.length).toBeLessThan(8000);
});

test('random arrivals have no clumping, and even ones stay more even than chance', () => {
  const random = randomStream(1, 'times');
  const chance = Float64Array.from(range(8000), () => 1000 * random()).sort();
  expect(fitClumping(chance, 1)).toBeUndefined();
  const even = Float64Array.from(range(8000), (i) => (i + 0.5) / 8);
  const next = timesInSlots(
    { next: () => 8, step: 1, duration: 100, scale: 1 },
    fitClumping(even, 1),
    random,
  );
  expect(new Set(countsIn(range(800).map(next), 1 / 8))).toEqual(new Set([1]));
  expect(next()).toBe(Infinity);
});

test.each([1, 2])('a histogram keeps the mean of sizes whose logarithms spread by %d', (spread) => {
  const random = randomStream(1, 'sizes');
  const values = Float64Array.from(range(20_000), () => Math.ceil(100 * Math.exp(spread * normal(random))));
  for (const count of [1, 4]) {
    const [{ marginal }] = fitColumns(range(count).map(() => ({ name: 'size', unit: '', values })));
    expectRatio(marginalMoments(marginal).mean, average(values), 0.02);
  }
});
