import { readFileSync } from 'node:fs';
import { randomPoisson } from 'd3-random';
import { expect, test } from 'vitest';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../../test/public-traces.ts';
import { range } from '../../../test/statistics.ts';
import { calc, readTrace } from '../../index.ts';
import { randomStream } from '../numeric/random.ts';

const TARGET = { holding: 180, serviceLevel: 0.8, within: 20 };
const DAY = 86_400;

/** Twenty days of half hours, each day up to 30% busier or calmer than the mean. `shape` gives a half hour's calls. */
function centre(seed, shape) {
  const random = randomStream(seed, 'centre');
  const values = range(20).flatMap(() => {
    const busy = 0.7 + 0.6 * random();
    return range(48).map((slot) => randomPoisson.source(random)(busy * shape(slot))());
  });
  return { values, quantity: { of: 'count', unit: '', slot: 1800 } };
}

const hill = (slot) => 20 + 200 * Math.sin((Math.PI * slot) / 48) ** 2;
const officeHours = (slot) => (slot >= 16 && slot < 36 ? hill(slot) : 0);
const cliffs = (slot) => (slot % 8 < 2 ? 200 : 10);

/** The promise and the check are two simulations, and may differ by four standard errors of their difference. */
function expectConfirmed({ serviceLevel, simulated }) {
  const { value, high } = simulated.serviceLevel;
  const runs = 20;
  // The promise rests on at least two runs where the check has twenty.
  const error = ((high - value) / 2.09) * Math.sqrt(1 + runs / 2);
  expect(Math.abs(serviceLevel - value)).toBeLessThan(4 * error);
}

test.each([
  ['that is always open', hill, {}],
  ['with closed hours', officeHours, {}],
  ['with closed hours and a high target', officeHours, { serviceLevel: 0.95 }],
  ['whose callers give up', officeHours, { patience: 120 }],
  ['whose long calls outlast its rushes', cliffs, { holding: 1500 }],
])('the plan for one cycle of a centre %s meets its target, with little to spare', (_, shape, own) => {
  const asked = { ...TARGET, ...own };
  const plan = calc('staffing', { trace: centre(1, shape), ...asked, cycle: DAY, simulate: true });
  expect(plan.serviceLevel).toBeGreaterThanOrEqual(asked.serviceLevel);
  expect(plan.simulated.serviceLevel.value).toBeGreaterThanOrEqual(asked.serviceLevel);
  expect(1 - plan.serviceLevel).toBeGreaterThan((1 - asked.serviceLevel) / 2);
  expectConfirmed(plan);
  expect(plan.rows.map(({ servers }) => servers > 0)).toEqual(range(48).map((slot) => shape(slot) > 0));
  expect(plan.warnings).toEqual([]);
});

test('a table for every slot allows for the calls that a rush hands on', () => {
  const asked = { ...TARGET, holding: 1800 };
  const plan = calc('staffing', {
    trace: centre(2, (slot) => (slot % 2 ? 60 : 120)),
    ...asked,
    simulate: true,
  });
  const { load, servers } = plan.rows[1];
  expect(servers).toBeGreaterThan(calc('erlang-c', { load, ...asked }).servers);
  expect(plan.simulated.serviceLevel.value).toBeGreaterThanOrEqual(TARGET.serviceLevel);
  expectConfirmed(plan);
});

test('a chosen cover keeps its servers, and owns up to missing the target', () => {
  const plan = calc('staffing', {
    trace: centre(3, hill),
    ...TARGET,
    cycle: DAY,
    cover: 0.3,
    simulate: true,
  });
  const fewest = ({ load }) => calc('erlang-c', { load, ...TARGET }).servers;
  expect(plan.rows.map(({ servers }) => servers)).toEqual(plan.rows.map(fewest));
  expectConfirmed(plan);
  expect(plan.warnings).toEqual([expect.stringContaining('misses the target of 80%')]);
});

test("one day's plan for the bank's calls meets its target", async ({ skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const trace = await readTrace(readFileSync(publicTrace('series/bank-calls-5min.txt')), { slot: 300 });
  const { serviceLevel, simulated } = calc('staffing', {
    trace,
    ...TARGET,
    cycle: 169 * 300,
    simulate: true,
  });
  expect(simulated.serviceLevel.value).toBeGreaterThanOrEqual(TARGET.serviceLevel);
  expect(serviceLevel).toBeGreaterThanOrEqual(simulated.serviceLevel.low);
  expect(serviceLevel).toBeLessThanOrEqual(simulated.serviceLevel.high);
});
