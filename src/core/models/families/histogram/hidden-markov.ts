/** A hidden Markov model: a chain of regimes, each of which draws its values from a histogram of its own. */
import { z } from 'zod';
import { InputError } from '../../../base/input-error.ts';
import { listOf } from '../../../base/ranges.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { anyQuantity, defineFamily, fitted, statesToFit } from '../../define-family.ts';
import { likeliest, startingChains } from '../../engines/chains/hidden-chain.ts';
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
import { fitMarginal, starterMarginal } from '../../engines/marginal/fit-marginal.ts';
import { distributionSchema, marginalMoments, type Marginal } from '../../engines/marginal/marginal.ts';
import { valuesToFit } from '../../fit-data.ts';

/** A default fit takes one regime for this many values, so that each has enough for a histogram. */
const VALUES_PER_STATE = 100;

/** The table of moves, and the cost of a step of the fit, grow with the square of this. */
const MOST_STATES = 12;
/** The histogram cells of all states together, so that the model stays a summary of the trace. */
const CELLS = 160;

const schema = z
  .strictObject({
    states: listOf(distributionSchema, 2, MOST_STATES, 'states'),
    moves: movesSchema(2, MOST_STATES),
  })
  .superRefine(checkStateCount);
type HiddenMarkov = z.infer<typeof schema>;

/** A low and a high regime from the two halves of a histogram, with moves that keep the weight of each. */
function splitInTwo(marginal: Marginal): HiddenMarkov {
  const cut = Math.floor(marginal.cells.length / 2);
  const states = [marginal.cells.slice(0, cut), marginal.cells.slice(cut)].map((cells) => ({
    ...marginal,
    cells,
  }));
  const [low, high] = states.map(({ cells }) => sum(cells.map(([, , weight]) => weight)));
  return {
    states,
    moves: twoStateMoves((0.1 * high) / (low + high), (0.1 * low) / (low + high)),
  };
}

/** Scales the moves between two groups of states alike in both directions, which nearly keeps the time in each. */
const scaleMoves =
  (inside: (state: number, count: number) => boolean) => (params: HiddenMarkov, step: number) => {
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
  start: (near) => splitInTwo(starterMarginal(near, 32)),
  tables: (params) => [{ ...movesTable(params.states.length), ...stateEdits(2, MOST_STATES, params) }],
  withMarginals: (params, change) => ({ ...params, states: params.states.map((state) => change(state)) }),
  tuningDirections: () => [
    scaleMoves(() => true),
    scaleMoves((state, n) => state === n - 1),
    scaleMoves((state, n) => state >= n / 2),
    scaleMoves((state) => state === 0),
  ],
  fitters: [
    {
      id: 'em',
      help: 'Finds as many regimes as the model has by EM, and takes the histogram of each.',
      fit(target, options, current) {
        const affordable = clamp(Math.floor(target.count / VALUES_PER_STATE), 2, 8);
        const n = statesToFit(options, current?.states.length ?? affordable, 2, MOST_STATES);
        const { values, whole, min } = target;
        // The regimes are told apart as gamma distributions, which need values from zero up.
        const lifted = min < 0 ? values.map((value) => value - min) : values;
        const part = valuesToFit(lifted, 40_000, options.rough);
        const starts = startingChains(
          part,
          n,
          (stats) => gammaEmission(stats),
          options.rough ? [2] : [2, 12],
          2,
        );
        const { chain } = likeliest(starts, options.rough ? 8 : 25, 1e-4, 4);
        const { posterior } = part.length < lifted.length ? chain.over(lifted).run(1) : chain;
        const labels = Uint8Array.from(values, (_, t) => {
          const row = posterior.subarray(t * n, t * n + n);
          return row.indexOf(Math.max(...row));
        });
        const { members, moves } = countedMoves(values, labels);
        if (members.length < 2) throw new InputError('The trace shows only one regime.');
        const states = members.map((each) =>
          fitMarginal({ values: each, whole }, Math.min(48, Math.floor(CELLS / members.length))),
        );
        const params = sortStates(states, moves, (state) => marginalMoments(state).mean);
        return [fitted(params, `${states.length} regimes`)];
      },
    },
  ],
});
