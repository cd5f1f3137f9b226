/** A chain over a few levels, counted from quantised data (Jagerman et al., section 2.2.2). */
import { z } from 'zod';
import { InputError } from '../../../base/input-error.ts';
import { listOf } from '../../../base/ranges.ts';
import { sum } from '../../../numeric/matrix.ts';
import { signed } from '../../controls.ts';
import { anyQuantity, defineFamily, fitted, statesToFit, valueUnit } from '../../define-family.ts';
import { guessStates } from '../../engines/chains/hidden-chain.ts';
import { marginalLaw } from '../../engines/chains/laws.ts';
import {
  chainBehaviour,
  checkStateCount,
  countedMoves,
  movesSchema,
  movesTable,
  stateEdits,
} from '../../engines/chains/modulated.ts';
import { FEWEST_CELLS } from '../../engines/marginal/marginal.ts';

/** The table of moves grows with the square of this. */
const MOST_STATES = 20;
const schema = z
  .strictObject({ states: listOf(signed, 2, MOST_STATES, 'levels'), moves: movesSchema(2, MOST_STATES) })
  .superRefine(checkStateCount);
type Quantised = z.infer<typeof schema>;

export const quantised = defineFamily<Quantised>({
  id: 'chain',
  label: 'Quantised chain',
  group: 'Markov',
  summary: "Sorts the trace's values into a few levels, and counts the moves between them.",
  schema,
  unsuited: anyQuantity,
  ...chainBehaviour(({ states, moves }: Quantised) => ({
    moves,
    laws: states.map((level) =>
      marginalLaw({ resolution: FEWEST_CELLS, whole: false, cells: [[level, level, 1]] }),
    ),
  })),
  describe: undefined,
  start: ({ mean }) => ({
    states: [0.4, 0.8, 1.2, 1.6].map((share) => share * mean),
    moves: [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (Math.abs(i - j) === 1 ? 0.15 : 0))),
  }),
  tables: (params, quantity) => [
    {
      title: 'Levels',
      help: 'The value in each state.',
      columns: [valueUnit(quantity) || 'value'],
      rows: params.states.map((_, i) => [['states', i]]),
      ...stateEdits(2, MOST_STATES, params),
    },
    movesTable(params.states.length),
  ],
  fitters: [
    {
      id: 'counting',
      help: 'As many levels as the model has, closer together in the tail. Each is the mean of its values.',
      fit({ values }, options, current) {
        const wanted = statesToFit(options, current?.states.length ?? 8, 2, MOST_STATES);
        const { members, moves } = countedMoves(values, guessStates(values, wanted, 1, undefined, 2));
        if (members.length < 2)
          throw new InputError('Nearly all values are equal to the largest, so they fill only one level.');
        const warnings =
          members.length < wanted ? [`Repeated values left only ${members.length} levels.`] : [];
        const states = members.map((each) => sum(each) / each.length);
        return [fitted({ states, moves }, `${states.length} levels`, {}, warnings)];
      },
    },
  ],
});
