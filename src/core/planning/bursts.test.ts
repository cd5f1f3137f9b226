import { expect, test } from 'vitest';
import { decidingBursts } from './bursts.ts';

const CLOCK = { start: Date.UTC(2024, 2, 14) / 1000, zone: 'UTC', resolution: null };
const quantity = { of: 'count', unit: '', slot: 60 };

test('the slots that lose work are found on their own clock, the weightiest first', () => {
  const values = new Float64Array(100).fill(1).fill(20, 10, 12).fill(30, 60, 63);
  const sample = {
    values,
    quantity,
    notes: [],
    clock: CLOCK,
    omitted: [{ before: 50, slots: 60, kind: 'closed' }],
  };
  const [first, second, ...rest] = decidingBursts(sample, { buffer: 5 }, 10);
  expect(first).toMatchObject({ from: 7200, to: 7380, start: '2024-03-14T02:00:00Z', rate: 0.5 });
  expect(first.timesMean).toBeCloseTo(30 / 2.25, 9);
  // At 9.8 a slot, 3 × 20.2 - 5 are lost in one and 2 × 10.2 - 5 in the other.
  expect(first.share).toBeCloseTo(55.6 / 71, 9);
  expect(second).toMatchObject({ from: 600, to: 720 });
  expect(rest).toEqual([]);
  expect(decidingBursts(sample, { buffer: 5 }, 100)).toEqual([]);
});

test('arrivals are queued at their own times, with the buffer that a delay budget gives', () => {
  const burst = Array.from({ length: 20 }, (_, i) => 100.5 + i / 100);
  const times = Float64Array.from([...Array(200).keys(), ...burst]).sort();
  const sample = { values: Float64Array.of(60, 80, 60), times, quantity, notes: [] };
  const bursts = decidingBursts(sample, { delay: 1 }, 600);
  expect(bursts).toMatchObject([{ from: 100.5, start: null, share: 1 }]);
  expect(bursts[0].to).toBeCloseTo(100.69 + 1 / 9.8, 9);
  expect(decidingBursts(sample, { delay: 3 }, 600)).toEqual([]);
});

test('no more than twenty are given', () => {
  const values = Float64Array.from({ length: 1000 }, (_, i) => (i % 10 === 0 ? 10 + i : 0));
  const bursts = decidingBursts({ values, quantity, notes: [] }, { buffer: 0 }, 5);
  expect(bursts.map(({ from }) => from / 60)).toEqual(Array.from({ length: 20 }, (_, i) => 990 - 10 * i));
});
