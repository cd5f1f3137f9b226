/** Fractional Gaussian noise and FARIMA (Jagerman et al., sections 2.6.4 and 2.6.5). */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import type { Progress } from '../../../base/progress.ts';
import { between } from '../../../base/ranges.ts';
import { isGiven } from '../../../measure/burstiness/traffic-forms.ts';
import { periodogram, pool } from '../../../measure/hurst/periodogram.ts';
import { LEAST_H, MOST_H, whittle } from '../../../measure/hurst/whittle.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { memo } from '../../../numeric/memo.ts';
import type { Random } from '../../../numeric/random.ts';
import { linear, preset } from '../../controls.ts';
import { anyQuantity, defineFamily, fitted } from '../../define-family.ts';
import {
  armaCovariance,
  inPlaceFilter,
  isStationary,
  memoryOf,
  type Filter,
} from '../../engines/gaussian/arma-filter.ts';
import {
  atLevel,
  describeLevel,
  LEVEL_FIELDS,
  levelControls,
  levelProblems,
  levelTransform,
  mostBetweenPaths,
  negativesControl,
  pathLevelOf,
  scaledLevel,
  type GaussianLevel,
} from '../../engines/gaussian/negatives.ts';
import { fgnCorrelation, fractionalCorrelation, gaussianNoise } from '../../engines/gaussian/noise.ts';
import { fitFilters, MOST_D, ordersUpTo, roughOrders } from '../../engines/gaussian/whittle-fit.ts';
import { heldWarning, shareBetweenPaths } from '../../engines/variance-time/path-mean.ts';
import { smoothTheory } from '../../engines/variance-time/smooth-theory.ts';
import type { Fill, Fitter } from '../../family.ts';
import type { Theory } from '../../theory.ts';
import { FILTER_FIELDS, filterControls, filterTables } from '../autoregressive/arma.ts';

/** The theory of Gaussian noise with this autocorrelation, at a level. The correlation is smooth after `rough` lags. */
function longMemoryTheory(
  level: GaussianLevel,
  correlation: (lag: number) => number,
  hurst: number,
  rough = 0,
): Theory {
  const { mean, variance, covariance, below } = levelTransform(level);
  return Object.assign(
    smoothTheory(mean, (lag) => (lag === 0 ? variance : covariance(correlation(lag))), rough),
    { below, hurst },
  );
}

/** Whittle's estimate over every frequency. */
function hurstOf({ values, mean, count }: Measured) {
  const estimate = whittle(pool(periodogram(values, mean), count, 0.02), [], [1, Infinity]);
  if (!isGiven(estimate) || !Number.isFinite(estimate.h))
    throw new InputError('The trace has too few frequencies to give a Hurst parameter.');
  return estimate;
}

const atBoundWarning = (hurst: number) =>
  `H is ${formatNumber(hurst, 2)}, at the end of its range, so the trace may not be stationary, or its short-range correlation is too strong for this model.`;

const fgnSchema = z.strictObject({ ...LEVEL_FIELDS, hurst: between(LEAST_H, MOST_H) });
type Fgn = z.infer<typeof fgnSchema>;

