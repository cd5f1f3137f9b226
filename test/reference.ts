import { expect } from 'vitest';
import burstiness from './reference/burstiness.json';
import teletraffic from './reference/teletraffic.json';

/** The reference cases of one topic. An unknown topic throws, so that a typo cannot skip a test. */
export function referenceCases(topic) {
  const cases = [...teletraffic.cases, ...burstiness.cases].filter((each) => each.topic === topic);
  if (cases.length === 0) throw new Error(`No reference case has the topic ${topic}`);
  return cases;
}

/** Compares numbers, or arrays and objects of them, to a relative tolerance. */
export function expectClose(actual, expected, rtol, path = 'value') {
  if (typeof expected === 'number') {
    const error = Math.abs(actual - expected);
    expect(error, `${path} is ${actual}, expected ${expected}`).toBeLessThanOrEqual(
      rtol * Math.abs(expected),
    );
    return;
  }
  if (expected.length !== undefined) expect(actual.length, `length of ${path}`).toBe(expected.length);
  for (const key of Object.keys(expected)) expectClose(actual[key], expected[key], rtol, `${path}.${key}`);
}
