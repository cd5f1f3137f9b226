/** Gaps that each come from one of a few Erlang branches, chosen by a hidden chain (Okamura and Dohi's ER-HMM). */
import type { Progress } from '../../../base/progress.ts';
import type { Measured } from '../../../measure/measures.ts';
import { rowsOf, type Flat } from '../../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum } from '../../../numeric/matrix.ts';
import { randomStream, type Random } from '../../../numeric/random.ts';
import { fitted } from '../../define-family.ts';
import type { Fit, FitOptions } from '../../family.ts';
import { asGaps } from '../../fit-data.ts';
import { guessStates, HiddenChain, likeliest, type StateStatistics } from '../chains/hidden-chain.ts';
import { gammaEmission } from '../chains/laws.ts';

/** Every step of EM passes over all gaps, so a longer trace is fitted on an excerpt. */
const MOST_GAPS = 50_000;

interface Branches {
  phases: number[];
  /** The mean gap of each branch. */
  means: number[];
  transitions: number[][];
  /** With the first gap's branch drawn from the stationary chain, as the model itself does. */
  logLikelihood: number;
  converged: boolean;
}

/** Every way to write a number as a sum, largest part first: 3 is 1 + 1 + 1, 2 + 1 or 3. */
function partitionsOf(total: number, largest = total): number[][] {
  if (total === 0) return [[]];
  const firsts = Array.from({ length: Math.min(total, largest) }, (_, i) => i + 1);
  return firsts.flatMap((first) => partitionsOf(total - first, first).map((rest) => [first, ...rest]));
}

/** Gives every row the column sums, so that a gap's branch does not depend on the one before. */
function withoutMemory(flows: Flat): void {
  const m = Math.sqrt(flows.length);
  const rows = rowsOf(flows, m);
  flows.forEach((_, move) => (flows[move] = sum(rows.map((row) => row[move % m]))));
}

/** `states` is the number of phases in all. With `independent`, a gap's branch does not depend on the one before. */
type Search = Pick<FitOptions, 'seed' | 'rough'> & { states: number; independent: boolean };

/** Values times states, over all starts of the search. */
const BUDGET = 4e5;

/** Tries the splits of the states among branches, and the places of the branches among the gaps' sizes. */
function searchBranches(
  gaps: Float64Array,
  { states, independent, seed, rough }: Search,
  progress: Progress,
): Branches {
  const random = randomStream(seed, 'branches');
  const orders = partitionsOf(states).flatMap((split) => {
    const rotations = split.map((_, shift) => [...split.slice(shift), ...split.slice(0, shift)]);
    return [...new Map(rotations.map((phases) => [phases.join(), phases])).values()];
  });
  const tried = gaps.subarray(0, Math.max(1000, Math.floor(BUDGET / (orders.length * states * 2))));
  const constrain = independent ? withoutMemory : undefined;
  const chainOf = (phases: number[], cuts?: Random) => {
    const emission = (stats: StateStatistics, state: number) => gammaEmission(stats, phases[state]);
    return new HiddenChain(
      tried,
      phases.length,
      { emission, constrain },
      guessStates(tried, phases.length, 1, cuts),
    );
  };
  const starts = orders.flatMap((phases) =>
    (rough ? [undefined] : [undefined, random]).map((cuts) => ({ phases, chain: chainOf(phases, cuts) })),
  );
  progress(0.1);
  const best = likeliest(starts, rough ? 15 : 300, 1e-3 / tried.length, rough ? 3 : 8);
  progress(0.7);
  const chain = tried.length < gaps.length ? best.chain.over(gaps).run(60, 1e-6) : best.chain;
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

/**
 * Fits Erlang branches with `states` phases in all to a trace. `toParams` turns them into a family's parameters; its
 * `stretch` is the factor on every gap that restores the whole trace's rate.
 */
export function fitBranches<P>(
  target: Measured,
  search: Search,
  progress: Progress,
  toParams: (branches: Branches, stretch: number) => P,
): Fit<P>[] {
  const { values, count, stretch, warnings } = asGaps(target, MOST_GAPS, search);
  const branches = searchBranches(values, search, progress);
  const { phases, logLikelihood, converged } = branches;
  const label = `Erlang branches of ${phases.join(', ')} phases`;
  return [fitted(toParams(branches, stretch), label, { logLikelihood, gaps: count }, warnings, converged)];
}
