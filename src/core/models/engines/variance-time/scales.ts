/** Fitting to how a trace's variance grows with the time scale. */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { GAPS, measured } from '../../../measure/burstiness/traffic-forms.ts';
import { blockLengths, blockVariance } from '../../../measure/dispersion.ts';
import type { Measured } from '../../../measure/measures.ts';
import { thirdCentralMoment } from '../../../measure/moments.ts';
import { logGrid, significant } from '../../../numeric/grid.ts';
import { sum } from '../../../numeric/matrix.ts';
import { minimiseScalar } from '../../../numeric/minimise.ts';
import { randomStream } from '../../../numeric/random.ts';
import { clamp, leastBy } from '../../../numeric/search.ts';
import { binArrivals } from '../../../trace/binning.ts';
import { runningSum } from '../../../trace/sample.ts';
import { needTraffic } from '../../define-family.ts';
import { gapsFromCounts } from '../../streams.ts';
import { knownFrom, type Theory } from '../../theory.ts';
import { saturation } from '../mmpp/heffes-lucantoni.ts';

/** The trace in slots. Gaps are binned finely enough to see inside bursts. */
export function asCounts(target: Measured): Measured {
  needTraffic(target);
  const { values, quantity, mean, count } = target;
  if (quantity.of !== 'gaps') return target;
  const slot = significant(mean * Math.max(0.5, count / 1e6), 2);
  return measured(binArrivals(runningSum(values), null, slot), { of: 'count', unit: '', slot });
}

export function needCounts(target: Measured): void {
  needTraffic(target);
  if (target.quantity.of !== 'gaps' && !target.whole)
    throw new InputError("The model counts single arrivals, and the trace's values are not whole numbers.");
}

/** At most `most` values, in a few stretches from all over the trace. */
export function excerpt(values: Float64Array, most: number, stretches = 4): Float64Array {
  if (values.length <= most) return values;
  const length = Math.floor(most / stretches);
  const kept = new Float64Array(length * stretches);
  for (let i = 0; i < stretches; i++) {
    const start = Math.floor((i * (values.length - length)) / (stretches - 1));
    kept.set(values.subarray(start, start + length), i * length);
  }
  return kept;
}

interface Gaps extends Measured {
  warnings: string[];
  /** The trace's own mean gap over that of these, which differ if they are an excerpt. */
  stretch: number;
  /** Whether these are all of the trace's gaps, unchanged. */
  complete: boolean;
}

/** Gaps above zero for a likelihood. Counts are spread at random inside their slots. */
export function asGaps(target: Measured, most: number, seed: number): Gaps {
  needCounts(target);
  const { values, quantity, mean } = target;
  const warnings: string[] = [];
  let gaps = excerpt(values, most);
  if (quantity.of !== 'gaps') {
    if (mean > most / 20)
      throw new InputError(
        `A slot holds ${formatNumber(mean)} arrivals on average, and this fit can follow at most ${formatNumber(most / 20)}. Choose a shorter slot.`,
      );
    const counts = excerpt(values, Math.ceil(most / mean));
    let slot = 0;
    const next = gapsFromCounts(() => counts[slot++], quantity.slot ?? 1, randomStream(seed, 'spread'));
    gaps = Float64Array.from({ length: Math.min(sum(counts), 4 * most) }, next);
    warnings.push(
      "The fit needs gaps, so each slot's arrivals were spread at random inside it. Fit to gaps if the trace has times.",
    );
  }
  const arrivals = quantity.of === 'gaps' ? values.length : sum(values);
  if (gaps.length < arrivals)
    warnings.push(
      `The fit used ${formatNumber(gaps.length)} of ${formatNumber(arrivals)} gaps, and was scaled to the whole trace's rate.`,
    );
  const tick = gaps.reduce((least, gap) => (gap > 0 && gap < least ? gap : least), Infinity);
  if (gaps.length < 10 || tick === Infinity)
    throw new InputError('The trace has fewer than 10 separate arrivals.');
  const ties = gaps.filter((gap) => gap === 0).length;
  if (ties > 0)
    warnings.push(`${formatNumber(ties)} gaps are zero, and were taken for half of the shortest other gap.`);
  const data = measured(ties > 0 ? gaps.map((gap) => gap || tick / 2) : gaps, GAPS);
  const complete = quantity.of === 'gaps' && warnings.length === 0;
  return {
    ...data,
    warnings,
    complete,
    stretch: complete ? 1 : (quantity.of === 'gaps' ? mean : (quantity.slot ?? 1) / mean) / data.mean,
  };
}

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
export function bestScale(low: number, high: number, misfit: (value: number) => number): number {
  const rough = leastBy(logGrid(low, high, 3), misfit);
  const [from, to] = [Math.max(low, rough / 2.2), Math.min(high, rough * 2.2)].map(Math.log);
  return Math.exp(minimiseScalar((log) => misfit(Math.exp(log)), from, to, 1e-4));
}

export function oneScaleWarning(misfit: number): string[] {
  return misfit > 0.25
    ? [
        `The model's variance is off by a factor of ${formatNumber(Math.exp(misfit), 2)} over the time scales: the trace varies in ways that it cannot follow.`,
      ]
    : [];
}

/** Equal on-off sources. Times are in slots, and the peak is one source's. */
interface OnOffShape {
  sources: number;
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
  const decay = bestScale(1 / data.count, 5, misfitAt);
  const activity = 1 / (1 + (sources * rest) / growth(decay, 1) / mean ** 2);
  return {
    sources,
    peak: mean / (sources * activity),
    meanOn: 1 / (decay * (1 - activity)),
    meanOff: 1 / (decay * activity),
    misfit: misfitAt(decay),
  };
}
