import { randomPoisson } from 'd3-random';
import { expect, test } from 'vitest';
import { moments } from '../../core/measure/moments.ts';
import { slotPeakedness } from '../../core/measure/peakedness.ts';
import { randomStream } from '../../core/numeric/random.ts';
import { poissonOn } from './poisson.ts';

const bytes = { of: 'work', unit: 'bytes', slot: 1 };

test('for bytes, the reference is the peakedness that Poisson packets of one size are measured to have', () => {
  const draw = randomPoisson.source(randomStream(1, 'packets'))(5);
  const values = Float64Array.from({ length: 50_000 }, () => 500 * draw());
  const summary = { ...moments(values), curves: { peakedness: { x: [1, 2, 10], y: [] } } };
  const { x, y } = poissonOn('peakedness', bytes, summary).curve;
  x.forEach((slots, i) => {
    const standardError = Math.sqrt((2 * slots) / values.length);
    const measured = slotPeakedness(values, summary.mean, 1 / slots);
    expect(Math.abs(measured / y[i] - 1)).toBeLessThan(4 * standardError);
  });
});

test('Poisson is named only where it means something', () => {
  const sizes = { of: 'sizes', unit: 'bytes', slot: null };
  expect(poissonOn('dispersion', { ...bytes, of: 'count' }, null)).toEqual({ label: 'Poisson', level: 1 });
  expect(poissonOn('acf', sizes, null)).toEqual({ label: 'independent', level: 0 });
  expect([poissonOn('dispersion', sizes, null), poissonOn('peakedness', bytes, null)]).toEqual([null, null]);
});
