import { z } from 'zod';
import { InputError } from '../../../base/input-error.ts';
import { listOf } from '../../../base/ranges.ts';
import { sum } from '../../../numeric/matrix.ts';
import { anyQuantity, defineFamily, fitted, statesToFit } from '../../define-family.ts';
import { guessStates, HiddenChain, likeliest } from '../../engines/chains/hidden-chain.ts';
import { gammaEmission, marginalLaw } from '../../engines/chains/laws.ts';
import {
  chainBehaviour,
  checkStateCount,
  countedMoves,
  movesSchema,
  movesTable,
  sortStates,
  stateEdits,
} from '../../engines/chains/modulated.ts';
import { exponentialMarginal, fitMarginal } from '../../engines/marginal/fit-marginal.ts';
import { distributionSchema, marginalMoments, type Marginal } from '../../engines/marginal/marginal.ts';
import { excerpt } from '../../fit-data.ts';

const MOST_STATES = 12;
/** Over all states, so that the model stays a summary. */
const CELLS = 160;

const schema = z
  .strictObject({
    states: listOf(distributionSchema, 2, MOST_STATES, 'states'),
    moves: movesSchema(2, MOST_STATES),
  })
  .superRefine(checkStateCount);
type HiddenMarkov = z.infer<typeof schema>;

function halves(marginal: Marginal): HiddenMarkov {
  const cut = Math.floor(marginal.cells.length / 2);
  const states = [marginal.cells.slice(0, cut), marginal.cells.slice(cut)].map((cells) => ({
    ...marginal,
    cells,
  }));
  const [low, high] = states.map(({ cells }) => sum(cells.map(([, , weight]) => weight)));
  return {
    states,
    moves: [
      [0, (0.1 * high) / (low + high)],
      [(0.1 * low) / (low + high), 0],
    ],
  };
}

/** Scales the moves between two groups of states alike in both directions, which nearly keeps the time in each. */
const pace = (inside: (state: number, count: number) => boolean) => (params: HiddenMarkov, step: number) => {
  const n = params.moves.length;
  const moves = params.moves.map((row, i) =>
    row.map((p, j) => (inside(i, n) || inside(j, n) ? p * Math.exp(step) : p)),
  );
  const most = Math.max(1, ...moves.map(sum));
  return { ...params, moves: moves.map((row) => row.map((p) => p / most)) };
};

export const hiddenMarkov = defineFamily<HiddenMarkov>({
  id: 'hmm',
  label: 'Hidden Markov',
  group: 'Fitted histogram',
  summary: "A chain of regimes, each with its own part of the trace's histogram.",
  schema,
  unsuited: anyQuantity,
  ...chainBehaviour(({ states, moves }: HiddenMarkov) => ({ moves, laws: states.map(marginalLaw) })),
  start: ({ target }, quantity) => halves(target ? fitMarginal(target, 32) : exponentialMarginal(quantity)),
  controls: () => [],
  tables: (params) => [{ ...movesTable(params.states.length), ...stateEdits(2, MOST_STATES, params) }],
  tuningDirections: () => [
    pace(() => true),
    pace((state, n) => state === n - 1),
    pace((state, n) => state >= n / 2),
    pace((state) => state === 0),
  ],
  fitters: [
    {
      id: 'em',
      label: 'Fit',
      help: 'Finds as many regimes as the model has by EM, and takes the histogram of each.',
      fit(target, options, current) {
        const n = statesToFit(
          options,
          current?.states.length ?? Math.max(2, Math.min(8, Math.floor(target.count / 100))),
          2,
          MOST_STATES,
        );
        const { values, whole, min } = target;
        // The regimes are told apart as gamma distributions, which need values from zero up.
        const lifted = min < 0 ? values.map((value) => value - min) : values;
        const part = excerpt(lifted, 40_000);
        const chainOn = (data: Float64Array, guess: Uint8Array) =>
          new HiddenChain(data, n, { emission: (stats) => gammaEmission(stats) }, guess);
        let { chain } = likeliest(
          [2, 12].map((smoothing) => ({
            chain: chainOn(part, guessStates(part, n, smoothing, undefined, 2)),
          })),
          25,
          1e-4,
          4,
        );
        if (part.length < lifted.length) {
          const { stateStats, moves } = chain;
          chain = Object.assign(chainOn(lifted, new Uint8Array(lifted.length)), { stateStats });
          chain.moves.set(moves);
          chain.run(1);
        }
        const { posterior } = chain;
        const labels = Uint8Array.from(values, (_, t) => {
          const row = posterior.subarray(t * n, t * n + n);
          return row.indexOf(Math.max(...row));
        });
        const { members, moves } = countedMoves(values, labels);
        if (members.length < 2) throw new InputError('The trace shows only one regime.');
        const states = members.map((each) =>
          fitMarginal({ values: each, whole }, Math.min(48, Math.floor(CELLS / members.length))),
        );
        return [
          fitted(
            sortStates(states, moves, (state) => marginalMoments(state).mean),
            `${states.length} regimes`,
          ),
        ];
      },
    },
  ],
});
