import { wholeLogGrid } from '../../numeric/grid.ts';
import { aggregate } from '../../trace/sample.ts';
import { whyConstant, whyTooFew, type Measured } from '../measures.ts';
import { moments, thirdCentralMoment } from '../moments.ts';
import { isGiven, type OrReason, type Plot, type TrafficForms } from './traffic-forms.ts';

export interface FirstOrder {
  mean: number;
  variance: number;
  /** The squared coefficient of variation. */
  scv: OrReason<{ value: number }>;
  skewness: OrReason<{ value: number }>;
  /** The value at each probability, as far into both tails as the data reaches. */
  quantiles: Plot;
  /** Values, with the share of the data that exceeds each. */
  tail: OrReason<Plot>;
  /** Against the length of a window, in slots. */
  peakToMean: OrReason<Plot>;
}

/** Even in the body and logarithmic in the upper tail, and the same for every trace and model, so that they pair up. */
const PROBABILITIES = [
  0.001,
  0.01,
  0.02,
  ...Array.from({ length: 19 }, (_, i) => (i + 1) / 20),
  ...[2, 3, 4, 5, 6, 7].flatMap((power) =>
    [3, 2, 1, 0.5].map((lead) => Number((1 - lead * 10 ** -power).toFixed(9))),
  ),
];

/** The value below which a share p lies: interpolated at rank p (n - 1), as R and numpy do by default. */
function quantile(sorted: Float64Array, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/**
 * P(X > x), at ranks that are even in the body and logarithmic in the tail. A power law is straight on log
 * axes.
 */
function upperTail(sorted: Float64Array): OrReason<Plot> {
  const n = sorted.length;
  const plot: Plot = { x: [], y: [] };
  const ranks = [
    ...Array.from({ length: 20 }, (_, i) => Math.floor((i * n) / 20)),
    ...wholeLogGrid(n, 10).map((above) => n - 1 - above),
  ];
  for (let rank of ranks.filter((each) => each >= 0).sort((a, b) => a - b)) {
    const value = sorted[rank];
    if (value <= (plot.x.at(-1) ?? 0)) continue;
    while (rank < n && sorted[rank] === value) rank++;
    if (rank === n) break;
    plot.x.push(value);
    plot.y.push((n - rank) / n);
  }
  return plot.x.length > 1 ? plot : { reason: 'it needs at least three different values above zero' };
}

/** The largest sum over a window of w slots, divided by w times the mean; for windows that fit ten times. */
function peakToMean(slotted: OrReason<Measured>): OrReason<Plot> {
  if (!isGiven(slotted)) return slotted;
  const { values, count, mean, min } = slotted;
  if (min < 0 || mean === 0) return { reason: 'it needs values that are never negative and not all zero' };
  const x = wholeLogGrid(Math.max(1, count / 10), 5);
  return { x, y: x.map((length) => moments(aggregate(values, length)).max / (length * mean)) };
}

/**
 * What the values say whatever their order. With s² their variance and m3 their third central moment,
 *
 *   squared coefficient of variation (SCV) = s² / mean²        skewness = m3 / s³
 *
 * The exponential gaps of Poisson traffic have an SCV of 1 and a skewness of 2.
 */
export function firstOrder({ data, slotted }: TrafficForms): FirstOrder {
  const { values, count } = data;
  const { mean, variance } = data.theory ?? data;
  const sorted = values.toSorted();
  const x = PROBABILITIES.filter((p) => p === 0.5 || Math.min(p, 1 - p) * count >= 1 - 1e-6);
  const unskewed = whyTooFew(data, 3) ?? whyConstant(data);
  const unscaled = whyTooFew(data, 2) ?? (mean === 0 ? 'the mean is zero' : null);
  return {
    mean,
    variance,
    scv: unscaled ? { reason: unscaled } : { value: variance / mean / mean },
    skewness: unskewed ? { reason: unskewed } : { value: thirdCentralMoment(values) / data.variance ** 1.5 },
    quantiles: { x, y: x.map((p) => quantile(sorted, p)) },
    tail: upperTail(sorted),
    peakToMean: peakToMean(slotted),
  };
}
