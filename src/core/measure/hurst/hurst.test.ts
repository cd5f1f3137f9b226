import { randomNormal } from 'd3-random';
import { expect, test } from 'vitest';
import { fgn, fgnAutocovariance } from '../../../../test/fgn.ts';
import { VALUES } from '../../../../test/odd-data.ts';
import { expectClose } from '../../../../test/reference.ts';
import { average, expectMean, range } from '../../../../test/statistics.ts';
import { randomStream } from '../../numeric/random.ts';
import { runningSum } from '../../trace/sample.ts';
import { measured } from '../burstiness/traffic-forms.ts';
import { measureSample } from '../report.ts';
import { expectedRescaledRange, rescaledRanges } from './blocks.ts';
import { hurstEstimates, hurstWarnings } from './estimators.ts';
import { logMeanMoments, waveletEnergies } from './spectral.ts';

const estimates = (values, ranges) => hurstEstimates(measured(values, VALUES), ranges);
const noise = (n, seed) => Float64Array.from(range(n), randomNormal.source(randomStream(seed, 'noise'))());
const seeds = range(40);

test('Davies-Harte works at H = 0.95 and n = 1024, and has the right autocovariance', () => {
  const paths = range(60).map((seed) => fgn(0.95, 1024, seed));
  for (const lag of [0, 1, 500]) {
    expectMean(
      paths.map((path) => average(range(500).map((t) => path[t] * path[t + lag]))),
      fgnAutocovariance(0.95, lag),
      `lag ${lag}`,
    );
  }
});

test('R/S gives a half on white noise, which needs the small-sample correction', () => {
  expectMean(
    seeds.map((seed) => estimates(noise(1000, seed)).rescaledRange.h),
    0.5,
    'H',
  );
  const [shortest] = seeds.map((seed) => rescaledRanges(noise(1000, seed)));
  expectMean(
    seeds.map((seed) => rescaledRanges(noise(1000, seed))[1].y),
    expectedRescaledRange(shortest[1].x),
    'R/S',
  );
});

test('100 independent values give wide intervals that mostly hold a half, and a warning', () => {
  const found = seeds.map((seed) => estimates(noise(100, seed)));
  for (const method of Object.keys(found[0])) {
    expect(Math.min(...found.map((each) => each[method].high - each[method].low)), method).toBeGreaterThan(
      0.2,
    );
    expect(
      found.filter(({ [method]: { low, high } }) => low > 0.5 || high < 0.5).length,
      method,
    ).toBeLessThan(10);
  }
  expect(hurstWarnings(found[0], 100).join()).toMatch(/short/);
});

test.each([
  ['a random walk', (seed) => runningSum(noise(4096, seed).map((x) => x + 10)).map((x, t) => x - 10 * t)],
  ['a trend', (seed) => noise(4096, seed).map((x, t) => x + t / 2000)],
])('%s is flagged as not stationary', (_, make) => {
  for (const seed of range(10)) {
    expect(measureSample({ values: make(seed), quantity: VALUES, notes: [] }).notes.join()).toMatch(
      /not stationary/,
    );
  }
});

test('an estimate above 1 is shown as it is, and short memory makes the estimators disagree', () => {
  let level = 0;
  const values = noise(16_384, 1).map((x) => (level = 0.9 * level + x));
  expect(estimates(values, { wavelet: [2, 8] }).wavelet.h).toBeGreaterThan(1);
  expect(hurstWarnings(estimates(values), 16_384).join()).toMatch(/disagree/);
  const far = estimates(values, { periodogram: [400, 16_384], variance: [3, 4] });
  expect(Math.abs(far.periodogram.h - 0.5)).toBeLessThan(2 * (far.periodogram.high - far.periodogram.h));
  expect(far.variance).toEqual({ reason: expect.stringMatching(/fewer than three/) });
});

test('the building blocks agree with closed forms', () => {
  expectClose(logMeanMoments(1), { bias: -0.5772156649015329, variance: Math.PI ** 2 / 6 }, 1e-8);
  for (const { y } of waveletEnergies(Float64Array.from(range(512)), 0)) expect(y).toBeLessThan(1e-20);
});
