import { expect, test } from 'vitest';
import { demandOf } from '../../../../test/planning.ts';
import { autoscaled } from './autoscaler.ts';
import { lossDemand } from './demand.ts';
import { Timeline } from './timeline.ts';
import { waitingDemand } from './waiting-demand.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const seriesOf = (values, target) => demandOf({ values: Float64Array.from(values), quantity }, target);
const timelineOf = (times) => new Timeline({ values: new Float64Array(1), quantity, times });
const stepFrom = (before, after) => seriesOf(Array.from({ length: 80 }, (_, t) => (t < 40 ? before : after)));
const capacities = (demand, startUp) =>
  autoscaled(demand, [{ from: 38, to: 80 }], { targetLoad: 0.5, startUp }).map(({ capacity }) => capacity);

test("the autoscaler's answer to a step up comes a look and a start-up later", () => {
  // A start-up of one slot gives a cutoff period of 4, and so k = 1 / (√2 - 1) and the gain √(k² + 2k) - k.
  const k = 1 / (Math.SQRT2 - 1);
  const gain = Math.sqrt(k * k + 2 * k) - k;
  const serving = capacities(stepFrom(10, 30), 1);
  expect(serving.slice(0, 4)).toEqual([20, 20, 20, 20]);
  expect(serving[4]).toBeCloseTo((10 + 20 * gain ** 2) / 0.5, 9);
  expect(serving.at(-1)).toBeCloseTo(60, 9);
  expect(capacities(stepFrom(10, 30), 3).findIndex((capacity) => capacity > 20)).toBe(6);
});

test("after a step down it keeps its capacity for the filter's period", () => {
  const serving = capacities(stepFrom(30, 10), 1);
  expect(serving.findIndex((capacity) => capacity < 60)).toBe(6);
  expect(serving.at(-1)).toBeCloseTo(20, 9);
});

test('a backlog is carried from one capacity to the next', () => {
  const outcomes = seriesOf([6, 6, 6, 6], { buffer: 5, loss: 0 }).replay([
    { from: 0, to: 2, capacity: 4 },
    { from: 2, to: 4, capacity: 5 },
  ]);
  expect(outcomes).toEqual([
    { offered: 12, missed: 0 },
    { offered: 12, missed: 1 },
  ]);
});

test('between arrivals the queue drains at the capacity of the moment', () => {
  const times = Float64Array.of(0, 3, 4);
  const demand = lossDemand(timelineOf(times), { buffer: 10, loss: 0 }, Float64Array.of(10, 10, 0), times);
  // 2 s at 1 and 1 s at 5 make room for 7 of the second 10.
  const [, second] = demand.replay([
    { from: 0, to: 2, capacity: 1 },
    { from: 2, to: 4, capacity: 5 },
  ]);
  expect(second).toEqual({ offered: 10, missed: 3 });
});

test('a period needs servers for the jobs that it inherits too', () => {
  const jobs = { times: Float64Array.of(8, 9, 11, 20), services: Float64Array.of(5, 5, 1, 1) };
  const demand = waitingDemand(timelineOf(jobs.times), jobs, { wait: 0, percentile: 100 });
  expect([demand.need(0, 10), demand.need(10, 15), demand.need(15, 19)]).toEqual([2, 3, 0]);
  const withTwo = demand.replay([
    { from: 0, to: 10, capacity: 2 },
    { from: 10, to: 15, capacity: 2 },
  ]);
  expect(withTwo.map(({ missed }) => missed)).toEqual([0, 1]);
});
