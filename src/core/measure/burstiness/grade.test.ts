import { expect, test } from 'vitest';
import { exponential, randomStream } from '../../numeric/random.ts';
import { binArrivals } from '../../trace/binning.ts';
import { runningSum } from '../../trace/sample.ts';
import { gradeOf } from './grade.ts';
import { GAPS, measured } from './traffic-forms.ts';

const graded = (pattern, of) =>
  gradeOf(
    measured(
      Float64Array.from({ length: 1000 }, (_, i) => pattern[i % pattern.length]),
      { of, unit: '', slot: 1 },
    ),
  );

test.each([
  [[95, 105], 'values', 'not bursty'],
  [[6, 14], 'values', 'mildly bursty'],
  [[1, 7], 'values', 'bursty'],
  [[0, 0, 0, 8], 'values', 'very bursty'],
  // A mean of 4 with a variance of 4, which is what Poisson counts have.
  [[2, 6], 'count', 'not bursty'],
  [[-1, 7], 'values', null],
])('%j as %s is %s', (pattern, of, grade) => {
  expect(graded(pattern, of)).toBe(grade);
});

test('Poisson arrivals are not bursty in any slot, and a swinging rate is told from them even in short slots', () => {
  const random = randomStream(1, 'grade');
  const gaps = Float64Array.from({ length: 20_000 }, () => exponential(random));
  const counts = (some, slot) =>
    measured(binArrivals(runningSum(some), null, slot), { of: 'count', unit: '', slot });
  // The ratio of variance to mean has a standard error of sqrt(2 / 2000) = 0.03 at the most, against a margin of 0.2.
  for (const slot of [0.05, 1, 10]) expect(gradeOf(counts(gaps, slot))).toBe('not bursty');
  expect(gradeOf(measured(gaps, GAPS))).toBe('not bursty');
  const swinging = gaps.map((gap, i) => (i % 4000 < 2000 ? gap : 3 * gap));
  expect(gradeOf(counts(swinging, 0.05))).toBe('mildly bursty');
});
