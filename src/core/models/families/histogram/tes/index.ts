import { exponentialMarginal, fitMarginal } from '../../../engines/marginal/fit-marginal.ts';
import { DEFAULT_CELLS, FEWEST_CELLS, MOST_CELLS } from '../../../engines/marginal/marginal.ts';
import type { Family, Preset } from '../../../family.ts';
import { fitTes } from './fit.ts';
import { tesGenerator } from './generator.ts';
import { tesSchema, type Step, type Tes } from './schema.ts';
import { tesTheory } from './theory.ts';

const WALK: Step[] = [{ left: -0.1, right: 0.1, weight: 1 }];

/** About its middle, as far as the circle and the narrowest step allow. */
function widened({ left, right, weight }: Step, factor: number): Step {
  const [middle, half] = [(left + right) / 2, Math.max(1e-4, (factor * (right - left)) / 2)];
  return { left: Math.max(-0.5, middle - half), right: Math.min(0.5, middle + half), weight };
}

function innovations(id: string, label: string, help: string, steps: Step[]): Preset<Tes> {
  return { id, label, help, apply: (params) => ({ ...params, steps }) };
}

export const tes: Family<Tes> = {
  id: 'tes',
  label: 'TES',
  group: 'Fitted histogram',
  summary: 'Takes its histogram from the trace; you shape the autocorrelation.',
  arrivals: false,
  schema: tesSchema,
  unsuited: () => null,
  starter: (quantity, target) => ({
    sign: '+',
    stitching: 0.5,
    steps: WALK,
    marginal: target ? fitMarginal(target, DEFAULT_CELLS) : exponentialMarginal(quantity),
  }),
  controls: () => [
    {
      kind: 'choice',
      path: ['sign'],
      label: 'Sign',
      help: 'TES− mirrors every second value, so the autocorrelation alternates unless the stitching is 0.5.',
      options: [
        { value: '+', label: 'TES+' },
        { value: '-', label: 'TES−' },
      ],
    },
    {
      kind: 'number',
      path: ['stitching'],
      label: 'Stitching',
      unit: '',
      help: 'At 0.5 the path rises and falls alike; near 0 or 1 it jumps between its extremes.',
      scale: 'linear',
      range: [0, 1],
    },
    {
      kind: 'number',
      path: ['marginal', 'resolution'],
      label: 'Histogram cells',
      unit: '',
      help: "Cells follow the trace's quantiles and are finer in the tail.",
      scale: 'log',
      range: [FEWEST_CELLS, MOST_CELLS],
      whole: true,
      refit: 'marginal',
    },
  ],
  presets: [
    innovations('independent', 'Independent', 'One flat step: no correlation.', [
      { left: -0.5, right: 0.5, weight: 1 },
    ]),
    innovations('walk', 'Walk', 'A narrow step around zero: slow decay.', WALK),
    innovations('cycle', 'Cycle', 'A step beside zero: a cycle of 12 values.', [
      { left: 0.0633, right: 0.1033, weight: 1 },
    ]),
  ],
  generator: (params, _, random) => tesGenerator(params, random),
  theory: (params, _, draft) => tesTheory(params, draft),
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
      label: 'Fit',
      help: 'Searches sign, stitching and steps for the least autocorrelation error.',
      fit: fitTes,
    },
    {
      id: 'marginal',
      label: 'Histogram only',
      help: "Takes the trace's histogram and keeps the steps.",
      fit(target, _, current = tes.starter(target.quantity, target)) {
        const params = { ...current, marginal: fitMarginal(target, current.marginal.resolution) };
        return [{ params, converged: true, warnings: [], label: "The trace's histogram", figures: {} }];
      },
    },
  ],
};
