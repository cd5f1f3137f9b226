import { describe, expect, test } from 'vitest';
import { withMoments } from '../measure/summary.ts';
import { fitted } from '../models/define-family.ts';
import { fitFamily, simulate } from '../models/model.ts';
import { checkCandidates, checkFit, grade } from './check-fit.ts';
import { typicalPath } from './typical-path.ts';

const quantity = { of: 'values', unit: '', slot: null };
const ar = (change = {}) => ({
  mean: 100,
  deviation: 10,
  negatives: 'zero',
  ar: [0.8],
  ma: [],
  differences: 0,
  ...change,
});
const modelOf = (family, params) => ({ family, quantity, params });
const target = withMoments({ values: simulate(modelOf('arma', ar()), 4000, 1), quantity });
const checked = (params, family = 'arma') => checkFit(family, fitted(params, 'Given'), target);

describe('the grade', () => {
  const correlation = { lag: 4, path: 0.5, trace: 0.5, noise: 0.01 };
  const alike = { mean: 1, variance: 1, correlation, capacity: 1, scatter: 0 };

  test.each([
    [{}, 'good', "about the trace's mean, variance, correlation and required capacity"],
    [{ capacity: null }, 'good', "about the trace's mean, variance and correlation"],
    [{ mean: 0.85 }, 'fair', "0.85 times the trace's mean"],
    [{ variance: 1.9 }, 'fair', "1.9 times the trace's variance"],
    [{ variance: 0.45 }, 'poor', "0.45 times the trace's variance"],
    [{ capacity: 1.3 }, 'fair', "needs up to 1.3 times the trace's capacity at some buffers"],
    [{ capacity: 0.6 }, 'poor', "needs as little as 0.6 times the trace's capacity at some buffers"],
    [{ correlation: { ...correlation, path: 0.3 } }, 'fair', '0.3 at lag 4 where the trace has 0.5'],
    [{ correlation: { ...correlation, path: 0.1 } }, 'poor', '0.1 at lag 4 where the trace has 0.5'],
    [{ shortenedTo: 200 }, 'good', 'stretches of 200 values'],
  ])('of %j is %s', (change, quality, words) => {
    expect(grade({ ...alike, ...change })).toMatchObject({
      quality,
      finding: expect.stringContaining(words),
    });
  });
});

test('the model that made the trace is good, and needs no other family', () => {
  const [fit] = checkCandidates('arma', [fitted(ar(), 'Given')], target);
  expect(fit.check.quality).toBe('good');
  expect(fit.better).toBeUndefined();
  expect(fit.params).toEqual(ar());
});

test("a typical path has the figures that the model's formulas give", () => {
  const { mean, variance, correlation } = typicalPath(modelOf('arma', ar({ deviation: 20, ar: [] })), target);
  // Four standard errors of one path of 4,000 independent values.
  expect(Math.abs(mean * target.mean - 100)).toBeLessThan((4 * 20) / Math.sqrt(4000));
  expect(Math.abs((variance * target.variance) / 400 - 1)).toBeLessThan(4 * Math.sqrt(2 / 4000));
  expect(correlation.lag).toBe(1);
  expect(Math.abs(correlation.path)).toBeLessThan(4 / Math.sqrt(4000));
});

test('a poor fit names another family, which is better when it is fitted', () => {
  const independent = withMoments({ values: simulate(modelOf('arma', ar({ ar: [] })), 4000, 2), quantity });
  const [fit] = checkCandidates('multiscale', fitFamily('multiscale', independent), target);
  expect(fit.check.quality).toBe('poor');
  expect(fit.better).toBe('shaped-gaussian');
  expect(checked(fitFamily(fit.better, target)[0].params, fit.better).check.quality).toBe('good');
});

test("values are scaled to the trace's mean, and the fit says so", () => {
  const { params, warnings, check } = checked(ar({ mean: 50, deviation: 5 }));
  expect(params.mean / target.mean).toBeCloseTo(1, 2);
  expect(params.deviation / params.mean).toBeCloseTo(0.1, 6);
  expect(warnings.join()).toMatch(/scaled by (2|1\.9)/);
  expect(check.quality).toBe('good');
});

test('a family that cannot be scaled to the mean is refused', () => {
  const half = { chance: 0.5, law: 'fixed', size: 100 };
  expect(() => checked(half, 'bernoulli')).toThrow(
    /cannot carry this trace's load.* 0\.(5|49)\d* times its mean/,
  );
});
