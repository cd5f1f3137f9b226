/** Special functions, and the distributions that are made of them. */
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

export { erfc, gammaln };

/**
 * Φ(z), the probability that a standard normal variable lies below z.
 *
 * @example normalBelow(1.96) // 0.975
 */
export const normalBelow = (z: number) => erfc(-z / Math.SQRT2) / 2;
/** φ(z) = exp(-z² / 2) / √(2π), the standard normal density. */
export const normalDensity = (z: number) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
/** The z with Φ(z) = p, for p between 0 and 1. */
export const normalQuantile = (p: number) => -Math.SQRT2 * erfcinv(2 * p);

/** The probability that a gamma variable of scale 1 lies below x: the regularised incomplete gamma function. */
export const gammaBelow = (x: number, shape: number) => (x > 0 ? gammainc(x, shape, true, false) : 0);
/** 1 - `gammaBelow`, computed directly so that a small tail keeps its digits. */
export const gammaAbove = (x: number, shape: number) => (x > 0 ? gammainc(x, shape, true, true) : 1);

const logChoose = (n: number, k: number) => gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);

/**
 * P(N = k) = mean^k exp(-mean) / k!, taken in logarithms so that large counts do not overflow.
 *
 * @example poissonMass(2, 3) // 0.224
 */
export function poissonMass(k: number, mean: number): number {
  return mean > 0 ? Math.exp(k * Math.log(mean) - mean - gammaln(k + 1)) : Number(k === 0);
}

/**
 * The probability of k successes in n trials, for 0 <= k <= n: C(n, k) p^k (1 - p)^(n - k).
 *
 * @example binomialMass(1, 4, 0.5) // 0.25
 */
export function binomialMass(k: number, n: number, p: number): number {
  if (p === 0 || p === 1) return Number(k === n * p);
  return Math.exp(logChoose(n, k) + k * Math.log(p) + (n - k) * Math.log1p(-p));
}

/**
 * The 97.5% point of Student's t, to within 0.1%: the standard errors on each side of a 95% confidence interval. From
 * 4 degrees of freedom on, it is the normal point with a series in 1 / degrees.
 *
 * @example studentFactor(10) // 2.228
 */
export function studentFactor(degrees: number): number {
  if (degrees <= 3) return [12.706, 4.303, 3.182][degrees - 1];
  return 1.959964 + 2.37227 / degrees + 2.8225 / degrees ** 2 + 2.5558 / degrees ** 3 + 1.5895 / degrees ** 4;
}
