/** Overlapping bursts of one rate and Pareto length, over a constant rate (Neame et al.). Time is in slots. */
import { randomPoisson } from 'd3-random';
import FlatQueue from 'flatqueue';
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between } from '../../../base/ranges.ts';
import type { Measured } from '../../../measure/measures.ts';
import { thirdCentralMoment } from '../../../measure/moments.ts';
import { clamp, logistic } from '../../../numeric/bounds.ts';
import { minimiseSmooth } from '../../../numeric/minimise.ts';
import { exponential, type Random } from '../../../numeric/random.ts';
import { poissonMass } from '../../../numeric/special.ts';
import { linear, logarithmic, logAround, positive } from '../../controls.ts';
import { defineFamily, eventLimitProblems, fitted, slotsOnly } from '../../define-family.ts';
import { flowPath } from '../../engines/flows/flows.ts';
import {
  burstCovariance,
  burstVariance,
  paretoDraw,
  paretoFor,
  paretoMean,
  paretoRemainder,
} from '../../engines/flows/pareto.ts';
import {
  negativesControl,
  negativesIn,
  negativesSchema,
  plainLevel,
  scaledLevel,
} from '../../engines/gaussian/negatives.ts';
import { heldWarning, MOST_SCATTER } from '../../engines/variance-time/path-mean.ts';
import { misfitWarnings, scaleMisfit } from '../../engines/variance-time/scales.ts';
import { smoothTheory } from '../../engines/variance-time/smooth-theory.ts';
import type { Fill } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';

/** H = 1/2 is a Pareto exponent of 2, where the formula for the variance divides by zero. */
const LEAST_HURST = 0.51;
/** H = 1 is an exponent of 1, where the mean length of a burst is infinite. */
const MOST_HURST = 0.98;
/** One burst in a million slots, below which a path seldom holds any. */
export const LEAST_BURST_RATE = 1e-6;
/** Every burst is simulated, so this limits the time that a slot takes. */
const MOST_BURST_RATE = 300;
/** The bursts under way are kept in a heap, so this limits the memory. */
const MOST_ACTIVE = 50_000;

export const PERIOD_FIELDS = {
  hurst: between(LEAST_HURST, MOST_HURST),
  /** The least length of a period, in slots. */
  shortest: between(0.01, 1e5),
};

const schema = z.strictObject({
  mean: positive,
  deviation: positive,
  ...PERIOD_FIELDS,
  /** Bursts that start in a slot: the level of aggregation. */
  burstRate: between(LEAST_BURST_RATE, MOST_BURST_RATE),
  negatives: negativesSchema,
});
export type MPareto = z.infer<typeof schema>;

/**
 * The rate r in a burst and the constant rate κ that give the variance and the mean, for bursts that start at the
 * rate λ:
 *
 *   deviation² = λ r² burstVariance(1)     mean = κ + r active,   active = λ E[the length of a burst]
 *
 * κ turns negative once λ is large.
 */
export function burstsOf({ mean, deviation, hurst, shortest, burstRate }: Omit<MPareto, 'negatives'>) {
  const period = paretoFor(hurst, shortest);
  const rate = deviation / Math.sqrt(burstRate * burstVariance(period, 1));
  const active = burstRate * paretoMean(period);
  return { period, rate, active, constant: mean - active * rate };
}

/** The most aggregation that can be simulated. */
export const mostBurstRate = ({ hurst, shortest }: Pick<MPareto, 'hurst' | 'shortest'>) =>
  Math.min(MOST_BURST_RATE, MOST_ACTIVE / paretoMean(paretoFor(hurst, shortest)));

/** Whether values are set to zero often enough to move the theory. Too few bursts are under way then. */
function isClipped(params: MPareto): boolean {
  const { rate, active, constant } = burstsOf(params);
  if (params.negatives === 'keep' || constant >= 0) return false;
  const needed = Math.floor(-constant / rate);
  return poissonMass(needed, active) / (1 - needed / active) > 1e-5;
}

/**
 * Starts with a Poisson number of bursts under way, each with what a random moment has left of one, so the path is
 * stationary.
 */
