import { cachedFor } from '../../base/cached.ts';
import { countOf, formatFixed, formatNumber } from '../../base/format.ts';
import { mapValues } from '../../base/records.ts';
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { HURST_METHODS, type BurstinessSettings, type HurstMethod } from '../burstiness/settings.ts';
import { isGiven, type OrReason } from '../burstiness/traffic-forms.ts';
import { FEWEST_FOR_SPECTRUM, whyConstant, whyTooFew, type Measured } from '../measures.ts';
import { aggregatedVariance, blockMeanVariances, rescaledRange, rescaledRanges } from './blocks.ts';
import type { HurstEstimate, ScaleRange } from './estimate.ts';
import { periodogram, pool } from './periodogram.ts';
import { powerLaw, waveletEnergies } from './spectral.ts';
import { LEAST_H, MOST_H, whittle } from './whittle.ts';

export type HurstEstimates = Record<HurstMethod, OrReason<HurstEstimate>>;

export const HURST_NAMES: Record<HurstMethod, string> = {
  variance: 'Aggregated variance',
  rescaledRange: 'Rescaled range',
  periodogram: 'Periodogram',
  whittle: 'Whittle',
  wavelet: 'Wavelets',
};

/** Shown wherever the R/S estimate is. */
export const RESCALED_RANGE_CAVEAT = 'reads low above 0.6, so no verdict uses it';

/** In values. Below this, few scales remain and the intervals are wide, so a warning says so. */
const SHORT_SERIES = 500;

/** Two estimates are said to disagree only if their H differs by this much... */
const DISAGREEMENT = 0.1;
/** ...and by this many standard errors, which is high because the furthest of several pairs is picked. */
const DISAGREEMENT_ERRORS = 4;
/** Whittle's fit pools frequencies within 1%, over which the spectrum is all but constant, to save time. */
const FINE_POOLS = 0.01;
/** The periodogram estimate and the plots pool within 12%, which gives about 20 points a decade. */
const COARSE_POOLS = 0.12;

/** In values. Below it short memory bends the plots; a short series starts lower, to keep a decade of scales. */
const SHORTEST_SCALE = 10;
/** The variance of fewer blocks is too noisy to fit. */
const FEWEST_BLOCKS = 20;
/** The periodogram uses periods above n^0.35, so the lowest n^0.65 frequencies: the usual trade of bias for noise. */
const PERIOD_EXPONENT = 0.35;

/** Short scales show short memory and the longest are noisy, so both are left out where the data allows. */
export function defaultRanges(count: number): Record<HurstMethod, ScaleRange> {
  const least = clamp(Math.floor(count / FEWEST_BLOCKS / 10), 1, SHORTEST_SCALE);
  return {
    variance: [least, Math.max(4, Math.floor(count / FEWEST_BLOCKS))],
    rescaledRange: [Math.max(4, 2 * least), Math.max(16, Math.floor(count / 4))],
    periodogram: [Math.max(4, Math.round(count ** PERIOD_EXPONENT)), count],
    whittle: [2, count],
    wavelet: [count < 128 ? 2 : count < 1024 ? 4 : 8, count],
  };
}

/** The statistics behind every estimator. They do not depend on the ranges, so a change of range is quick. */
export const scaleStatistics = cachedFor(({ values, mean, count }: Measured) => {
  const spectrum = periodogram(values, mean);
  return {
    count,
    variances: blockMeanVariances(values),
    ranges: rescaledRanges(values),
    fine: pool(spectrum, count, FINE_POOLS),
    coarse: pool(spectrum, count, COARSE_POOLS),
    octaves: waveletEnergies(values, mean),
  };
});

export type ScaleStatistics = ReturnType<typeof scaleStatistics>;

