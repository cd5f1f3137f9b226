import { inverse, Matrix } from 'ml-matrix';
import { generatorOf, type MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { dot, matrixExponential, stationaryDistribution, sum } from '../../numeric/matrix.ts';
import type { Branch } from '../service.ts';

/** Matrix functions to spend on the iteration. */
const BUDGET = 3000;

/** Whether no arrival changes the state, which makes the process a Markov-modulated Poisson process (MMPP). */
export const isModulatedPoisson = ({ d1 }: MarkovArrivals) =>
  d1.every((row, i) => row.every((rate, j) => i === j || rate === 0));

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
 * An arrival's mean wait at one server with an endless buffer, for Markov-modulated Poisson arrivals (MMPP/G/1,
 * after Heffes and Lucantoni; Lu et al., section 3.2). Q is the generator, π its stationary shares, R the diagonal
 * of arrival rates with mean λ, and e a column of ones. The service S has the moments h and h₂, and ρ = λ h.
 *
 *   G = E exp((Q - R + R G) S), with stationary shares g
 *   V = (2 ρ + λ h₂ - 2 h ((1 - ρ) g + h π R) (Q + e π)⁻¹ R e) / (2 (1 - ρ))
 *   wait = (V - λ h₂ / 2) / ρ
 *
 * G holds the changes of state over a busy period, and V is the mean work in the queue. Null if the process is no
 * MMPP, the queue is unstable, or the iteration for G does not settle.
 */
export function meanWait(process: MarkovArrivals, service: Branch[]): number | null {
  const { d0, d1 } = process;
  if (!isModulatedPoisson(process)) return null;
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
