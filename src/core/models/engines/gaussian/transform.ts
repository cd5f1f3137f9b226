/** A function of a standard Gaussian process, whose autocovariance is a power series in the base's autocorrelation. */
import { normalDensity } from '../../../numeric/special.ts';

/** The terms of the series that are kept. The rest matter only at correlations near 1. */
const TERMS = 24;
/** Points of the midpoint rule for the coefficients. They are many because a histogram has jumps. */
const POINTS = 3000;
/** The rule covers this many standard deviations on each side, and leaves out a probability of 6e-14. */
const REACH = 7.5;

const ROOTS = Float64Array.from({ length: TERMS + 2 }, (_, j) => Math.sqrt(j));
const INVERSE_ROOTS = ROOTS.map((root) => 1 / root);

/** The moments of g(Z), and the covariance of g(Z) and g(Z') for standard normal Z and Z' of a given correlation. */
export interface Transform {
  mean: number;
  variance: number;
  covariance: (correlation: number) => number;
}

export const linearTransform = (mean: number, deviation: number): Transform => ({
  mean,
  variance: deviation ** 2,
  covariance: (correlation) => deviation ** 2 * correlation,
});

/**
 * The transform for g = `valueAt`, whose mean and variance are known. With h[j] the orthonormal Hermite polynomials
 * and r the correlation of the base:
 *
 *   Cov[g(Z), g(Z')] = Σ c[j]² r^j over j >= 1,   c[j] = E[g(Z) h[j](Z)]
 *
 * The variance that the kept terms leave out goes to one far higher power of r.
 */
export function hermiteTransform(valueAt: (z: number) => number, mean: number, variance: number): Transform {
  const coefficients = new Float64Array(TERMS + 1);
  const step = (2 * REACH) / POINTS;
  for (let i = 0; i < POINTS; i++) {
    const z = (i + 0.5) * step - REACH;
    const weight = step * normalDensity(z) * (valueAt(z) - mean);
    for (let j = 1, before = 1, own = z; j <= TERMS; j++) {
      coefficients[j] += weight * own;
      const next = (z * own - ROOTS[j] * before) * INVERSE_ROOTS[j + 1];
      before = own;
      own = next;
    }
  }
  const squares = coefficients.map((each) => each * each);
  const found = squares.reduce((a, b) => a + b);
  const [share, rest] = found > variance ? [variance / found, 0] : [1, variance - found];
  return {
    mean,
    variance,
    covariance(correlation) {
      let total = 0;
      for (let j = Math.abs(correlation) < 0.01 ? 6 : TERMS; j >= 1; j--)
        total = (total + squares[j]) * correlation;
      return share * total + (correlation > 0.5 ? rest * correlation ** (3 * TERMS) : 0);
    },
  };
}
