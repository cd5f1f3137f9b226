import { expect, test } from 'vitest';
import { takeSample } from './sample.ts';

const arrivals = {
  kind: 'arrivals',
  times: Float64Array.of(0, 1, 2.5, 2.6, 4, 7, 9),
  gaps: null,
  sizes: Float64Array.of(1, 2, 3, 4, 5, 6, 7),
  columns: [],
};
const series = { kind: 'series', values: Float64Array.of(0, 1, 2, 3, 4, 5), slot: 0.1 };
const values = (trace, choice) => [...takeSample(trace, choice).values];

test('slots start at the window and fill it, even where it ends in silence', () => {
  expect(values(arrivals, { of: 'work', slot: 1, from: 2, to: 7 })).toEqual([7, 0, 5, 0, 0]);
  expect(values(arrivals, { of: 'sizes', from: 4 })).toEqual([5, 6, 7]);
  expect(values(arrivals, { of: 'gaps', from: 3 })).toEqual([3, 2]);
});

test('a series is cut in seconds, or in values when it has no slot', () => {
  expect(values(series, { from: 0.3, to: 0.5 })).toEqual([3, 4]);
  expect(values({ ...series, slot: null }, { from: 4 })).toEqual([4, 5]);
});

test('a window past the end says so, and an impossible one is refused', () => {
  expect(takeSample(arrivals, { slot: 1, to: 60 }).notes[0]).toMatch(/to the trace's end at 9 s/);
  expect(() => takeSample(arrivals, { from: 9 })).toThrow(/the trace ends at 9 s/);
  expect(() => takeSample(arrivals, { from: 5, to: 2 })).toThrow(/end after it starts/);
  expect(() => takeSample(arrivals, { from: 5, to: 6 })).toThrow(/No arrival/);
});
