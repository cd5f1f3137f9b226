/** Markovian arrival processes as matrices, and the counts that they give in a stretch of time. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot, stationaryDistribution, sum, weightedSum } from './matrix.ts';

/**
 * A Markovian arrival process (MAP): a chain in continuous time, some of whose moves bring an arrival. d1[i][j] is
 * the rate of moving from state i to j with an arrival, and d0[i][j] that without one. The diagonal of D0 is
 * negative, so that each row of D0 + D1 sums to 0. A Poisson process of rate 3 is { d0: [[-3]], d1: [[3]] }.
 */
export interface MarkovArrivals {
  d0: number[][];
  d1: number[][];
}

/** A square matrix, row after row. */
export type Flat = Float64Array;

export const flat = (rows: number[][]): Flat => Float64Array.from(rows.flat());

export const rowsOf = (matrix: Flat, m: number) =>
  Array.from({ length: m }, (_, i) => [...matrix.subarray(i * m, (i + 1) * m)]);

/** Adds the matrix product a b to `total`. All three are m by m. */
export function addProduct(total: Flat, a: Flat, b: Flat, m: number): void {
  for (let i = 0; i < m * m; i += m) {
    for (let k = 0; k < m; k++) {
      const entry = a[i + k];
      if (entry !== 0) for (let j = 0; j < m; j++) total[i + j] += entry * b[k * m + j];
    }
  }
}

/** Q = D0 + D1: the generator of the chain of states, whether or not its moves bring arrivals. */
export function generatorOf({ d0, d1 }: MarkovArrivals): number[][] {
  return d0.map((row, i) => row.map((rate, j) => rate + d1[i][j]));
}

/**
 * The mean number of arrivals in a unit of time: π D1 1, where π is the stationary distribution of Q.
 *
 * @example arrivalRate({ d0: [[-5, 1], [1, -1]], d1: [[4, 0], [0, 0]] }) // 2
 */
export function arrivalRate(process: MarkovArrivals): number {
  return dot(stationaryDistribution(generatorOf(process)), process.d1.map(sum));
}

/** The rate of a Poisson clock that is as fast as the fastest state. */
export const clockRate = ({ d0 }: MarkovArrivals) => Math.max(...d0.map((row, i) => -row[i]));

/** I + D0 / `clockRate`: the probability of each move at one tick of that clock, with no arrival. */
export function quietTick(process: MarkovArrivals): Flat {
  const clock = clockRate(process);
  return flat(process.d0.map((row, i) => row.map((rate, j) => (rate + (i === j ? clock : 0)) / clock)));
}

/** π D1, with π the stationary distribution: the long-run rate of arrivals that lead into each state. */
export function arrivalFlows(process: MarkovArrivals): number[] {
  const shares = stationaryDistribution(generatorOf(process));
  return shares.map((_, j) => weightedSum(shares, process.d1, (row) => row[j]));
}

/**
 * The probability of k arrivals together with each move between states. Uniformisation lets the process move only at
 * the ticks of a Poisson clock of rate c = `clockRate`. With P(k, n) the matrix for k arrivals in n ticks:
 *
 *   P(k, n + 1) = P(k, n) (I + D0 / c) + P(k - 1, n) D1 / c
 *   entry k     = Σ weights[n] P(k, n)
 *
 * For a time t, the weights are the Poisson probabilities with mean c t. The last entry, `most`, also holds all
 * greater counts.
 */
export function countKernels(process: MarkovArrivals, weights: number[], most: number): Flat[] {
  const m = process.d0.length;
  const clock = clockRate(process);
  const quiet = quietTick(process);
  const arriving = flat(process.d1).map((rate) => rate / clock);
  const zeros = () => Array.from({ length: most + 1 }, (): Flat => new Float64Array(m * m));
  const totals = zeros();
  let [current, next] = [zeros(), zeros()];
  for (let i = 0; i < m; i++) current[0][i * m + i] = 1;
  weights.forEach((weight, n) => {
    const reached = Math.min(n, most);
    for (let k = 0; k <= Math.min(n + 1, most); k++) next[k].fill(0);
    for (let k = 0; k <= reached; k++) {
      for (let i = 0; i < m * m; i++) totals[k][i] += weight * current[k][i];
      addProduct(next[k], current[k], quiet, m);
      addProduct(next[Math.min(k + 1, most)], current[k], arriving, m);
    }
    [current, next] = [next, current];
  });
  return totals;
}

/** The largest real eigenvalue of a matrix with no negative entry off its diagonal; Infinity if an entry is. */
export function leadingEigenvalue(rows: number[][]): number {
  const scale = Math.max(...rows.flat().map(Math.abs));
  if (!Number.isFinite(scale)) return Infinity;
  return (
    scale && scale * Math.max(...new EigenvalueDecomposition(new Matrix(rows).div(scale)).realEigenvalues)
  );
}

/**
 * The cumulant rate of the work W(t) that arrives in a time t. Divided by θ it is the effective bandwidth.
 *
 *   lim ln E[exp(θ W(t))] / t = the leading eigenvalue of D0 + factor D1
 *
 * `factor` is E[exp(θ S)] for the size S of one arrival. Poisson arrivals of rate λ give λ (factor - 1).
 *
 * @example arrivalCumulant({ d0: [[-3]], d1: [[3]] }, 1.5) // 1.5
 */
export function arrivalCumulant({ d0, d1 }: MarkovArrivals, factor: number): number {
  return leadingEigenvalue(d0.map((row, i) => row.map((rate, j) => rate + factor * d1[i][j])));
}

/**
 * The cumulant rate of fluid that flows at rates[i] in state i: the leading eigenvalue of Q + θ diag(rates). Source:
 * Jagerman et al., section 3.9.
 */
export function fluidCumulant(generator: number[][], rates: number[], theta: number): number {
  return leadingEigenvalue(generator.map((row, i) => row.with(i, row[i] + theta * rates[i])));
}
