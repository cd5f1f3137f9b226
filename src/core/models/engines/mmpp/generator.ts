import { PoissonDraws } from '../../../numeric/draws.ts';
import { sum } from '../../../numeric/matrix.ts';
import { branch, cumulative, exponential, locate, type Random } from '../../../numeric/random.ts';
import type { Fill } from '../../family.ts';
import { longRun, type Mmpp } from './schema.ts';
import { totalSize, type Sizes } from './sizes.ts';

/** The modulating chain: its state, and the time left in it. */
class ModulatingProcess {
  state: number;
  timeLeft: number;
  private readonly exitRates: number[];
  private readonly jumps: Float64Array[];
  private readonly random: Random;

  constructor(switching: number[][], startWeights: number[], random: Random) {
    this.random = random;
    this.exitRates = switching.map(sum);
    this.jumps = switching.map(cumulative);
    this.state = locate(cumulative(startWeights), random());
    this.timeLeft = exponential(random) / this.exitRates[this.state];
  }

  jump(): void {
    this.state = locate(this.jumps[this.state], this.random());
    this.timeLeft = exponential(this.random) / this.exitRates[this.state];
  }
}

/** The total size of each slot's arrivals. Given the chain's path, a slot's count is Poisson with the integrated rate. */
export function slotGenerator(params: Mmpp, slot: number, sizes: Sizes, random: Random): Fill {
  const { rates, switching } = params;
  // The chain draws from a stream of its own, so changing an arrival rate leaves its bursts where they were.
  const chain = new ModulatingProcess(switching, longRun(params).shares, branch(random));
  const poisson = new PoissonDraws(random);
  const total = totalSize(sizes, branch(random));
  return (block) => {
    for (let i = 0; i < block.length; i++) {
      let remaining = slot;
      let expected = 0;
      while (chain.timeLeft < remaining) {
        expected += rates[chain.state] * chain.timeLeft;
        remaining -= chain.timeLeft;
        chain.jump();
      }
      chain.timeLeft -= remaining;
      block[i] = total(poisson.count(expected + rates[chain.state] * remaining));
    }
  };
}

/** Gaps between arrivals. The start is an arrival, which finds each state in proportion to its arrivals. */
export function gapGenerator(params: Mmpp, random: Random): Fill {
  const { rates, switching } = params;
  const atArrival = longRun(params).shares.map((share, i) => share * rates[i]);
  const chain = new ModulatingProcess(switching, atArrival, branch(random));
  return (block) => {
    for (let i = 0; i < block.length; i++) {
      let needed = exponential(random);
      let gap = 0;
      while (rates[chain.state] * chain.timeLeft <= needed) {
        needed -= rates[chain.state] * chain.timeLeft;
        gap += chain.timeLeft;
        chain.jump();
      }
      chain.timeLeft -= needed / rates[chain.state];
      block[i] = gap + needed / rates[chain.state];
    }
  };
}
