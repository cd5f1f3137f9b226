import { describe, expect, test } from 'vitest';
import { COUNTS, ipp, offered, poisson, sourceOf, testSolving } from '../../../test/calculators.ts';
import { simulate } from '../models/model.ts';
import { answer, warningsOf } from './answer.ts';
import { check } from './check.ts';
import { erlangC } from './formulas/erlang-delay.ts';
import { takeTraffic } from './from-traffic.ts';
import { CALCULATORS } from './registry.ts';
import { checkStaffing, staffing } from './staffing.ts';

describe.each(Object.entries(CALCULATORS))('%s', (_, calculator) => {
  testSolving(calculator, { roundTrips: 8, questionCount: 150 });
});

/** The 95% interval's half-width is about two standard errors, and four are allowed. */
function expectInside({ value, high }, expected) {
  expect(high - value, 'the interval').toBeLessThan(expected / 10);
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(2 * (high - value));
}

test.each([
  ['erlang-b', poisson, { servers: 12 }],
  ['erlang-c', poisson, { servers: 12, within: 20 }],
  ['erlang-a', poisson, { servers: 8, within: 40, patience: 100 }],
  ['overflow', poisson, { servers: 8, secondary: 3 }],
  ['gi-m-k', ipp, { servers: 12, within: 20 }],
])('%s agrees with a simulation of traffic for which it is exact', (id, model, values) => {
  const question = takeTraffic(CALCULATORS[id], { values: { holding: 180, ...values } }, sourceOf(model));
  const given = answer(CALCULATORS[id], question);
  const { figures } = check(CALCULATORS[id], given.values, question, sourceOf(model), () => {});
  expect(figures).toHaveProperty(Object.keys(CALCULATORS[id].targets)[0]);
  for (const [key, figure] of Object.entries(figures)) expectInside(figure, given.values[key]);
  expect(warningsOf(CALCULATORS[id], question, given)).toEqual([]);
});

test('a staffing table of one row is Erlang C, also by simulation', () => {
  const values = { holding: 180, within: 20, serviceLevel: 0.8 };
  const source = offered({ trace: { values: simulate(poisson, 400_000, 3), quantity: COUNTS } });
  const table = staffing({ ...values, cycle: 60, period: 60 }, source);
  const { serviceLevel } = erlangC(table.rows[0].servers, table.rows[0].load, 20 / 180);
  const { value, high } = checkStaffing({ ...values, cycle: 60, period: 60 }, source, () => {}, table).figures
    .serviceLevel;
  // The runs share one trace, whose own sampling error is about as large as theirs.
  expect(Math.abs(value - serviceLevel)).toBeLessThan(2 * Math.SQRT2 * (high - value));
});
