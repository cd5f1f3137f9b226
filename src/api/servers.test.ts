import { describe, expect, test } from 'vitest';
import { burstyCounts } from '../../test/built-cli.ts';
import { jobsOf } from '../core/planning/servers/jobs.ts';
import { fit, readTrace, size } from '../index.ts';
import { inline, PARTS } from './parts.ts';
import { sampleIn } from './read.ts';
import { sizeServers } from './servers.ts';

const GOAL = { wait: 0, percentile: 100 };
const counts = (values, more = {}) => ({
  values: Float64Array.from(values),
  quantity: { of: 'count', unit: '', slot: 60 },
  notes: [],
  ...more,
});

/** A request every 10 s that takes 2 s, and from 09:10:05 eight more within 0.7 s. */
const LOG = [
  'time,latency_ms,tokens,rows',
  ...[
    ...Array.from({ length: 200 }, (_, i) => 10 * i),
    ...Array.from({ length: 8 }, (_, i) => 605 + i / 10),
  ].map(
    (time, i) =>
      `${new Date(Date.UTC(2024, 2, 14, 9) + 1000 * time + 1).toISOString()},2000,80,${i % 2 ? 2.99 : 3.01}`,
  ),
].join('\n');
const log = await readTrace(LOG, { as: 'times' });

describe('a log', () => {
  test('needs a server for each request of its burst, which the answer names', () => {
    const sized = size(log, { service: 'duration', ...GOAL, perReplica: 3 });
    expect(sized).toMatchObject({
      servers: 8,
      low: null,
      replicas: 3,
      meanService: 2,
      paths: 1,
      erlangC: null,
    });
    expect(sized.bursts).toMatchObject([{ from: 605, start: '2024-03-14T09:10:05.001Z', share: 1 }]);
    expect(sized.answer).toMatch(
      /^8 servers keep 100% .* 3 replicas of 3 workers, if they share one queue\./,
    );
    expect(sized.answer).toMatch(
      /decides it starts at 2024-03-14 09:10:05Z, lasts 2 s and brings 4 requests\/s/,
    );
    expect(size(log, { service: 'tokens/40', ...GOAL }).servers).toBe(8);
  });

  test("has a curve that crosses the limit at the answer, and shows Erlang C's count", () => {
    const { servers, erlangC, erlangCWait, curve, answer, warnings } = size(log, {
      service: 2,
      wait: 0.5,
      percentile: 99,
    });
    const waitAt = (count) => curve.wait[curve.servers.indexOf(count)];
    expect([servers, erlangC]).toEqual([6, 3]);
    expect([waitAt(5), waitAt(6), erlangCWait]).toEqual([1.5, 0, waitAt(3)]);
    expect(curve.erlangC.findIndex((wait) => wait <= 0.5)).toBe(curve.servers.indexOf(3));
    expect(answer).toMatch(/would say 3, with which 99% would wait up to 1\.7 s/);
    expect(warnings).toEqual([expect.stringMatching(/only 2 be late/)]);
  });

  test('gives any other column once it is kept, also to more users', async () => {
    expect(() => size(log, { service: '1s*rows', ...GOAL })).toThrow(/not kept/);
    const kept = await readTrace(LOG, { as: 'times', keep: ['rows'] });
    const sized = size(kept, { service: '1s*rows', ...GOAL, growth: 3, replications: 5 });
    expect(sized).toMatchObject({ growth: 3, paths: 5, bursts: [], meanService: expect.closeTo(3, 2) });
    expect(sized.servers).toBeGreaterThanOrEqual(8);
    expect(sized.servers).toBeLessThan(24);
  });

  test('tells a form what a service time can name', () => {
    expect(PARTS.describeService({ trace: sampleIn(log) })).toEqual({
      columns: [
        { name: 'tokens', text: 'tokens', unit: 'tokens' },
        { name: 'latency_ms', text: 'latency_ms', unit: 's' },
      ],
      duration: { name: 'latency_ms', text: 'latency_ms', unitAssumed: false },
      suggested: 'duration',
    });
  });

  test('repeats an assumed unit, and the doubts of the reading, in the answer', async () => {
    const trace = sampleIn(await readTrace(LOG.replace('latency_ms', 'latency'), { as: 'times' }));
    const source = { trace: { ...trace, assumed: ['Which? Assumed: this.'] } };
    const { answer, warnings } = sizeServers(source, { service: 'duration', ...GOAL }, { runner: inline });
    expect(answer).toMatch(/Which\? Assumed: this\. The file does not give the unit of "latency"/);
    expect(warnings.filter((warning) => warning.includes('Assumed'))).toHaveLength(2);
    expect(PARTS.describeService(source)).toMatchObject({ duration: { unitAssumed: true }, suggested: null });
  });

  test('warns where the servers do only because the traffic ends', () => {
    const { servers, warnings } = size(log, { service: 30, wait: 1e6, percentile: 90 });
    expect(servers).toBe(1);
    expect(warnings[0]).toMatch(/grows without end below 4 servers/);
  });
});

