/** A Markov chain that moves once a value, with a distribution for each state. */
import { Matrix } from 'ml-matrix';
import type { z } from 'zod';
import { formatNumber, formatPercent } from '../../../base/format.ts';
import { between, listOf } from '../../../base/ranges.ts';
import { leadingEigenvalue, type Flat } from '../../../numeric/markov-arrivals.ts';
import { stationaryDistribution, sum, weightedSum } from '../../../numeric/matrix.ts';
import { branch, cumulative, locate, type Random } from '../../../numeric/random.ts';
import type { Description, Family, Table } from '../../family.ts';
import { checkReachable, reject } from '../../schema-checks.ts';
import { fillWith } from '../../streams.ts';
import type { Structure } from '../../structure.ts';
import { rowEdits, squareTable, withoutRowAndColumn } from '../../tables.ts';
import type { Theory } from '../../theory.ts';
import { matrixAutocovariance } from '../arrivals/map-theory.ts';
import type { Law } from './laws.ts';

/** moves[i][j] is the chance of going from state i to state j. The diagonal is 0, and staying takes what is left. */
export interface ModulatedChain {
  moves: number[][];
  laws: Law[];
}

const move = between(0, 1).refine((p) => p === 0 || p >= 1e-15, { error: 'Must be 0, or at least 1e-15.' });

export function movesSchema(least: number, most: number) {
  return listOf(listOf(move, least, most, 'states'), least, most, 'states').superRefine((rows, context) => {
    if (rows.some((row) => row.length !== rows.length)) return reject(context, 'Must be a square matrix.');
    rows.forEach((row, i) => {
      if (row[i] !== 0) reject(context, 'The diagonal must be 0.', i, i);
      const message = `The chances of leaving state ${i + 1} add up to ${formatNumber(sum(row))}, and cannot exceed 1.`;
      if (sum(row) > 1 + 1e-6) reject(context, message, i);
    });
    checkReachable(context, rows, 'chance');
  });
}

/** For a schema whose `states` must match its `moves`. */
export function checkStateCount(
  { moves, states }: { moves: unknown[]; states: unknown[] },
  context: z.RefinementCtx,
): void {
  if (states.length !== moves.length)
    reject(context, `There must be one for each of the ${moves.length} states.`, 'states');
}

/** The full matrix of transition probabilities, with the chance of staying on its diagonal. */
export const withStays = (moves: number[][]) => moves.map((row, i) => row.with(i, Math.max(0, 1 - sum(row))));
/** The reverse of `withStays`. A move that is possible keeps at least the least probability that the schema allows. */
export const withoutStays = (rows: number[][]) =>
  rows.map((row, i) => row.map((p, j) => (i === j ? 0 : p && Math.max(p, 1e-15))));

/** Successive values, from the state `first`, which by default is drawn from the stationary distribution. */
export function chainDraws(
  { moves, laws }: ModulatedChain,
  random: Random,
  first = locate(cumulative(stationaryDistribution(moves)), random()),
): () => number {
  const rows = withStays(moves).map(cumulative);
  // The chain has a stream of its own, so a change of one state's values leaves the bursts where they were.
  const steps = branch(random);
  const draws = laws.map((law) => law.draw(random));
  let state = first;
  return () => {
    const value = draws[state]();
    if (rows.length > 1) state = locate(rows[state], steps());
    return value;
  };
}

/**
 * The theory of the values. With P the transition matrix, π its stationary distribution, and d[i] the mean of state i
 * less the overall mean:
 *
 *   k(0) = Σ π[i] (the variance in state i + d[i]²)
 *   k(s) = Σ π[i] d[i] (P^s d)[i]
 */
export function chainTheory({ moves, laws }: ModulatedChain): Theory {
  const shares = stationaryDistribution(moves);
  const mean = weightedSum(shares, laws, (law) => law.mean);
  const deviations = laws.map((law) => weightedSum(shares, laws, (other) => law.mean - other.mean));
  const variance = weightedSum(shares, laws, (law, i) => law.variance + deviations[i] ** 2);
  const step = new Matrix(withStays(moves));
  const row = Matrix.rowVector(deviations.map((deviation, i) => shares[i] * deviation))
    .mmul(step)
    .to1DArray();
  const below = (x: number) => weightedSum(shares, laws, (law) => law.below?.(x) ?? NaN);
  return {
    mean,
    variance,
    autocovariance: matrixAutocovariance(variance, row, step, deviations),
    ...(laws[0].below && { below }),
  };
}

/**
 * The chain for queueing formulas. Its cumulant rate is the logarithm of the leading eigenvalue of diag(E[exp(θ X) |
 * state]) P.
 */
