import { expect, test } from 'vitest';
import { expectClose } from '../../../test/reference.ts';
import { levenbergMarquardt } from './levenberg-marquardt.ts';

const LIMITS = { rounds: 20, difference: 1e-7, longestMove: 10 };

test('a straight line gets the closed form of least squares', () => {
  // At t = 0 to 3: the slope is Σ (t - 1.5) y / Σ (t - 1.5)² = 9.5 / 5, and the line passes through (1.5, 3.75).
  const residuals = ([a, b]) => [1, 3, 4, 7].map((y, t) => a + b * t - y);
  expectClose(levenbergMarquardt(residuals, [0, 0], LIMITS), [0.9, 1.9], 1e-7);
});

test('an exponential decay is recovered from its own values', () => {
  const residuals = ([a, b]) => [0, 1, 2, 3].map((t) => a * Math.exp(-b * t) - 3 * Math.exp(-0.7 * t));
  expectClose(levenbergMarquardt(residuals, [2, 0.4], LIMITS), [3, 0.7], 1e-9);
});

test('a move is no longer than its limit', () => {
  expect(levenbergMarquardt(([x]) => [x - 100], [0], { ...LIMITS, rounds: 2, longestMove: 1.5 })).toEqual([
    3,
  ]);
});

test('it stays at the start when that, or every move, is not allowed', () => {
  expect(levenbergMarquardt(() => null, [1], LIMITS)).toEqual([1]);
  expect(levenbergMarquardt(([x]) => (x < 2 ? [x - 5] : null), [1], LIMITS)).toEqual([1]);
});
