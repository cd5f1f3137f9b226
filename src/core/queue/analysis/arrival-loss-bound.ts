/** An upper bound on what Markovian arrivals lose, such as the two-state MMPP's of Lu et al., section 3.3. */
import { Matrix, solve } from 'ml-matrix';
import {
  arrivalCumulant,
  arrivalRate,
  generatorOf,
  type MarkovArrivals,
} from '../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum } from '../../numeric/matrix.ts';
import { solveBetween } from '../../numeric/root.ts';

/** Each step towards the decay finds the eigenvalues of a matrix of this size. */
export const MOST_BOUND_STATES = 40;
/** Any decay up to the true one gives a bound. These are searched, for a unit of work. */
const [SLOWEST, FASTEST] = [1e-12, 20];
/** A decay a little below the true one leaves a matrix that can be inverted. */
const JUST_BELOW = 1 - 1e-4;

/**
 * The most that a buffer B can lose, as a share, when each arrival brings one unit of work and c units are served in
 * the arrivals' unit of time. Take θ > 0 and a positive row u with u (D0 + exp(θ) D1 - c θ I) ≤ 0, and let π be the
 * states' shares of the time. Kingman's argument bounds an endless buffer's backlog, which a finite one never exceeds:
 *
 *   P(backlog > x, state i) ≤ K u[i] exp(-θ x),  with K the greatest π[i] / u[i]
 *
 * An arrival loses, on average, the integral of that chance from x = B - 1 to B. NaN at a load of 100% or more.
 *
 * @example arrivalLossBound({ d0: [[-0.5]], d1: [[0.5]] }, 1)(5) // 0.00374
 */
export function arrivalLossBound(process: MarkovArrivals, capacity: number): (buffer: number) => number {
  const { d0, d1 } = process;
  const rate = arrivalRate(process);
  if (!(rate < capacity * (1 - 1e-9))) return () => NaN;
  const excess = (logDecay: number) => {
    const decay = Math.exp(logDecay);
    return arrivalCumulant(process, Math.exp(decay)) / decay - capacity;
  };
  // From above, by halves: the eigenvalue of a tiny decay is mostly rounding.
  let low = Math.log(FASTEST);
  while (excess(low) > 0 && low > Math.log(SLOWEST)) low -= Math.LN2;
  if (excess(low) > 0) return () => NaN;
  const root = low < Math.log(FASTEST) ? solveBetween(excess, low, low + Math.LN2) : low;
  const decay = JUST_BELOW * Math.exp(root);
  const shares = stationaryDistribution(generatorOf(process));
  const tilted = Matrix.eye(d0.length)
    .mul(capacity * decay)
    .sub(d0)
    .sub(Matrix.mul(d1, Math.exp(decay)));
  const row = solve(tilted.transpose(), Matrix.columnVector(shares)).to1DArray();
  if (!row.every((each) => each > 0)) return () => NaN;
  const factor = (Math.max(...shares.map((share, i) => share / row[i])) * Math.expm1(decay)) / decay;
  return (buffer) =>
    sum(shares.map((share, i) => sum(d1[i]) * Math.min(share, factor * row[i] * Math.exp(-decay * buffer)))) /
    rate;
}
