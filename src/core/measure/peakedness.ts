/**
 * Peakedness: the variance-to-mean ratio of the busy servers when traffic is offered to infinitely many
 * (Molnar and Miklos, section 2). Given the trace, the mean and variance of the busy servers follow from a
 * linear filter, so no holding time is drawn and the result is exact.
 *
 * The trace is treated as one period of a periodic one. That uses every value and needs no warm-up.
 */

/** For non-negative counts per slot, with geometric holding times of mean 1/mu slots; 0 < mu <= 1. */
export function slotPeakedness(counts: Float64Array, mean: number, mu: number): number {
  const n = counts.length;
  const stay = 1 - mu;
  // Filtering deviations from the mean keeps the variance from cancelling at small mu.
  let deviation = 0;
  for (let t = Math.max(0, n - Math.ceil(40 / mu)); t < n; t++)
    deviation = stay * deviation + counts[t] - mean;
  deviation /= -Math.expm1(n * Math.log1p(-mu));

  let squares = 0;
  for (let t = 0; t < n; t++) {
    deviation = stay * deviation + counts[t] - mean;
    squares += deviation * deviation;
  }
  return ((squares / n) * mu) / mean + stay / (2 - mu);
}

/** For arrivals with these gaps before them, with exponential holding times of mean 1/mu seconds. */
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
