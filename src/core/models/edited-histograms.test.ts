import { expect, test } from 'vitest';
import { COUNTS, GAPS } from '../../../test/odd-data.ts';
import { readModelFile, writeModelFile } from '../document/model-file.ts';
import { moments } from '../measure/moments.ts';
import { changeMarginals, editInWords, marginalsOf } from './edited-histograms.ts';
import { originalOf, withStretch } from './engines/marginal/edit-marginal.ts';
import { withCycle } from './families/combined/periodic.ts';
import { modelMoments, modelProblems, simulate } from './model.ts';
import { familyOf } from './registry.ts';

const uniform = (left, right, weight = 1) => ({ resolution: 4, whole: true, cells: [[left, right, weight]] });
const starter = (family, changes, quantity = COUNTS) => ({
  name: family,
  family,
  quantity,
  params: { ...familyOf(family).starter(quantity, null), ...changes },
});
const marginal = uniform(1, 10);
const halves = [uniform(1, 5), uniform(6, 10)];
const tes = starter('tes', { marginal, steps: [{ left: -0.5, right: 0.5, weight: 1 }] });
const inner = { family: 'tes', params: tes.params };
const evenMoves = [
  [0, 0.5],
  [0.5, 0],
];

/** Each draws evenly from 1 to 10, and forgets at once. */
const MODELS = {
  TES: tes,
  'TES with a cycle': starter('tes', {
    ...tes.params,
    cycle: { period: 2, phases: [0, 1], marginals: halves },
  }),
  multiscale: starter('multiscale', { marginal }),
  'shaped Gaussian': starter('shaped-gaussian', { marginal, terms: [{ weight: 1, time: 0 }] }),
  'hidden Markov': starter('hmm', { states: halves, moves: evenMoves }),
  'a profile': starter('periodic', withCycle(inner, true)),
  'a sum': starter('sum', { sources: [{ ...inner, copies: 1 }] }),
  'gaps as measured': starter('renewal', { law: 'empirical', mean: 5.5, marginal }, GAPS),
};

test.each(Object.entries(MODELS))('the peaks of %s are raised, stored and taken back', (_, model) => {
  const params = changeMarginals(model, (each) => withStretch(each, { above: 8, factor: 3.5 }));
  const edited = readModelFile(writeModelFile({ ...model, params }));
  expect(modelProblems(edited)).toEqual([]);
  expect(editInWords(edited)).toBe('mean +9.1%, peak +50%');

  // A fifth of the values lay at 9 and 10, and now lie from 9 to 15: 5.5 + 0.2 × (12 - 9.5) = 6.
  expect(modelMoments(edited).mean).toBeCloseTo(6, 9);
  const path = moments(simulate(edited, 12_288, 1));
  expect(Math.abs(path.mean - 6)).toBeLessThan(4 * Math.sqrt(path.variance / path.count));
  if (model.family !== 'periodic') expect(path.max).toBeCloseTo(15, 9);

  expect(changeMarginals(edited, originalOf)).toEqual(model.params);
  expect(editInWords(model)).toBeNull();
});

test('only histograms that values are drawn from count', () => {
  expect(marginalsOf(MODELS['TES with a cycle'])).toEqual(halves);
  for (const family of ['poisson', 'sum', 'renewal']) expect(marginalsOf(starter(family))).toEqual([]);
});