export const fgn = defineFamily<Fgn>({
  id: 'fgn',
  label: 'Fractional Gaussian noise',
  group: 'Self-similar',
  summary: 'Equally bursty on every time scale, from three parameters.',
  schema: fgnSchema,
  unsuited: anyQuantity,
  problems: levelProblems,
  start: ({ mean, deviation }) => ({ mean, deviation, negatives: 'zero', hurst: 0.8 }),
  controls: (params, quantity) => [
    ...levelControls(params, quantity),
    linear(
      'hurst',
      'Hurst parameter',
      [LEAST_H, MOST_H],
      '0.5 is independent values; nearer 1, bursts last on ever longer scales.',
    ),
    negativesControl(),
  ],
  describe: describeLevel,
  generator: (params, _, random, length) =>
    atLevel(gaussianNoise(['fgn', params.hurst], length, random), params),
  effort: () => 6,
  tuningDirections: () => [
    (params, step) => ({ ...params, hurst: clamp(params.hurst + 0.1 * step, LEAST_H, MOST_H) }),
  ],
  scaled: scaledLevel,
  theory: (params) => longMemoryTheory(params, fgnCorrelation(params.hurst), params.hurst),
  fitters: [
    {
      id: 'whittle',
      help: "Gives a typical path the trace's mean and variance, and takes H by Whittle's likelihood.",
      fit(target) {
        const { h, low, high } = hurstOf(target);
        // The share of the variance between paths of n values is n^(2H - 2).
        const mostHurst = 1 + Math.log(mostBetweenPaths(target)) / (2 * Math.log(target.count));
        const hurst = Math.min(h, Math.max(0.5, mostHurst));
        const atBound = h > MOST_H - 0.005 || h < LEAST_H + 0.005;
        const warnings = hurst < h ? [heldWarning(hurst, h)] : atBound ? [atBoundWarning(h)] : [];
        return [
          fitted(
            { ...pathLevelOf(target, target.count ** (2 * hurst - 2)), hurst },
            `H = ${formatNumber(hurst)}${hurst < h ? ', held at its bound' : " by Whittle's likelihood"}`,
            { hurstLow: low, hurstHigh: high },
            warnings,
          ),
        ];
      },
    },
  ],
});

/** The filter's memory is followed term by term, so it is limited. */
const LONGEST_MEMORY = 2048;

const FARIMA_FIELDS = {
  d: between(-MOST_D, MOST_D),
  ar: FILTER_FIELDS.ar.refine((ar) => isStationary(ar, Math.exp(-16 / LONGEST_MEMORY)), {
    error: 'The AR part must forget its past within about 100 values; leave longer memory to d.',
  }),
  ma: FILTER_FIELDS.ma,
};
type Farima = Filter & { d: number };

const correlationCache = memo<{ variance: number; at: (lag: number) => number; memory: number }>(8);

/**
 * The autocorrelation of FARIMA `at` each lag. It is that of fractional noise, r, smoothed by the autocovariance w of
 * the ARMA filter:
 *
 *   k(s) = Σ w(j) r(s + j), over |j| <= memory
 *
 * Far beyond the filter's memory r is nearly a power law, and two terms of its Taylor series stand for the sum.
 */
export function farimaCorrelation({ d, ar, ma }: Farima) {
  return correlationCache([d, ar, ma], () => {
    const memory = memoryOf({ ar, ma }, LONGEST_MEMORY);
    const [weights, noise] = [armaCovariance({ ar, ma }, memory), fractionalCorrelation(d)];
    const near = Float64Array.from({ length: 5 * memory + 2 }, (_, lag) => noise(lag));
    const [total, spread] = [0, 2].map((power) =>
      weights.reduce((all, weight, j) => all + (j ? 2 : 1) * weight * j ** power, 0),
    );
    const covariance = (lag: number) => {
      if (lag > 4 * memory) return noise(lag) * (total + (spread * (2 * d - 1) * (d - 1)) / (lag * lag));
      let sum = weights[0] * near[lag];
      for (let j = 1; j <= memory; j++) sum += weights[j] * (near[lag + j] + near[Math.abs(lag - j)]);
      return sum;
    };
    const variance = covariance(0);
    return { variance, memory, at: (lag: number) => covariance(lag) / variance };
  });
}

/** Exact fractional noise through the filter, which first runs until it has forgotten its start. */
export function farimaNoise(params: Farima, length: number, random: Random): Fill {
  const { variance, memory } = farimaCorrelation(params);
  const [noise, filter] = [
    gaussianNoise(['fractional', params.d], length + memory, random),
    inPlaceFilter(params, variance ** -0.5),
  ];
  const fill: Fill = (block) => {
    noise(block);
    filter(block);
  };
  fill(new Float64Array(memory));
  return fill;
}

const farimaSchema = z.strictObject({ ...LEVEL_FIELDS, ...FARIMA_FIELDS });
type FarimaParams = z.infer<typeof farimaSchema>;

