import { inverse, Matrix } from 'ml-matrix';
import { generatorOf, type MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { dot, matrixExponential, stationaryDistribution, sum } from '../../numeric/matrix.ts';
import type { Branch } from '../service.ts';

/** Matrix functions to spend on the iteration. */
const BUDGET = 3000;

/** E exp(A S) over the service time S. */
function transform(a: Matrix, service: Branch[]): Matrix {
  const total = Matrix.zeros(a.rows, a.rows);
  for (const { weight, mean, phases } of service) {
    const part =
      phases === Infinity
        ? matrixExponential(Matrix.mul(a, mean))
        : inverse(Matrix.eye(a.rows).sub(Matrix.mul(a, mean / phases))).mpow(phases);
    total.add(part.mul(weight));
  }
  return total;
}

/**
 * An arrival's mean wait in MMPP/G/1 (Heffes and Lucantoni). Null if the process is no MMPP, the queue is
 * unstable, or the iteration for G does not settle.
 */
export function meanWait(process: MarkovArrivals, service: Branch[]): number | null {
  const { d0, d1 } = process;
  if (d1.some((row, i) => row.some((rate, j) => i !== j && rate !== 0))) return null;
  const rates = d1.map(sum);
  const generator = generatorOf(process);
  const shares = stationaryDistribution(generator);
  const rate = dot(shares, rates);
  const first = sum(service.map(({ weight, mean }) => weight * mean));
  const second = sum(service.map(({ weight, mean, phases }) => weight * mean * mean * (1 + 1 / phases)));
  const load = rate * first;
  if (load >= 1) return null;

  // G is stochastic, and the iteration is far quicker from a start that is too.
  const settled = new Matrix(shares.map(() => shares));
  let g = settled;
  for (let change = 1, spent = 0; change > 1e-12; spent += service.length) {
    if (spent > BUDGET) return null;
    const next = transform(new Matrix(d1).mmul(g).add(d0), service);
    next.divColumnVector(next.sum('row'));
    change = Matrix.sub(next, g).abs().max();
    g = next;
  }
  const idle = stationaryDistribution(g.to2DArray());
  const weights = idle.map((share, i) => (1 - load) * share + first * shares[i] * rates[i]);
  // Any multiple of e pi may stand in the inverse; one of Q's own size keeps it well conditioned.
  const pace = Math.max(...generator.flat().map(Math.abs)) || 1;
  const deviations = inverse(Matrix.mul(settled, pace).add(generator))
    .mmul(Matrix.columnVector(rates.map((each) => each - rate)))
    .to1DArray();
  const virtual = (rate * second - 2 * first * dot(weights, deviations)) / (2 * (1 - load));
  return (virtual - (rate * second) / 2) / load;
}
