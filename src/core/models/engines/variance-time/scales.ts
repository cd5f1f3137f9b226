/** Fitting to how a trace's variance grows with the time scale. */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { blockLengths, blockVariance } from '../../../measure/dispersion.ts';
import type { Measured } from '../../../measure/measures.ts';
import { thirdCentralMoment } from '../../../measure/moments.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { logGrid } from '../../../numeric/grid.ts';
import { sum } from '../../../numeric/matrix.ts';
import { leastBy, minimiseScalar } from '../../../numeric/minimise.ts';
import { fitted } from '../../define-family.ts';
import type { Fit } from '../../family.ts';
import { knownFrom, type Theory } from '../../theory.ts';
import { saturation } from '../mmpp/heffes-lucantoni.ts';

/** No model follows real traffic closer than about 10%, so every log variance is given at least this variance, 0.1². */
const MODEL_NOISE = 0.01;
/** A misfit above this, a factor of 1.28 in the variance, earns a warning. */
const ROUGH_MISFIT = 0.25;
/** The activity that is assumed when the trace is too skewed for any on-off sources. */
const FALLBACK_ACTIVITY = 0.05;

/** The root mean square of the log ratio between a model's variance of n slots and the trace's. */
type ScaleMisfit = (variance: (slots: number) => number) => number;

const misfitCache = new WeakMap<Measured, ScaleMisfit>();

/**
 * How far a model's variance of a sum of n slots, V(n), lies from the trace's, v(n), over all block lengths n:
 *
 *   misfit = √(Σ w ln²(V(n) / v(n)) / Σ w),   w = 1 / (MODEL_NOISE + 2 / (blocks - 1))
 *
 * 2 / (blocks - 1) is the sampling variance of ln v(n) for independent normal blocks, so the few long blocks weigh
 * less. exp(misfit) is the typical factor between the two.
 */
export function scaleMisfit(data: Measured): ScaleMisfit {
  const known = misfitCache.get(data);
  if (known) return known;
  const { values, count } = data;
  const scales = blockLengths(count)
    .map((length) => ({
      length,
      variance: blockVariance(values, length),
      weight: 1 / (MODEL_NOISE + 2 / (count / length - 1)),
    }))
    .filter(({ variance }) => variance > 0);
  const total = sum(scales.map(({ weight }) => weight));
  const misfit: ScaleMisfit = (model) =>
    Math.sqrt(
      sum(scales.map(({ length, variance, weight }) => weight * Math.log(model(length) / variance) ** 2)) /
        total,
    );
  misfitCache.set(data, misfit);
  return misfit;
}

/** `scaleMisfit` for a model's theory. */
export const theoryMisfit = (data: Measured, theory: Theory) => {
  const known = knownFrom(theory, data.quantity);
  return scaleMisfit(data)((slots) => known.blockVariance(slots));
};

/**
 * Where `misfit` is least between two ends above 0. It looks at three points in each power of ten, which lie a factor
 * of 2.15 apart, and then searches between the neighbours of the best.
 */
export function minimiseOnLogScale(low: number, high: number, misfit: (value: number) => number): number {
  const rough = leastBy(logGrid(low, high, 3), misfit);
  const [from, to] = [Math.max(low, rough / 2.2), Math.min(high, rough * 2.2)].map(Math.log);
  return Math.exp(minimiseScalar((log) => misfit(Math.exp(log)), from, to, 1e-4));
}

export function misfitWarnings(misfit: number): string[] {
  return misfit > ROUGH_MISFIT
    ? [
        `The model's variance is off by a factor of ${formatNumber(Math.exp(misfit), 2)} over the time scales: the trace varies in ways that it cannot follow.`,
      ]
    : [];
}

/** A fit that is judged by `scaleMisfit`: the misfit is its figure, and a large one its warning. */
export function fittedToScales<P>(params: P, label: string, misfit: number): Fit<P> {
  return fitted(params, label, { scaleError: misfit }, misfitWarnings(misfit));
}

/** Equal on-off sources. Times are in slots, and the peak is one source's. */
interface OnOffShape {
  peak: number;
  meanOn: number;
  meanOff: number;
}

/**
 * The number N of equal on-off sources, from 1 to `most`, whose sum has the trace's mean m, variance v and third
 * central moment t. If each is on with probability p and then sends h, the sum is h times a binomial number:
 *
 *   m = N p h     v = N p (1 - p) h²     t = N p (1 - p) (1 - 2p) h³
 *
 * N and h cancel in the ratio r = t m / v² = (1 - 2p) / (1 - p), and h cancels in m² / v = N p / (1 - p). So
 *
 *   p = (1 - r) / (2 - r)     N = (1 - p) m² / (p v)
 *
 * As r nears 1, the Poisson limit, p falls to 0, and no sources reach beyond it. From r = 0.95 on, p is
 * FALLBACK_ACTIVITY.
 *
 * @example sourcesBySkew({ values: Float64Array.of(0, 1, 1, 2), mean: 1, variance: 0.5 }, 100) // 2
 */
export function sourcesBySkew({ values, mean, variance }: Measured, most: number): number {
  const ratio = (thirdCentralMoment(values) * mean) / variance ** 2;
  const activity = ratio < 0.95 ? (1 - ratio) / (2 - ratio) : FALLBACK_ACTIVITY;
  return clamp(Math.round(((1 - activity) * mean * mean) / (activity * variance)) || 1, 1, most);
}

/**
 * Sources with exponential periods that have the trace's mean and variance, and the one time scale that follows its
 * variance best. `noise` is the variance in a slot that does not come from the sources' switching. With `decay` = 1 /
 * meanOn + 1 / meanOff, the variance of a sum of n slots is
 *
 *   noise n + Var[rate] 2 n saturation(decay n) / decay,   Var[rate] = mean² (1 - p) / (sources p)
 *
 * The variance of one slot fixes Var[rate], and so the activity p. Only the decay is searched.
 */
export function fitOnOff(data: Measured, sources: number, noise = 0): OnOffShape & { misfit: number } {
  const { mean } = data;
  const rest = data.variance - noise;
  if (!(rest > 0))
    throw new InputError(
      `The trace's variance over its mean is ${formatNumber(data.variance / data.mean)}, and this model needs more than ${formatNumber(noise / data.mean)}.`,
    );
  const growth = (decay: number, slots: number) => (2 * slots * saturation(decay * slots)) / decay;
  const misfitAt = (decay: number) =>
    scaleMisfit(data)((slots) => noise * slots + (rest * growth(decay, slots)) / growth(decay, 1));
  const decay = minimiseOnLogScale(1 / data.count, 5, misfitAt);
  const activity = 1 / (1 + (sources * rest) / growth(decay, 1) / mean ** 2);
  return {
    peak: mean / (sources * activity),
    meanOn: 1 / (decay * (1 - activity)),
    meanOff: 1 / (decay * activity),
    misfit: misfitAt(decay),
  };
}
