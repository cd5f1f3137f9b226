import { expect, test } from 'vitest';
import { withStretch } from '../../../core/models/engines/marginal/edit-marginal.ts';
import { sharesIn } from '../../../core/models/engines/marginal/pooled.ts';
import { sum } from '../../../core/numeric/matrix.ts';
import { frameOf, heightOf, shareAt } from './frame.ts';

test.each([
  [true, 0, 1],
  [true, 152, 119_632],
  [true, -40, -3],
  [false, 0.7, 0.9],
  [false, 1e-9, 3e-6],
  [false, 1e12, 1e12 + 0.01],
])(
  'the bars hold every value (whole: %s, from %d to %d), however far the tail goes',
  (whole, left, right) => {
    const original = { resolution: 4, whole, cells: [[left, right, 1]] };
    for (const factor of [1, 1.5, 100]) {
      const marginals = [withStretch(original, { above: left, factor })];
      const { edges } = frameOf(marginals, false);
      expect(sum(sharesIn(marginals, edges))).toBeCloseTo(1, 12);
      expect(edges.length).toBeLessThan(50);
    }
  },
);

test.each([false, true])('a height gives its share back, and the foot gives none (log: %s)', (log) => {
  const frame = frameOf([{ resolution: 4, whole: true, cells: [[1, 6, 1]] }], log);
  expect(shareAt(frame, heightOf(frame, 0.15))).toBeCloseTo(0.15, 12);
  expect([heightOf(frame, 0), shareAt(frame, -0.1)]).toEqual([0, 0]);
});
