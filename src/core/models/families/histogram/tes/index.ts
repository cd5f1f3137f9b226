/**
 * TES (transform-expand-sample): a random walk on a circle, passed through the inverse of a histogram. The histogram
 * is kept whatever the steps of the walk, which are free to shape the autocorrelation.
 */
import { choice, linear, logarithmic, logAround, preset } from '../../../controls.ts';
import { anyQuantity, defineFamily, fitted } from '../../../define-family.ts';
import { starterMarginal } from '../../../engines/marginal/fit-marginal.ts';
import { FEWEST_CELLS, MOST_CELLS } from '../../../engines/marginal/marginal.ts';
import type { Family } from '../../../family.ts';
import { cycleInLabel, fitHistograms } from './fit-histograms.ts';
import { fitTes } from './fit.ts';
import { tesGenerator } from './generator.ts';
import { NARROWEST_STEP, tesSchema, type Step, type Tes } from './schema.ts';
import { tesTheory } from './theory.ts';

const INDEPENDENT: Step[] = [{ left: -0.5, right: 0.5, weight: 1 }];
const WALK: Step[] = [{ left: -0.1, right: 0.1, weight: 1 }];
/** Centred on 1/12, so the walk goes round the circle once in 12 values. */
const CYCLE: Step[] = [{ left: 0.0633, right: 0.1033, weight: 1 }];

/** A step made `factor` times as wide about its middle, as far as the circle and the narrowest step allow. */
function widened({ left, right, weight }: Step, factor: number): Step {
  const [middle, half] = [(left + right) / 2, Math.max(NARROWEST_STEP, (factor * (right - left)) / 2)];
  return { left: Math.max(-0.5, middle - half), right: Math.min(0.5, middle + half), weight };
}

/** A preset does what its help says only with these, and not with whatever a fit left. */
const PLAIN = { sign: '+', stitching: 0.5 } as const;

const withSteps = (steps: Step[]) => (params: Tes) => ({ ...params, ...PLAIN, steps });

export const tes: Family<Tes> = defineFamily<Tes>({
  id: 'tes',
  label: 'TES',
  group: 'Fitted histogram',
  summary: 'Takes its histogram from the trace; you shape the autocorrelation.',

  schema: tesSchema,
  unsuited: anyQuantity,
  startsAtAnyMean: true,
  start: (near) => ({ ...PLAIN, steps: WALK, marginal: starterMarginal(near) }),
  controls: ({ cycle, noise, jitter }) => [
    choice(
      'sign',
      'Sign',
      ['+', '-'],
      'TES− mirrors every second value, so the autocorrelation alternates unless the stitching is 0.5.',
      { '+': 'TES+', '-': 'TES−' },
    ),
    linear(
      'stitching',
      'Stitching',
      [0, 1],
      'At 0.5 the path rises and falls alike; near 0 or 1 it jumps between its extremes.',
    ),
    ...(jitter === undefined
      ? []
      : [
          linear(
            'jitter',
            'Jitter',
            [0, 1],
            'How far each value strays from the walk. It roughens the path, and shortens the peaks.',
          ),
        ]),
    ...(noise === undefined
      ? []
      : [
          linear(
            'noise',
            'Noise',
            [0, 1],
            'The share of values that ignore the walk. It lowers the correlation at every lag.',
          ),
        ]),
    {
      ...logarithmic(
        'marginal.resolution',
        'Histogram cells',
        [FEWEST_CELLS, MOST_CELLS],
        "Cells follow the trace's quantiles and are finer in the tail.",
      ),
      whole: true,
      refit: 'marginal',
    },
    ...(cycle
      ? [
          {
            ...logAround(
              'cycle.period',
              'Cycle',
              cycle.period,
              'The length of the cycle. Its histograms are taken from the trace again.',
              'values',
              2,
            ),
            refit: 'marginal',
          },
        ]
      : []),
  ],
  presets: [
    preset('Independent', 'One flat step: no correlation.', withSteps(INDEPENDENT)),
    preset('Walk', 'A narrow step around zero: slow decay.', withSteps(WALK)),
    preset('Cycle', 'A step beside zero: a cycle of 12 values.', withSteps(CYCLE)),
  ],
  cyclic: ({ cycle }) => cycle !== undefined,
  generator: (params, _, random, __, phases) => tesGenerator(params, random, phases),
  theory: (params, _, draft) => tesTheory(params, draft),
  withMarginals: ({ cycle, ...params }, change) => ({
    ...params,
    marginal: change(params.marginal, cycle !== undefined),
    ...(cycle && { cycle: { ...cycle, marginals: cycle.marginals.map((each) => change(each)) } }),
  }),
  tuningDirections: ({ steps }) => [
    (params, step) => ({ ...params, steps: params.steps.map((each) => widened(each, Math.exp(step / 2))) }),
    ...steps.slice(1, 4).map((_, i) => (params: Tes, step: number) => ({
      ...params,
      steps: params.steps.with(i, { ...params.steps[i], weight: params.steps[i].weight * Math.exp(step) }),
    })),
  ],
  fitters: [
    {
      id: 'autocorrelation',
      help: 'Searches sign, stitching and steps for the least autocorrelation error.',
      fit: fitTes,
    },
    {
      id: 'marginal',
      label: 'Histogram only',
      help: "Takes the trace's histogram and keeps the steps.",
      fit(target, options, current = tes.starter(target.quantity, target)) {
        const { cycle: _old, ...walk } = current;
        const histograms = fitHistograms(target, options, current);
        const params = { ...(histograms.cycle && { noise: 0, jitter: 0 }), ...walk, ...histograms };
        // The user's steps go back as they came, and not rounded.
        return [{ ...fitted(params, `The trace's histogram${cycleInLabel(params)}`), params }];
      },
    },
  ],
});
