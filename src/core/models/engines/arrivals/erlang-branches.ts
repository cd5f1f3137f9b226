/** Gaps that each come from one of a few Erlang branches, chosen by a hidden chain (Okamura and Dohi's ER-HMM). */
import type { Progress } from '../../../base/progress.ts';
import { rowsOf, type Flat } from '../../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum } from '../../../numeric/matrix.ts';
import { randomStream } from '../../../numeric/random.ts';
import { guessStates, HiddenChain, likeliest } from '../chains/hidden-chain.ts';
import { gammaEmission } from '../chains/laws.ts';

interface Branches {
  phases: number[];
  /** The mean gap of each branch. */
  means: number[];
  transitions: number[][];
  /** With the first gap's branch drawn from the stationary chain, as the model itself does. */
  logLikelihood: number;
  converged: boolean;
}

/** Every way to write a number as a sum, largest part first. */
function splitsOf(total: number, largest = total): number[][] {
  if (total === 0) return [[]];
  const firsts = Array.from({ length: Math.min(total, largest) }, (_, i) => i + 1);
  return firsts.flatMap((first) => splitsOf(total - first, first).map((rest) => [first, ...rest]));
}

function withoutMemory(flows: Flat): void {
  const m = Math.sqrt(flows.length);
  const rows = rowsOf(flows, m);
  flows.forEach((_, move) => (flows[move] = sum(rows.map((row) => row[move % m]))));
}

/** Values times states, over all starts of the search. */
const BUDGET = 4e5;

/** Tries the splits of the states among branches, and the places of the branches among the gaps' sizes. */
export function fitBranches(
  gaps: Float64Array,
  states: number,
  independent: boolean,
  seed: number,
  progress: Progress,
): Branches {
  const random = randomStream(seed, 'branches');
  const orders = splitsOf(states).flatMap((split) => {
    const turns = split.map((_, turn) => [...split.slice(turn), ...split.slice(0, turn)]);
    return [...new Map(turns.map((phases) => [phases.join(), phases])).values()];
  });
  const tried = gaps.subarray(0, Math.max(1000, Math.floor(BUDGET / (orders.length * states * 2))));
  const chainOf = (values: Float64Array, phases: number[], guess: ArrayLike<number>) =>
    new HiddenChain(
      values,
      phases.length,
      {
        emission: (stats, state) => gammaEmission(stats, phases[state]),
        ...(independent && { constrain: withoutMemory }),
      },
      guess,
    );
  const starts = orders.flatMap((phases) =>
    [undefined, random].map((cuts) => ({
      phases,
      chain: chainOf(tried, phases, guessStates(tried, phases.length, 1, cuts)),
    })),
  );
  progress(0.1);
  const best = likeliest(starts, 300, 1e-3 / tried.length, 8);
  progress(0.7);
  let { chain } = best;
  if (tried.length < gaps.length) {
    chain = chainOf(gaps, best.phases, new Uint8Array(gaps.length));
    chain.stateStats = best.chain.stateStats;
    chain.moves.set(best.chain.moves);
    chain.run(60, 1e-6);
  }
  const { transitions, stateStats, converged } = chain;
  chain.start = stationaryDistribution(transitions);
  return {
    phases: best.phases,
    means: stateStats.map(({ mean }) => mean),
    transitions,
    logLikelihood: chain.forward(),
    converged,
  };
}

/** The branches as phases: the rates of moving on inside a gap, the rate of ending it, and each phase's branch. */
export function branchesAsPhases({ phases, means }: Pick<Branches, 'phases' | 'means'>, stretch: number) {
  const states = phases.flatMap((count, branch) =>
    Array.from({ length: count }, (_, i) => ({
      branch,
      first: i === 0,
      last: i === count - 1,
      rate: count / (means[branch] * stretch),
    })),
  );
  return {
    states,
    switching: states.map(({ last, rate }, i) => states.map((_, j) => (j === i + 1 && !last ? rate : 0))),
  };
}
