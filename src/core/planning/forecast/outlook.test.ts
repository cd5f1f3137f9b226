import { describe, expect, test } from 'vitest';
import { daily, DAY, demandOf, HOUR, hourlyTrace, hours, isWeekend } from '../../../../test/planning.ts';
import { normal } from '../../numeric/normal.ts';
import { randomStream } from '../../numeric/random.ts';
import { Blend } from './blend.ts';
import { outlookAt, periodsOf } from './outlook.ts';
import { fadingMean, middleMean, moving, quantileAt } from './running.ts';
import { steadySlope } from './trend.ts';

const SERIES = 150;
const HISTORY = 21;

const SHAPES = {
  'steady traffic': () => () => 100,
  'a daily cycle': () => daily,
  'quiet weekends': () => (hour) => daily(hour) * (isWeekend(hour) ? 0.4 : 1),
  'growth of 2% a day': () => (hour) => daily(hour) * 1.02 ** (hour / 24),
  'a wandering level': (random) => {
    let level = 0;
    return (hour) => daily(hour) * Math.exp((level += 0.03 * normal(random)));
  },
  'heavy-tailed spikes': (random) => (hour) => daily(hour) / Math.sqrt(random()),
};

describe.each(Object.entries(SHAPES))('with %s', (name, shapeOf) => {
  const demands = Array.from({ length: SERIES }, (_, seed) => {
    const shape = shapeOf(randomStream(seed, name));
    const values = hours(HISTORY + 1, (hour) => shape(hour + 24 * (seed % 7)), 0.15, seed);
    return demandOf(hourlyTrace(values), { buffer: 10, loss: 1e-3 });
  });
  const origin = HISTORY * DAY;

  test.each([
    [0.9, DAY],
    [0.9, HOUR],
    [0.7, HOUR],
    [0.99, HOUR],
  ])('a confidence of %f holds about as often, for periods of %i s', (confidence, every) => {
    const shares = demands.map((demand) => {
      const periods = periodsOf(demand.timeline, origin, origin + DAY, every).slice(-12);
      const outlooks = outlookAt(demand, origin, periods, every, confidence);
      return outlooks.filter(({ from, to, high }) => high >= demand.need(from, to)).length / periods.length;
    });
    // A series' periods miss together, so only the series are counted as independent.
    const standardError = Math.sqrt((confidence * (1 - confidence)) / SERIES);
    const held = shares.reduce((total, share) => total + share) / SERIES;
    expect(Math.abs(held - confidence)).toBeLessThan(3 * standardError);
  });
});

test('running statistics take each phase by itself, and pass over what is unknown', () => {
  const values = Float64Array.of(1, 10, 9, NaN, 2, 30, 3);
  expect([...moving(values, 2, 3, middleMean)]).toEqual([1, 10, 5, 10, 2, 20, 3]);
  expect([...moving(Float64Array.of(4, 1, 2), 1, 3, quantileAt(0.625))]).toEqual([NaN, 3.625, 3]);
  expect([...fadingMean(Float64Array.of(NaN, 3, NaN, 6), 1, 2)]).toEqual([NaN, 3, 3, 5]);
});

test('a blend starts as the mean, and moves to the forecast with the better record', () => {
  const blend = new Blend(3, 0.5, 1);
  expect(blend.of([0, 2, NaN])).toBe(1);
  for (let i = 0; i < 20; i++) blend.learn([0, 2, NaN], blend.of([0, 2, NaN]), 2, 1, 1);
  expect(blend.of([0, 2, NaN])).toBeCloseTo(2, 3);
});

test('a steady rise is found under a weekly cycle, and a single step is no trend', () => {
  const logsOf = (shape) => hours(28, shape, 0).map(Math.log);
  const rising = logsOf((hour) => (isWeekend(hour) ? 1 : 3) * Math.exp(0.001 * hour));
  expect(steadySlope(rising, 24, 168)).toBeCloseTo(0.001, 9);
  expect(
    steadySlope(
      logsOf((hour) => (hour < 14 * 24 ? 1 : 2)),
      24,
      168,
    ),
  ).toBe(0);
});
