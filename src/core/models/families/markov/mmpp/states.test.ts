import { expect, test } from 'vitest';
import { COUNTS } from '../../../../../../test/odd-data.ts';
import { expectClose } from '../../../../../../test/reference.ts';
import { longRun, MOST_STATES } from '../../../engines/mmpp/schema.ts';
import { UNIT_SIZES } from '../../../engines/mmpp/sizes.ts';
import { modelProblems } from '../../../model.ts';
import { addState, removeState, toIpp } from './states.ts';

const RING = {
  rates: [1, 7, 3],
  switching: [
    [0, 2, 0],
    [0, 0, 3],
    [5, 0, 0],
  ],
  sizes: UNIT_SIZES,
};
const problems = (params) => modelProblems({ family: 'mmpp', quantity: COUNTS, params });

test('states can be added up to the limit, and removing the new one undoes it', () => {
  for (let params = RING; params.rates.length < MOST_STATES; params = addState(params)) {
    expect(problems(addState(params))).toEqual([]);
    expect(removeState(addState(params), params.rates.length)).toEqual(params);
  }
});

test('removing a state from a ring bridges it', () => {
  expect(removeState(RING, 1).switching).toEqual([
    [0, 2],
    [5, 0],
  ]);
});

test.each([
  RING,
  {
    ...RING,
    rates: [7, 1],
    switching: [
      [0, 1e-12],
      [1e6, 0],
    ],
  },
])('the IPP keeps the mean rate %#', (params) => {
  expect(problems(toIpp(params))).toEqual([]);
  expect(toIpp(params).rates[1]).toBe(0);
  expectClose(longRun(toIpp(params)).rate, longRun(params).rate, 2e-5);
});

test.each([
  [{ rates: [0, 0, 0] }, ['rates'], /above 0/],
  [{ rates: [1, -1, 0] }, ['rates', 1], /from 0 to 1e15/],
  [{ rates: [1, 2] }, ['switching'], /square/],
  [
    {
      switching: [
        [0, 2, 0],
        [1, 0, 0],
        [5, 0, 0],
      ],
    },
    ['switching'],
    /State 3 could never be reached/,
  ],
  [
    { switching: RING.switching.map((row) => row.map((rate) => 1e4 * rate)) },
    ['switching'],
    /the most is 1,000/,
  ],
  [{ sizes: { law: 'geometric', mean: 0.5 } }, ['sizes', 'mean'], /at least 1/],
])('explains %j at its field', (change, path, message) => {
  expect(problems({ ...RING, ...change })[0]).toEqual({ path, message: expect.stringMatching(message) });
});
