/** Special functions, and the distributions that are made of them. */
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

export { erfc, gammaln };

export const normalBelow = (z: number) => erfc(-z / Math.SQRT2) / 2;
export const normalDensity = (z: number) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
export const normalQuantile = (p: number) => -Math.SQRT2 * erfcinv(2 * p);

/** The distribution function of a gamma variable with scale 1, and its complement. */
export const gammaBelow = (x: number, shape: number) => (x > 0 ? gammainc(x, shape, true, false) : 0);
export const gammaAbove = (x: number, shape: number) => (x > 0 ? gammainc(x, shape, true, true) : 1);

const logChoose = (n: number, k: number) => gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);

export function poissonMass(k: number, mean: number): number {
  return mean > 0 ? Math.exp(k * Math.log(mean) - mean - gammaln(k + 1)) : Number(k === 0);
}

export function binomialMass(k: number, n: number, p: number): number {
  if (p === 0 || p === 1) return Number(k === n * p);
  return Math.exp(logChoose(n, k) + k * Math.log(p) + (n - k) * Math.log1p(-p));
}

/** The 97.5% point of Student's t, to within 0.1%. */
export function studentFactor(degrees: number): number {
  if (degrees <= 3) return [12.706, 4.303, 3.182][degrees - 1];
  return 1.959964 + 2.37227 / degrees + 2.8225 / degrees ** 2 + 2.5558 / degrees ** 3 + 1.5895 / degrees ** 4;
}
