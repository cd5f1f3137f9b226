import { expect, test } from 'vitest';
import { fgn } from '../../../../test/fgn.ts';
import { VALUES } from '../../../../test/odd-data.ts';
import { expectMean, range } from '../../../../test/statistics.ts';
import { measured } from '../burstiness/traffic-forms.ts';
import { hurstEstimates } from './estimators.ts';

const estimates = (values) => hurstEstimates(measured(values, VALUES));
const seeds = range(40);

test.each([0.5, 0.7, 0.9])(
  'four estimators are unbiased at H = %d, and their intervals are not too narrow',
  (h) => {
    const found = seeds.map((seed) => estimates(fgn(h, 2048, seed)));
    for (const method of ['variance', 'periodogram', 'whittle', 'wavelet']) {
      expectMean(
        found.map((each) => each[method].h),
        h,
        method,
      );
      // With 95% coverage, 10 misses in 40 happen twice in 100,000 runs.
      expect(found.filter(({ [method]: { low, high } }) => h < low || h > high).length, method).toBeLessThan(
        10,
      );
    }
  },
);

test('a series longer than one transform is averaged over segments', () => {
  const { whittle } = estimates(fgn(0.8, 1 << 19, 1).subarray(0, 400_000));
  expect(Math.abs(whittle.h - 0.8)).toBeLessThan(2 * (whittle.high - whittle.h));
});
