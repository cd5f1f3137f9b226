import { expect, test } from 'vitest';
import { COUNTS } from '../../../../../test/odd-data.ts';
import { expectClose } from '../../../../../test/reference.ts';
import { sum } from '../../../numeric/matrix.ts';
import { phaseAt } from '../../engines/cycles/profile.ts';
import { parameterAt, simulate } from '../../model.ts';
import { modalTheory } from '../../modes.ts';
import { outerPlace, placesIn } from '../../places.ts';
import { familyOf } from '../../registry.ts';
import { periodicTheory } from './periodic-theory.ts';

const range = (length) => Array.from({ length }, (_, i) => i);
const average = (values) => sum(values) / values.length;
const starter = (family) => ({ family, params: familyOf(family).starter(COUNTS, null) });
const periodic = (inner, changes) => ({
  family: 'periodic',
  quantity: COUNTS,
  params: { ...starter('periodic').params, inner, ...changes },
});

const FACTORS = [3, 0, 0.5, 1.2, 0.3];
const INNER = modalTheory(10, 9, { weight: [9], real: [0.8], imaginary: [0] });

test.each([2, 3, 5, 12, 40, 7.3])('a period of %s has the moments that its definition gives', (period) => {
  const theory = periodicTheory(INNER, { factors: FACTORS, period }, false);
  // With starts this close together, every edge of a phase falls between two of them.
  const starts = Number.isInteger(period) ? range(period) : range(730).map((i) => (i + 0.5) / 100);
  const factorAt = (time) => FACTORS[phaseAt(time, period, FACTORS.length)];
  const mean = 10 * average(starts.map(factorAt));
  const k = range(200).map(
    (lag) => (100 + 9 * 0.8 ** lag) * average(starts.map((t) => factorAt(t) * factorAt(t + lag))) - mean ** 2,
  );
  expectClose([theory.mean, theory.variance], [mean, k[0]], 1e-9);
  theory.autocovariance(199).forEach((value, lag) => expect(value).toBeCloseTo(k[lag], 8));

  // A period that is not whole has endless harmonics, and those left out hold under 1% of the variance.
  const leftOut = Number.isInteger(period) ? 1e-9 : 0.01 * k[0];
  const over = (term) => sum(k.map((value, lag) => lag && value * term(lag)));
  const { lagSums } = theory;
  expect(Math.abs(lagSums.powerSum(0.8) - over((lag) => 0.8 ** lag))).toBeLessThan(4 * leftOut);
  expect(Math.abs(lagSums.triangleSum(9) - over((lag) => Math.max(0, 9 - lag)))).toBeLessThan(36 * leftOut);
});

test.each([
  ['tes', { period: 12, whole: false }],
  ['mmpp', { period: 7.3, whole: true }],
  ['poisson', { period: 8, whole: true, depth: 0.5 }],
])('a profile around %s has the moments of its paths', (family, changes) => {
  const model = periodic(starter(family), { profile: FACTORS, ...changes });
  const theory = familyOf('periodic').theory(model.params, COUNTS);
  const paths = range(40).map((seed) => simulate(model, 4000, seed).map((value) => value - theory.mean));
  const expectMean = (estimates, expected) => {
    const mean = average(estimates);
    const error = Math.sqrt(average(estimates.map((each) => (each - mean) ** 2)) / (estimates.length - 1));
    expect(Math.abs(mean - expected)).toBeLessThan(4.5 * error);
  };
  expectMean(paths.map(average), 0);
  theory.autocovariance(15).forEach((expected, lag) =>
    expectMean(
      paths.map((path) => average(path.subarray(lag).map((value, t) => value * path[t]))),
      expected,
    ),
  );
});

test('a draft has the lag sums of the full theory, even around a long memory', () => {
  const { params } = periodic(starter('fgn'), { profile: FACTORS, period: 12 });
  const [draft, full] = [true, false].map((isDraft) => {
    const { lagSums } = familyOf('periodic').theory(params, COUNTS, isDraft);
    return [lagSums.powerSum(0.9999), lagSums.sineSum(0.3), lagSums.triangleSum(10_000)];
  });
  expectClose(draft, full, 1e-3);
});

test('whole values that vary little are left to simulation', () => {
  const quiet = { family: 'poisson', params: { ...starter('poisson').params, rate: 0.5 } };
  expect(familyOf('periodic').theory(periodic(quiet, { whole: true }).params, COUNTS)).toBeNull();
});

test('every model inside another has a place, at any depth', () => {
  const sources = [starter('mmpp'), periodic(starter('tes'))].map(({ family, params }) => ({
    family,
    params,
    copies: 1,
  }));
  const model = { family: 'sum', params: { sources } };
  const places = placesIn(outerPlace(model));
  expect(places.map(({ title }) => title)).toEqual(['', '1. MMPP', '2. Periodic profile', 'TES']);
  for (const { path, params } of places) expect(parameterAt(model.params, path)).toBe(params);
});
