import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fgn } from '../../../../test/fgn.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../../../test/public-traces.ts';
import { expectMean, range } from '../../../../test/statistics.ts';
import { measured } from '../burstiness/traffic-forms.ts';
import { stationarity } from './stationarity.ts';

const judge = (values, slot = null) => stationarity(measured(values, { of: 'values', unit: '', slot }));
const plus = (shape, h = 0.6, n = 8192) =>
  range(8).map((seed) => fgn(h, n, seed).map((x, t) => 10 + x + shape(t)));

test('finds a trend, and offers its latest stretch', () => {
  const found = plus((t) => t / 2000).map((values) => judge(values));
  for (const { trend, shifts, window } of found) {
    expect([shifts, window[1]]).toEqual([[], 8192]);
    expect(trend.to - trend.from).toBeCloseTo(4.1, 0);
  }
  // The first and the last of 199 blocks of 41 values lie 198 blocks apart.
  expectMean(
    found.map(({ trend }) => trend.to - trend.from),
    (198 * 41) / 2000,
    'rise',
  );
});

test('finds two level shifts to within a block, and offers the longest level', () => {
  for (const { shifts, window, trend } of plus((t) => (t >= 1500 && t < 6500 ? 3 : 0)).map((values) =>
    judge(values),
  )) {
    expect([trend, shifts.length, window]).toEqual([null, 2, shifts.map(({ at }) => at)]);
    expect(Math.max(Math.abs(window[0] - 1500), Math.abs(window[1] - 6500))).toBeLessThanOrEqual(41);
  }
});

test('names a day and a week, and is not misled by them', () => {
  const shape = (t) => 3 * Math.sin((2 * Math.PI * t) / 24) - (t % 168 >= 120 ? 3 : 0);
  for (const { cycles, steady } of plus(shape, 0.6, 2048).map((values) => judge(values, 3600))) {
    expect([steady, ...cycles.map(({ period, name }) => [period, name])]).toEqual([
      true,
      [168, 'a week'],
      [24, 'a day'],
    ]);
  }
});

test('finds a group of pictures rather than its stronger harmonics, and a period that is not whole', () => {
  const frames = judge(plus((t) => (t % 12 === 0 ? 9 : t % 3 === 0 ? 5 : 0))[0], 0.04);
  expect(frames.cycles).toEqual([
    { period: 12, share: expect.any(Number), name: expect.stringMatching(/group of pictures/) },
  ]);
  expect(judge(plus((t) => Math.sin((2 * Math.PI * t) / 37.4))[0]).cycles[0].period).toBeCloseTo(37.4, 1);
});

test.for([
  ['series/bank-calls-5min.txt', 169],
  ['files/Terse_Jurassic.dat', 12],
])('%s has its known cycle', ([name, period], { skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const values = Float64Array.from(readFileSync(publicTrace(name), 'utf8').trim().split('\n'), Number);
  expect(judge(values).cycles.map((cycle) => cycle.period)).toContain(period);
});
