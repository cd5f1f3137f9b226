import { expect } from 'vitest';

/** With 32 or more replications, a sound estimate lies further out about five times in a million. */
export const STANDARD_ERRORS = 5.5;

export const range = (length) => Array.from({ length }, (_, i) => i);
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const average = (values) => total(values) / values.length;

/**
 * Checks the mean of independent estimates against its standard error. `leastError` is a known lower bound on
 * that error, for events so rare that the replications may not show their scatter.
 */
export function expectMean(estimates, expected, what, leastError = 0) {
  const mean = average(estimates);
  const squares = total(estimates.map((each) => (each - mean) ** 2));
  const error = Math.max(Math.sqrt(squares / (estimates.length - 1) / estimates.length), leastError);
  expect(
    Math.abs(mean - expected),
    `${what} is ${mean} ± ${error}, expected ${expected}`,
  ).toBeLessThanOrEqual(STANDARD_ERRORS * error);
}

/** Compares two lists of numbers to an absolute tolerance. */
export function expectWithin(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(expected, (value, i) => Math.abs(actual[i] - value));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
}
