import { expect, test } from 'vitest';
import { autocorrelation, autocorrelationErrors } from '../../core/measure/autocorrelation.ts';
import { moments } from '../../core/measure/moments.ts';
import { randomStream } from '../../core/numeric/random.ts';
import { closeness } from './closeness.ts';

const geometric = (ratio, lags) => Array.from({ length: lags + 1 }, (_, lag) => ratio ** lag);

test('the standard errors are those of the closed form for a first-order autoregression', () => {
  const [ratio, count] = [0.8, 1000];
  autocorrelationErrors(geometric(ratio, 200), count, 20).forEach((error, k) => {
    const power = ratio ** (2 * k);
    const variance = ((1 + ratio ** 2) * (1 - power)) / (1 - ratio ** 2) - 2 * k * power;
    expect(error).toBeCloseTo(Math.sqrt(variance / count), 10);
  });
});

test('the noise is the gap that chance leaves to the true curve, and a wrong curve never meets', () => {
  const random = randomStream(1, 'closeness');
  const [ratio, count, lags, runs] = [0.9, 5000, 50, 100];
  const excesses = Float64Array.from({ length: runs }, () => {
    let value = 0;
    const values = Float64Array.from({ length: count }, () => (value = ratio * value + random() - 0.5));
    const trace = [...autocorrelation(values, moments(values).mean, 500)];
    const [near, far] = [0.75, 0.5].map((wrong) => closeness(trace, count, geometric(wrong, lags)));
    expect([near.met, far.met, near.warmth > far.warmth]).toEqual([false, false, true]);
    expect(closeness(trace, count, trace.slice(0, lags + 1))).toMatchObject({ met: true, warmth: 1 });
    const { gap, noise } = closeness(trace, count, geometric(ratio, lags));
    return gap ** 2 - noise ** 2;
  });
  const { mean, variance } = moments(excesses);
  expect(Math.abs(mean)).toBeLessThan(3 * Math.sqrt(variance / runs));
});
