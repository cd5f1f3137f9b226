import { expect, test } from 'vitest';
import { randomStream } from '../numeric/random.ts';
import { blocksOver, buildPyramid } from './pyramid.ts';

const random = randomStream(1, 'pyramid');
const isHole = (i) => (i >= 3000 && i < 4100) || i % 97 === 0;
const values = Float64Array.from({ length: 10_007 }, (_, i) =>
  isHole(i) ? NaN : Math.floor(200 * random()) - 50,
);
const closed = Uint8Array.from(values, (_, i) => Number(i >= 3000 && i < 3600));
const pyramid = buildPyramid(values, closed);

test.each([
  [0, 10_007, 1],
  [0, 10_007, 30],
  [0, 10_007, 5000],
  [2900.5, 4321.2, 8],
  [2900, 4321, 100],
  [-500, 40, 100],
  [9990, Infinity, 4],
])('the blocks from %d to %d, about %d of them, are what the values say', (from, to, most) => {
  const { first, size, low, high, sum, known, closed: shut } = blocksOver(pyramid, from, to, most);
  expect(first).toBeLessThanOrEqual(Math.max(0, from));
  expect(first + size * sum.length).toBeGreaterThanOrEqual(Math.min(values.length, to));
  expect(sum.length).toBeLessThanOrEqual(most + 1);
  if (size > 1) expect(sum.length).toBeGreaterThanOrEqual(most / 2);
  sum.forEach((_, block) => {
    const ends = [first + block * size, first + (block + 1) * size];
    const own = [...values.slice(...ends)].filter((value) => !Number.isNaN(value));
    expect([low[block], high[block], sum[block], known[block], shut[block]]).toEqual([
      own.length > 0 ? Math.min(...own) : NaN,
      own.length > 0 ? Math.max(...own) : NaN,
      own.reduce((total, value) => total + value, 0),
      own.length,
      closed.slice(...ends).filter(Boolean).length,
    ]);
  });
});

test('one peak among a million values shows at every scale', () => {
  const flat = buildPyramid(new Float64Array(1e6).fill(9, 777_777, 777_778));
  for (const most of [1, 10, 1000, 100_000]) expect(Math.max(...blocksOver(flat, 0, 1e6, most).high)).toBe(9);
});

test('a stretch beyond the values has no blocks', () => {
  expect(blocksOver(pyramid, 20_000, 30_000, 10).sum).toHaveLength(0);
  expect(blocksOver(buildPyramid(new Float64Array(0)), 0, 1, 10).sum).toHaveLength(0);
});
