import { expect, test } from 'vitest';
import { VALUES } from '../../test/odd-data.ts';
import { measure } from './measure.ts';

test('a service rate above 1 a slot is refused', () => {
  const trace = { values: Float64Array.of(1, 2), quantity: VALUES, notes: [] };
  expect(() => measure(trace, { mu: [2] })).toThrow(/at most 1 unless gaps are measured, not 2/);
});
