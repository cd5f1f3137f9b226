import { expect, test } from 'vitest';
import { MOST_STATES } from '../../../core/models/engines/mmpp/schema.ts';
import { arrowOf, ringOf, weigher, WIDTH } from './diagram-layout.ts';
import { afterKey, within } from './selection.ts';

test('states of any number lie inside the picture, with room for an arrow between them', () => {
  for (let states = 2; states <= MOST_STATES; states++) {
    const ring = ringOf(states);
    const { centres, radius, height } = ring;
    centres.forEach(({ x, y }, i) => {
      const next = (i + 1) % states;
      expect(Math.min(x, y, WIDTH - x, height - y)).toBeGreaterThan(radius);
      expect(Math.hypot(x - centres[next].x, y - centres[next].y)).toBeGreaterThan(2 * radius + 18);
      expect(arrowOf(ring, i, next, 4).shaft).not.toContain('NaN');
    });
  }
});

test('weight follows the logarithm of the rate, and near rates look alike', () => {
  expect([0, 1, 10, 100].map(weigher([0, 1, 10, 100]))).toEqual([0, 0, 0.5, 1]);
  expect(weigher([0, 1, 1.1])(1)).toBeGreaterThan(0.95);
});

test('the keys reach every state and arrow, and a removed state is let go', () => {
  const seen = new Set();
  let selected = { from: 0, to: 0 };
  for (let i = 1; i <= 25; i++) {
    seen.add(JSON.stringify(selected));
    selected = afterKey(selected, i % 5 ? 'ArrowDown' : 'ArrowRight', 5);
  }
  expect(seen.size).toBe(25);
  expect(within({ from: 4, to: 1 }, 4)).toEqual({ from: 3, to: 3 });
  expect(within({ from: 1, to: 4 }, 4)).toEqual({ from: 1, to: 1 });
});
