import { expect, test } from 'vitest';
import { countOf, formatDuration, formatNumber, formatPercent, quote } from './format.ts';

test.each([
  [0, '0'],
  [-0, '0'],
  [0.123456, '0.123'],
  [999.9, '1,000'],
  [-1234567.8, '-1,234,568'],
  [1.234e-7, '1.23e-7'],
  [1e15, '1e15'],
  [NaN, '–'],
])('the number %d is %s', (value, text) => expect(formatNumber(value)).toBe(text));

test.each([
  [0, '0 s'],
  [1e-12, '0.001 ns'],
  [0.01, '10 ms'],
  [0.3 - 0.2 - 0.099, '1 ms'],
  [300, '5 min'],
  [86_400, '24 h'],
  [604_800, '7 d'],
])('%d seconds are %s', (seconds, text) => expect(formatDuration(seconds)).toBe(text));

test('shares, counts and quotations', () => {
  expect([formatPercent(0.1234), countOf(1, 'row'), countOf(12_000, 'row')]).toEqual([
    '12%',
    '1 row',
    '12,000 rows',
  ]);
  expect(quote('a\u001b[2J')).toBe('"a\uFFFD[2J"');
  expect(quote('x'.repeat(99))).toBe(`"${'x'.repeat(59)}…"`);
});
