/**
 * Periods of Pareto length X, with an exponent γ between 1 and 2 and a least length δ. Their variance is infinite.
 *
 *   P(X > x) = (δ / x)^γ, for x >= δ
 *
 * Source: Neame et al.
 */
import { exponential, type Random } from '../../../numeric/random.ts';

/** From this lag on, a second difference of the variance loses too many digits, and its series in 1 / lag is used. */
const SERIES_FROM = 200;

export interface Pareto {
  gamma: number;
  delta: number;
}

/** The periods that give traffic the Hurst parameter H: γ = 3 - 2 H. */
export const paretoFor = (hurst: number, delta: number): Pareto => ({ gamma: 3 - 2 * hurst, delta });
/**
 * E[X] = δ γ / (γ - 1).
 *
 * @example paretoMean({ gamma: 1.5, delta: 1 }) // 3
 */
export const paretoMean = ({ gamma, delta }: Pareto) => (delta * gamma) / (gamma - 1);
/** A period, by inversion: δ U^(-1/γ) for U uniform. */
export const paretoDraw = ({ gamma, delta }: Pareto, random: Random) =>
  delta * Math.exp(exponential(random) / gamma);

/**
 * What is left of the period that a random moment falls in, for u uniform on (0, 1]. That remainder has the density
 * P(X > x) / E[X], and this is the x that it exceeds with probability u.
 */
export function paretoRemainder(period: Pareto, u: number): number {
  const { gamma, delta } = period;
  return u * gamma >= 1 ? paretoMean(period) * (1 - u) : delta * (gamma * u) ** (-1 / (gamma - 1));
}

/** The coefficient of t^(3 - gamma) in `burstVariance`. */
export const dominantTerm = ({ gamma, delta }: Pareto) =>
  (2 * delta ** gamma) / ((gamma - 1) * (2 - gamma) * (3 - gamma));

/**
 * The variance of the work in a time t, from bursts of rate 1 that start at a Poisson rate of 1:
 *
 *   t <= δ:  t² (E[X] - t / 3)
 *   t > δ:   2 δ^γ t^(3 - γ) / ((γ - 1)(2 - γ)(3 - γ)) - γ δ² t / (2 - γ) + γ δ³ / (3 (3 - γ))
 *
 * Source: Neame et al., equation 2, in whose second case two brackets are misprinted.
 *
 * @example burstVariance({ gamma: 1.5, delta: 1 }, 1) // 2.667
 */
export function burstVariance(period: Pareto, t: number): number {
  const { gamma, delta } = period;
  if (t <= delta) return t * t * (paretoMean(period) - t / 3);
  return (
    dominantTerm(period) * t ** (3 - gamma) -
    (gamma * delta * delta * t) / (2 - gamma) +
    (gamma * delta ** 3) / (3 * (3 - gamma))
  );
}

/**
 * The same traffic's autocovariance between unit slots, from V = `burstVariance`:
 *
 *   k(s) = (V(s + 1) - 2 V(s) + V(|s - 1|)) / 2
 */
export function burstCovariance(period: Pareto, lag: number): number {
  const { gamma, delta } = period;
  if (lag > 1 && lag + 1 <= delta) return paretoMean(period) - lag;
  if (lag < SERIES_FROM || lag - 1 < delta)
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
