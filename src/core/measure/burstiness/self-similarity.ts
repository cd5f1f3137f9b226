import { randomPoisson } from 'd3-random';
import { randomStream } from '../../numeric/random.ts';
import { aggregate } from '../../trace/sample.ts';
import {
  hurstEstimates,
  hurstWarnings,
  scaleStatistics,
  type HurstEstimates,
  type ScaleStatistics,
} from '../hurst/estimators.ts';
import { whyConstant, whyTooFew, type Measured } from '../measures.ts';
import type { BurstinessSettings } from './settings.ts';
import { isGiven, type OrReason, type TrafficForms } from './traffic-forms.ts';

/**
 * The traffic at five time scales, beside Poisson traffic, which smooths out where self-similar traffic does
 * not.
 */
export interface ScaleViews {
  slot: number | null;
  /** What one Poisson arrival adds: 1 for counts, and otherwise what gives the variance of one slot. */
  poissonSize: number;
  /** At each scale, the first block means over the overall mean. */
  rows: { length: number; values: number[]; poisson: number[] }[];
}

export interface SelfSimilarity {
  estimates: HurstEstimates;
  /** What the estimates rest on, so that the page can fit other scales by itself. Null if there are none. */
  statistics: ScaleStatistics | null;
  warnings: string[];
  scales: OrReason<ScaleViews>;
}

/** At each scale: few enough that single blocks can be told apart on a small chart. */
const SHOWN_BLOCKS = 150;
/** At the longest scale: enough to see whether it is still rough. */
const FEWEST_SHOWN_BLOCKS = 40;

/** Five scales in even ratios, the last of which still shows a few dozen blocks. */
function fiveScales(slotted: OrReason<Measured>, given?: number[]): OrReason<ScaleViews> {
  if (!isGiven(slotted)) return slotted;
  const { values, count, mean, min, variance, quantity } = slotted;
  const reason =
    whyTooFew(slotted, 4 * FEWEST_SHOWN_BLOCKS) ??
    whyConstant(slotted) ??
    (min < 0 ? 'the series has negative values' : null);
  if (reason) return { reason };
  const ratio = Math.min(10, Math.max(2, Math.floor((count / FEWEST_SHOWN_BLOCKS) ** 0.25)));
  const lengths = given ?? [0, 1, 2, 3, 4].map((power) => ratio ** power);
  const poissonSize = quantity.of === 'count' ? 1 : variance / mean;
  const poisson = randomPoisson.source(randomStream(1, 'poisson-scales'));
  const rows = lengths.map((length) => {
    const sums = aggregate(values.subarray(0, SHOWN_BLOCKS * length), length);
    const expected = (length * mean) / poissonSize;
    const draw = poisson(expected);
    return {
      length,
      values: Array.from(sums, (total) => total / (length * mean)),
      poisson: Array.from(sums, () => draw() / expected),
    };
  });
  return { slot: quantity.slot, poissonSize, rows };
}

/** `lengths` are the scales of another trace or model, to be matched. */
export function selfSimilarity(
  { data, slotted }: TrafficForms,
  { ranges, lengths }: BurstinessSettings & { lengths?: number[] },
): SelfSimilarity {
  const estimates = hurstEstimates(data, ranges);
  const statistics = Object.values(estimates).some(isGiven) ? scaleStatistics(data) : null;
  return {
    estimates,
    statistics,
    warnings: hurstWarnings(estimates, data.count),
    scales: fiveScales(slotted, lengths),
  };
}