describe('counts', () => {
  test('are spread inside their own slots, with fractions carried on', () => {
    const sample = counts([2, 0.5, 0.5, 3], { omitted: [{ before: 3, slots: 10, kind: 'closed' }] });
    const { times, random, notes, observed } = jobsOf(sample, 1, 1);
    expect([...times].map((time) => Math.floor(time / 60))).toEqual([0, 0, 1, 13, 13, 13]);
    expect([...times]).toEqual([...times.toSorted()]);
    expect([random, observed]).toEqual([true, 240]);
    expect(notes.join(' ')).toMatch(/shorter than 1 min are unseen.*not whole/);
  });

  test('give the same answer on any runner, whose curve agrees with its median', async () => {
    const [source, options] = [
      { trace: counts(burstyCounts(200)) },
      { service: 'exponential(30s)', wait: 5, percentile: 95 },
    ];
    const sized = sizeServers(source, options, { runner: inline });
    const runner = { count: 3, run: (call) => Promise.resolve(structuredClone(inline.runNow(call))) };
    expect(await sizeServers(source, options, { runner })).toEqual(sized);
    expect(sized.paths).toBe(31);
    expect(sized.curve.servers[sized.curve.wait.findIndex((wait) => wait <= 5)]).toBe(sized.servers);
    expect(sized.bursts.every(({ from, to }) => from % 60 === 0 && to % 60 === 0)).toBe(true);
  });

  test.each([
    [
      'bytes',
      { ...counts([5, 6]), quantity: { of: 'values', unit: 'bytes', slot: 1 } },
      {},
      /single requests.*bytes per 1 s.*`loss`/,
    ],
    ['no requests', counts([0, 0]), {}, /no requests/],
    ['negative values', counts([5, -1]), {}, /negative values/],
    [
      'too many to replay',
      counts([9e6, 1e6, 9e6, 1e7, 9e6]),
      {},
      /38,000,000 requests.*from 120 to 240|from 180 to 300/,
    ],
    ['too many runs', counts([9e6]), { replications: 10_000 }, /too much work.*`replications`/],
    ['a unit with no slot', [5, 6], { service: '1s' }, /length of a slot is not known/],
    ['a mixed goal', [5, 6], { loss: 0.1 }, /cannot go with `loss`/],
    ['half a goal', [5, 6], { wait: undefined }, /`wait` is missing/],
  ])('%s: refused', (_, data, more, message) => {
    expect(() => size(data, { service: 1, ...GOAL, ...more })).toThrow(message);
  });
});

describe('a model', () => {
  test('of Poisson arrivals needs what Erlang C says, also for more users', () => {
    const model = fit(counts([9, 11, 10, 10].flatMap((count) => Array(5).fill(count))), {
      family: 'poisson',
    });
    const options = {
      service: 'exponential(1min)',
      wait: 20 / 3,
      percentile: 85,
      length: 3000,
      replications: 5,
    };
    expect(size(model, options)).toMatchObject({ servers: 14, erlangC: 14, bursts: [], paths: 5 });
    expect(size(model, { ...options, growth: 2 }).load).toBeCloseTo(20, 0);
  });

  test("serves the columns that it carries, and its band is its paths' spread", () => {
    const model = fit(log, { family: 'poisson' });
    const { meanService, answer } = size(model, { service: 'tokens/4', ...GOAL });
    expect(meanService).toBeCloseTo(20, 6);
    expect(answer).toMatch(/\(\d+ to \d+ is the spread of the model's paths\)/);
  });
});
