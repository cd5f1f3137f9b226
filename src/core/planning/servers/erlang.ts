/** What the Erlang C formula says, which takes arrivals for Poisson and service times for exponential. */
import { erlangC } from '../../calculators/formulas/erlang-delay.ts';
import { lateShareOf, leastCount, type WaitLimit } from './replay.ts';

export interface Offered {
  /** The mean number of busy servers. */
  load: number;
  meanService: number;
}

/**
 * The percentile's wait. With C the chance of waiting at all, n servers, a load a and a mean service time h,
 *
 *   P(W > t) = C exp(-(n - a) t / h),   so a share s waits longer than   t = h ln(C / s) / (n - a)
 *
 * Null where it has no end: with no more servers than the load, and for the 100th percentile.
 */
export function erlangWait(
  servers: number,
  { load, meanService }: Offered,
  percentile: number,
): number | null {
  const share = lateShareOf(percentile);
  if (servers <= load || share === 0) return null;
  const { waitProbability } = erlangC(servers, load, 0);
  return Math.max(0, (meanService * Math.log(waitProbability / share)) / (servers - load));
}

/** The fewest servers by the formula; null for the 100th percentile, since by it some wait at any count. */
export function erlangServers(offered: Offered, { wait, percentile }: WaitLimit): number | null {
  if (lateShareOf(percentile) === 0) return null;
  const passes = (servers: number) => (erlangWait(servers, offered, percentile) ?? Infinity) <= wait;
  return leastCount(passes, offered.load, Math.ceil(2 * offered.load) + 100);
}
