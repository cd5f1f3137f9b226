import { expect, test } from 'vitest';
import { timelineOf } from './timeline.ts';

const series = (values, rest = {}) => ({
  kind: 'series',
  values: Float64Array.from(values),
  slot: 60,
  ...rest,
});
const arrivals = (times, sizes = null) => ({
  kind: 'arrivals',
  times: Float64Array.from(times),
  gaps: null,
  sizes,
  columns: [],
});
const amountIn = ({ sum, step }) => step * sum.reduce((total, rate) => total + rate, 0);

test('a series is drawn whole and in rates, whatever its window, with its holes in their places', () => {
  const trace = series([60, NaN, 120, NaN, NaN, 30], { closed: [[3, 5]] });
  const { whole, grain, timed } = timelineOf(trace, { from: 120, to: 180 }).outline;
  expect([whole.from, whole.to, grain, timed]).toEqual([0, 360, 60, true]);
  expect([...whole.high]).toEqual([1, NaN, 2, NaN, NaN, 0.5]);
  expect([...whole.closed]).toEqual([0, 0, 0, 1, 1, 0]);
});

test('with no slot, places are values even where they are summed', () => {
  const { whole, timed, placesPerTime } = timelineOf(series([1, 2, 3, 4, 5, 6], { slot: null }), {
    sum: 3,
  }).outline;
  expect([whole.to, timed, placesPerTime, ...whole.high]).toEqual([6, false, 3, 6, 15]);
});

test('a series that holds only its window lies where the window does', () => {
  const clock = { start: 1600, zone: null, resolution: 1 };
  const trace = series([1, 2], { clock, binned: { of: 'count', columns: [], from: 600 } });
  const { outline } = timelineOf(trace, { slot: 60, from: 600 });
  expect([outline.whole.from, outline.whole.to, outline.clock.start]).toEqual([600, 720, 1000]);
});

test('a burst of a tenth of a second in a day shows its own rate on zooming in, and no arrival is lost', () => {
  const burst = Array.from({ length: 100 }, (_, i) => 40_000.3 + i / 1000);
  const times = [...Array.from({ length: 8641 }, (_, i) => 10 * i), ...burst].sort((a, b) => a - b);
  const { outline, detail } = timelineOf(arrivals(times), {});
  expect(amountIn(outline.whole)).toBeCloseTo(times.length, 6);
  expect(Math.max(...outline.whole.high)).toBeLessThan(10);
  const close = detail(40_000.1, 40_001.1, 1000);
  expect(amountIn(close)).toBeCloseTo(100, 6);
  expect(Math.max(...close.high)).toBeCloseTo(1000, 6);
});

test('work is drawn as the sizes in a second', () => {
  const trace = arrivals([0, 1, 2, 3], Float64Array.of(100, 200, NaN, 400));
  const { whole, traffic } = timelineOf(trace, { of: 'sizes', unit: 'bytes' }).outline;
  expect(traffic.quantity).toMatchObject({ of: 'work', unit: 'bytes' });
  expect(amountIn(whole)).toBeCloseTo(700, 9);
});
