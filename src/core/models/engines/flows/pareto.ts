/** Pareto periods, with the exponent `gamma` between 1 and 2 and the least length `delta` (Neame et al.). */
import { exponential, type Random } from '../../../numeric/random.ts';

export interface Pareto {
  gamma: number;
  delta: number;
}

export const paretoFor = (hurst: number, delta: number): Pareto => ({ gamma: 3 - 2 * hurst, delta });
export const paretoMean = ({ gamma, delta }: Pareto) => (delta * gamma) / (gamma - 1);
export const paretoDraw = ({ gamma, delta }: Pareto, random: Random) =>
  delta * Math.exp(exponential(random) / gamma);

/** What is left of the period that a random moment falls in, for u uniform on (0, 1]. It falls as u rises. */
export function paretoRemainder(period: Pareto, u: number): number {
  const { gamma, delta } = period;
  return u * gamma >= 1 ? paretoMean(period) * (1 - u) : delta * (gamma * u) ** (-1 / (gamma - 1));
}

/** The coefficient of t^(3 - gamma) in `burstVariance`. */
export const dominantTerm = ({ gamma, delta }: Pareto) =>
  (2 * delta ** gamma) / ((gamma - 1) * (2 - gamma) * (3 - gamma));

/** The variance of the work in a time t, from bursts of rate 1 that start at a Poisson rate of 1 (equation 2, corrected). */
export function burstVariance(period: Pareto, t: number): number {
  const { gamma, delta } = period;
  if (t <= delta) return t * t * (paretoMean(period) - t / 3);
  return (
    dominantTerm(period) * t ** (3 - gamma) -
    (gamma * delta * delta * t) / (2 - gamma) +
    (gamma * delta ** 3) / (3 * (3 - gamma))
  );
}

/** The same traffic's autocovariance between unit slots. Far out, the second difference cancels, and its limit is used. */
export function burstCovariance(period: Pareto, lag: number): number {
  const { gamma, delta } = period;
  if (lag > 1 && lag + 1 <= delta) return paretoMean(period) - lag;
  if (lag < 200 || lag - 1 < delta)
    return (
      (burstVariance(period, lag + 1) -
        2 * burstVariance(period, lag) +
        burstVariance(period, Math.abs(lag - 1))) /
      2
    );
  return (
    ((delta ** gamma * lag ** (1 - gamma)) / (gamma - 1)) * (1 + (gamma * (gamma - 1)) / (12 * lag * lag))
  );
}
