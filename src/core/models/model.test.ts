import { describe, expect, test } from 'vitest';
import { COUNTS, GAPS, VALUES } from '../../../test/odd-data.ts';
import { range } from '../../../test/statistics.ts';
import { summarise, withMoments } from '../measure/summary.ts';
import { gridsOf, misfits, modelCurves } from './curves.ts';
import { comparableTo, fitFamily, simulate, withParameter } from './model.ts';
import { familyOf } from './registry.ts';

const starter = (family, quantity) => ({
  family,
  quantity,
  params: familyOf(family).starter(quantity, null),
});
const summaryOf = (model) =>
  summarise(withMoments({ values: simulate(model, 5000, 3), quantity: model.quantity }));
const curvesOf = (model, grids = {}) =>
  modelCurves({ model, seed: 3, lags: 10, pathLength: 20, grids, draft: true });

test('a model is compared only with a quantity that it describes', () => {
  const bytes = { of: 'work', unit: 'bytes', slot: 1 };
  const tes = starter('tes', bytes);
  expect(comparableTo(tes, VALUES)).toBe(tes);
  for (const other of [COUNTS, GAPS, { ...bytes, slot: 2 }, { ...bytes, unit: 'bits' }])
    expect(comparableTo(tes, other)).toBeNull();
  expect(comparableTo(starter('mmpp', COUNTS), GAPS).quantity).toEqual(GAPS);
  expect(comparableTo(starter('mmpp', bytes), { ...bytes, slot: 2 }).quantity.slot).toBe(2);
  expect(comparableTo(starter('mmpp', COUNTS), bytes)).toBeNull();
  expect(comparableTo(starter('mmpp', VALUES), GAPS)).toBeNull();
});

test('withParameter leaves the original alone', () => {
  const params = { rows: [[1, 2]], other: 3 };
  expect(withParameter(params, ['rows', 0, 1], 9)).toEqual({ rows: [[1, 9]], other: 3 });
  expect(params.rows).toEqual([[1, 2]]);
});

test('a wrong fit request names the choice', () => {
  const data = withMoments({ values: Float64Array.from(range(30)), quantity: COUNTS });
  expect(() => fitFamily('nope', data)).toThrow(/no model family "nope". Choose from tes, .*mmpp/);
  expect(() => fitFamily('tes', data, { lags: 0 })).toThrow(/from 1 to 2000, not 0/);
  expect(() => fitFamily('tes', data, { fitter: 'nope' })).toThrow(
    /no fitter "nope". Choose from autocorrelation/,
  );
});

describe('modelCurves', () => {
  test("says where each curve comes from, and gives the seed's path", () => {
    const model = starter('mmpp', COUNTS);
    const { curves, path } = curvesOf(model);
    expect([curves.histogram.source, curves.acf.source]).toEqual(['simulation', 'theory']);
    expect(path).toEqual([...simulate(model, 20, 3)]);
  });

  test('gives a model with negative values no peakedness, even beside a trace that has one', () => {
    const model = starter('tes', VALUES);
    const signed = withParameter(model, ['params', 'marginal', 'cells'], [[-2, 1, 1]]);
    const { peakedness, dispersion } = curvesOf(signed, gridsOf(summaryOf(model))).curves;
    for (const curve of [peakedness, dispersion])
      expect(curve).toEqual({ reason: 'the series has negative values' });
  });

  test('every misfit is less for the model that made the trace', () => {
    const model = starter('mmpp', COUNTS);
    const summary = summaryOf(model);
    const other = withParameter(model, ['params', 'rates'], [21, 19]);
    const [near, far] = [model, other].map((each) => misfits(summary, curvesOf(each, gridsOf(summary))));
    for (const id of Object.keys(near)) expect(near[id], id).toBeLessThan(far[id]);
  });
});
