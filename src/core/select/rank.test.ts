import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { withMoments } from '../measure/summary.ts';
import { FAMILIES, familyOf } from '../models/families.ts';
import { simulate } from '../models/model.ts';
import { rankFamilies } from './rank.ts';

const bursty = simulate(
  { family: 'mmpp', quantity: COUNTS, params: familyOf('mmpp').starter(COUNTS, null) },
  5000,
  1,
);

test('ranks every family, best first, with rising progress', () => {
  const told = [];
  const { ranked, failed } = rankFamilies(
    withMoments({ values: bursty, quantity: COUNTS }),
    { lags: 10 },
    (fraction) => told.push(fraction),
  );
  const ascending = (list) => list.toSorted((a, b) => a - b);
  const scores = ranked.map(({ score }) => score);
  expect([ranked.length, failed]).toEqual([FAMILIES.length, []]);
  expect(scores.filter(Number.isFinite)).toEqual(ascending(scores));
  expect(told.filter((fraction) => fraction >= 0 && fraction <= 1)).toEqual(ascending(told));
});

test('lists a family that cannot fit, with its reason', () => {
  const { ranked, failed } = rankFamilies(
    withMoments({ values: bursty.map((value) => -value), quantity: COUNTS }),
    { lags: 10 },
  );
  expect(ranked.map(({ family }) => family)).toContain('tes');
  expect(failed).toContainEqual({ family: 'mmpp', reason: expect.stringMatching(/no negative values/) });
});
