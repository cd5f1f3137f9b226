/** Estimators whose points are means of independent squares, so that their bias and variance are known. */
import { fitLine } from '../../numeric/regression.ts';
import { fitScales, positivePoints, type ScaleRange } from './estimate.ts';
import type { Pool } from './periodogram.ts';

/**
 * The mean and variance of the logarithm of a mean of n = `size` unit exponentials, for n > 0:
 *
 *   bias = ψ(n) - ln n        variance = ψ′(n)
 *
 * ψ is the digamma function. Its recurrence carries n up to 12, from where its asymptotic series is
 * accurate.
 *
 * @example logMeanMoments(1).bias // -0.577
 */
export function logMeanMoments(size: number): { bias: number; variance: number } {
  let [x, digamma, trigamma] = [size, 0, 0];
  for (; x < 12; x++) {
    digamma -= 1 / x;
    trigamma += 1 / (x * x);
  }
  digamma += Math.log(x) - 1 / (2 * x) - 1 / (12 * x ** 2) + 1 / (120 * x ** 4);
  trigamma += 1 / x + 1 / (2 * x ** 2) + 1 / (6 * x ** 3) - 1 / (30 * x ** 5);
  return { bias: digamma - Math.log(size), variance: trigamma };
}

/**
 * H from power that grows as scale^(2H - 1), as a spectrum's does toward long periods (Jagerman et al.,
 * equation 10):
 *
 *   H = (slope + 1) / 2,  with the slope of ln power against ln scale
 *
 * Each logarithm has its bias taken off, and is weighted by the inverse of its variance.
 */
export function powerLaw(pools: Pool[], range: ScaleRange) {
  const points = positivePoints(pools).toSorted((a, b) => a.x - b.x);
  return fitScales(points, range, (used) => {
    const logs = used.map(({ size }) => logMeanMoments(size));
    const { slope, intercept, influence } = fitLine(
      used.map(({ x }) => Math.log(x)),
      used.map(({ y }, i) => Math.log(y) - logs[i].bias),
      logs.map(({ variance }) => 1 / variance),
    );
    const error = Math.sqrt(influence.reduce((total, each, i) => total + each * each * logs[i].variance, 0));
    return { h: (slope + 1) / 2, error: error / 2, law: (x) => Math.exp(intercept) * x ** slope };
  });
}

const ROOT_3 = Math.sqrt(3);
/** The four taps of Daubechies' smoothing filter, scaled so that their squares sum to 1. */
const [A, B, C, D] = [1 + ROOT_3, 3 + ROOT_3, 3 - ROOT_3, 1 - ROOT_3].map((tap) => tap / Math.sqrt(32));

/**
 * The mean squared detail at each octave (Abry and Veitch), with Daubechies' wavelet of two vanishing moments,
 * which is blind to a straight trend. Coefficients that would reach past the end are left out.
 */
export function waveletEnergies(values: Float64Array, mean: number): Pool[] {
  const smooth = values.map((value) => value - mean);
  const octaves: Pool[] = [];
  for (let length = (values.length - 2) >> 1, x = 2; length >= 2; length = (length - 2) >> 1, x *= 2) {
    let energy = 0;
    for (let i = 0, j = 0; i < length; i++, j += 2) {
      energy += (D * smooth[j] - C * smooth[j + 1] + B * smooth[j + 2] - A * smooth[j + 3]) ** 2;
      smooth[i] = A * smooth[j] + B * smooth[j + 1] + C * smooth[j + 2] + D * smooth[j + 3];
    }
    // A squared normal is worth half an exponential.
    octaves.push({ x, y: energy / length, size: length / 2 });
  }
  return octaves;
}
