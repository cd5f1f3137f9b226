/** The general Markovian arrival process (MAP), given by its two matrices of rates. */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { listOf } from '../../../base/ranges.ts';
import { arrivalRate, generatorOf, type MarkovArrivals } from '../../../numeric/markov-arrivals.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { preset } from '../../controls.ts';
import { defineFamily, rounded, statesToFit, timeUnit } from '../../define-family.ts';
import { markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { branchesAsPhases, fitBranches } from '../../engines/arrivals/erlang-branches.ts';
import { splitLast } from '../../engines/chains/modulated.ts';
import { rateSchema } from '../../engines/mmpp/schema.ts';
import { checkReachable, reject } from '../../schema-checks.ts';
import { rowEdits, squareTable } from '../../tables.ts';

/** Enough to superpose two processes of five states. */
const MOST_STATES = 25;
/** The fit tries every split of the states into branches, and those grow fast in number. */
const MOST_FITTED = 10;
const matrix = listOf(listOf(rateSchema, 1, MOST_STATES, 'states'), 1, MOST_STATES, 'states');

const schema = z
  .strictObject({
    /** D0 without its diagonal: the rates of changing state with no arrival. */
    switching: matrix,
    /** D1: the rates of an arrival that leads from one state to another, or to the same. */
    arriving: matrix,
  })
  .superRefine(({ switching, arriving }, context) => {
    const n = switching.length;
    if (arriving.length !== n || [...switching, ...arriving].some((row) => row.length !== n))
      return reject(context, 'Both matrices must be square, and of one size.', 'arriving');
    if (switching.some((row, i) => row[i] !== 0)) reject(context, 'The diagonal must be 0.', 'switching');
    if (!(sum(arriving.flat()) > 0))
      reject(context, 'At least one rate of arrival must be above 0.', 'arriving');
    checkReachable(context, generatorOf({ d0: switching, d1: arriving }), 'rate', 'switching');
  });

type MapParams = z.infer<typeof schema>;

const markovian = ({ switching, arriving }: MapParams) => processOf(switching, arriving);

/** Two independent streams as one MAP, on the pairs of their states. Each matrix is a Kronecker sum, A ⊗ I + I ⊗ B. */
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

/** D1 with a copy of the last state, which takes half of what led there, the state's own loop included. */
function splitLastArriving(arriving: number[][]): number[][] {
  const halved = splitLast(arriving).slice(0, -1);
  return [...halved, halved[halved.length - 1]];
}

/** What led to a state leads to the next one instead. */
function withStateMerged(rows: number[][], state: number, diagonal: boolean): number[][] {
  const heir = (state + 1) % rows.length;
  return rows
    .map((row, i) => row.with(heir, i === heir && !diagonal ? 0 : row[heir] + row[state]).toSpliced(state, 1))
    .toSpliced(state, 1);
}

const scaledRates = (rows: number[][], factor: number) => rows.map((row) => row.map((rate) => rate * factor));

/** The same process, played `factor` times as fast. */
const spedUp =
  (factor: number) =>
  ({ switching, arriving }: MapParams) => ({
    switching: scaledRates(switching, factor),
    arriving: scaledRates(arriving, factor),
  });

export const map = defineFamily<MapParams>({
  id: 'map',
  label: 'MAP',
  group: 'Markov',
  summary: 'Correlated gaps of any shape, in the form that queueing toolboxes solve.',
  schema,
  ...markovianBehaviour(markovian),
  start: ({ rate }) => ({
    switching: twoStateMoves(0, 0),
    arriving: [
      [2.85 * rate, 0.15 * rate],
      [0.03 * rate, 0.57 * rate],
    ],
  }),
  tables({ switching, arriving }, quantity) {
    const [n, per] = [switching.length, timeUnit(quantity) === 's' ? 'second' : 'slot'];
    const add = () => ({ switching: splitLast(switching), arriving: splitLastArriving(arriving) });
    const remove = (row: number) => ({
      switching: withStateMerged(switching, row, false),
      arriving: withStateMerged(arriving, row, true),
    });
    const help = `Rates a ${per} of an arrival that leads to each state.`;
    return [
      {
        ...squareTable('arriving', n, 'With an arrival (D1)', help, true),
        ...rowEdits(n, [1, MOST_STATES], add, remove),
      },
      squareTable('switching', n, 'Without one (D0)', 'The diagonal follows from the other rates.'),
    ];
  },
  describe: (params, quantity) => ({
    facts: [['Mean rate', `${formatNumber(arrivalRate(markovian(params)))}/${timeUnit(quantity)}`]],
    notes: [],
  }),
  presets: [
    preset('Twice as fast', 'Doubles every rate.', spedUp(2)),
    preset('Half', 'Halves every rate.', spedUp(0.5)),
  ],
  fitters: [
    {
      id: 'em',
      help: 'The likeliest Erlang hidden Markov form with as many states as the model has, by EM.',
      fit(target, options, current, progress) {
        const wanted = statesToFit(options, current?.switching.length ?? 3, 1, MOST_FITTED);
        const search = { ...options, states: wanted, independent: false };
        return fitBranches(target, search, progress, (branches, stretch) => {
          const { transitions } = branches;
          const { states, switching } = branchesAsPhases(branches, stretch);
          const arriving = states.map((from) =>
            states.map((to) =>
              from.last && to.first ? Math.max(1e-15, from.rate * transitions[from.branch][to.branch]) : 0,
            ),
          );
          return { switching, arriving };
        });
      },
    },
  ],
});
