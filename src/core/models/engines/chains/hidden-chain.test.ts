import { expect, test } from 'vitest';
import { range } from '../../../../../test/statistics.ts';
import { guessStates, HiddenChain } from './hidden-chain.ts';
import { gammaEmission } from './laws.ts';

test('EM has converged when its likelihood settles, and not when that is no number', () => {
  const values = Float64Array.from(range(200), (t) => (t % 40 < 20 ? 1 : 50) + (t % 3));
  const settles = (emission) =>
    new HiddenChain(values, 2, { emission }, guessStates(values, 2, 1)).run(50).converged;
  expect(settles((stats) => gammaEmission(stats))).toBe(true);
  expect(settles((stats) => gammaEmission(stats, NaN))).toBe(false);
});
