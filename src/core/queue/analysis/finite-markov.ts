/** Finite queues fed by a Markovian arrival process, of which the MMPP is one. `places` include those in service. */
import { BandedChain } from '../../numeric/banded.ts';
import { timeBeforeStop } from '../../numeric/chain.ts';
import {
  addProduct,
  arrivalRate,
  clockRate,
  countKernels,
  flat,
  type Flat,
  type MarkovArrivals,
} from '../../numeric/markov-arrivals.ts';
import { dot, sum } from '../../numeric/matrix.ts';
import { ticksToCover, tickWeights, type Branch } from '../service.ts';

interface FiniteQueue {
  /** Per offered arrival. */
  blocking: number;
  inSystem: number;
  /** Before service, per accepted arrival. */
  wait: number;
}

/** Multiplications to spend on one queue; a larger one gives null. */
const BUDGET = 6e7;

/** From the share of time at each number in the system and in each state. The wait follows by Little's law. */
function fromOccupancy(process: MarkovArrivals, shares: Float64Array, servers: number): FiniteQueue {
  const m = process.d0.length;
  const rate = arrivalRate(process);
  const blocking = dot(shares.subarray(-m), process.d1.map(sum)) / rate;
  const beyond = (least: number) =>
    sum(shares.map((share, i) => share * Math.max(0, Math.floor(i / m) - least)));
  return { blocking, inSystem: beyond(0), wait: beyond(servers) / (rate * (1 - blocking)) };
}

/**
 * MAP/M/c/K: a Markovian arrival process (MAP) at c exponential servers with K places. The number in the system and
 * the state of the arrivals form a Markov chain that moves one level at a time, whose balance equations are solved
 * exactly.
 */
export function exponentialServers(
  process: MarkovArrivals,
  serviceTime: number,
  servers: number,
  places: number,
): FiniteQueue | null {
  const { d0, d1 } = process;
  const m = d0.length;
  if (8 * places * m ** 3 > BUDGET) return null;
  const chain = new BandedChain((places + 1) * m, m, 2 * m);
  for (let n = 0; n <= places; n++) {
    for (let i = 0; i < m; i++) {
      if (n > 0) chain.add(n * m + i, (n - 1) * m + i, Math.min(n, servers) / serviceTime);
      for (let j = 0; j < m; j++) {
        chain.add(n * m + i, n * m + j, d0[i][j]);
        chain.add(n * m + i, Math.min(n + 1, places) * m + j, d1[i][j]);
      }
    }
  }
  return fromOccupancy(process, chain.solve(), servers);
}

/** Entry k is the sum of the kernels from k on. */
function tails(kernels: Flat[]): Flat[] {
  let total: Flat = new Float64Array(kernels[0].length);
  return kernels
    .toReversed()
    .map((kernel) => (total = total.map((each, i) => each + kernel[i])))
    .reverse();
}

/**
 * MAP/G/1/K: one server with any service time. What each departure leaves behind is a Markov chain, whose moves are
 * the arrivals during one service. Its stationary shares, weighted by the time that the next service spends at each
 * level, give the shares of time.
 */
export function singleServer(process: MarkovArrivals, service: Branch[], places: number): FiniteQueue | null {
  const m = process.d0.length;
  const clock = clockRate(process);
  if ((4 * ticksToCover(service, clock) + 8 * places) * places * m ** 3 > BUDGET) return null;
  const weights = tickWeights(service, clock);
  // The mean time that a service spends after n ticks and before the next.
  const stays = weights.map(() => 0);
  for (let n = weights.length - 2; n >= 0; n--) stays[n] = stays[n + 1] + weights[n + 1] / clock;
  const [arrivals, times] = [weights, stays].map((each) => countKernels(process, each, places - 1));
  const [arrivalTails, timeTails] = [arrivals, times].map(tails);
  const idle = flat(timeBeforeStop(process.d0, process.d1.map(sum)).to2DArray());
  const product = (a: Flat, b: Flat) => {
    const result = new Float64Array(m * m);
    addProduct(result, a, b, m);
    return result;
  };
  const waking = product(idle, flat(process.d1));

  /** Each number in the system that a service can reach, after a departure that left `left` behind. */
  const reach = (
    left: number,
    kernels: Flat[],
    rest: Flat[],
    visit: (level: number, kernel: Flat) => void,
  ) => {
    const start = Math.max(left, 1);
    for (let level = start; level <= places; level++) {
      const kernel = (level < places ? kernels : rest)[level - start];
      visit(level, left > 0 ? kernel : product(waking, kernel));
    }
  };
  const chain = new BandedChain(places * m, 2 * m, places * m);
  for (let left = 0; left < places; left++) {
    reach(left, arrivals, arrivalTails, (level, kernel) =>
      kernel.forEach((p, move) =>
        chain.add(left * m + Math.floor(move / m), (level - 1) * m + (move % m), p),
      ),
    );
  }
  const departures = chain.solve();
  const shares = new Float64Array((places + 1) * m);
  const spend = (left: number) => (level: number, kernel: Flat) =>
    kernel.forEach(
      (time, move) => (shares[level * m + (move % m)] += departures[left * m + Math.floor(move / m)] * time),
    );
  spend(0)(0, idle);
  for (let left = 0; left < places; left++) reach(left, times, timeTails, spend(left));
  const cycle = sum(shares);
  const occupancy = shares.map((time) => time / cycle);
  return fromOccupancy(process, occupancy, 1);
}
