import { Matrix, solve } from 'ml-matrix';

/** At a norm of at most 1/2, this degree is accurate to about the rounding error of a double. */
const PADE_DEGREE = 6;

/**
 * The matrix exponential, exp(A) = I + A + A²/2! + ..., by scaling and squaring: exp(A) = exp(A / 2^s)^(2^s). s
 * brings the norm down to 1/2, where a ratio of two polynomials (the diagonal Padé approximant) stands for the
 * series. Source: Golub and Van Loan, Matrix Computations, section 11.3.
 */
export function matrixExponential(a: Matrix): Matrix {
  const norm = Math.max(...a.clone().abs().sum('row'));
  const squarings = Math.max(0, Math.ceil(Math.log2(norm)) + 1);
  const scaled = a.clone().div(2 ** squarings);

  const numerator = Matrix.eye(a.rows);
  const denominator = Matrix.eye(a.rows);
  let term = Matrix.eye(a.rows);
  for (let k = 1; k <= PADE_DEGREE; k++) {
    term = term.mmul(scaled).mul((PADE_DEGREE - k + 1) / (k * (2 * PADE_DEGREE - k + 1)));
    numerator.add(term);
    if (k % 2 === 0) denominator.add(term);
    else denominator.sub(term);
  }
  let result = solve(denominator, numerator);
  for (let i = 0; i < squarings; i++) result = result.mmul(result);
  return result;
}

/**
 * The long-run share of time π in each state of an irreducible chain: π Q = 0, with a sum of 1. `rates` holds rates
 * or transition probabilities, and its diagonal is ignored.
 *
 * The Grassmann-Taksar-Heyman elimination removes the states from the last to the first, passing what led to each on
 * to where it led. It never subtracts, so it stays accurate when the rates span many powers of ten.
 *
 * @example stationaryDistribution([[0, 3], [1, 0]]) // [0.25, 0.75]
 */
export function stationaryDistribution(rates: readonly (readonly number[])[]): number[] {
  const a = rates.map((row) => [...row]);
  const down = a.map(() => 0);
  for (let k = a.length - 1; k > 0; k--) {
    down[k] = sum(a[k].slice(0, k));
    for (let i = 0; i < k; i++) for (let j = 0; j < k; j++) a[i][j] += a[i][k] * (a[k][j] / down[k]);
  }
  // Scaled at every state, because the ratios along a stiff chain multiply beyond the range of a double.
  let shares = [1];
  for (let k = 1; k < a.length; k++) {
    const up = sum(shares.map((share, i) => share * a[i][k]));
    shares = [...shares.map((share) => share * (down[k] / (down[k] + up))), up / (down[k] + up)];
  }
  return shares;
}

/** Two states [from, to] with no route between them, or null when the chain is irreducible. */
export function unreachablePair(rates: readonly (readonly number[])[]): [number, number] | null {
  for (let from = 0; from < rates.length; from++) {
    const reached = new Set([from]);
    for (const state of reached) rates[state].forEach((rate, to) => rate > 0 && reached.add(to));
    const to = rates.findIndex((_, state) => !reached.has(state));
    if (to >= 0) return [from, to];
  }
  return null;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The dot product, Σ a[i] b[i], over the length of `a`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The sum of weights[i] * valueOf(items[i]). With probabilities as the weights it is an expected value. */
export function weightedSum<T>(
  weights: ArrayLike<number>,
  items: readonly T[],
  valueOf: (item: T, i: number) => number,
): number {
  return dot(weights, items.map(valueOf));
}

/** The rates or probabilities of a chain with two states, from those of leaving each. The diagonal is 0. */
export const twoStateMoves = (leaveFirst: number, leaveSecond: number): number[][] => [
  [0, leaveFirst],
  [leaveSecond, 0],
];
