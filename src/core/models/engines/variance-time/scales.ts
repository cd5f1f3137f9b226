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

/** The root mean square of the log ratio between a model's variance of n slots and the trace's. */
type ScaleMisfit = (variance: (slots: number) => number) => number;

const scalesOf = new WeakMap<Measured, ScaleMisfit>();

/** Long blocks are few, and weigh less; no scale weighs more than an error of 10% allows. */
export function scaleMisfit(data: Measured): ScaleMisfit {
  const known = scalesOf.get(data);
  if (known) return known;
  const { values, count } = data;
  const scales = blockLengths(count)
    .map((length) => ({
      length,
      variance: blockVariance(values, length),
      weight: 1 / (0.01 + 2 / (count / length - 1)),
    }))
    .filter(({ variance }) => variance > 0);
  const total = sum(scales.map(({ weight }) => weight));
  const misfit: ScaleMisfit = (model) =>
    Math.sqrt(
      sum(scales.map(({ length, variance, weight }) => weight * Math.log(model(length) / variance) ** 2)) /
        total,
    );
  scalesOf.set(data, misfit);
  return misfit;
}

export const theoryMisfit = (data: Measured, theory: Theory) => {
  const known = knownFrom(theory, data.quantity);
  return scaleMisfit(data)((slots) => known.blockVariance(slots));
};

/** The best value between two ends, by a look along a logarithmic grid and then a search beside the best point. */
export function minimiseOnLogScale(low: number, high: number, misfit: (value: number) => number): number {
  const rough = leastBy(logGrid(low, high, 3), misfit);
  const [from, to] = [Math.max(low, rough / 2.2), Math.min(high, rough * 2.2)].map(Math.log);
  return Math.exp(minimiseScalar((log) => misfit(Math.exp(log)), from, to, 1e-4));
}

export function misfitWarnings(misfit: number): string[] {
  return misfit > 0.25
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

/** The skewness of a binomial number of sources, over its coefficient of variation, tells their activity. */
export function sourcesBySkew({ values, mean, variance }: Measured, most: number): number {
  const ratio = (thirdCentralMoment(values) * mean) / variance ** 2;
  const activity = ratio < 0.95 ? (1 - ratio) / (2 - ratio) : 0.05;
  return clamp(Math.round(((1 - activity) * mean * mean) / (activity * variance)) || 1, 1, most);
}

/**
 * Sources with exponential periods that have the trace's mean and variance, and the one time scale that follows its
 * variance best. `noise` is the variance in a slot that does not come from the sources' switching.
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