/** Quick enough to follow a pointer. */
export function estimateOver(
  statistics: ScaleStatistics,
  method: HurstMethod,
  range: ScaleRange,
): OrReason<HurstEstimate> {
  const { count, variances, ranges, fine, coarse, octaves } = statistics;
  const estimators = {
    variance: () => aggregatedVariance(variances, count, range),
    rescaledRange: () => rescaledRange(ranges, count, range),
    periodogram: () => powerLaw(coarse, range),
    whittle: () => whittle(fine, coarse, range),
    wavelet: () => powerLaw(octaves, range),
  };
  return estimators[method]();
}

export function hurstEstimates(data: Measured, chosen: BurstinessSettings['ranges'] = {}): HurstEstimates {
  const none = (reason: string) => mapValues(HURST_NAMES, () => ({ reason }));
  const reason = whyConstant(data) ?? whyTooFew(data, FEWEST_FOR_SPECTRUM);
  if (reason) return none(reason);
  const statistics = scaleStatistics(data);
  // Power at the highest frequency is left out, but rounding spreads a trace of it over the others.
  if (!(sum(statistics.fine.map(({ y }) => y)) > 1e-20 * data.count * data.variance))
    return none('the series only alternates between two values');
  const range = { ...defaultRanges(data.count), ...chosen };
  return mapValues(HURST_NAMES, (_, method) => estimateOver(statistics, method, range[method]));
}

/** The estimates that a verdict may rest on. R/S is left out: its bias grows with H, and its interval ignores that. */
export function trustedEstimates(estimates: HurstEstimates): (HurstEstimate & { method: HurstMethod })[] {
  return HURST_METHODS.flatMap((method) => {
    const estimate = estimates[method];
    return method !== 'rescaledRange' && isGiven(estimate) ? [{ ...estimate, method }] : [];
  });
}

/** Sentences on why the estimates should not be taken at their word. */
export function hurstWarnings(estimates: HurstEstimates, count: number): string[] {
  const given = trustedEstimates(estimates);
  if (given.length === 0) return [];
  const warnings: string[] = [];
  const say = ({ method, h }: (typeof given)[number]) => `${HURST_NAMES[method]} ${formatFixed(h, 2)}`;
  if (count < SHORT_SERIES)
    warnings.push(`The series is short (${countOf(count, 'value')}), so the Hurst estimates are rough.`);
  const likeliest = estimates.whittle;
  if (isGiven(likeliest) && (likeliest.h < LEAST_H + 1e-4 || likeliest.h > MOST_H - 1e-4)) {
    warnings.push(
      `Whittle's H stopped at its bound of ${formatNumber(likeliest.h, 2)}: ` +
        'the series is not stationary, or is not like fractional Gaussian noise.',
    );
  } else if (isGiven(likeliest) && (likeliest.high > 1 || likeliest.low < 0)) {
    warnings.push(
      `Whittle's interval (${formatFixed(likeliest.low, 3)} to ${formatFixed(likeliest.high, 3)}) leaves 0 to 1, where ` +
        'fractional Gaussian noise exists. It is only a rough guide there, and the series may not be stationary.',
    );
  }
  const beyond = given.filter(({ method, h }) => method !== 'whittle' && (h >= 1 || h <= 0));
  if (beyond.length > 0) {
    warnings.push(
      `H lies outside 0 to 1 (${beyond.map(say).join(', ')}): on those scales the series is not stationary, or not self-similar.`,
    );
  }
  const error = ({ h, high }: HurstEstimate) => (high - h) / 1.96;
  const disagreeing = given
    .flatMap((low) => given.map((high) => ({ lowest: low, highest: high, gap: high.h - low.h })))
    .filter(
      ({ lowest, highest, gap }) =>
        gap > Math.max(DISAGREEMENT, DISAGREEMENT_ERRORS * Math.hypot(error(lowest), error(highest))),
    )
    .sort((a, b) => b.gap - a.gap);
  if (disagreeing.length > 0) {
    const [{ lowest, highest }] = disagreeing;
    warnings.push(
      `The Hurst estimates disagree (${say(lowest)}, ${say(highest)}), so no one H holds on all their scales.`,
    );
  }
  return warnings;
}
