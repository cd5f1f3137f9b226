/** The Markov-modulated batch Bernoulli process (Molnar and Miklos, section 2.4 b and c). */
import { z } from 'zod';
import { listOf } from '../../../base/ranges.ts';
import { dot, stationaryDistribution, twoStateMoves } from '../../../numeric/matrix.ts';
import { preset } from '../../controls.ts';
import { defineFamily, fitted, rounded, slotsOnly, statesToFit } from '../../define-family.ts';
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
  checkStateCount,
  movesSchema,
  movesTable,
  sortStates,
  stateEdits,
  withoutState,
  withoutStays,
} from '../../engines/chains/modulated.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { fieldRows } from '../../tables.ts';
import { fitToBursts } from './burst-fit.ts';
import { SOLE_PRESETS } from './sole-sources.ts';

/** The table of moves, and the cost of a step of the fit, grow with the square of this. */
const MOST_STATES = 12;
const schema = z
  .strictObject({
    law: batchLawSchema,
    states: listOf(batchSchema, 2, MOST_STATES, 'states'),
    moves: movesSchema(2, MOST_STATES),
  })
  .superRefine((params, context) => {
    checkStateCount(params, context);
    checkBatches(params.law, params.states, context);
  });
type Mmbbp = z.infer<typeof schema>;

const stateMeans = ({ states }: Mmbbp) => states.map(({ chance, size }) => chance * size);

/** The model cut down to two states. Routes through the others become direct. */
function busiestAndQuietest(params: Mmbbp): Mmbbp {
  let { states, moves } = sortStates(params.states, params.moves, ({ chance, size }) => -chance * size);
  while (states.length > 2) [states, moves] = [states.toSpliced(1, 1), withoutState(moves, 1)];
  return rounded({ ...params, states, moves }, 7);
}

export const mmbbp = defineFamily<Mmbbp>({
  id: 'mmbbp',
  label: 'MMBBP',
  group: 'Markov',
  summary: 'Batches in slots, whose chance and size follow a chain. Includes MMBP, SBBP and IBBP.',
  schema,
  unsuited: slotsOnly,
  ...chainBehaviour(({ law, states, moves }: Mmbbp) => ({
    moves,
    laws: states.map(({ chance, size }) => batchLaw(law, chance, size)),
  })),
  start: (near) => ({
    law: defaultLaw(near),
    states: [2.2, 0.6].map((share) => batchOf(share * near.mean)),
    moves: twoStateMoves(0.09, 0.03),
  }),
  controls: () => [lawControl()],
  tables: (params) => [
    {
      title: 'States',
      help: 'What a slot holds in each state.',
      columns: ['chance of a batch', 'mean batch'],
      rows: fieldRows('states', params.states, ['chance', 'size']),
      ...stateEdits(2, MOST_STATES, params),
    },
    movesTable(params.states.length),
  ],
  presets: [
    preset('MMBP', 'At most one arrival a slot, in the same proportions.', (params) => {
      const most = Math.max(1, ...stateMeans(params));
      return rounded(
        {
          ...params,
          law: 'fixed',
          states: stateMeans(params).map((mean) => ({ chance: mean / most, size: 1 })),
        },
        7,
      );
    }),
    preset('SBBP', 'Two states: the busiest and the quietest.', busiestAndQuietest),
    preset('IBBP', 'Two states, one of them silent, at the same mean.', (params) => {
      const { states, moves } = busiestAndQuietest(params);
      const wanted =
        dot(stationaryDistribution(params.moves), stateMeans(params)) / stationaryDistribution(moves)[0];
      const busy = { ...states[0], size: Math.max(states[0].size, wanted / states[0].chance) };
      return rounded({ ...params, moves, states: [busy, { ...states[1], chance: 0 }] }, 7);
    }),
    ...SOLE_PRESETS,
  ],
  fitters: [
    {
      id: 'em',
      help: 'The likeliest batches and moves for as many states as the model has, by EM.',
      fit(target, options, current) {
        const n = statesToFit(options, current?.states.length ?? 3, 2, MOST_STATES);
        requireNonNegative(target);
        const guesses = (values: Float64Array) =>
          [1, 8].map((smoothing) => guessStates(values, n, smoothing, undefined, 1.5));
        const { law, chain, batches, logLikelihood } = fitBatches(target, { ...options, states: n }, guesses);
        const sorted = sortStates(
          batches,
          withoutStays(chain.transitions),
          ({ chance, size }) => -chance * size,
        );
        return [
          fitted({ law, ...sorted }, `${n} states of ${law} batches`, { logLikelihood }, [], chain.converged),
        ];
      },
    },
    {
      id: 'bursts',
      label: 'Fit to the bursts',
      help: "Two states whose bursts and silences have the lengths and rates of the trace's.",
      from: 'bursts',
      fit(target, options, _, progress) {
        statesToFit(options, 2, 2, 2);
        return fitToBursts(target, options, progress);
      },
    },
  ],
});
