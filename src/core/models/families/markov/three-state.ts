/** The cell source of Sole et al., section 3: three states, each with an intensity and a mean stay. */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { between, listOf, wholeBetween } from '../../../base/ranges.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum } from '../../../numeric/matrix.ts';
import { chance, count, linear, logAround } from '../../controls.ts';
import { defineFamily, fitted, slotsOnly, statesToFit } from '../../define-family.ts';
import { likeliest, startingChains, type StateStatistics } from '../../engines/chains/hidden-chain.ts';
import { binomialLaw } from '../../engines/chains/laws.ts';
import { chainBehaviour, sortStates, withoutStays } from '../../engines/chains/modulated.ts';
import { excerpt, requireNonNegative } from '../../fit-data.ts';

/** The most cell times in a slot. Values beyond this are bytes or the like, and no count of cells. */
const MOST_PLACES = 1e7;
const schema = z
  .strictObject({
    /** The cell times in one slot. */
    places: wholeBetween(1, MOST_PLACES),
    /** `onward` is the chance that a stay ends in the next state, round the ring, and not in the one before. */
    states: listOf(
      z.strictObject({ intensity: chance, stay: between(1, 1e12), onward: between(0.001, 0.999) }),
      3,
      3,
      'states',
    ),
  })
  .refine(({ states }) => states.some(({ intensity }) => intensity > 0), {
    error: 'At least one intensity must be above 0.',
    path: ['states'],
  });
type ThreeState = z.infer<typeof schema>;

export const threeState = defineFamily<ThreeState>({
  id: 'three-state',
  label: 'Three-state cells',
  group: 'Markov',
  summary: 'A cell stream that moves between a quiet, a middle and a busy state.',
  schema,
  unsuited: slotsOnly,
  ...chainBehaviour(({ places, states }: ThreeState) => ({
    moves: states.map(({ stay, onward }, i) =>
      states.map((_, j) => (i === j ? 0 : (j === (i + 1) % 3 ? onward : 1 - onward) / stay)),
    ),
    laws: states.map(({ intensity }) => binomialLaw(places, intensity)),
  })),
  start({ mean }) {
    const places = Math.ceil(5 * mean);
    return {
      places,
      states: [
        [0.3, 40],
        [1.2, 20],
        [3.4, 10],
      ].map(([share, stay]) => ({ intensity: (share * mean) / places, stay, onward: 0.5 })),
    };
  },
  controls: ({ places, states }) => [
    count(
      'places',
      'Cell times in a slot',
      Math.min(MOST_PLACES, Math.max(1000, 10 ** Math.ceil(Math.log10(places)))),
      'With 1, a slot is one cell time, as in the paper.',
    ),
    ...states.flatMap(({ stay }, i) => [
      linear(
        `states.${i}.intensity`,
        `Intensity in state ${i + 1}`,
        [0, 1],
        'The chance that a cell time holds a cell.',
      ),
      logAround(
        `states.${i}.stay`,
        `Stay in state ${i + 1}`,
        stay,
        'The mean of a geometric time.',
        'slots',
        1,
      ),
    ]),
  ],
  tables: () => [
    {
      title: 'Routes',
      help: 'After a stay the chain goes on to the next state (3 leads to 1), or else back to the one before.',
      columns: ['chance of going on'],
      rows: [0, 1, 2].map((i) => [['states', i, 'onward']]),
    },
  ],
  fitters: [
    {
      id: 'em',
      help: 'The likeliest intensities and stays, by EM. The largest value sets the cell times in a slot.',
      fit(target, options, current) {
        statesToFit(options, 3, 3, 3);
        requireNonNegative(target);
        if (!target.whole || target.max > MOST_PLACES)
          throw new InputError(
            `The model counts cells, so the values must be whole numbers up to ${formatNumber(MOST_PLACES)}.`,
          );
        const places = Math.max(target.max, current?.places ?? 1);
        const values = excerpt(target.values, 100_000);
        const intensity = ({ weight, busy, mean }: StateStatistics) =>
          clamp((busy * mean) / weight / places, 1e-12, 1 - 1e-12);
        const emission = (stats: StateStatistics) => {
          const [p, constant] = [intensity(stats), places * Math.log1p(-intensity(stats))];
          return { atZero: constant, constant, linear: Math.log(p / (1 - p)), log: 0 };
        };
        const starts = startingChains(values, 3, emission, [2, 10, 50], 1.5);
        const { stateStats, transitions, converged } = likeliest(starts, 150).chain;
        const intensities = stateStats.map(intensity);
        const { states: sorted, moves } = sortStates(intensities, withoutStays(transitions), (each) => each);
        const states = moves.map((row, i) => ({
          intensity: sorted[i],
          stay: clamp(1 / sum(row), 1, 1e12),
          onward: clamp(row[(i + 1) % 3] / sum(row), 0.001, 0.999),
        }));
        return [fitted({ places, states }, 'Three states by EM', {}, [], converged)];
      },
    },
  ],
});
