/** A Markov renewal process: a chain moves at each arrival, and its state picks the distribution of the next gap. */
import { z } from 'zod';
import { between, listOf } from '../../../base/ranges.ts';
import { stationaryDistribution, twoStateMoves, weightedSum } from '../../../numeric/matrix.ts';
import { cumulative, locate, type Random } from '../../../numeric/random.ts';
import { positive } from '../../controls.ts';
import { defineFamily, fitted, statesToFit, timeUnit } from '../../define-family.ts';
import { arrivalBehaviour } from '../../engines/arrivals/behaviour.ts';
import { likeliest, startingChains } from '../../engines/chains/hidden-chain.ts';
import { gammaEmission, gammaLaw, gammaShape } from '../../engines/chains/laws.ts';
import {
  chainDraws,
  chainTheory,
  checkStateCount,
  movesSchema,
  movesTable,
  sortStates,
  stateEdits,
  withoutStays,
  withStays,
} from '../../engines/chains/modulated.ts';
import { asGaps } from '../../fit-data.ts';
import { fieldRows } from '../../tables.ts';

/** The table of moves, and the cost of a step of the fit, grow with the square of this. */
const MOST_STATES = 12;
const schema = z
  .strictObject({
    /** The gamma distribution of a gap in each state. */
    states: listOf(z.strictObject({ mean: positive, scv: between(1e-4, 100) }), 2, MOST_STATES, 'states'),
    moves: movesSchema(2, MOST_STATES),
  })
  .superRefine(checkStateCount);
type MarkovRenewal = z.infer<typeof schema>;

const chainOf = ({ states, moves }: MarkovRenewal) => ({
  moves,
  laws: states.map(({ mean, scv }) => gammaLaw(mean, scv)),
});

const meanGap = ({ states, moves }: MarkovRenewal) =>
  weightedSum(stationaryDistribution(moves), states, ({ mean }) => mean);

/**
 * A random moment falls in a gap that is drawn in proportion to its length. Weighting a gamma distribution by length
 * adds 1 to its shape, and the moment lies uniformly inside that gap.
 */
function gaps(params: MarkovRenewal, random: Random, atRandomTime: boolean): () => number {
  const { states, moves } = params;
  if (!atRandomTime) return chainDraws(chainOf(params), random);
  const timeShares = stationaryDistribution(moves).map((share, i) => share * states[i].mean);
  const state = locate(cumulative(timeShares), random());
  const { mean, scv } = states[state];
  const first = [random() * gammaLaw(mean * (1 + scv), scv / (1 + scv)).draw(random)()];
  const next = chainDraws(chainOf(params), random, locate(cumulative(withStays(moves)[state]), random()));
  return () => first.pop() ?? next();
}

export const markovRenewal = defineFamily<MarkovRenewal>({
  id: 'markov-renewal',
  label: 'Markov renewal',
  group: 'Markov',
  summary: 'A chain picks the distribution of each gap, regular or erratic.',
  schema,
  ...arrivalBehaviour(
    (params: MarkovRenewal) => 1 / meanGap(params),
    gaps,
    () => 2,
  ),
  start: ({ rate }) => ({
    states: [
      { mean: 0.4 / rate, scv: 0.3 },
      { mean: 2.8 / rate, scv: 1.5 },
    ],
    moves: twoStateMoves(0.05, 0.15),
  }),
  tables: (params, quantity) => [
    {
      title: 'States',
      help: 'Gaps are gamma. A variance over squared mean of 1 is exponential, and less is more regular.',
      columns: [`mean gap (${timeUnit(quantity)})`, 'variance / mean²'],
      rows: fieldRows('states', params.states, ['mean', 'scv']),
      ...stateEdits(2, MOST_STATES, params),
    },
    movesTable(params.states.length),
  ],
  theory: (params, { of }) => (of === 'gaps' ? chainTheory(chainOf(params)) : null),
  fitters: [
    {
      id: 'em',
      help: 'The likeliest gaps and moves for as many states as the model has, by EM.',
      fit(target, options, current) {
        const n = statesToFit(options, current?.states.length ?? 3, 2, MOST_STATES);
        const { values, stretch, warnings } = asGaps(target, 40_000, options);
        const starts = startingChains(values, n, (stats) => gammaEmission(stats), [1, 8]);
        const { stateStats, transitions, logLikelihood, converged } = likeliest(
          starts,
          options.rough ? 10 : 100,
        ).chain;
        const states = stateStats.map((stats) => ({
          mean: stats.mean * stretch,
          scv: 1 / gammaShape(stats),
        }));
        const params = sortStates(states, withoutStays(transitions), ({ mean }) => mean);
        return [fitted(params, `${n} states of gamma gaps`, { logLikelihood }, warnings, converged)];
      },
    },
  ],
});
