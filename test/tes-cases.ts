/** The conformance test's cases for TES, in the form that family-cases.ts describes. */
import fc from 'fast-check';
import { marginalMoments, quantileFunction } from '../src/core/models/engines/marginal/marginal.ts';
import { tesTheory } from '../src/core/models/families/histogram/tes/theory.ts';
import { magnitude } from './odd-data.ts';

const step = (left, right, weight = 1) => ({ left, right, weight });
const marginal = (whole, ...cells) => ({
  resolution: 64,
  whole,
  cells,
});
const quantity = (of, slot = null) => ({
  of,
  unit: of === 'gaps' ? 's' : '',
  slot,
});

const CONTINUOUS = marginal(false, [0, 1, 5], [1, 3, 3], [4, 10, 2]);
const WITH_ATOM = marginal(false, [0, 0, 3], [0.5, 2, 5], [2, 9, 2]);
const WHOLE = marginal(true, [0, 0, 3], [1, 4, 5], [5, 30, 2]);
const DRIFT = [step(-0.05, 0.05, 0.6), step(0.1, 0.25, 0.4)];
const WALK = [step(-0.2, 0.2)];

/** Many densities give one autocorrelation, so a fit is judged by that and by the marginal. */
function shape(params) {
  const k = tesTheory(params).autocovariance(5);
  const quantile = quantileFunction(params.marginal);
  return {
    ...marginalMoments(params.marginal),
    ...Object.fromEntries([1, 2, 3, 5].map((lag) => [`lag ${lag}`, k[lag] / k[0]])),
    ...Object.fromEntries([0.25, 0.6, 0.95].map((u) => [`quantile ${u}`, quantile(u)])),
  };
}

const anyStep = fc
  .tuple(fc.constantFrom(0, 0.25, 0.5, 0.618, 1), magnitude(-4, 0), magnitude(-9, 9))
  .map(([place, width, weight]) => {
    const left = place * (1 - width) - 0.5;
    return step(left, Math.min(0.5, left + width), weight);
  });

const anyMarginal = fc
  .tuple(
    fc.boolean(),
    fc.constantFrom(0, 0, 1, -1, 1e15, -1e100),
    fc.array(
      fc.tuple(
        fc.oneof(fc.constantFrom(0, 1, 1e-320), magnitude(-100, 100)),
        fc.oneof(magnitude(0, 9), magnitude(-100, 100)),
      ),
      {
        minLength: 1,
        maxLength: 5,
      },
    ),
  )
  .map(([whole, start, parts]) => {
    let edge = start;
    return marginal(
      whole,
      ...parts.map(([width, weight]) => [edge, (edge += whole ? Math.ceil(width) : width), weight]),
    );
  });

export default {
  cases: [
    {
      name: 'a stitched walk',
      quantity: quantity('values'),
      params: { sign: '+', stitching: 0.5, steps: WALK, marginal: CONTINUOUS },
      recovers: shape,
    },
    {
      name: 'TES- with a drift',
      quantity: quantity('work', 0.01),
      params: { sign: '-', stitching: 0.85, steps: DRIFT, marginal: WITH_ATOM },
      recovers: shape,
    },
    {
      name: 'whole values, stitching 1',
      quantity: quantity('count', 1),
      params: { sign: '+', stitching: 1, steps: DRIFT, marginal: WHOLE },
    },
    {
      name: 'TES-, stitching 0',
      quantity: quantity('sizes'),
      params: { sign: '-', stitching: 0, steps: WALK, marginal: WHOLE },
    },
    {
      name: 'gaps with ties',
      quantity: quantity('gaps'),
      params: { sign: '+', stitching: 0.3, steps: DRIFT, marginal: WITH_ATOM },
    },
    {
      name: 'the narrowest steps, overlapping a wide one',
      quantity: quantity('values', 2),
      params: {
        sign: '+',
        stitching: 0.7,
        steps: [step(0, 1e-4, 6), step(0.4999, 0.5, 2), step(-0.5, 0.5, 2)],
        marginal: CONTINUOUS,
      },
    },
    ...['+', '-'].map((sign) => ({
      name: `TES${sign} around a cycle, with noise`,
      quantity: quantity('work', 0.04),
      params: {
        sign,
        stitching: 0.9,
        steps: DRIFT,
        noise: 0.15,
        marginal: CONTINUOUS,
        cycle: {
          period: 4,
          phases: [2, 0, 1, 0],
          marginals: [WITH_ATOM, CONTINUOUS, marginal(false, [1, 12, 1], [12, 13, 4])],
        },
      },
    })),
  ],
  extremes: fc.record({
    sign: fc.constantFrom('+', '-'),
    stitching: fc.constantFrom(0, 1e-300, 1e-9, 0.3, 0.5, 1 - 1e-16, 1),
    steps: fc.array(anyStep, { minLength: 1, maxLength: 3 }),
    marginal: anyMarginal,
  }),
};
