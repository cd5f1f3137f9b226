import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../test/reference.ts';
import { average, expectMean, range, total } from '../../../test/statistics.ts';
import { exponential, randomStream } from '../numeric/random.ts';
import { arrivalPeakedness, slotPeakedness } from './peakedness.ts';

test.each(referenceCases('peakedness.countTrace.periodic'))(
  'reference counts %#',
  ({ input, expected, rtol }) => {
    const counts = Float64Array.from(input.countsOfOnePeriod);
    expectClose(slotPeakedness(counts, average(counts), input.mu), expected, rtol);
  },
);

test.each(referenceCases('peakedness.timestampTrace.periodic'))(
  'reference times %#',
  ({ input, expected, rtol }) => {
    const times = input.timesOfOnePeriod;
    const gaps = Float64Array.from(times, (time, i) => time - (times[i - 1] ?? times.at(-1) - input.period));
    expectClose(arrivalPeakedness(gaps, input.mu), expected, rtol);
  },
);

/** Squared deviations from the known mean keep each replication's variance-to-mean ratio unbiased. */
const ratio = (busy, mean) => average(busy.map((each) => (each - mean) ** 2)) / mean;

test.each([1, 0.6, 0.1])('counts offered to a simulated server group, at mu = %d', (mu) => {
  const counts = Float64Array.from(range(90), (t) => (t % 30 < 8 ? t % 7 : 0));
  const estimates = range(32).map((seed) => {
    const random = randomStream(seed, 'servers');
    let busy = 0;
    const seen = range(90 * 22).map(
      (t) => (busy = range(busy).filter(() => random() >= mu).length + counts[t % 90]),
    );
    return ratio(seen.slice(90 * 2), average(counts) / mu);
  });
  // At mu = 1 nothing is random, and only rounding is left.
  expectMean(estimates, slotPeakedness(counts, average(counts), mu), 'peakedness', 1e-12);
});

test.each([0.3, 2])('arrivals offered to a simulated server group, at mu = %d', (mu) => {
  const gaps = Float64Array.of(4, 0, 0.1, 0.2, 0, 2.5, 0.1, 1.1);
  const period = total(gaps);
  const estimates = range(32).map((seed) => {
    const random = randomStream(seed, 'servers');
    let time = 0;
    const calls = range(gaps.length * 100).map((i) => [
      (time += gaps[i % gaps.length]),
      time + exponential(random) / mu,
    ]);
    const instants = range(400).map(() => period * (10 + 90 * random()));
    const seen = instants.map((at) => calls.filter((call) => call[0] <= at && at < call[1]).length);
    return ratio(seen, gaps.length / period / mu);
  });
  expectMean(estimates, arrivalPeakedness(gaps, mu), 'peakedness');
});

test('evenly spaced arrivals follow their closed form at any rate', () => {
  for (const mu of [0.01, 1, 1e308]) {
    expectClose(arrivalPeakedness(new Float64Array(50).fill(1), mu), -1 / Math.expm1(-mu) - 1 / mu, 1e-10);
  }
  expect(slotPeakedness(new Float64Array(50).fill(3), 3, 0.5)).toBe(1 / 3);
});
