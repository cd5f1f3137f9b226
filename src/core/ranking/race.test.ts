import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { rounds } from './race.ts';
import { EMPTY_RANKING, withOutcome } from './search.ts';

/** Races families given as [rough score, full score, parameters]. Those with no such score fail. */
function race(families) {
  let ranking = EMPTY_RANKING;
  const later = [];
  for (const { steps } of rounds(COUNTS, () => ranking))
    for (const { fit, rough, refine, holdout } of steps) {
      if (!rough)
        later.push(fit ? `fit ${fit}` : refine ? `tune ${refine.family}` : `test ${holdout.family}`);
      if (!fit) continue;
      const [first, full, parameters] = families[fit] ?? [];
      const score = rough ? first : full;
      const outcome = score
        ? { entry: { family: fit, score, parameters, rough } }
        : { failure: { family: fit } };
      ranking = withOutcome(ranking, outcome);
    }
  return { later, order: ranking.entries.map(({ family, rough }) => (rough ? `(${family})` : family)) };
}

test('the hopeless stay listed as rough, and the best simple model is fitted in full however far behind', () => {
  expect(
    race({ multiscale: [2, 2, 500], tes: [9, 8, 200], bernoulli: [30, 28, 2], poisson: [60, 60, 1] }),
  ).toEqual({
    later: ['fit multiscale', 'fit bernoulli', 'tune multiscale', 'test multiscale'],
    order: ['multiscale', '(tes)', 'bernoulli', '(poisson)'],
  });
});

test('a family comes back when those ahead of it fail, or turn out worse than they looked', () => {
  const { later, order } = race({
    multiscale: [2, null, 500],
    tes: [9, 8, 200],
    bernoulli: [30, 99, 2],
    poisson: [60, 60, 1],
  });
  expect(order).toEqual(['tes', 'poisson', 'bernoulli']);
  expect(later.slice(-2)).toEqual(['tune tes', 'test tes']);
});

test('the race ends when every family fails', () => {
  expect(race({})).toEqual({ later: [], order: [] });
});
