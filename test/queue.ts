import { expect } from 'vitest';
import { studentFactor } from '../src/core/numeric/special.ts';
import { combine } from '../src/core/queue/experiment.ts';
import { assess, EXPERIMENTS, replicate, replicationsOf } from '../src/core/queue/experiments.ts';
import { modelTraffic, traceTraffic } from '../src/core/queue/queue-input.ts';
import { resolveSettings } from '../src/core/queue/resolved-settings.ts';
import { range, STANDARD_ERRORS } from './statistics.ts';

/** A whole experiment, on a model or on a trace given as `{ values, quantity }`. */
export function experiment(id, input, settings = {}) {
  const { traffic, subject } = input.family
    ? { traffic: modelTraffic(input), subject: { model: input } }
    : traceTraffic(input);
  const setup = resolveSettings(traffic, { replications: 32, ...settings }, 1);
  const runs = range(replicationsOf(id, !input.family, setup)).map((index) =>
    replicate(id, subject, setup, index),
  );
  return {
    setup,
    ...combine(EXPERIMENTS[id], setup, runs),
    ...assess(id, subject, setup),
    layout: EXPERIMENTS[id].layout(setup),
  };
}

/** The tolerance is in the estimate's own standard errors, which its interval from 32 runs gives. */
export function expectAgrees({ value, high }, truth, what) {
  const error = (high - value) / studentFactor(31);
  expect(Math.abs(value - truth), `${what} is ${value} ± ${error}, expected ${truth}`).toBeLessThanOrEqual(
    STANDARD_ERRORS * error,
  );
  expect(error, `the error of ${what}`).toBeLessThan(truth / 4);
}
