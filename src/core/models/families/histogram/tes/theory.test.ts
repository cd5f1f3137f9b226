import { describe, expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../../../test/reference.ts';
import { expectWithin, range, total } from '../../../../../../test/statistics.ts';
import { marginalMoments } from '../../../engines/marginal/marginal.ts';
import { NARROWEST_STEP } from './schema.ts';
import { tesTheory } from './theory.ts';

function acf(params, lags) {
  const k = tesTheory(params).autocovariance(Math.max(...lags));
  return lags.map((lag) => k[lag] / k[0]);
}

const walk = (width, cells, whole = false, stitching = 1) => ({
  sign: '+',
  stitching,
  steps: [{ left: -width / 2, right: width / 2, weight: 1 }],
  marginal: { resolution: 64, whole, cells },
});

test.each(referenceCases('tes_autocorrelation'))('reference case %#', ({ input, expected, rtol }) => {
  const params = {
    sign: input.sign,
    stitching: input.stitching,
    steps: input.innovation_steps.map(({ left, right, prob }) => ({ left, right, weight: prob })),
    marginal: { whole: false, cells: input.histogram.map(({ left, right, prob }) => [left, right, prob]) },
  };
  expectClose(acf(params, input.lags), expected, rtol);
});

describe('cutting the harmonics', () => {
  // A sawtooth shifted by d has the autocorrelation 1 - 6 |d| + 6 d^2.
  test.each([
    [NARROWEST_STEP, 4e-5],
    [0.001, 1e-6],
  ])('a uniform marginal with a step of %d is off by under %d', (width, bound) => {
    expectWithin(acf(walk(width, [[0, 1, 1]]), [1]), [1 - 1.5 * width + width ** 2 / 2], bound);
  });

  // The worst case: all the variance lies in one rare value, which overlaps itself by p - |d| after a shift d.
  test.each([
    [NARROWEST_STEP, 0.002],
    [0.0005, 0.002],
    [0.001, 0.002],
    [0.01, 4e-5],
  ])('one rare value with a step of %d is off by under %d', (width, bound) => {
    for (const p of range(17).map((i) => 10 ** (-2 - i / 4))) {
      const overlap = 2 * p < width ? (p * p) / width : p - width / 4;
      const exact = (overlap - p * p) / (p * (1 - p));
      expectWithin(
        acf(
          walk(width, [
            [0, 0, 1 - p],
            [1, 1, p],
          ]),
          [1],
        ),
        [exact],
        bound,
      );
    }
  });
});

test('values too rare to meet twice leave no correlation, though they hold all the variance', () => {
  const cells = [
    [0, 10, 1],
    [10, 11, 1],
    [11, 11, 1e100],
  ];
  expectWithin(acf(walk(NARROWEST_STEP, cells, false, 1e-9), [1, 2]), [0, 0], 1e-12);
});

describe('whole-number cells', () => {
  const error = (stairs, width, stitching) => {
    const atoms = range(stairs).map((value) => [value, value, 1]);
    const [cell, exact] = [[[0, stairs - 1, 1]], atoms].map((cells) =>
      acf(walk(width, cells, true, stitching), [1, 2, 3, 10]),
    );
    return Math.max(...cell.map((value, i) => Math.abs(value - exact[i])));
  };

  test('a narrow one is its exact staircase', () => {
    for (const stairs of [8, 9, 64]) expect(error(stairs, 0.01, 0.7)).toBeLessThan(1e-12);
  });

  // The ramp differs from the staircase by a sawtooth with 1 / stairs^2 of the variance.
  test.each([65, 100])('one of %d values is off by no more than the variance of its stairs', (stairs) => {
    for (const width of [0.001, 0.03, 0.1, 0.3]) {
      for (const stitching of [0.5, 1]) expect(error(stairs, width, stitching)).toBeLessThan(2 / stairs ** 2);
    }
  });

  test('their moments are those of their values', () => {
    const values = [3, 3, ...range(12).map((i) => 5 + i)];
    const mean = total(values) / 14;
    const variance = total(values.map((value) => (value - mean) ** 2)) / 14;
    expectClose(
      marginalMoments({
        whole: true,
        cells: [
          [3, 3, 2],
          [5, 16, 12],
        ],
      }),
      { mean, variance },
      1e-14,
    );
  });
});
