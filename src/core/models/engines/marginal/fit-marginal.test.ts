import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oddTarget, runs } from '../../../../../test/odd-data.ts';
import { expectClose } from '../../../../../test/reference.ts';
import { range, total } from '../../../../../test/statistics.ts';
import { moments } from '../../../measure/moments.ts';
import { fitMarginal } from './fit-marginal.ts';
import { marginalMoments, marginalSchema, probabilityBelow, quantileFunction } from './marginal.ts';

test('any data give a valid marginal that spans them, and counts stay whole', () => {
  const property = fc.property(oddTarget, fc.constantFrom(4, 5, 16, 64, 256), (target, resolution) => {
    const marginal = fitMarginal(target, resolution);
    expect(marginalSchema.safeParse(marginal).error).toBeUndefined();
    expect(total(marginal.cells.map(([, , weight]) => weight))).toBe(target.count);
    const drawn = range(101).map((i) => quantileFunction(marginal)(i / 100));
    expect([marginal.cells[0][0], marginal.cells.at(-1)[1]]).toEqual([target.min, target.max]);
    expect(drawn.every(target.whole ? Number.isInteger : Number.isFinite)).toBe(true);
  });
  fc.assert(property, runs(200));
});

test('a repeated value becomes an atom at exactly that value', () => {
  const atom = 0.6999999;
  const values = Float64Array.from([
    ...range(500).map((i) => (atom - 1e-9) * ((i + 1) / 500)),
    ...range(500).fill(atom),
    1,
  ]);
  expect(fitMarginal({ values, whole: false }, 16).cells).toContainEqual([atom, atom, 500]);
});

test('a heavy tail keeps its mean and variance', () => {
  const values = Float64Array.from(range(20_000), (i) => ((i + 0.5) / 20_000) ** -0.4);
  const { mean, variance } = moments(values);
  const found = marginalMoments(fitMarginal({ values, whole: false }, 64));
  expectClose(found.mean, mean, 0.005);
  expectClose(found.variance, variance, 0.02);
});

test('the distribution function inverts the quantiles', () => {
  const cells = [
    [0, 1, 5],
    [2, 3, 3],
    [4, 10, 2],
  ];
  for (const u of [0.1, 0.55, 0.99]) {
    expectClose(
      probabilityBelow({ cells, whole: false }, quantileFunction({ cells, whole: false })(u)),
      u,
      1e-14,
    );
    const value = quantileFunction({ cells, whole: true })(u);
    expect(probabilityBelow({ cells, whole: true }, value)).toBeLessThanOrEqual(u);
    expect(probabilityBelow({ cells, whole: true }, value + 0.5)).toBeGreaterThan(u);
  }
});
