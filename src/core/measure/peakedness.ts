/**
 * Peakedness: offer the traffic to infinitely many servers, one for each arrival, and watch the number L
 * that are busy.
 *
 *   z = Var[L] / E[L]
 *
 * Poisson traffic gives 1, smoother traffic less and burstier traffic more. The mean holding time sets the
 * time scale that z looks at. Source: Molnar and Miklos, section 2 and equation 4. Given the trace, the mean
 * and variance of L follow from a linear filter, so no holding time is drawn and the result is exact.
 *
 * The trace is treated as one period of a periodic one. That uses every value and needs no warm-up.
 */

/** After this many mean holding times an arrival weighs exp(-40) = 4e-18, which a double cannot add to 1. */
export const MEMORY_IN_HOLDINGS = 40;

/**
 * For non-negative counts per slot, with geometric holding times of mean 1/μ slots; 0 < μ ≤ 1.
 *
 *   Y[t] = (1 - μ) Y[t - 1] + counts[t]        z = Var[Y] / E[Y] + (1 - μ) / (2 - μ)
 *
 * Y is the expected number of busy servers, and the last term is what the random holding times add.
 *
 * @example slotPeakedness(Float64Array.of(0, 4, 0, 4), 2, 0.5) // 0.778
 */
export function slotPeakedness(counts: Float64Array, mean: number, mu: number): number {
  const n = counts.length;
  const stay = 1 - mu;
  // Filtering deviations from the mean keeps the variance from cancelling at small mu.
  let deviation = 0;
  for (let t = Math.max(0, n - Math.ceil(MEMORY_IN_HOLDINGS / mu)); t < n; t++)
    deviation = stay * deviation + counts[t] - mean;
  deviation /= -Math.expm1(n * Math.log1p(-mu));

  let squares = 0;
  for (let t = 0; t < n; t++) {
    deviation = stay * deviation + counts[t] - mean;
    squares += deviation * deviation;
  }
  return ((squares / n) * mu) / mean + stay / (2 - mu);
}

/**
 * For arrivals with these gaps before them, with exponential holding times of mean 1/μ seconds. The expected
 * number Y of busy servers rises by 1 at each arrival and decays as exp(-μ t) between them. Averaged over
 * time,
 *
 *   z = Var[Y] / E[Y] + 1/2
 *
 * @example arrivalPeakedness(Float64Array.of(1, 1, 1), 1) // 0.582
 */
export function arrivalPeakedness(gaps: Float64Array, mu: number): number {
  const ended = gaps.map((gap) => -Math.expm1(-mu * gap));
  let period = 0;
  let busy = 0;
  for (let i = 0; i < gaps.length; i++) {
    period += gaps[i];
    busy = busy * (1 - ended[i]) + 1;
  }
  busy /= -Math.expm1(-mu * period);

  let squares = 0;
  for (let i = 0; i < gaps.length; i++) {
    squares += (busy * busy * ended[i] * (2 - ended[i])) / 2;
    busy = busy * (1 - ended[i]) + 1;
  }
  return squares / gaps.length - gaps.length / (mu * period) + 0.5;
}
