import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { OPTIONS, pathOf } from '../../../test/ranking.ts';
import { range } from '../../../test/statistics.ts';
import { inline } from '../../api/parts.ts';
import { rank } from '../../api/rank.ts';
import { withMoments } from '../measure/summary.ts';
import { quantileOf } from '../numeric/quantiles.ts';
import { predictSecondHalf } from './holdout.ts';
import { scoringContextOf } from './scoring-context.ts';

test('the ranking does not depend on the order of the outcomes, and lists what failed', async () => {
  const target = withMoments({
    values: pathOf('arma', COUNTS, 300).values.map((value) => value - 20),
    quantity: COUNTS,
  });
  const source = { trace: target };
  const forward = rank(source, OPTIONS, { runner: inline }).ranking;
  // Every part of a round starts at once, and they end in the opposite order.
  const waiting = [];
  const run = (call) =>
    new Promise((resolve) => {
      if (waiting.unshift(() => resolve(inline.runNow(call))) === 1)
        setTimeout(() => waiting.splice(0).forEach((end) => end()));
    });
  const { ranking: backward } = await rank(source, OPTIONS, { runner: { count: 100, run } });
  expect(backward).toEqual(forward);
  expect(forward.failures).toContainEqual({
    family: 'mmpp',
    reason: expect.stringMatching(/no negative values/),
  });
  expect(forward.failures.map(({ reason }) => reason).join()).not.toMatch(/unexpectedly/);
  expect([forward.entries[0].capacityError, forward.holdout]).toEqual([null, null]);
});

test("a fit to a stationary source's first half is as often above the second's need as below it", () => {
  const ratios = range(40).flatMap((seed) => {
    const context = scoringContextOf(pathOf('mmpp', COUNTS, 800, seed), OPTIONS);
    const checks = predictSecondHalf('chain', context, [{ buffer: 100, loss: 0.01 }]);
    return checks.map(({ paths, secondHalf }) => paths.value / secondHalf);
  });
  const standardError = Math.sqrt(40 / 4);
  expect(Math.abs(ratios.filter((ratio) => ratio > 1).length - 20)).toBeLessThan(3 * standardError);
  const misses = ratios.map((ratio) => Math.max(ratio, 1 / ratio));
  expect(quantileOf(misses, 0.8)).toBeLessThan(2);
});
