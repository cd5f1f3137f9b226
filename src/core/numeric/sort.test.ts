import { expect, test } from 'vitest';
import { sortedCopy } from './sort.ts';

test.each([
  [[]],
  [[7]],
  [[1, 0.5, 0]],
  [[2, -1, 2, 0, -1, 1]],
  [[1e9, 3, 5]],
  [[2 ** 53 + 2, 2 ** 53, 2 ** 53 + 2]],
])('values are sorted as by comparison: %j', (values) => {
  expect([...sortedCopy(Float64Array.from(values))]).toEqual(values.toSorted((a, b) => a - b));
});
