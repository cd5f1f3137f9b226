import { expect, test } from 'vitest';
import { range } from '../../../test/statistics.ts';
import { describeQuantity } from '../base/quantity.ts';
import { binArrivals } from './binning.ts';
import { runningSum, takeSample } from './sample.ts';

const arrivals = (times, sizes = null) => ({
  kind: 'arrivals',
  times: Float64Array.from(times),
  gaps: null,
  sizes: sizes && Float64Array.from(sizes),
  columns: [],
});
const series = (slot) => ({ kind: 'series', values: Float64Array.of(1, 2, 3, 4, 5), slot });
const PACKETS = arrivals([0, 0.5, 1, 3.25], [10, 20, 40, 80]);

test.each([
  [{ slot: 1 }, [2, 1, 0], 'arrivals per 1 s'],
  [{ of: 'work', slot: 1, unit: 'bytes' }, [30, 40, 0], 'bytes per 1 s'],
  [{ of: 'gaps' }, [0.5, 0.5, 2.25], 'gap (s)'],
  [{ of: 'sizes', unit: 'bytes' }, [10, 20, 40, 80], 'size (bytes)'],
])('takes %j from arrivals, without the partial slot', (choice, values, description) => {
  const sample = takeSample(PACKETS, choice);
  expect([[...sample.values], describeQuantity(sample.quantity)]).toEqual([values, description]);
});

test('sums a series into longer slots, and says what was left', () => {
  const { values, notes } = takeSample(series(0.1), { slot: 0.2 });
  expect([...values]).toEqual([3, 7]);
  expect(notes).toEqual(['Each slot sums 2 values; 1 value at the end did not fill one.']);
});

test('says which slot it chose, and when there is none to fill', () => {
  expect(takeSample(arrivals(range(4001).map((i) => i / 400))).quantity.slot).toBe(0.01);
  expect(takeSample(PACKETS).notes[0]).toMatch(/1 s was chosen/);
  expect(takeSample(arrivals([0, 0])).notes).toEqual([
    'All arrivals have the same time, so it fills no slot.',
  ]);
});

test.each([
  [PACKETS, { slot: 0 }, /above 0, not 0/],
  [PACKETS, { slot: 4 }, /shorter than one slot of 4 s/],
  [PACKETS, { slot: 1e-9 }, /the limit is 50,000,000/],
  [arrivals([0, 1]), { of: 'work' }, /no size column/],
  [series(null), { of: 'gaps' }, /has no gaps/],
  [series(null), { slot: 1e13 }, /from 1e-12 to 1e12 seconds, not 1e13/],
  [series(1), { slot: 1.5 }, /whole multiple/],
  [series(1), { slot: 6 }, /shorter than one slot/],
])('refuses an impossible choice %#', (trace, choice, message) => {
  expect(() => takeSample(trace, choice)).toThrow(message);
});

test('evenly spaced arrivals fill every slot alike, however many gaps are added up', () => {
  const gaps = new Float64Array(500_000).fill(0.01).fill(0, 0, 1);
  expect(new Set(binArrivals(runningSum(gaps), null, 0.01))).toEqual(new Set([1]));
});