function path(params: MPareto, random: Random): Fill {
  const { period, rate, active, constant } = burstsOf(params);
  const least = params.negatives === 'zero' ? 0 : -Infinity;
  // The ends of the bursts that outlast the stretch in which they began.
  const ends = new FlatQueue<number>();
  for (let left = randomPoisson.source(random)(active)(); left > 0; left--)
    ends.push(0, paretoRemainder(period, 1 - random()));
  let [origin, next] = [0, exponential(random) / params.burstRate];
  const bursts = flowPath((slots) => {
    for (
      let end = ends.peekValue();
      end !== undefined && end < origin + slots.length;
      end = ends.peekValue()
    ) {
      slots.add(0, end - origin, 1);
      ends.pop();
    }
    slots.add(0, slots.length, ends.length);
    for (; next < slots.length; next += exponential(random) / params.burstRate) {
      const end = next + paretoDraw(period, random);
      slots.add(next, end, 1);
      if (end > slots.length) ends.push(0, origin + end);
    }
    next -= slots.length;
    origin += slots.length;
  });
  return (block) => {
    bursts(block);
    for (let i = 0; i < block.length; i++) block[i] = Math.max(least, constant + rate * block[i]);
  };
}

export const periodControls = ({ shortest }: Pick<MPareto, 'shortest'>, what: string) => [
  linear('hurst', 'Hurst parameter', [LEAST_HURST, MOST_HURST], `The ${what}s' Pareto exponent is 3 − 2H.`),
  logarithmic(
    'shortest',
    `Shortest ${what}`,
    [Math.min(0.05, shortest), Math.max(1000, shortest)],
    'It sets the correlation over the first few slots.',
    'slots',
  ),
];

function boundWarnings(hurst: number): string[] {
  if (hurst < LEAST_HURST + 0.01)
    return ['The trace shows no long-range dependence, so H is at the low end of its range.'];
  return hurst > MOST_HURST - 0.01
    ? ['H is at the high end of its range, so the trace may not be stationary.']
    : [];
}

/** With heavy tails a few paths make up much of the scatter, so the rest lie as close with more of it. */
const MOST_HEAVY_SCATTER = 1.5 * MOST_SCATTER;
/** How heavily scatter beyond that counts against a fit, so that it ends within about 1% of that limit. */
const SCATTER_WEIGHT = 30;

/**
 * H and the shortest period that follow the trace's variance over all time scales, with that of one slot held. They
 * are held back where paths as long as the trace would differ too much in their means. `variance` is the model's,
 * which is the trace's and what lies between such paths.
 */
export function fitPeriods(target: Measured) {
  const { variance, count } = target;
  const unpack = (x: Float64Array) => ({
    hurst: LEAST_HURST + (MOST_HURST - LEAST_HURST) * logistic(x[0]),
    shortest: 0.1 * 5e4 ** logistic(x[1]),
  });
  const misfit = (x: Float64Array) => {
    const { hurst, shortest } = unpack(x);
    const period = paretoFor(hurst, shortest);
    // A trace's own mean takes away what varies more slowly than the trace is long.
    const seen = (slots: number) =>
      burstVariance(period, slots) - (slots / count) ** 2 * burstVariance(period, count);
    return scaleMisfit(target)((slots) => (variance * seen(slots)) / seen(1) / (1 - slots / count));
  };
  const between = (x: Float64Array) => {
    const { hurst, shortest } = unpack(x);
    const period = paretoFor(hurst, shortest);
    return Math.min(0.999, burstVariance(period, count) / (count ** 2 * burstVariance(period, 1)));
  };
  const excess = (x: Float64Array) => {
    const scatter = Math.sqrt((variance * between(x)) / (1 - between(x))) / target.mean;
    return Math.max(0, Math.log(scatter / MOST_HEAVY_SCATTER));
  };
  const free = minimiseSmooth(misfit, [0, -1], 100, 1e-6);
  const held = excess(free.x) > 0;
  const { x, converged } = held
    ? minimiseSmooth((each) => misfit(each) + SCATTER_WEIGHT * excess(each) ** 2, [0, -1], 100, 1e-6)
    : free;
  const [found, value] = [unpack(x), misfit(x)];
  const warnings = [
    ...misfitWarnings(value),
    ...(held
      ? [heldWarning(found.hurst, unpack(free.x).hurst, MOST_HEAVY_SCATTER)]
      : boundWarnings(found.hurst)),
  ];
  return {
    ...found,
    variance: variance / (1 - between(x)),
    figures: { scaleError: value },
    converged,
    warnings,
  };
}

