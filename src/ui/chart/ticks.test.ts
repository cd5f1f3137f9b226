import { expect, test } from 'vitest';
import { parseDuration } from '../../core/base/typed-amounts.ts';
import { randomStream } from '../../core/numeric/random.ts';
import { axisTicks, durationTicks, logTicks } from './ticks.ts';

function shown(least, most, log) {
  return durationTicks(least, most, log).flatMap(({ at, label }) =>
    at >= least && at <= most ? [{ at, text: label }] : [],
  );
}

test.each([
  [0.01, 100_000, true, '10 ms, 1 s, 1 min, 1 h, 1 d'],
  [0.5, 4000, true, '1 s, 10 s, 1 min, 10 min, 1 h'],
  [0, 80_000, false, '0, 6 h, 12 h, 18 h'],
  [0, 8e6, false, '0, 30 d, 60 d, 90 d'],
  [0, 0.04, false, '0, 10 ms, 20 ms, 30 ms, 40 ms'],
])('from %d s to %d s (logarithmic: %s) the ticks are %s', (least, most, log, texts) => {
  expect(
    shown(least, most, log)
      .map(({ text }) => text)
      .join(', '),
  ).toBe(texts);
});

test('any stretch of time has a few ticks, each of which says where it is', () => {
  const random = randomStream(17, 'copies');
  for (let i = 0; i < 1000; i++) {
    const least = 10 ** (11 * random() - 6);
    const ticks = shown(least, least * (1 + 10 ** (8 * random() - 2)), i % 2 === 0);
    expect(ticks.length).toBeGreaterThanOrEqual(2);
    expect(ticks.length).toBeLessThanOrEqual(6);
    for (const { at, text } of ticks) expect(parseDuration(text.replaceAll(',', '')) / at).toBeCloseTo(1, 4);
  }
});

test('other logarithmic ticks are short', () => {
  expect(
    logTicks(100, 1e4)
      .slice(0, 5)
      .map(({ label }) => label),
  ).toEqual(['100', '300', '1k', '3k', '10k']);
});

test.each([
  [{}, [-0.25, 1.04], '0 0.5 1'],
  [{}, [-0.31, 0.31], '−0.2 0 0.2'],
  [{}, [0, 45_000], '0 10k 20k 30k 40k'],
  [{}, [1e6, 1e6 + 2], '1,000,000 1,000,000.5 1,000,001 1,000,001.5 1,000,002'],
  [{ log: true }, [-6, -2], '10⁻⁶ 10⁻⁵ 10⁻⁴ 0.001 0.01'],
  [{ dates: true }, [Date.UTC(2024, 2, 14, 5), Date.UTC(2024, 2, 15, 5)], '06:00 12:00 18:00 15 Mar'],
])('an axis %j over %j has the ticks %s', (axis, range, labels) => {
  expect(
    axisTicks(axis, range, 5)
      .map(({ label }) => label)
      .join(' '),
  ).toBe(labels);
});
