import { expect, test } from 'vitest';
import { randomStream } from '../numeric/random.ts';
import { formatAmount } from './amounts.ts';
import {
  countOf,
  formatCompact,
  formatDuration,
  formatFixed,
  formatNumber,
  formatPercent,
  quote,
  singular,
  splitAtAmounts,
} from './format.ts';
import { parseDuration } from './typed-amounts.ts';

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

test('a percentage never has an exponent', () => {
  expect([1e-6, 3e-8, 1.647e-201, 0, NaN].map((share) => formatAmount('share', share))).toEqual([
    '0.0001%',
    '3e-8',
    'almost 0%',
    '0%',
    '–',
  ]);
});

test('fixed decimals and short numbers', () => {
  expect([0.8, -0.001, -1234.567, NaN].map((value) => formatFixed(value, 2))).toEqual([
    '0.80',
    '0.00',
    '-1,234.57',
    '–',
  ]);
  expect([0, 0.02, 999, 20_000, 1.5e6].map(formatCompact)).toEqual(['0', '0.02', '999', '20k', '1.5M']);
});

test('one of a thing is singular, and an abbreviation is left alone', () => {
  const traffic = { quantity: { of: 'count', unit: '', slot: 1 }, mean: 5 };
  expect([1, 1.0001, 2].map((size) => formatAmount('work', size, { traffic }))).toEqual([
    '1 arrival',
    '1 arrival',
    '2 arrivals',
  ]);
  expect(formatAmount('perSlot', 1, { traffic })).toBe('1 arrival/s');
  expect(['queries', 'batches', 'bytes', 'ms', 'kbps', 'iops'].map(singular).join()).toBe(
    'query,batch,byte,ms,kbps,iops',
  );
});

test('a rate of something unnamed is in the numbers of its file', () => {
  const traffic = { quantity: { of: 'values', unit: '', slot: 300 }, mean: 61.8 };
  expect(formatAmount('perSlot', 61.8, { traffic })).toBe('61.8 per 5 min');
  const ofRates = { ...traffic, quantity: { ...traffic.quantity, per: 1 } };
  expect(formatAmount('perSlot', 600, { traffic: ofRates })).toBe('2 per second');
});

test('a sentence is split around its amounts and dates', () => {
  const sentence = 'On 16 Nov 2023, 18:31:24 it took 1,200.5 kbit/s, or 62 per 5 min, for 200 ms.';
  const pieces = splitAtAmounts(sentence);
  expect(pieces.join('')).toBe(sentence);
  expect(pieces.filter((_, i) => i % 2)).toEqual([
    '16 Nov 2023, 18:31:24',
    '1,200.5 kbit/s',
    '62 per 5 min',
    '200 ms',
  ]);
});

test('whatever is written reads back to within its digits', () => {
  const random = randomStream(17, 'copies');
  for (let i = 0; i < 2000; i++) {
    const value = 10 ** (24 * random() - 12);
    const [number, duration, percent, fixed] = [
      formatNumber(value),
      formatDuration(value),
      formatPercent(value, 3),
      formatFixed(value, 2),
    ].map((text) => text.replaceAll(',', ''));
    const share = percent.endsWith('%') ? parseFloat(percent) / 100 : Number(percent);
    // Three digits are within half a unit in the third place.
    for (const read of [Number(number), parseDuration(duration), share])
      expect(Math.abs(read / value - 1)).toBeLessThanOrEqual(0.005);
    expect(Math.abs(Number(fixed) - value)).toBeLessThanOrEqual(0.005 + 1e-15 * value);
    expect(percent).not.toMatch(/e-.*%/);
  }
});