/** The least by which a round of the fit lowers the bound on d. */
const LEAST_D_STEP = 0.03;

function farimaFitter(id: string, label: string, help: string, orders: number[][]): Fitter<FarimaParams> {
  return {
    id,
    label,
    help,
    fit(target, { rough }, __, progress) {
      const mostBetween = mostBetweenPaths(target);
      const filtersUpTo = (mostD: number, report: Progress) =>
        fitFilters(target, rough ? roughOrders(orders) : orders, true, report, mostD)
          .filter(({ ar }) => FARIMA_FIELDS.ar.safeParse(ar).success)
          .map((filter) => {
            const { at, memory } = farimaCorrelation(filter);
            return { ...filter, between: shareBetweenPaths(at, target.count, memory) };
          });
      let mostD = MOST_D;
      let filters = filtersUpTo(mostD, progress);
      const wantedD = filters[0].d;
      // With less d the filter takes over the short range, which adds to the share again, so this takes a few rounds.
      // The share falls about as n^(2d), and a round that changed little would be wasted.
      while (filters[0].between > mostBetween && filters[0].d > 0 && mostD > 0) {
        const step = Math.log(filters[0].between / mostBetween) / (2 * Math.log(target.count));
        mostD = Math.max(0, filters[0].d - Math.max(step, LEAST_D_STEP));
        filters = filtersUpTo(mostD, () => {});
      }
      return filters
        .filter(({ between }, i) => i === 0 || between <= mostBetween)
        .slice(0, 3)
        .map(({ ar, ma, d, aic, converged, between }) =>
          fitted(
            { ...pathLevelOf(target, between), d, ar, ma },
            `FARIMA(${ar.length}, ${formatNumber(d, 2)}, ${ma.length})`,
            { aic },
            mostD < MOST_D
              ? [heldWarning(d + 0.5, wantedD + 0.5)]
              : Math.abs(d) > MOST_D - 0.005
                ? [atBoundWarning(d + 0.5)]
                : [],
            converged,
          ),
        );
    },
  };
}

export const farima = defineFamily<FarimaParams>({
  id: 'farima',
  label: 'FARIMA',
  group: 'Self-similar',
  summary: 'Long-range dependence, with an ARMA filter to shape the short range.',
  schema: farimaSchema,
  unsuited: anyQuantity,
  problems: levelProblems,
  start: ({ mean, deviation }) => ({ mean, deviation, negatives: 'zero', d: 0.3, ar: [0.3], ma: [] }),
  controls: (params, quantity) => [
    ...levelControls(params, quantity),
    linear('d', 'd', [-MOST_D, MOST_D], 'The order of fractional differencing. H is d + 0.5.'),
    ...filterControls(params),
    negativesControl(),
  ],
  tables: filterTables,
  describe: (params) => ({
    ...describeLevel(params),
    facts: [['Hurst parameter', formatNumber(params.d + 0.5)]],
  }),
  presets: [preset('Pure', 'FARIMA(0, d, 0).', (params) => ({ ...params, ar: [], ma: [] }))],
  generator: (params, _, random, length) => atLevel(farimaNoise(params, length, random), params),
  effort: () => 6,
  tuningDirections: () => [
    (params, step) => ({ ...params, d: clamp(params.d + 0.1 * step, -MOST_D, MOST_D) }),
  ],
  scaled: scaledLevel,
  theory(params) {
    const { at, memory } = farimaCorrelation(params);
    return longMemoryTheory(
      params,
      at,
      params.d + 0.5,
      params.ar.length > 1 || params.ar[0] < 0 ? memory / 2 : 0,
    );
  },
  fitters: [
    farimaFitter(
      'whittle',
      'Fit',
      "Whittle's likelihood, with the orders up to (2, 2) that have the least AIC.",
      ordersUpTo(2, 2),
    ),
    farimaFitter('pure', 'd only', "FARIMA(0, d, 0) by Whittle's likelihood.", [[0, 0]]),
  ],
});
