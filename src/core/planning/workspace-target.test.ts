import { expect, test } from 'vitest';
import { goalOf, resolveTarget } from './workspace-target.ts';

const DAY = 86_400;
const series = (quantity, count) => ({
  quantity: { of: 'values', unit: '', ...quantity },
  mean: 40,
  deviation: 10,
  count,
  arrivalRate: null,
  sizes: null,
  notes: [],
});
const month = series({ slot: 300 }, 30 * 288);

test.each([
  ['two months of hours', series({ slot: 3600 }, 60 * 24), 7 * DAY, 3600],
  ['a month of five minutes', month, DAY, 3600],
  ['an hour of seconds', series({ slot: 1 }, 3600), 300, 30],
  ['a year of days', series({ slot: DAY }, 365), 7 * DAY, DAY],
  ['slots of no known length', series({ slot: null }, 9000), 1000, 100],
  ['a month of calls', series({ slot: 900, unit: 'calls' }, 30 * 96), DAY, 1800],
])('%s get a horizon that they can test', (_, traffic, horizon, every) => {
  expect(resolveTarget(traffic, {})).toMatchObject({ horizon, every });
});

test('giving one value moves no assumed one', () => {
  const { assumed, ...before } = resolveTarget(month, {});
  const given = {
    goal: 'wait',
    buffer: 7,
    delay: 9,
    loss: 0.2,
    service: '3s',
    wait: 5,
    percentile: 90,
    growth: 4,
    horizon: 600,
    every: 300,
  };
  for (const [key, value] of Object.entries(given))
    expect(resolveTarget(month, { [key]: value })).toEqual({
      ...before,
      [key]: value,
      assumed: assumed.filter((each) => each !== key),
    });
});

test('calls are asked for agents, and a log with durations is served by them', () => {
  expect(goalOf(resolveTarget(series({ slot: 900, unit: 'calls' }, 500), {}))).toEqual({
    service: 'exponential(3min)',
    wait: 20,
    percentile: 80,
  });
  expect(goalOf(resolveTarget(month, { goal: 'wait' }, { service: 'duration' })).service).toBe('duration');
  expect(goalOf(resolveTarget(month, { buffer: 5 }))).toEqual({ delay: 0.2, loss: 1e-3 });
});
