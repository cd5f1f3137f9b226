/** How bursty traffic is, in a word or two. It takes one pass over the values, so it can be on show at all times. */
import { aggregate } from '../../trace/sample.ts';
import type { Measured } from '../measures.ts';
import { moments } from '../moments.ts';

export type Grade = 'not bursty' | 'mildly bursty' | 'bursty' | 'very bursty';

/** Gaps whose squared coefficient of variation is this near 1 are called as variable as Poisson traffic's. */
export const POISSON_SCV_MARGIN = 0.2;
/** Traffic whose peak is within this factor of its mean has no bursts worth the name. */
const LEAST_BURST_PEAK = 1.25;
/** Sums that vary this many times as much as independent values would are clearly burstier, even at the longest scale. */
export const CLEAR_EXCESS = 2;
/** The variance of this many sums is known to about 14%, so chance alone does not double it. */
const LONG_SUMS = 100;

export const hasBursts = ({ quantity, mean, max, min }: Measured) =>
  min >= 0 && (quantity.of === 'gaps' ? mean > LEAST_BURST_PEAK * min : max > LEAST_BURST_PEAK * mean);

/** Whether long sums vary clearly more than they would if each value had this variance and were independent. */
function swingsSlowly({ values, count }: Measured, variance: number): boolean {
  const length = Math.floor(count / LONG_SUMS);
  return length > 1 && moments(aggregate(values, length)).variance > CLEAR_EXCESS * length * variance;
}

/**
 * Goes by the standard deviation over the mean, once the variance that Poisson arrivals would have is taken out: from
 * 0.5 it is bursty, and from 1 very bursty. Null for values that can be negative, which have no burstiness as such.
 *
 * @example counts with a mean of 4 and a variance of 13 give sqrt(13 - 4) / 4 = 0.75, which is "bursty"
 */
export function gradeOf(data: Measured): Grade | null {
  const { quantity, mean, variance, min } = data;
  if (min < 0) return null;
  if (!hasBursts(data)) return 'not bursty';
  const ofPoisson = quantity.of === 'gaps' ? mean ** 2 : quantity.of === 'count' ? mean : 0;
  // Short slots look like Poisson traffic's even where the rate swings, so long sums have the last word.
  if (variance <= (1 + POISSON_SCV_MARGIN) * ofPoisson)
    return swingsSlowly(data, ofPoisson) ? 'mildly bursty' : 'not bursty';
  const excess = Math.sqrt(variance - ofPoisson) / mean;
  return excess >= 1 ? 'very bursty' : excess >= 0.5 ? 'bursty' : 'mildly bursty';
}
