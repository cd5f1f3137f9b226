import { describe, expect, test } from 'vitest';
import { COUNTS, ipp, offered, poisson, sourceOf } from '../../../test/calculators.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, range } from '../../../test/statistics.ts';
import { calc } from '../../index.ts';
import { fromArrivalTheory, fromGaps } from '../measure/holding/continuous.ts';
import { simulate } from '../models/model.ts';
import { exponential, randomStream } from '../numeric/random.ts';
import { answer, warningsOf } from './answer.ts';
import { serveCalls } from './call-centre.ts';
import { check } from './check.ts';
import { erlangB } from './formulas/erlang-b.ts';
import { takeTraffic } from './from-traffic.ts';
import { holdingTimes, phasesFor, scvOf } from './holding-law.ts';
import { questionSchema } from './question.ts';
import { CALCULATORS } from './registry.ts';
import { spreadArrivals } from './spread-peakedness.ts';
import { chartSweep } from './sweep.ts';

const { hayward } = CALCULATORS;
const FIXED = { holdingLaw: 'deterministic' };
const LAWS = [
  FIXED,
  { holdingLaw: 'erlang', phases: 4 },
  { holdingLaw: 'hyperexponential' },
  { holdingLaw: 'coxian', scv: 3 },
];

describe.each(LAWS)('$holdingLaw holding times', (law) => {
  test('one server has the Pollaczek-Khinchine wait', () => {
    const waits = range(20).map((seed) => {
      const random = randomStream(seed, 'calls');
      const centre = { servers: [1], period: Infinity, holding: 0.5, patience: Infinity, within: NaN, law };
      return serveCalls(centre, () => exponential(random), 5000, 500, random).meanWait;
    });
    expectMean(waits, (0.5 * (1 + scvOf(law))) / 2);
  });

  test.each([0.3, 2.5])(
    'counts have the peakedness of their arrivals, spread at random, at %f slots',
    (holding) => {
      const counts = Float64Array.from(range(60), (slot) => [9, 7, 0, 1, 0, 3, 12][slot % 7]);
      const phases = phasesFor(law, holding);
      const measured = range(100).map((seed) => {
        const random = randomStream(seed, 'spread');
        const times = Float64Array.from(
          [...counts].flatMap((count, slot) => range(count).map(() => slot + random())),
        ).sort();
        const gaps = times.map((time, i) => time - (i ? times[i - 1] : times.at(-1) - counts.length));
        return fromGaps(gaps, phases, holding);
      });
      expectMean(measured, fromArrivalTheory(spreadArrivals(counts), phases, holding));
    },
  );

  test('Poisson calls keep a peakedness of 1', () => {
    const taken = takeTraffic(hayward, { values: { holding: 180, servers: 12 }, law }, sourceOf(poisson));
    expectClose(answer(hayward, questionSchema.parse(taken)).values.lawPeakedness, 1, 1e-4);
  });
});

test('an exponential law draws one number for each call', () => {
  const [one, other] = [1, 1].map((seed) => randomStream(seed, 'calls'));
  expect(range(3).map(holdingTimes({}, 2, one))).toEqual(range(3).map(() => 2 * exponential(other)));
});

test('a typed peakedness is converted, with a warning', () => {
  const given = { load: 10, peakedness: 2, servers: 21 };
  const fixed = calc('hayward', { ...given, ...FIXED });
  expectClose(fixed.blocking, erlangB(7, 10 / 3), 1e-12);
  expect(fixed.warnings.join()).toMatch(/converted to fixed holding times/);
  expectClose(calc('hayward', { ...given, holdingLaw: 'erlang', phases: 2 }).lawPeakedness, 2.25, 1e-12);
  expect(calc('hayward', given)).toMatchObject({ lawPeakedness: null, warnings: [] });
});

test('a peakedness below 1 is found for fixed times', () => {
  const found = calc('hayward', { load: 10, servers: 12, blocking: erlangB(24, 20), ...FIXED });
  expectClose(found.peakedness, 0.75, 1e-6);
});

test('what cannot be done with a law is said', () => {
  const given = { load: 10, servers: 14, ...FIXED };
  expect(() => calc('hayward', { ...given, peakedness: 0.5 })).toThrow('too regular');
  expect(() => calc('erlang-b', { ...given, scv: 2 })).toThrow('hyperexponential or coxian');
  expect(calc('erlang-c', given).warnings.join()).toMatch(/assumes exponential holding times/);
  expect(calc('erlang-b', given).warnings).toEqual([]);
});

test('the peakedness that is taken for fixed times predicts their blocking better than the exponential one', () => {
  const values = simulate(ipp, 2000, 1);
  const bursts = offered({ trace: { values, quantity: ipp.quantity, notes: [] } });
  const asked = { values: { holding: 180, servers: 12 }, law: FIXED };
  const taken = takeTraffic(hayward, asked, bursts);
  const given = answer(hayward, taken);
  const { figures, notes } = check(hayward, given.values, taken, bursts, () => {});
  const [own, usual] = [given, answer(hayward, { ...taken, law: {} })].map((each) =>
    Math.abs(each.values.blocking - figures.blocking.value),
  );
  expect(own).toBeLessThan(usual);
  expect(chartSweep(hayward, taken, given).at).toEqual([given.values.lawPeakedness, given.values.blocking]);
  expect(notes[0]).toMatch(/with fixed holding times/);
  expect(warningsOf(hayward, taken, given)).toEqual([]);
  expect(warningsOf(hayward, { ...taken, law: LAWS[1] }, given).join()).toMatch(/Take the traffic again/);
});

test('constant counts, held for one slot, have the variance of their two halves', () => {
  // A window takes a binomial share u of one slot's calls and 1 - u of the next's, so z is the mean of 2 u (1 - u).
  const trace = { values: new Float64Array(200).fill(5), quantity: COUNTS, notes: [] };
  const taken = takeTraffic(hayward, { values: { holding: 60, servers: 8 }, law: FIXED }, offered({ trace }));
  expectClose(answer(hayward, taken).values.lawPeakedness, 1 / 3, 1e-4);
});