export const mPareto = defineFamily<MPareto>({
  id: 'm-pareto',
  label: 'M/Pareto',
  group: 'Self-similar',
  summary: 'Overlapping heavy-tailed bursts. One slider takes it from a few sources to Gaussian traffic.',
  schema,
  unsuited: slotsOnly,
  problems: (params) =>
    eventLimitProblems(burstsOf(params).active, 'bursts under way at once', MOST_ACTIVE * 1.001),
  start: ({ mean, deviation }) => ({
    mean,
    deviation,
    hurst: 0.8,
    shortest: 1,
    burstRate: clamp((0.5 * mean) ** 2 / (4 * deviation ** 2), 0.001, 2),
    negatives: 'zero',
  }),
  controls: (params, { unit }) => [
    logarithmic(
      'burstRate',
      'Aggregation λ',
      [Math.min(1e-3, params.burstRate), Math.max(100, params.burstRate)],
      'Bursts that start in a slot. More and smaller bursts keep the mean, the variance and H, and queue less.',
      '/slot',
    ),
    logAround('mean', 'Mean', params.mean, 'A constant rate makes up what the bursts do not bring.', unit),
    logAround('deviation', 'Std dev', params.deviation, 'It sets the rate in a burst.', unit),
    ...periodControls(params, 'burst'),
    negativesControl(),
  ],
  describe(params, { unit }, values) {
    const { period, rate, active, constant } = burstsOf(params);
    const perSlot = (value: number) => `${formatNumber(value)} ${unit} a slot`.replace('  ', ' ');
    return {
      facts: [
        ['Rate in a burst, r', perSlot(rate)],
        ['Constant rate, κ', perSlot(constant)],
        ['Pareto exponent, γ', formatNumber(period.gamma)],
        ['Bursts under way', formatNumber(active)],
      ],
      notes: constant < 0 ? negativesIn(values(), params.negatives) : [],
    };
  },
  generator: (params, _, random) => path(params, random),
  tuningDirections: () => [
    (params, step) => ({
      ...params,
      burstRate: clamp(params.burstRate * Math.exp(step), LEAST_BURST_RATE, 30),
    }),
    (params, step) => ({ ...params, hurst: clamp(params.hurst + 0.08 * step, LEAST_HURST, MOST_HURST) }),
    (params, step) => ({ ...params, shortest: clamp(params.shortest * Math.exp(step), 0.05, 1e4) }),
  ],
  effort: ({ burstRate }) => 1 + 5 * burstRate,
  theory(params) {
    const { period, rate } = burstsOf(params);
    return isClipped(params)
      ? null
      : Object.assign(
          smoothTheory(params.mean, (lag) => params.burstRate * rate * rate * burstCovariance(period, lag)),
          { hurst: params.hurst },
        );
  },
  scaled: scaledLevel,
  fitters: [
    {
      id: 'moments',
      help: 'Matches the mean, the variance and H, and takes λ from the skewness.',
      fit(target) {
        requireNonNegative(target);
        const { hurst, shortest, variance, figures, converged, warnings } = fitPeriods(target);
        const { mean, deviation, negatives } = plainLevel({ ...target, variance });
        const period = paretoFor(hurst, shortest);
        // Bursts that fill the slot are a Poisson number, whose skewness is one over the root of their mean.
        const bySkew =
          target.variance ** 3 /
          Math.max(0, thirdCentralMoment(target.values)) ** 2 /
          burstVariance(period, 1);
        const neverNegative =
          burstVariance(period, 1) * (mean / deviation / paretoMean(period)) ** 2 * (1 - 1e-5);
        const burstRate = clamp(
          Math.min(bySkew || Infinity, neverNegative, 30),
          LEAST_BURST_RATE,
          mostBurstRate({ hurst, shortest }),
        );
        const params = { mean, deviation, hurst, shortest, burstRate, negatives };
        const label = `H = ${formatNumber(hurst)}, and λ from the skewness`;
        return [fitted(params, label, figures, warnings, converged)];
      },
    },
  ],
});
