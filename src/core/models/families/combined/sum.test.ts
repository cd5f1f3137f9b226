import { expect, test } from 'vitest';
import { COUNTS } from '../../../../../test/odd-data.ts';
import { expectClose } from '../../../../../test/reference.ts';
import { withMoments } from '../../../measure/summary.ts';
import { describeModel, fitFamily, modelProblems, simulate } from '../../model.ts';
import { familyOf } from '../../registry.ts';
import { theoryCurves } from '../../theory.ts';

const source = (family, copies, changes = {}) => ({
  family,
  params: { ...familyOf(family).starter(COUNTS, null), ...changes },
  copies,
});
const sumOf = (...sources) => ({ family: 'sum', quantity: COUNTS, params: { sources } });
const traceOf = (model, count) => withMoments({ values: simulate(model, count, 3), quantity: COUNTS });
const messages = (model) => modelProblems(model).map(({ message }) => message);

test('copies of on-off sources have the theory of one model with all of their sources', () => {
  const { params } = sumOf(source('on-off', 3, { sources: 2 }), source('on-off', 1, { sources: 5 }));
  const whole = source('on-off', 1, { sources: 11 }).params;
  const [sum, one] = [familyOf('sum'), familyOf('on-off')];
  const [found, expected] = [sum.theory(params, COUNTS), one.theory(whole, COUNTS)].map((theory) =>
    theoryCurves(theory, COUNTS),
  );
  const grids = {
    acf: [0, 1, 2, 3],
    spectrum: [0.01, 0.1, 0.5],
    peakedness: [2, 30],
    dispersion: [1, 7, 500],
  };
  for (const [id, x] of Object.entries(grids)) expectClose(found[id](x), expected[id](x), 1e-9);
  expectClose(
    sum.structure(params, COUNTS).cumulant(0.01),
    one.structure(whole, COUNTS).cumulant(0.01),
    1e-9,
  );
});

test('the longest memory is that of the sum', () => {
  const hurstOf = (...sources) => familyOf('sum').theory({ sources }, COUNTS).hurst;
  expect(hurstOf(source('fgn', 1, { hurst: 0.7 }), source('fgn', 1, { hurst: 0.9 }), source('mmpp', 1))).toBe(
    0.9,
  );
  expect(hurstOf(source('fgn', 0, { hurst: 0.9 }), source('mmpp', 1))).toBeUndefined();
});

test('a path is the sum of its sources, whatever the copies of the others', () => {
  const [both, first, second] = [
    [2, 3],
    [2, 0],
    [0, 3],
  ].map(([a, b]) => simulate(sumOf(source('tes', a), source('poisson', b)), 600, 5));
  expectClose(
    both,
    first.map((value, t) => value + second[t]),
    1e-12,
  );
});

test.each(['on-off', 'voice'])(
  'the fit finds the copies of Poisson and %s sources, and keeps each source',
  (family) => {
    const mix = (a, b) => sumOf(source('poisson', a, { rate: 7.123456789 }), source(family, b));
    const [fit] = fitFamily('sum', traceOf(mix(9, 3), 20_000), { current: mix(1, 1).params });
    expect(fit.params).toEqual(mix(9, 3).params);
    expect(fit.warnings).toEqual([]);
  },
);

test('a mean that the sources cannot give is explained', () => {
  const fitTo = (rate) =>
    fitFamily('sum', traceOf(sumOf(source('poisson', 1, { rate })), 500), {
      current: sumOf(source('poisson', 1, { rate: 10 })).params,
    });
  expect(() => fitTo(5000)).toThrow('give means from 10 to 640');
  expect(fitTo(14)[0].warnings[0]).toMatch(/give 0\.7\d* times the trace's mean/);
});

test('a sum refuses itself, no copies, too many, and an invalid source', () => {
  expect(messages(sumOf(source('sum', 1)))).toEqual(['Must be a model family other than this one.']);
  for (const copies of [0, 33])
    expect(messages(sumOf(source('poisson', copies), source('tes', copies)))).toEqual([
      'There must be from 1 to 64 copies in all.',
    ]);
  expect(messages(sumOf(source('multiscale', 5, { horizon: 1 << 18 })))[0]).toContain('values at once');
  expect(modelProblems(sumOf(source('tes', 1), source('poisson', 1, { swing: 2 })))[0].path).toEqual([
    'sources',
    1,
    'params',
    'swing',
  ]);
});

test('a profile goes around a sum', () => {
  const inner = { family: 'sum', params: sumOf(source('poisson', 2), source('mmpp', 1)).params };
  const { params } = source('periodic', 1, { inner });
  expect(messages({ family: 'periodic', quantity: COUNTS, params })).toEqual([]);
  expect(familyOf('periodic').mean(params, COUNTS)).toBe(familyOf('sum').mean(inner.params, COUNTS));
});

test('a source that goes negative says so inside a sum', () => {
  const video = source('video', 1, { mean: 1 });
  const { notes } = describeModel(
    sumOf(source('poisson', 1), source('fgn', 2, { mean: 7, deviation: 7 }), video),
  );
  expect(notes).toEqual([
    expect.stringMatching(/^2\. Fractional Gaussian noise: 16% of the values go negative/),
    expect.stringMatching(/^3\. Video with scene changes: In a simulated path, .* go negative/),
  ]);
});
