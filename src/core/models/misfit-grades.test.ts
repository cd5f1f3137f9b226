import { describe, expect, test } from 'vitest';
import { CURVE_IDS } from '../measure/measures.ts';
import { summarise, withMoments } from '../measure/summary.ts';
import { grade } from '../ranking/check-fit.ts';
import { gridsOf, modelCurves } from './curves.ts';
import { capacityMisfit, gradeMisfits, worsened, worstQuality } from './misfit-grades.ts';
import { simulate } from './model.ts';
import { caveatOn, verdictOn } from './quality.ts';
import { familyOf } from './registry.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const MMPP = familyOf('mmpp').starter(quantity, null);
const mmpp = (rates, rate) => ({
  family: 'mmpp',
  quantity,
  params: {
    ...MMPP,
    rates,
    switching: [
      [0, rate],
      [rate, 0],
    ],
  },
});
const BURSTY = mmpp([30, 10], 0.2);

const summaryOf = (model, count) => summarise(withMoments({ values: simulate(model, count, 7), quantity }));
const curvesOf = (model, summary, lags = 50) =>
  modelCurves({ model, seed: 1, lags, pathLength: 10, grids: gridsOf(summary), draft: false });
const gradesOf = (summary, curves) =>
  Object.fromEntries(gradeMisfits(summary, curves, CURVE_IDS).map(({ id, quality }) => [id, quality]));

const summary = summaryOf(BURSTY, 20_000);
/** Curves that are the trace's own. */
const perfect = { mean: summary.mean, variance: summary.variance, curves: summary.curves };
const withCurve = (id, change) => ({
  ...perfect,
  curves: { ...perfect.curves, [id]: { ...summary.curves[id], y: summary.curves[id].y.map(change) } },
});

test.each([500, 20_000])('the model that made a trace of %i values is good in every measure', (count) => {
  const own = summaryOf(BURSTY, count);
  expect(Object.values(gradesOf(own, curvesOf(BURSTY, own)))).toEqual(Array(7).fill('good'));
});

test('a model with no bursts has only the mean right, however many lags are on show', () => {
  for (const lags of [50, 2000])
    expect(gradesOf(summary, curvesOf(mmpp([20, 20], 0.2), summary, lags))).toMatchObject({
      mean: 'good',
      variance: 'poor',
      histogram: 'poor',
      acf: 'poor',
      peakedness: 'poor',
    });
});

describe('agrees with the check of a fit', () => {
  const correlation = { lag: 1, path: 0, trace: 0, noise: 0 };
  const checked = (off) =>
    grade({ mean: 1, variance: 1, capacity: 1, scatter: 0, correlation, ...off }).quality;
  test.each(
    [1, 1.09, 1.11, 1.19, 1.21, 1.26, 1.32, 1.34, 1.49, 1.51, 1.99, 2.01].flatMap((each) => [each, 1 / each]),
  )('at a factor of %f', (ratio) => {
    const grades = gradesOf(summary, {
      ...perfect,
      mean: ratio * summary.mean,
      variance: ratio * summary.variance,
    });
    expect([grades.mean, grades.variance, capacityMisfit(ratio, 1).quality]).toEqual([
      checked({ mean: ratio }),
      checked({ variance: ratio }),
      checked({ capacity: ratio }),
    ]);
  });

  test.each([0.05, 0.2, 0.4])('at a correlation that is off by %f at one lag', (gap) => {
    const curves = withCurve('acf', (y, lag) => (lag === 4 ? y - gap : y));
    expect(gradeMisfits(summary, curves, ['acf']).at(-1)).toMatchObject({
      quality: checked({ correlation: { ...correlation, trace: gap } }),
      widest: { lag: 4, gap: expect.closeTo(gap, 9) },
    });
  });
});

/** So long that nothing is put down to chance. */
const endless = { ...summary, count: 1e12 };

test.each([
  [1.2, 'good'],
  [1.8, 'fair'],
  [0.4, 'poor'],
])('a curve of variances that is %f times the trace’s is %s', (factor, quality) => {
  for (const id of ['peakedness', 'dispersion', 'spectrum'])
    expect(
      gradesOf(
        endless,
        withCurve(id, (y) => factor * y),
      )[id],
      id,
    ).toBe(quality);
});

test('a need of zero is poor, and a mean near zero is judged in standard deviations', () => {
  expect(capacityMisfit(0, 5).quality).toBe('poor');
  const centred = { ...summary, mean: 1e-6, min: -20, variance: 100 };
  const meanGrade = (mean) => gradesOf(centred, { ...perfect, mean }).mean;
  expect([-0.5, 2, -5].map(meanGrade)).toEqual(['good', 'fair', 'poor']);
});

test('a model has worsened if its worst grade fell, or else if more grades fell than rose', () => {
  const graded = (...qualities) => qualities.map((quality, i) => ({ id: CURVE_IDS[i], quality }));
  const fallen = (before, after) => worsened(graded(...before), graded(...after)).map(({ id }) => id);
  expect(fallen(['fair', 'fair', 'fair'], ['good', 'poor', 'good'])).toEqual(['acf']);
  expect(fallen(['good', 'poor'], ['fair', 'poor'])).toEqual(['histogram']);
  expect(fallen(['good', 'poor'], ['fair', 'fair'])).toEqual([]);
  expect(fallen(['good', 'fair'], ['fair', 'good'])).toEqual([]);
  expect(worstQuality([{ quality: 'fair' }, {}, { quality: 'good' }])).toBe('fair');
});

test('a model without a good fit says why', () => {
  const models = [
    {},
    { unfitted: 'starter' },
    { unfitted: 'edited' },
    { fit: { quality: 'poor' } },
    { fit: { quality: 'good' } },
  ];
  expect(models.map((model) => caveatOn(model, true))).toEqual([
    'not fitted',
    'not fitted',
    'shaped by hand',
    'poor fit',
    undefined,
  ]);
  expect([caveatOn({}, false), verdictOn({})]).toEqual([undefined, []]);
  expect(verdictOn({ unfitted: 'edited' })[0]).toMatch(/shaped by hand/);
  expect(verdictOn({ unfitted: 'starter' })[0]).toMatch(/has not been fitted/);
});
