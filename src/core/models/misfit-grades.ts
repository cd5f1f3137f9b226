/**
 * Grades how far a model's curves and capacity lie from the trace's: good, fair or poor, by the limits that also judge
 * a fit. It needs no simulation of its own, so it can follow a drag.
 */
import { whiteNoiseBand } from '../measure/autocorrelation.ts';
import type { Curve, CurveId } from '../measure/measures.ts';
import { isCurve, type Summary } from '../measure/summary.ts';
import { sum } from '../numeric/matrix.ts';
import { leastBy } from '../numeric/minimise.ts';
import { misfits, type ModelCurves } from './curves.ts';
import { LIMITS, QUALITIES, type Quality } from './quality.ts';

export type MisfitId = 'mean' | 'variance' | CurveId | 'capacity';

export interface Misfit {
  id: MisfitId;
  /** The model's figure over the trace's. For a curve, the measure's own misfit, which is 0 for a perfect match. */
  value: number;
  quality: Quality;
  /** For the autocorrelation: the largest difference, which is what is graded. */
  widest?: { lag: number; gap: number };
}

type Limits = (typeof LIMITS)['mean'];

/** Shares of the values. They lie between 0 and 1 as correlations do, and have the same limits. */
const HISTOGRAM_LIMITS: Limits = LIMITS.correlation;

const qualityOf = (distance: number, { good, fair }: Limits): Quality =>
  distance <= good ? 'good' : distance <= fair ? 'fair' : 'poor';

/** A factor counts either way: half is as far off as twice. */
const byFactor = (id: 'mean' | 'variance' | 'capacity', ratio: number): Misfit => ({
  id,
  value: ratio,
  quality: ratio > 0 ? qualityOf(Math.max(ratio, 1 / ratio), LIMITS[id]) : 'poor',
});

export const capacityMisfit = (model: number, trace: number) => byFactor('capacity', model / trace);

/**
 * The misfit that chance alone gives a perfect model against a trace of n independent values. It is not held against
 * a model, or no model of a short trace could be good.
 *
 * A bin with a share p is off by √(2p(1 − p) / πn) on average, and the misfit is half the sum over the bins. The other
 * curves are variances, and the logarithm of a variance from k independent terms has a variance of about 2 / k. A band
 * of width w has k = 2nw terms, and a window or holding time of m values has k = n / m.
 */
function chanceMisfit(
  id: Exclude<CurveId, 'acf'>,
  { x, y }: Curve,
  { count, mean, quantity }: Summary,
): number {
  const widthAt = (i: number) => x[i + 1] - x[i];
  if (id === 'histogram') {
    const shares = y.map((density, i) => density * widthAt(i));
    return sum(shares.map((p) => Math.sqrt(Math.max(0, p * (1 - p)) / (2 * Math.PI * count))));
  }
  const valueLasts = id === 'peakedness' && quantity.of === 'gaps' ? mean : 1;
  const terms = y.map((_, i) => (id === 'spectrum' ? 2 * count * widthAt(i) : (count * valueLasts) / x[i]));
  return Math.sqrt(sum(terms.map((k) => 2 / k)) / terms.length);
}

function curveMisfit(id: CurveId, value: number | null, summary: Summary, model: ModelCurves): Misfit[] {
  const [trace, own] = [summary.curves[id], model.curves[id]];
  if (value === null || !isCurve(trace) || !isCurve(own)) return [];
  if (id === 'acf') {
    // An average over many lags would hide a miss at the first few, which matter most to a queue.
    const gaps = own.y.slice(0, trace.y.length).map((y, lag) => ({ lag, gap: Math.abs(y - trace.y[lag]) }));
    const widest = leastBy(gaps.slice(1), ({ gap }) => -gap);
    const beyondChance = widest.gap - whiteNoiseBand(summary.count);
    return [{ id, value, widest, quality: qualityOf(beyondChance, LIMITS.correlation) }];
  }
  const beyondChance = value - chanceMisfit(id, trace, summary);
  const quality =
    id === 'histogram'
      ? qualityOf(beyondChance, HISTOGRAM_LIMITS)
      : qualityOf(Math.exp(beyondChance), LIMITS.variance);
  return [{ id, value, quality }];
}

/** The mean, the variance, and those of `curves` that both the trace and the model have. */
export function gradeMisfits(summary: Summary, model: ModelCurves, curves: readonly CurveId[]): Misfit[] {
  const values = misfits(summary, model);
  // Where values go negative the mean may be near zero, so its error is taken in standard deviations.
  const meanRatio =
    summary.min < 0
      ? Math.exp((model.mean - summary.mean) / Math.sqrt(summary.variance))
      : model.mean / summary.mean;
  return [
    byFactor('mean', meanRatio),
    byFactor('variance', model.variance / summary.variance),
    ...curves.flatMap((id) => curveMisfit(id, values[id], summary, model)),
  ];
}

export const worstQuality = (graded: { quality?: Quality }[]): Quality =>
  QUALITIES.findLast((quality) => graded.some((each) => each.quality === quality)) ?? 'good';

/** The misfits whose grade fell, if the model is worse as a whole: by its worst grade, or else by all of them. */
export function worsened(before: Misfit[], after: Misfit[]): Misfit[] {
  const fall = (from: Quality, to: Quality) => QUALITIES.indexOf(to) - QUALITIES.indexOf(from);
  const falls = after.map(({ id, quality }) =>
    fall(before.find((each) => each.id === id)?.quality ?? quality, quality),
  );
  const overall = fall(worstQuality(before), worstQuality(after));
  return overall > 0 || (overall === 0 && sum(falls) > 0) ? after.filter((_, i) => falls[i] > 0) : [];
}
