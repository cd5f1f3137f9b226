import { describe, expect, test } from 'vitest';
import { measuredPath } from '../../../../../test/family-cases.ts';
import { expectMean, range } from '../../../../../test/statistics.ts';
import { burstAnalysis } from '../../../measure/burstiness/bursts.ts';
import { fitFamily, modelMoments } from '../../model.ts';
import { SOLE_PRESETS } from './sole-sources.ts';

const quantity = { of: 'count', unit: '', slot: 1 };
const mmbbp = (params) => ({ family: 'mmbbp', quantity, params });
const cells = (busy, quiet, busyStay, quietStay) =>
  mmbbp({
    law: 'fixed',
    states: [busy, quiet].map((chance) => ({ chance, size: 1 })),
    moves: [
      [0, 1 / busyStay],
      [1 / quietStay, 0],
    ],
  });

describe('a two-state source from the bursts', () => {
  test('is the source that made them, though their figures are not its parameters', () => {
    const targets = range(8).map((seed) => measuredPath(cells(0.5, 0.03, 30, 90), 60_000, seed));
    const fits = targets.map(
      (target, seed) => fitFamily('mmbbp', target, { fitter: 'bursts', seed })[0].params,
    );
    expectMean(
      fits.map(({ states }) => states[0].chance),
      0.5,
      'busy',
    );
    expectMean(
      fits.map(({ states }) => states[1].chance),
      0.03,
      'quiet',
    );
    expectMean(
      fits.map(({ moves }) => 1 / moves[0][1]),
      30,
      'busy stay',
    );
    expectMean(
      fits.map(({ moves }) => 1 / moves[1][0]),
      90,
      'quiet stay',
    );
    expect(modelMoments(mmbbp(fits[0])).mean).toBeCloseTo(targets[0].mean, 6);
    expect(burstAnalysis(targets[0], {}).found.figures.Aa.mean).not.toBeCloseTo(0.5, 2);
  });

  test("gives the figures of a three-state source again, by the user's rule", () => {
    const states = [
      [0.01, 60],
      [0.15, 20],
      [0.5, 25],
    ].map(([intensity, stay]) => ({ intensity, stay, onward: 0.5 }));
    const target = measuredPath(
      { family: 'three-state', quantity, params: { places: 1, states } },
      200_000,
      1,
    );
    const cuts = { maig: 12, minimum: 12 };
    const [fit] = fitFamily('mmbbp', target, { fitter: 'bursts', cuts });
    expect(fit.warnings).toEqual([]);
    const [wanted, again] = [target, measuredPath(mmbbp(fit.params), 200_000, 2)].map(
      (data) => burstAnalysis(data, cuts).found,
    );
    for (const name of ['L', 'I', 'Aa', 'As']) {
      const { mean, deviation } = wanted.figures[name];
      // The fit states its own miss. The trial and the second path each add a standard error.
      const allowed = fit.figures.burstError * mean + (4 * deviation) / Math.sqrt(again.couples);
      expect(Math.abs(again.figures[name].mean - mean), name).toBeLessThan(allowed);
    }
  });

  test('is refused for a trace with few bursts', () => {
    const target = measuredPath(cells(1, 0, 100, 100), 1000, 1);
    expect(() => fitFamily('mmbbp', target, { fitter: 'bursts' })).toThrow(
      /whole bursts?, and this fit needs at least 10/,
    );
  });
});

test("the paper's sources have its nominal rates, and alpha is the one that gives its table 6", () => {
  const rates = SOLE_PRESETS.map((preset) => Number(modelMoments(mmbbp(preset.apply())).mean.toFixed(12)));
  expect(rates).toEqual([0.0048, 0.0048, 0.0048, 0.015, 0.015, 0.015]);
  const { states, moves } = SOLE_PRESETS[0].apply();
  expect(states[0].chance).toBeCloseTo(0.01781315704907497, 14);
  expect(states[1].chance).toBeCloseTo(0.0008369021714180785, 14);
  expect(moves).toEqual([
    [0, 1 / 1005],
    [1 / 3300, 0],
  ]);
});
