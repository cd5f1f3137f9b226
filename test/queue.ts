import { expect } from 'vitest';
import { inline } from '../src/api/parts.ts';
import { layoutOf, simulateQueue } from '../src/api/queue.ts';
import { studentFactor } from '../src/core/numeric/special.ts';
import { trafficStatsOf } from '../src/core/queue/queue-input.ts';
import { resolveSettings } from '../src/core/queue/resolved-settings.ts';
import { STANDARD_ERRORS } from './statistics.ts';

/** A whole experiment, on a model or on a trace given as `{ values, quantity }`. */
export function experiment(id, input, settings = {}) {
  const source = input.family ? { model: input } : { trace: input };
  const setup = resolveSettings(trafficStatsOf(source), { replications: 32, ...settings }, 1);
  const report = simulateQueue(source, { experiment: id, settings: setup }, { runner: inline });
  return { ...report, ...report.estimates, setup, layout: layoutOf(report) };
}

/** The tolerance is in the estimate's own standard errors, which its interval from 32 runs gives. */
export function expectAgrees({ value, high }, truth, what) {
  const error = (high - value) / studentFactor(31);
  expect(Math.abs(value - truth), `${what} is ${value} ± ${error}, expected ${truth}`).toBeLessThanOrEqual(
    STANDARD_ERRORS * error,
  );
  expect(error, `the error of ${what}`).toBeLessThan(truth / 4);
}
