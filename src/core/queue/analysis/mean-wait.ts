/** Mean waits with an endless buffer, for each of the classes of traffic that share the servers. */
import { inverse, Matrix } from 'ml-matrix';
import { arrivalRate, generatorOf, type MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { dot, matrixExponential, stationaryDistribution, sum } from '../../numeric/matrix.ts';
import { meanOf, meanSquareOf, type Branch } from '../service.ts';

/** Matrix functions to spend on the iteration. */
const BUDGET = 3000;
/** The states of several classes together, which multiply. */
const MOST_JOINT_STATES = 32;

export interface ServedClass {
  process: MarkovArrivals;
  service: Branch[];
}

/** Whether no arrival changes the state, which makes the process a Markov-modulated Poisson process (MMPP). */
export const isModulatedPoisson = ({ d1 }: MarkovArrivals) =>
  d1.every((row, i) => row.every((rate, j) => i === j || rate === 0));

export const isPoisson = (process: MarkovArrivals) =>
  isModulatedPoisson(process) && process.d1.every((row, i) => row[i] === process.d1[0][0]);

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

/** Independent MMPPs as one chain on the combinations of their states, with each one's arrival rate in every state. */
function jointChain(processes: MarkovArrivals[]) {
  const states = processes.reduce<number[][]>(
    (heads, { d1 }) => heads.flatMap((head) => d1.map((_, state) => [...head, state])),
    [[]],
  );
  const generators = processes.map(generatorOf);
  // Only one process moves at a time.
  const rateOfMove = (from: number[], to: number[]) =>
    sum(
      generators.map((own, k) =>
        from.every((state, other) => other === k || state === to[other]) ? own[from[k]][to[k]] : 0,
      ),
    );
  return {
    generator: states.map((from) => states.map((to) => rateOfMove(from, to))),
    rates: processes.map(({ d1 }, k) => states.map((state) => sum(d1[state[k]]))),
  };
}

/**
 * Each class's mean wait at one server, first come first served, for Markov-modulated Poisson arrivals (MMPP/G/1,
 * after Heffes and Lucantoni; Lu et al., section 3.2). They mix the classes' service times into one distribution.
 * Here each class keeps its own, which is exact although the mix changes with the state.
 *
 * Q is the generator, π its stationary shares, and e a column of ones. Class k has the diagonal Rₖ of arrival rates,
 * with mean λₖ, and the service Sₖ. A = Σ Rₖ E Sₖ holds the load in each state, and ρ = π A e.
 *
 *   Gₖ = E exp(K Sₖ),  K = Q - Σ Rₖ (I - Gₖ), with stationary shares g
 *   y = (π (I - A) - (1 - ρ) g) (Q + e π)⁻¹
 *   V = (Σ λₖ E Sₖ² / 2 + y A e) / (1 - ρ)
 *   waitₖ = V + y Rₖ e / λₖ
 *
 * Gₖ holds the changes of state over a busy period that class k starts. V is the mean work in the queue, and V π + y
 * is its split among the states; both follow from the first two derivatives of the work's Laplace transform. A class
 * waits for the work that it finds, so a Poisson class waits V, and a bursty one longer.
 *
 * Null if a process is no MMPP, the queue is unstable, the states are too many, or the iteration does not settle.
 */
export function modulatedWaits(classes: ServedClass[]): number[] | null {
  const processes = classes.map(({ process }) => process);
  const sizes = processes.map(({ d1 }) => d1.length);
  const jointStates = sizes.reduce((product, size) => product * size);
  if (!processes.every(isModulatedPoisson) || jointStates > Math.max(MOST_JOINT_STATES, ...sizes))
    return null;
  const { generator, rates } = jointChain(processes);
  const shares = stationaryDistribution(generator);
  const meanRates = rates.map((own) => dot(shares, own));
  const meanServices = classes.map(({ service }) => meanOf(service));
  const loads = shares.map((_, state) => sum(rates.map((own, k) => own[state] * meanServices[k])));
  const load = dot(shares, loads);
  if (load >= 1) return null;

  // Each G is stochastic, and the iteration is far quicker from a start that is too.
  const settled = new Matrix(shares.map(() => shares));
  const whileIdle = (passages: Matrix[]) =>
    passages.reduce(
      (total, passage, k) =>
        total.add(Matrix.sub(passage, Matrix.eye(jointStates)).mulColumnVector(rates[k])),
      new Matrix(generator),
    );
  const branches = Math.max(...classes.map(({ service }) => service.length));
  let passages = classes.map(() => settled);
  for (let change = 1, spent = 0; change > 1e-12; spent += branches) {
    if (spent > BUDGET) return null;
    const [before, exponent] = [passages, whileIdle(passages)];
    passages = classes.map(({ service }) => transform(exponent, service));
    for (const passage of passages) passage.divColumnVector(passage.sum('row'));
    change = Math.max(...passages.map((passage, k) => Matrix.sub(passage, before[k]).abs().max()));
  }
  const idle = stationaryDistribution(whileIdle(passages).to2DArray());
  // Any multiple of e π may stand in the inverse; one of Q's own size keeps it well conditioned.
  const pace = Math.max(...generator.flat().map(Math.abs)) || 1;
  const split = Matrix.rowVector(shares.map((share, i) => share * (1 - loads[i]) - (1 - load) * idle[i]))
    .mmul(inverse(Matrix.mul(settled, pace).add(generator)))
    .to1DArray();
  // The split sums to 0, so taking off the mean changes nothing but the rounding error.
  const along = (values: number[], mean: number) =>
    dot(
      split,
      values.map((value) => value - mean),
    );
  const work = (residualWork(classes) + along(loads, load)) / (1 - load);
  return rates.map((own, k) => work + along(own, meanRates[k]) / meanRates[k]);
}

/** What is left, at a random time, of the service that is under way at one server: Σ λ E S² / 2. */
const residualWork = (classes: ServedClass[]) =>
  sum(classes.map(({ process, service }) => (arrivalRate(process) * meanSquareOf(service)) / 2));

/** Erlang C, from the recursion of Erlang B. `load` is that of each server. */
function chanceOfWaiting(servers: number, load: number): number {
  let blocking = 1;
  for (let n = 1; n <= servers; n++) blocking = 1 / (1 + n / (load * servers * blocking));
  return blocking / (1 - load * (1 - blocking));
}

/**
 * Cobham's formula: the mean waits of Poisson classes that are served by rank, lowest first, without interruptions.
 *
 *   wait = W₀ / ((1 - a) (1 - b))
 *
 * W₀ is the mean time until a server is free, a is the load of the better ranks, and b that of those and of the class's
 * own rank. With all in one rank, it is the Pollaczek-Khinchine formula, or Erlang C. It holds for several servers only
 * if all classes have the same exponential service. Null if the queue is unstable.
 */
export function priorityWaits(classes: ServedClass[], ranks: number[], servers: number): number[] | null {
  const loads = classes.map(({ process, service }) => (arrivalRate(process) * meanOf(service)) / servers);
  if (sum(loads) >= 1) return null;
  const untilFree =
    servers === 1
      ? residualWork(classes)
      : (chanceOfWaiting(servers, sum(loads)) * meanOf(classes[0].service)) / servers;
  const loadBefore = (rank: number) => sum(loads.filter((_, k) => ranks[k] < rank));
  return ranks.map((rank) => untilFree / ((1 - loadBefore(rank)) * (1 - loadBefore(rank + 1))));
}
