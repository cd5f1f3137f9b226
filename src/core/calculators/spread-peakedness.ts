/** The peakedness of counts whose arrivals are spread at random inside their slots. Time is in slots. */
import { autocorrelation } from '../measure/autocorrelation.ts';
import type { ArrivalTheory } from '../measure/holding/continuous.ts';
import { MEMORY_IN_HOLDINGS } from '../measure/peakedness.ts';
import { sum } from '../numeric/matrix.ts';
import { gammaln } from '../numeric/special.ts';

/**
 * The peakedness z of arrivals that are spread at random inside their slots: the variance over the mean of the busy
 * servers, in an endless group with exponential holding times. `mu` is the length of a slot over the mean holding
 * time.
 *
 * Two calls that arrive a time t apart are both in service for exp(-μ t) / (2 μ) on average. Summing that over all
 * pairs of calls gives, with m the mean count and c(k) the counts' autocovariance at lag k,
 *
 *   z = 1 + ((c(0) - m) · inside + Σ over k ≥ 1 of c(k) exp(-μ (k - 1)) · across) / m
 *
 *   inside = (μ - 1 + exp(-μ)) / μ²     half the mean of exp(-μ t), for two calls in one slot
 *   across = ((1 - exp(-μ)) / μ)²       its mean for two calls in neighbouring slots
 *
 * Poisson counts have c(0) = m and no correlation, so z = 1. The counts are taken as periodic, which lets one
 * exponentially weighted sum of the earlier slots stand for every lag.
 *
 * @example spreadPeakedness(Float64Array.of(0, 8, 0, 8), 1) // 0.935
 */
export function spreadPeakedness(counts: Float64Array, mu: number): number {
  const [n, mean, stay] = [counts.length, sum(counts) / counts.length, Math.exp(-mu)];
  let earlier = counts.reduce((level, count) => stay * level + count - mean, 0) / -Math.expm1(-mu * n);
  let [same, apart] = [0, 0];
  for (const count of counts) {
    same += (count - mean) ** 2 - count;
    apart += (count - mean) * earlier;
    earlier = stay * earlier + count - mean;
  }
  // For a small μ the formula cancels, and its series takes over.
  const inside = mu < 1e-4 ? 0.5 - mu / 6 : (mu + Math.expm1(-mu)) / mu ** 2;
  return 1 + (same * inside + apart * (Math.expm1(-mu) / mu) ** 2) / (n * mean);
}

/** Gauss's rule of three points on the interval from 0 to 1. */
const NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** The density of further arrivals after one, less the mean rate, at each whole lag of the periodic counts. */
function excessDensity(counts: Float64Array): Float64Array {
  const [n, mean] = [counts.length, sum(counts) / counts.length];
  const variance = counts.reduce((total, count) => total + (count - mean) ** 2, 0) / n;
  if (variance === 0) return new Float64Array(n);
  const correlation = autocorrelation(counts, mean, n - 1);
  return correlation.map((each, lag) => ((each + (lag && correlation[n - lag])) * variance) / mean);
}

/**
 * What the peakedness for any holding time needs of such arrivals. The density h(t) of further arrivals t after one,
 * less the mean rate, runs in straight lines between c(k) / m at the whole lags k. At lag 0 it is 1 less, since a
 * call is no further arrival to itself.
 */
export function spreadArrivals(counts: Float64Array): ArrivalTheory {
  let density: Float64Array | undefined;
  /** ∫ h(t) weight(t) dt from 0 to `reach`, in pieces of at most `longest` that each lie inside one slot. */
  const integral = (weight: (t: number) => number, reach: number, longest: number) => {
    density ??= excessDensity(counts);
    let total = 0;
    for (let lag = 0; lag < reach; lag++) {
      const from = density[lag % counts.length] - Number(lag === 0);
      const slope = density[(lag + 1) % counts.length] - from;
      const length = Math.min(1, reach - lag);
      const pieces = Math.ceil(length / longest);
      for (let piece = 0; piece < pieces; piece++)
        for (let i = 0; i < NODES.length; i++) {
          const inside = ((piece + NODES[i]) * length) / pieces;
          total += (WEIGHTS[i] * (from + slope * inside) * weight(lag + inside) * length) / pieces;
        }
    }
    return total;
  };
  return {
    dispersion: (window) => 1 + 2 * integral((t) => 1 - t / window, window, 1),
    transform(rate, order) {
      if (order === 0) return spreadPeakedness(counts, rate) - 1;
      const logFactorial = gammaln(order + 1);
      const weight = (t: number) => Math.exp(order * Math.log(rate * t) - rate * t - logFactorial);
      return integral(weight, (MEMORY_IN_HOLDINGS + 3 * order) / rate, 0.25 / rate);
    },
  };
}
