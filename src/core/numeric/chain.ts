/** Functions of a Markov chain's generator Q that stay accurate when its rates span many powers of ten. */
import { Matrix } from 'ml-matrix';
import { matrixExponential, sum } from './matrix.ts';

/**
 * The transition probabilities over a time t >= 0, and two of their averages over that time. For u from 0 to 1:
 *
 *   step = exp(Q t)     once = ∫ exp(Q t u) du     twice = ∫ (1 - u) exp(Q t u) du
 *
 * `once` gives the covariance of two different slots, and `twice` the variance of one. One exponential of a block
 * matrix gives all three for a short time (Van Loan's method), and the time is then doubled until it is t.
 */
export function transitionIntegrals(generator: Matrix, t: number): Record<'step' | 'once' | 'twice', Matrix> {
  const n = generator.rows;
  const doublings = Math.max(0, Math.ceil(Math.log2(-Math.min(...generator.diag()) * t)));
  const blocks = Matrix.zeros(3 * n, 3 * n)
    .setSubMatrix(Matrix.mul(generator, t / 2 ** doublings), 0, 0)
    .setSubMatrix(Matrix.eye(2 * n), 0, n);
  const exponential = matrixExponential(blocks);
  let [step, once, twice] = [0, 1, 2].map((b) => exponential.subMatrix(0, n - 1, b * n, b * n + n - 1));
  for (let i = 0; i < doublings; i++) {
    twice = step.mmul(twice).add(twice).add(once).div(4);
    once = step.mmul(once).add(once).div(2);
    step = step.mmul(step);
    // Each squaring would double the rounding error in the sums of the rows, which are 1.
    step.divColumnVector(step.sum('row'));
  }
  return { step, once, twice };
}

/**
 * The mean time in each state (columns), from each start (rows), of a chain that stops at the rate stops[i] in state
 * i:
 *
 *   T = (diag(stops) - Q)^-1
 *
 * `rates` is Q, whose diagonal is ignored. Each pivot of the elimination is a sum of rates, so nothing is ever
 * subtracted.
 *
 * @example timeBeforeStop([[0, 1], [1, 0]], [1, 0]).to2DArray() // [[1, 1], [1, 2]]
 */
export function timeBeforeStop(rates: readonly (readonly number[])[], stops: readonly number[]): Matrix {
  const n = stops.length;
  const a = rates.map((row, i) => [...row, stops[i]]);
  const times = Matrix.eye(n).to2DArray();
  for (let k = 0; k < n; k++) {
    const pivot = sum(a[k].slice(k + 1));
    a[k] = a[k].map((rate) => rate / pivot);
    times[k] = times[k].map((time) => time / pivot);
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      for (let j = k + 1; j <= n; j++) a[i][j] += a[i][k] * a[k][j];
      for (let j = 0; j < n; j++) times[i][j] += a[i][k] * times[k][j];
    }
  }
  return new Matrix(times);
}
