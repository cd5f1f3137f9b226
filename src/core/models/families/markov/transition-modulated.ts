/** Batches that depend on the move that a chain makes in each slot (Jagerman et al., section 2.2.3). */
import { z } from 'zod';
import { listOf } from '../../../base/ranges.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { defineFamily, fitted, slotsOnly, statesToFit } from '../../define-family.ts';
import {
  batchLawSchema,
  batchOf,
  batchSchema,
  checkBatches,
  defaultLaw,
  fitBatches,
  lawControl,
} from '../../engines/chains/batches.ts';
import { guessStates } from '../../engines/chains/hidden-chain.ts';
import { batchLaw } from '../../engines/chains/laws.ts';
import {
  chainBehaviour,
  movesSchema,
  movesTable,
  splitLast,
  withoutState,
  withoutStays,
  withStays,
  type ModulatedChain,
} from '../../engines/chains/modulated.ts';
import type { Table } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { reject } from '../../schema-checks.ts';
import { rowEdits, withoutRowAndColumn } from '../../tables.ts';

/** The fit has a hidden state for each pair of states, so its cost grows with the fourth power of this. */
const MOST_STATES = 4;
const perState = <T extends z.ZodType>(item: T) => listOf(item, 2, MOST_STATES, 'states');
const schema = z
  .strictObject({
    law: batchLawSchema,
    moves: movesSchema(2, MOST_STATES),
    batches: perState(perState(batchSchema)),
  })
  .superRefine(({ law, moves, batches }, context) => {
    if ([batches, ...batches].some(({ length }) => length !== moves.length))
      return reject(context, 'There must be one for each pair of states.', 'batches');
    const chances = withStays(moves).flat();
    const possible = batches.flat().filter((_, i) => chances[i] > 0);
    checkBatches(law, possible, context);
  });
type TransitionModulated = z.infer<typeof schema>;

/** The moves are themselves the states of a Markov chain. */
function chainOf({ law, moves, batches }: TransitionModulated): ModulatedChain {
  const rows = withStays(moves);
  const pairs = rows.flatMap((row, from) => row.flatMap((p, to) => (p > 0 ? [{ from, to }] : [])));
  return {
    moves: withoutStays(
      pairs.map((now) => pairs.map((next) => (next.from === now.to ? rows[next.from][next.to] : 0))),
    ),
    laws: pairs.map(({ from, to }) => batchLaw(law, batches[from][to].chance, batches[from][to].size)),
  };
}

function batchTable(
  part: 'chance' | 'size',
  { batches }: TransitionModulated,
  title: string,
  help: string,
): Table<TransitionModulated> {
  return {
    title,
    help,
    columns: batches.map((_, j) => `to ${j + 1}`),
    rows: batches.map((row, i) => row.map((_, j) => ['batches', i, j, part])),
  };
}

export const transitionModulated = defineFamily<TransitionModulated>({
  id: 'transition-modulated',
  label: 'Transition-modulated',
  group: 'Markov',
  summary: 'The batch depends on the move, so that the start of a burst can differ from its course.',
  schema,
  unsuited: slotsOnly,
  ...chainBehaviour(chainOf),
  describe: undefined,
  start: (near) => ({
    law: defaultLaw(near),
    moves: twoStateMoves(0.05, 0.15),
    batches: [
      [0.55, 4],
      [1, 2],
    ].map((row) => row.map((share) => batchOf(share * near.mean))),
  }),
  controls: () => [lawControl()],
  tables(params) {
    const { moves, batches } = params;
    const longer = <T>(list: T[]) => [...list, list[list.length - 1]];
    const add = () => ({ ...params, moves: splitLast(moves), batches: longer(batches.map(longer)) });
    const remove = (row: number) => ({
      ...params,
      moves: withoutState(moves, row),
      batches: withoutRowAndColumn(batches, row),
    });
    return [
      { ...movesTable(moves.length), ...rowEdits(moves.length, [2, MOST_STATES], add, remove) },
      batchTable('size', params, 'Mean batch', 'For each move, staying included.'),
      batchTable('chance', params, 'Chance of a batch', 'Otherwise the slot is empty.'),
    ];
  },
  fitters: [
    {
      id: 'em',
      help: 'The likeliest batch for each move, by EM on the chain of moves.',
      fit(target, options, current) {
        const n = statesToFit(options, current?.moves.length ?? 2, 2, MOST_STATES);
        requireNonNegative(target);
        // A slot at the edge of a burst may belong to the move into it, or to the move out of it.
        const guesses = (values: Float64Array) =>
          [1, 3].flatMap((smoothing) => {
            const states = guessStates(values, n, smoothing, undefined, 1.5);
            return [
              states.map((state, t) => n * state + (states[t + 1] ?? state)),
              states.map((state, t) => n * (states[t - 1] ?? state) + state),
            ];
          });
        // A move to j is followed by a move from j, whose chance does not depend on where the first came from.
        const pooled = (flows: Float64Array, j: number, k: number) =>
          sum(Array.from({ length: n }, (_, i) => flows[(i * n + j) * n * n + j * n + k]));
        const constrain = (flows: Float64Array) =>
          flows.set(
            flows.map((_, at) => {
              const [j, next] = [Math.floor(at / (n * n)) % n, at % (n * n)];
              return Math.floor(next / n) === j ? pooled(flows, j, next % n) : 0;
            }),
          );
        const { law, chain, batches, logLikelihood } = fitBatches(
          target,
          { ...options, states: n * n },
          guesses,
          constrain,
        );
        const square = <T>(entry: (i: number, j: number) => T) =>
          Array.from({ length: n }, (_, i) => Array.from({ length: n }, (__, j) => entry(i, j)));
        const moves = withoutStays(square((i, j) => chain.transitions[i][i * n + j]));
        return [
          fitted(
            { law, moves, batches: square((i, j) => batches[i * n + j]) },
            `${n} states of ${law} batches`,
            { logLikelihood },
            [],
            chain.converged,
          ),
        ];
      },
    },
  ],
});