export function chainStructure({ moves, laws }: ModulatedChain): Structure {
  const rows = withStays(moves);
  const states = rows.length;
  return {
    modulated() {
      const byValue = new Map<number, Flat>();
      const all = laws.map((law) => law.atoms());
      all.forEach(({ atoms }, i) => {
        for (const [value, p] of atoms.filter(([, mass]) => mass > 0)) {
          const kernel = byValue.get(value) ?? new Float64Array(states * states);
          rows[i].forEach((chance, j) => (kernel[i * states + j] += p * chance));
          byValue.set(value, kernel);
        }
      });
      return {
        states,
        exact: all.every(({ exact }) => exact),
        outcomes: Array.from(byValue, ([value, kernel]) => ({ value, moves: kernel })),
      };
    },
    cumulant(theta) {
      const factors = laws.map(
        (law) =>
          law.generating?.(theta) ?? sum(law.atoms().atoms.map(([value, p]) => p * Math.exp(theta * value))),
      );
      return Math.log(leadingEigenvalue(rows.map((row, i) => row.map((p) => p && p * factors[i]))));
    },
  };
}

function describeChain({ moves, laws }: ModulatedChain): Description {
  const shares = stationaryDistribution(moves);
  const facts = laws.map((law, i): [string, string] => [
    `State ${i + 1}`,
    `mean ${formatNumber(law.mean)}, ${formatPercent(shares[i])} of the time, stays ${formatNumber(1 / sum(moves[i]))}`,
  ]);
  return { facts: laws.length > 1 ? facts : [], notes: [] };
}

/** The members of a family that follow from its chain. */
export function chainBehaviour<P>(
  chainOf: (params: P) => ModulatedChain,
): Required<Pick<Family<P>, 'generator' | 'theory' | 'structure' | 'describe'>> {
  return {
    generator: (params, _, random) => fillWith(chainDraws(chainOf(params), random)),
    theory: (params) => chainTheory(chainOf(params)),
    structure: (params) => chainStructure(chainOf(params)),
    describe: (params) => describeChain(chainOf(params)),
  };
}

export const movesTable = <P>(size: number) =>
  squareTable<P>(
    'moves',
    size,
    'Moves',
    'The chance of each move at each step. What is left is the chance of staying.',
  );

/** The moves with a copy of the last state, which takes half of what led there. */
export function splitLast(moves: number[][]): number[][] {
  const last = moves.length - 1;
  const kept = moves.map((row) => [...row.with(last, row[last] / 2), row[last] / 2]);
  return [...kept, [...moves[last], 0]];
}

/** The moves without a state: what led there goes on to where it led. */
export function withoutState(moves: number[][], state: number): number[][] {
  const onward = moves[state];
  const bridged = moves.map((row, i) =>
    row.map((p, j) => (i === j ? 0 : p + (row[state] * onward[j]) / sum(onward))),
  );
  return withoutRowAndColumn(bridged, state);
}

/** Adding and removing states, for parameters with `states` and `moves`. */
export function stateEdits<P extends { states: unknown[]; moves: number[][] }>(
  least: number,
  most: number,
  params: P,
): Pick<Table<P>, 'add' | 'remove'> {
  const { states, moves } = params;
  const add = () => ({ ...params, states: [...states, states.at(-1)], moves: splitLast(moves) });
  const remove = (row: number) => ({
    ...params,
    states: states.toSpliced(row, 1),
    moves: withoutState(moves, row),
  });
  return rowEdits(states.length, [least, most], add, remove);
}

/** States in the order of a key, so that a fit does not shuffle them. */
export function sortStates<S>(
  states: S[],
  moves: number[][],
  key: (state: S) => number,
): { states: S[]; moves: number[][] } {
  const order = states.map((_, i) => i).sort((a, b) => key(states[a]) - key(states[b]));
  return { states: order.map((i) => states[i]), moves: order.map((i) => order.map((j) => moves[i][j])) };
}

/**
 * The values of each state that occurs, and the share of them that each other state follows. The last value is
 * followed by the first, so the chain spends exactly the data's share of time in each state.
 */
export function countedMoves(
  values: Float64Array,
  labels: Uint8Array,
): { members: Float64Array[]; moves: number[][] } {
  const used = [...new Set(labels)].sort((a, b) => a - b);
  const states = labels.map((label) => used.indexOf(label));
  const flows = used.map(() => used.map(() => 0));
  states.forEach((state, t) => flows[state][states[(t + 1) % states.length]]++);
  return {
    members: used.map((_, state) => values.filter((__, t) => states[t] === state)),
    moves: withoutStays(flows.map((row) => row.map((flow) => flow / sum(row)))),
  };
}
