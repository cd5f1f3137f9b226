import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { listOf } from '../../../base/ranges.ts';
import { arrivalRate, type MarkovArrivals } from '../../../numeric/markov-arrivals.ts';
import { sum, unreachablePair } from '../../../numeric/matrix.ts';
import { preset } from '../../controls.ts';
import { defineFamily, fitted, rounded, statesToFit, timeUnit } from '../../define-family.ts';
import { markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { branchesAsPhases, fitBranches } from '../../engines/arrivals/erlang-branches.ts';
import { squareTable } from '../../engines/chains/modulated.ts';
import { rateSchema } from '../../engines/mmpp/schema.ts';
import { asGaps } from '../../fit-data.ts';

const [MOST_STATES, MOST_FITTED] = [25, 10];
const matrix = listOf(listOf(rateSchema, 1, MOST_STATES, 'states'), 1, MOST_STATES, 'states');

const schema = z
  .strictObject({
    /** D0 without its diagonal: the rates of changing state with no arrival. */
    switching: matrix,
    /** D1: the rates of an arrival that leads from one state to another, or to the same. */
    arriving: matrix,
  })
  .superRefine(({ switching, arriving }, context) => {
    const fail = (message: string, key: string) => context.addIssue({ code: 'custom', message, path: [key] });
    const n = switching.length;
    if (arriving.length !== n || [...switching, ...arriving].some((row) => row.length !== n))
      return fail('Both matrices must be square, and of one size.', 'arriving');
    if (switching.some((row, i) => row[i] !== 0)) fail('The diagonal must be 0.', 'switching');
    if (!(sum(arriving.flat()) > 0)) fail('At least one rate of arrival must be above 0.', 'arriving');
    const pair = unreachablePair(switching.map((row, i) => row.map((rate, j) => rate + arriving[i][j])));
    if (pair)
      fail(
        `State ${pair[1] + 1} could never be reached from state ${pair[0] + 1}. Keep a rate above 0.`,
        'switching',
      );
  });

type MapParams = z.infer<typeof schema>;

const markovian = ({ switching, arriving }: MapParams) => processOf(switching, arriving);

/** Two independent streams as one MAP, on the pairs of their states. */
export function superposed(a: MarkovArrivals, b: MarkovArrivals): MapParams {
  const [m, n] = [a.d0.length, b.d0.length];
  if (m * n > MOST_STATES)
    throw new InputError(`Together they would have ${m * n} states, and a MAP has at most ${MOST_STATES}.`);
  const pairs = Array.from({ length: m * n }, (_, i) => [Math.floor(i / n), i % n]);
  const kronecker = (x: number[][], y: number[][]) =>
    pairs.map(([i, k]) => pairs.map(([j, l]) => (k === l ? x[i][j] : 0) + (i === j ? y[k][l] : 0)));
  return rounded(
    { switching: kronecker(a.d0, b.d0).map((row, i) => row.with(i, 0)), arriving: kronecker(a.d1, b.d1) },
    12,
  );
}

/** A copy of the last state, which takes half of what led there. */
function withCopy(rows: number[][], diagonal: boolean): number[][] {
  const last = rows.length - 1;
  const halved = rows.map((row) => [...row.with(last, row[last] / 2), row[last] / 2]);
  return [...halved, diagonal ? halved[last] : [...rows[last], 0]];
}

/** What led to a state leads to the next one instead. */
function without(rows: number[][], state: number, diagonal: boolean): number[][] {
  const heir = (state + 1) % rows.length;
  return rows
    .map((row, i) => row.with(heir, i === heir && !diagonal ? 0 : row[heir] + row[state]).toSpliced(state, 1))
    .toSpliced(state, 1);
}

const times = (rows: number[][], factor: number) => rows.map((row) => row.map((rate) => rate * factor));

export const map = defineFamily<MapParams>({
  id: 'map',
  label: 'MAP',
  group: 'Markov',
  summary: 'Correlated gaps of any shape, in the form that queueing toolboxes solve.',
  schema,
  ...markovianBehaviour(markovian),
  start: ({ rate }) => ({
    switching: [
      [0, 0],
      [0, 0],
    ],
    arriving: times(
      [
        [2.85, 0.15],
        [0.03, 0.57],
      ],
      rate,
    ),
  }),
  controls: () => [],
  tables({ switching, arriving }, quantity) {
    const [n, per] = [switching.length, timeUnit(quantity) === 's' ? 'second' : 'slot'];
    return [
      {
        ...squareTable(
          'arriving',
          n,
          'With an arrival (D1)',
          `Rates a ${per} of an arrival that leads to each state.`,
          true,
        ),
        ...(n < MOST_STATES && {
          add: () => ({ switching: withCopy(switching, false), arriving: withCopy(arriving, true) }),
        }),
        ...(n > 1 && {
          remove: (row: number) => ({
            switching: without(switching, row, false),
            arriving: without(arriving, row, true),
          }),
        }),
      },
      squareTable('switching', n, 'Without one (D0)', 'The diagonal follows from the other rates.'),
    ];
  },
  describe: (params, quantity) => ({
    facts: [['Mean rate', `${formatNumber(arrivalRate(markovian(params)))}/${timeUnit(quantity)}`]],
    notes: [],
  }),
  presets: [
    preset('Twice as fast', 'Doubles every rate.', ({ switching, arriving }) => ({
      switching: times(switching, 2),
      arriving: times(arriving, 2),
    })),
    preset('Half', 'Halves every rate.', ({ switching, arriving }) => ({
      switching: times(switching, 0.5),
      arriving: times(arriving, 0.5),
    })),
  ],
  fitters: [
    {
      id: 'em',
      label: 'Fit',
      help: 'The likeliest Erlang hidden Markov form with as many states as the model has, by EM.',
      fit(target, options, current, progress) {
        const wanted = statesToFit(options, current?.switching.length ?? 3, 1, MOST_FITTED);
        const gaps = asGaps(target, 50_000, options.seed);
        const branches = fitBranches(gaps.values, wanted, false, options.seed, progress);
        const { phases, transitions, logLikelihood, converged } = branches;
        const { states, switching } = branchesAsPhases(branches, gaps.stretch);
        const arriving = states.map((from) =>
          states.map((to) =>
            from.last && to.first ? Math.max(1e-15, from.rate * transitions[from.branch][to.branch]) : 0,
          ),
        );
        const label = `Erlang branches of ${phases.join(', ')} phases`;
        return [
          fitted(
            { switching, arriving },
            label,
            { logLikelihood, gaps: gaps.count },
            gaps.warnings,
            converged,
          ),
        ];
      },
    },
  ],
});
