import { expect } from 'vitest';
import { inline } from '../src/api/parts.ts';
import { layoutOf, simulateQueue } from '../src/api/queue.ts';
import { studentFactor } from '../src/core/numeric/special.ts';
import { trafficStatsOf } from '../src/core/queue/queue-input.ts';
import { resolveSettings } from '../src/core/queue/resolved-settings.ts';
import { COUNTS } from './odd-data.ts';
import { STANDARD_ERRORS } from './statistics.ts';

const mmpp = (rates, [r1, r2]) => ({
  family: 'mmpp',
  quantity: COUNTS,
  params: {
    rates,
    switching: [
      [0, r1],
      [r2, 0],
    ],
    sizes: { law: 'fixed', mean: 1 },
  },
});
export const POISSON = mmpp([2, 2], [0.01, 0.01]);
export const BURSTY = mmpp([9, 2], [0.3, 0.1]);

/** A whole experiment, on a model or on a trace given as `{ values, quantity }`. */
export function experiment(id, input, { slot, beside, ...given } = {}) {
  const source = input.family ? { model: input } : { trace: input };
  const settings = resolveSettings(trafficStatsOf(source, slot), { replications: 32, ...given }, 1, beside);
  const report = simulateQueue(source, { experiment: id, settings }, { runner: inline });
  return { ...report, ...report.estimates, settings, layout: layoutOf(report) };
}

/** The tolerance is in the estimate's own standard errors, which its interval from 32 runs gives. */
export function expectAgrees({ value, high }, truth, what) {
  const error = (high - value) / studentFactor(31);
  expect(Math.abs(value - truth), `${what} is ${value} ± ${error}, expected ${truth}`).toBeLessThanOrEqual(
    STANDARD_ERRORS * error,
  );
  expect(error, `the error of ${what}`).toBeLessThan(truth / 4);
}
