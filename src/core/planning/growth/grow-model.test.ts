import { expect, test } from 'vitest';
import { COUNTS, GAPS } from '../../../../test/odd-data.ts';
import { counted } from '../../../../test/populations.ts';
import { average, expectMean, range } from '../../../../test/statistics.ts';
import { moments } from '../../measure/moments.ts';
import { withCycle } from '../../models/families/combined/periodic.ts';
import { modelMoments } from '../../models/model.ts';
import { familyOf } from '../../models/registry.ts';
import { growModel, sharesCycle } from './grow-model.ts';

const starter = (family, quantity) => ({
  family,
  quantity,
  params: familyOf(family).starter(quantity, null),
});
const poisson = (more, quantity = COUNTS) => ({
  family: 'poisson',
  quantity,
  params: { rate: 20, swing: 0, period: 50, batch: { law: 'fixed', mean: 1 }, ...more },
});
const pathsOf = (model, growth, length) => range(15).map((seed) => growModel(model, growth, seed, length));
const varianceOf = (values) => moments(values).variance;

test.each([0.4, 2.5, 6])(
  "%s times a bursty model's users have that many times its mean and variance",
  (growth) => {
    const model = starter('mmpp', COUNTS);
    const { mean, variance } = modelMoments(model);
    const paths = pathsOf(model, growth, 5000).map(({ values }) => values);
    expect(sharesCycle(model)).toBe(false);
    expectMean(paths.map(average), growth * mean, 'the mean');
    expectMean(paths.map(varianceOf), growth * variance, 'the variance');
  },
);

test.each([0.4, 3.5])('a sine wave stays in phase at a growth of %s, in slots and in gaps', (growth) => {
  // The wave's variance is half its squared amplitude, and the Poisson noise adds the mean.
  const expected = (growth * 20 * 0.8) ** 2 / 2 + growth * 20;
  const inSlots = pathsOf(poisson({ swing: 0.8 }), growth, 500).map(({ values }) => values);
  const inGaps = pathsOf(poisson({ swing: 0.8 }, GAPS), growth, 10_000).map(({ times }) =>
    counted(times, 1, 500),
  );
  for (const paths of [inSlots, inGaps]) expectMean(paths.map(varianceOf), expected, 'the variance');
});

test('a periodic profile stays in phase, also inside a sum, unless it is a video', () => {
  const params = withCycle({ family: 'poisson', params: poisson({ rate: 1e6 }).params }, true);
  const periodic = { family: 'periodic', quantity: COUNTS, params };
  const inSum = {
    family: 'sum',
    quantity: COUNTS,
    params: { sources: [{ family: 'periodic', params, copies: 1 }] },
  };
  for (const model of [periodic, inSum]) {
    const { mean, max } = moments(growModel(model, 8, 1, 480).values);
    expect(max / mean).toBeCloseTo(1.6, 2);
  }
  expect(sharesCycle({ ...periodic, quantity: { of: 'values', unit: 'bytes', slot: 0.04 } })).toBe(false);
});

test('copies of a model of gaps do not all start in a burst', () => {
  const model = poisson({ rate: 1, batch: { law: 'geometric', mean: 10 } }, GAPS);
  const inFirstSecond = pathsOf(model, 20, 1000).map(({ times }) => counted(times, 1, 1)[0]);
  expectMean(inFirstSecond, 20 * 10, 'the arrivals');
});
