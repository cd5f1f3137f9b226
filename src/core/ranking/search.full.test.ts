import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { OPTIONS, pathOf } from '../../../test/ranking.ts';
import { range } from '../../../test/statistics.ts';
import { inline } from '../../api/parts.ts';
import { rank } from '../../api/rank.ts';
import { withMoments } from '../measure/summary.ts';
import { quantileOf } from '../queue/quantiles.ts';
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

test("the widened band holds a stationary source's second half at least 80% of the time", () => {
  const checks = range(40).flatMap((seed) => {
    const context = scoringContextOf(pathOf('mmpp', COUNTS, 800, seed), OPTIONS);
    return predictSecondHalf('chain', context, [{ buffer: 100, loss: 0.01 }]);
  });
  const held = checks.filter(
    ({ predicted: { low, high }, secondHalf }) => secondHalf >= low && secondHalf <= high,
  );
  expect(held.length).toBeGreaterThanOrEqual(32);
  // A band can hold anything by being wide enough. A typical one stays within a factor of 2 of its middle.
  expect(
    quantileOf(
      checks.map(({ predicted }) => predicted.high / predicted.value),
      0.5,
    ),
  ).toBeLessThan(2);
});
