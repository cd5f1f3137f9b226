import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../../../../test/reference.ts';
import { average, expectWithin, range, total } from '../../../../../../test/statistics.ts';
import { arcFitter, arcObjective, optimiseArcs } from './objective.ts';
import { toSteps } from './search.ts';
import { HARMONICS } from './terms.ts';
import { tesTheory } from './theory.ts';

const marginal = {
  resolution: 4,
  whole: false,
  cells: [
    [0, 1, 5],
    [1, 3, 3],
    [4, 10, 2],
  ],
};
const cycle = {
  period: 3,
  phases: [1, 0, 0],
  marginals: [
    marginal,
    {
      ...marginal,
      cells: [
        [2, 12, 1],
        [12, 13, 5],
      ],
    },
  ],
};
const target = Float64Array.from(range(16), (lag) => 0.8 ** lag);

describe.each([
  ['+', ''],
  ['-', ''],
  ['+', ' with a cycle'],
  ['-', ' with a cycle'],
])('TES%s%s', (sign, cyclic) => {
  const shape = { sign, stitching: 0.8, marginal, ...(cyclic && { cycle, noise: 0.2, jitter: 0.1 }) };
  test.each([true, false])('the gradient agrees with finite differences (arcs move: %s)', (moveArcs) => {
    const objective = arcObjective(arcFitter(shape, 15, 16).bands, target, [0.01, 0.1, 0.05], moveArcs);
    const x = Float64Array.of(0.8, 0.4, 0.3, 0.5, 1.3, -1, -0.3, -6, 0.9);
    const gradient = new Float64Array(9);
    objective(x, gradient);
    const at = (i, change) => objective(x.with(i, x[i] + change), new Float64Array(9));
    expectWithin(
      gradient,
      range(9).map((i) => (at(i, 1e-5) - at(i, -1e-5)) / 2e-5),
      1e-7,
    );
  });

  test("the search's error is that of the theory, also for an arc across the end", () => {
    const arcs = [
      { centre: 0.02, width: 0.1, probability: 0.7 },
      { centre: 0.48, width: 0.2, probability: 0.3 },
    ];
    const steps = toSteps(arcs);
    expect(steps).toHaveLength(3);
    expectClose(total(steps.map(({ weight }) => weight)), 1, 1e-9);
    const k = tesTheory({ ...shape, steps }).autocovariance(15);
    const error = Math.sqrt(average(range(15).map((i) => (k[i + 1] / k[0] - target[i + 1]) ** 2)));
    const { bands, offset } = arcFitter(shape, 15, HARMONICS);
    expectClose(
      optimiseArcs(
        bands,
        target.map((value, lag) => value - offset[lag]),
        arcs,
        true,
        0,
      ).error,
      error,
      // The theory lets a cycle's waves fade by up to a millionth a lag.
      cyclic ? 2e-5 : 1e-6,
    );
  });
});
