import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exponential, randomStream } from '../../numeric/random.ts';
import { runningSum } from '../../trace/sample.ts';
import { erlangServers, erlangWait } from './erlang.ts';
import { fewestServers, leastCount, mostLate, percentileWait, Replay, waitsWith } from './replay.ts';

const SEEDED = { seed: 1, numRuns: 200 };
const jobsOf = (times, services) => ({
  times: Float64Array.from(times),
  services: Float64Array.from(services),
});

/** Whole numbers, so that ties are frequent and nothing is rounded. */
const anyJobs = fc
  .array(fc.tuple(fc.nat(4), fc.nat(30)), { minLength: 1, maxLength: 80, size: 'max' })
  .map((rows) =>
    jobsOf(
      runningSum(Float64Array.from(rows, ([gap]) => gap)),
      rows.map(([, service]) => service),
    ),
  );

/** Tick by tick, with no heap: the first in the queue starts while fewer are in service than there are servers. */
function naiveWaits({ times, services }, serversAt) {
  const [waits, ends] = [[], []];
  for (let now = 0; waits.length < times.length; now++) {
    while (times[waits.length] <= now && ends.filter((end) => end > now).length < serversAt(now)) {
      ends.push(now + services[waits.length]);
      waits.push(now - times[waits.length]);
    }
  }
  return waits;
}

describe('against a naive replay', () => {
  test('every wait is the same', () => {
    fc.assert(
      fc.property(anyJobs, fc.integer({ min: 1, max: 12 }), (jobs, servers) => {
        expect([...waitsWith(jobs, servers)]).toEqual(naiveWaits(jobs, () => servers));
      }),
      SEEDED,
    );
  });

  test('so are the fewest servers, from any guess, and the percentile of the waits', () => {
    const goals = fc.record({ wait: fc.nat(20), percentile: fc.integer({ min: 1, max: 100 }) });
    fc.assert(
      fc.property(anyJobs, goals, fc.option(fc.nat(200), { nil: undefined }), (jobs, goal, guess) => {
        const tooMany = (waits, limit) =>
          100 * waits.filter((wait) => wait > limit).length > (100 - goal.percentile) * waits.length;
        let fewest = 1;
        while (
          tooMany(
            naiveWaits(jobs, () => fewest),
            goal.wait,
          )
        )
          fewest++;
        expect(fewestServers(jobs, goal, guess)).toBe(fewest);
        const waits = naiveWaits(jobs, () => fewest);
        expect(percentileWait(jobs, fewest, goal.percentile)).toBe(
          Math.min(...waits.filter((wait) => !tooMany(waits, wait))),
        );
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  test('so are the waits while servers are taken away', () => {
    const falling = fc
      .array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 6 })
      .map((counts) => counts.sort((a, b) => b - a));
    fc.assert(
      fc.property(anyJobs, falling, (jobs, counts) => {
        const replay = new Replay(jobs);
        counts.forEach((count, i) =>
          replay.advance(i === counts.length - 1 ? Infinity : 10 * (i + 1), count),
        );
        expect([...replay.waits]).toEqual(
          naiveWaits(jobs, (now) => counts[Math.floor(now / 10)] ?? counts.at(-1)),
        );
      }),
      SEEDED,
    );
  });
});

test('an added server starts when it is added, and with none the jobs wait', () => {
  const replay = new Replay(jobsOf([0, 1, 2, 11], [100, 5, 5, 5]));
  replay.advance(4, 0);
  expect([replay.started, replay.waiting]).toEqual([0, 3]);
  replay.advance(10, 1);
  expect([replay.started, replay.waiting]).toEqual([1, 2]);
  replay.advance(Infinity, 3);
  expect([...replay.waits]).toEqual([4, 9, 8, 4]);
});

test('one more server makes no job wait longer, and a looser goal needs no more servers', () => {
  fc.assert(
    fc.property(anyJobs, fc.integer({ min: 1, max: 12 }), fc.nat(20), (jobs, servers, wait) => {
      const fewer = waitsWith(jobs, servers);
      expect(waitsWith(jobs, servers + 1).every((each, job) => each <= fewer[job])).toBe(true);
      const needed = fewestServers(jobs, { wait, percentile: 90 });
      expect(fewestServers(jobs, { wait: wait + 1, percentile: 90 })).toBeLessThanOrEqual(needed);
      expect(fewestServers(jobs, { wait, percentile: 80 })).toBeLessThanOrEqual(needed);
    }),
    SEEDED,
  );
});

test.each([
  [1000, 99.9, 1],
  [999, 99.9, 0],
  [1e6, 99.9999, 1],
  [10_000, 99.93, 7],
  [100, 71, 29],
  [100, 100, 0],
])('of %d jobs at percentile %d, %d may be late', (jobs, percentile, late) => {
  expect(mostLate(jobs, percentile)).toBe(late);
});

test('a wait that equals the limit is not late, whatever the rounding', () => {
  for (const time of [0, 1000.7, 86_400.1]) {
    const jobs = jobsOf(Array(4).fill(time), Array(4).fill(0.1));
    expect(fewestServers(jobs, { wait: 0.3, percentile: 100 })).toBe(1);
    expect(fewestServers(jobs, { wait: 0.299_999, percentile: 100 })).toBe(2);
  }
});

test('a target that no number of servers within the limit reaches is refused', () => {
  const jobs = { times: new Float64Array(1_000_001), services: new Float64Array(1_000_001).fill(1) };
  expect(() => fewestServers(jobs, { wait: 0, percentile: 100 })).toThrow(/even with 1,000,000 servers/);
  expect(leastCount(() => false, 3, 10)).toBeNull();
  expect(fewestServers(jobsOf([], []), { wait: 0, percentile: 99 })).toBe(0);
});

describe('Erlang C', () => {
  const offered = { load: 10, meanService: 180 };

  test('gives the textbook 14 agents for 80% in 20 s at 10 erlangs, and none for every call', () => {
    expect(erlangServers(offered, { wait: 20, percentile: 80 })).toBe(14);
    expect(erlangServers(offered, { wait: 20, percentile: 100 })).toBeNull();
    expect(erlangWait(10, offered, 80)).toBeNull();
  });

  test('is what a replay of Poisson arrivals and exponential service gives', () => {
    const runs = Array.from({ length: 20 }, (_, seed) => {
      const random = randomStream(seed, 'test');
      const draws = (mean) => new Float64Array(30_000).map(() => mean * exponential(random));
      return { times: runningSum(draws(18)), services: draws(180) };
    });
    const waits = runs.map((jobs) => percentileWait(jobs, 13, 95));
    const mean = waits.reduce((sum, wait) => sum + wait) / 20;
    const standardError = Math.sqrt(waits.reduce((sum, wait) => sum + (wait - mean) ** 2, 0) / 19 / 20);
    expect(Math.abs(mean - erlangWait(13, offered, 95))).toBeLessThan(4 * standardError);
    expect(runs.map((jobs) => fewestServers(jobs, { wait: 20, percentile: 85 }))).toEqual(Array(20).fill(14));
  });
});
