/** Heffes and Lucantoni's match of a two-state MMPP to the moments of counts. Source: Lu et al., section 3.2. */
import { bisect } from '../../../numeric/root.ts';
import { sizeMoments, UNIT_SIZES, type Sizes } from './sizes.ts';

/**
 * A two-state MMPP, in the terms that its count moments use. Its rate has this mean and variance, the
 * autocorrelation exp(-decay t), and a third central moment of `skew` times the variance.
 */
export interface RateProcess {
  mean: number;
  variance: number;
  decay: number;
  skew: number;
}

/**
 * How far the index of dispersion for counts (IDC) has come from 1 toward its limit, at x = decay * t:
 *
 *   IDC(t) = 1 + (limit - 1) saturation(x),   saturation(x) = 1 - (1 - exp(-x)) / x
 *
 * The formula cancels for small x, where its series is used.
 *
 * @example saturation(1) // 0.368
 */
export function saturation(x: number): number {
  return x < 1e-3 ? x / 2 - x ** 2 / 6 + x ** 3 / 24 - x ** 4 / 120 : 1 + Math.expm1(-x) / x;
}

/** What the modulation adds to the variance of the count in a time t. */
function extraVariance({ variance, decay }: Omit<RateProcess, 'skew'>, t: number): number {
  return (2 * variance * t * saturation(decay * t)) / decay;
}

/**
 * What a unit of the rate's third central moment adds to that of the count in a time t. With x = decay * t:
 *
 *   K(t) = 6 (x - 2 + (x + 2) exp(-x)) / decay³
 *
 * The formula cancels for small x, where its series is used.
 */
function skewKernel(decay: number, t: number): number {
  const x = decay * t;
  if (x < 0.02) return t ** 3 * (1 - x / 2 + (3 * x ** 2) / 20 - x ** 3 / 30 + x ** 4 / 168);
  return (6 * (2 * x + (x + 2) * Math.expm1(-x))) / decay ** 3;
}

/**
 * The third central moment of the count in a time t, or of the arrivals' total size. For counts, with V =
 * `extraVariance` and K = `skewKernel`:
 *
 *   M3(t) = mean t + 3 V(t) + skew variance K(t)
 */
export function countThirdMoment(process: RateProcess, t: number, sizes: Sizes = UNIT_SIZES): number {
  const { mean, variance, decay, skew } = process;
  const { second, third } = sizeMoments(sizes);
  return (
    mean * t * sizes.mean * third +
    3 * extraVariance(process, t) * sizes.mean ** 2 * second +
    skew * variance * skewKernel(decay, t) * sizes.mean ** 3
  );
}

/**
 * The first three conditions: the mean rate, the IDC at t1 and its limit. It needs 1 < idc < limit. The decay solves
 * saturation(decay t1) = (idc - 1) / (limit - 1), and the variance follows from limit = 1 + 2 variance / (mean
 * decay).
 */
export function matchDispersion(
  mean: number,
  t1: number,
  idc: number,
  limit: number,
): Omit<RateProcess, 'skew'> {
  const share = (idc - 1) / (limit - 1);
  const decay = Math.exp(bisect((log) => saturation(Math.exp(log)) - share, -40, 40)) / t1;
  return { mean, decay, variance: (mean * decay * (limit - 1)) / 2 };
}

/** The fourth condition: the third central moment of the count at t2. */
export function matchThirdMoment(
  process: Omit<RateProcess, 'skew'>,
  t2: number,
  moment: number,
  sizes: Sizes = UNIT_SIZES,
): RateProcess {
  const unskewed = countThirdMoment({ ...process, skew: 0 }, t2, sizes);
  return {
    ...process,
    skew: (moment - unskewed) / (process.variance * skewKernel(process.decay, t2) * sizes.mean ** 3),
  };
}

/** The least skew that keeps both arrival rates at or above 0. It gives an interrupted Poisson process (IPP). */
export function leastSkew({ mean, variance }: Omit<RateProcess, 'skew'>): number {
  return variance / mean - mean;
}

/**
 * The arrival rates and the rates of leaving each state, with the faster state first. The rates lie `above` and
 * `below` the mean, with above - below = skew and above * below = variance.
 *
 * @example twoStates({ mean: 3, variance: 4, decay: 1, skew: 0 }).rates // [5, 1]
 */
export function twoStates({ mean, variance, decay, skew }: RateProcess) {
  const spread = Math.sqrt(skew * skew + 4 * variance);
  // The two distances from the mean multiply to the variance; the smaller is found by dividing.
  const larger = (spread + Math.abs(skew)) / 2;
  const [above, below] = skew >= 0 ? [larger, variance / larger] : [variance / larger, larger];
  return { rates: [mean + above, mean - below], exits: [(decay * above) / spread, (decay * below) / spread] };
}
