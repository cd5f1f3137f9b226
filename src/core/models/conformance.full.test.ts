/** Every family against its own theory, its own fit and odd input: the slow half of conformance.test.ts. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { casesOf, measuredPath, withAddresses } from '../../../test/family-cases.ts';
import { anyQuantity, oddTarget, runs, skipIfRefused } from '../../../test/odd-data.ts';
import { average, expectMean, range, total } from '../../../test/statistics.ts';
import { CURVE_IDS, MEASURES } from '../measure/measures.ts';
import { isCurve, summarise, withMoments } from '../measure/summary.ts';
import { gridsOf, modelCurves } from './curves.ts';
import { fitFamily, modelProblems, simulate } from './model.ts';
import { FAMILIES } from './registry.ts';
import { knownFrom, theoryCurves } from './theory.ts';

const REPLICATIONS = 32;
const LENGTH = 8192;
/** An estimator's bias grows with its scale, so the grids are those of a trace far shorter than the paths. */
const GRID_LENGTH = 600;
const FITS = 8;

describe.each(FAMILIES)('$id', (family) => {
  const { cases, extremes } = casesOf(family);
  const modelOf = (quantity, params) => ({ family: family.id, quantity, params });
  const suitedTarget = oddTarget.filter(({ quantity }) => family.unsuited(quantity) === null);

  describe.each(cases.filter(({ quick, wanders, recovers }) => recovers || !(quick || wanders)))(
    '$name',
    ({ quantity, params, recovers, quick, long, wanders, fitter, states, fitLength = 40_000 }) => {
      const model = modelOf(quantity, params);
      const theory = family.theory?.(params, quantity);

      const statedMean = family.mean?.(params, quantity);
      if (!theory && statedMean && !quick && !wanders)
        test('has the mean that it states', () =>
          expectMean(
            range(REPLICATIONS).map((seed) => measuredPath(model, LENGTH / 8, seed).mean),
            statedMean,
            'mean',
          ));

      // With long memory a path's own mean biases the usual estimators, so products are taken about the true one.
      if (theory && long && !quick)
        test('simulation agrees with theory about the true mean', () => {
          const paths = range(8 * REPLICATIONS).map((seed) =>
            simulate(model, 256, seed).map((value) => value - theory.mean),
          );
          const covariance = theory.autocovariance(100);
          expectMean(paths.map(average), 0, 'mean');
          for (const lag of [0, 1, 2, 7, 30, 100])
            expectMean(
              paths.map((path) => average(path.subarray(lag).map((value, t) => value * path[t]))),
              covariance[lag],
              `covariance at ${lag}`,
            );
          expectMean(
            paths.map((path) => total(path) ** 2),
            knownFrom(theory, quantity).blockVariance(256),
            'the variance of a sum',
          );
        });

      if (theory && !long && !quick)
        test('simulation agrees with theory', () => {
          const paths = range(REPLICATIONS).map((seed) => measuredPath(model, LENGTH, seed));
          for (const moment of ['mean', 'variance'])
            expectMean(
              paths.map((path) => path[moment]),
              theory[moment],
              moment,
            );
          const exact = theoryCurves(theory, quantity);
          const pilot = measuredPath(model, GRID_LENGTH, REPLICATIONS);
          for (const id of CURVE_IDS.filter((each) => !MEASURES[each].whyUnavailable(pilot))) {
            const x = id === 'acf' ? range(21) : MEASURES[id].grid(pilot);
            const expected = exact[id](x);
            if (!expected) continue;
            const estimates = paths.map((path) => MEASURES[id].estimate(path, x));
            expected.forEach((y, i) =>
              expectMean(
                estimates.map((each) => each[i]),
                y,
                `${id} at ${x[i]}`,
              ),
            );
          }
        });

      if (!quick && !wanders)
        test('starts in its stationary state', () => {
          // Far apart, and an odd distance, since some families alternate.
          const later = 41;
          const paths = range(family.horizon ? 300 : 2000).map((seed) => simulate(model, later + 2, seed));
          const statistics = {
            mean: (path, t) => path[t],
            square: (path, t) => path[t] ** 2,
            product: (path, t) => path[t] * path[t + 1],
          };
          for (const [name, at] of Object.entries(statistics)) {
            expectMean(
              paths.map((path) => at(path, 0) - at(path, later)),
              0,
              `change in the ${name}`,
            );
          }
        });

      if (recovers)
        test('is recovered by a fit', () => {
          const found = range(FITS).map((seed) =>
            recovers(
              fitFamily(family.id, measuredPath(model, fitLength, seed), { lags: 12, fitter, states })[0]
                .params,
            ),
          );
          for (const [name, truth] of Object.entries(recovers(params))) {
            const estimates = found.map((each) => each[name]);
            expectMean(estimates, truth, name);
            // A wild fitter would pass on its own scatter, so each fit must also have the right size.
            for (const each of estimates)
              expect(Math.abs(each - truth), name).toBeLessThan(Math.max(Math.abs(truth) / 2, 0.02));
          }
        });
    },
  );

  test('gives finite curves or a reason for any valid parameters', () => {
    const models = fc
      .tuple(anyQuantity, extremes)
      .map(([quantity, params]) => modelOf(quantity, params))
      .filter((model) => modelProblems(model).length === 0);
    const traceGrids = (quantity) =>
      gridsOf(summarise(withMoments({ values: Float64Array.from(range(400), (i) => i % 7), quantity })));
    const property = fc.property(models, fc.boolean(), (model, besideTrace) => {
      const grids = besideTrace ? traceGrids(model.quantity) : {};
      const { mean, variance, path, curves } = modelCurves({
        model,
        seed: 1,
        lags: 20,
        pathLength: 50,
        grids,
        draft: true,
      });
      expect([mean, variance, ...path].every(Number.isFinite)).toBe(true);
      expect(variance).toBeGreaterThanOrEqual(0);
      for (const [id, curve] of Object.entries(curves)) {
        if (!isCurve(curve)) expect(curve.reason).toMatch(/\w/);
        else expect(curve.y.length > 0 && [...curve.x, ...curve.y].every(Number.isFinite), id).toBe(true);
      }
      if (isCurve(curves.acf)) expect(Math.max(...curves.acf.y.map(Math.abs))).toBeLessThan(1 + 1e-6);
    });
    fc.assert(property, runs(50));
  });

  test('starts from a valid model beside any trace', () => {
    const property = fc.property(suitedTarget, (target) => {
      expect(modelProblems(modelOf(target.quantity, family.starter(target.quantity, target)))).toEqual([]);
    });
    fc.assert(property, runs(150));
  });

  test.each(family.fitters)('$id gives a valid model or a message for odd data', ({ id: fitter }) => {
    const property = fc.property(suitedTarget, fc.constantFrom(1, 2, 25), (target, lags) => {
      for (const fit of skipIfRefused(() =>
        fitFamily(family.id, withAddresses(target, 2), { fitter, lags }),
      )) {
        expect(modelProblems(modelOf(target.quantity, fit.params))).toEqual([]);
        expect(Object.values(fit.figures).every(Number.isFinite)).toBe(true);
      }
    });
    fc.assert(property, runs(15));
  });
});
