/** Independent phase-type gaps: each is the time that a Markov chain takes from its start until it ends. */
import { z } from 'zod';
import { listOf } from '../../../base/ranges.ts';
import { generatorOf } from '../../../numeric/markov-arrivals.ts';
import { sum, unreachablePair } from '../../../numeric/matrix.ts';
import { amount, preset } from '../../controls.ts';
import { defineFamily, rounded, statesToFit, timeUnit } from '../../define-family.ts';
import { markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { branchesAsPhases, fitBranches } from '../../engines/arrivals/erlang-branches.ts';
import { mapGapTheory } from '../../engines/arrivals/map-theory.ts';
import { rateSchema } from '../../engines/mmpp/schema.ts';
import { reject } from '../../schema-checks.ts';
import { fieldRows, rowEdits, squareTable, withoutRowAndColumn } from '../../tables.ts';

/** The fit tries every split of the phases into branches, and those grow fast in number. */
const MOST_PHASES = 10;
const perPhase = <T extends z.ZodType>(item: T) => listOf(item, 1, MOST_PHASES, 'phases');

const shape = z.strictObject({
  /** The weight of starting a gap in each phase, and the rate of ending it there. */
  phases: perPhase(z.strictObject({ start: amount, end: rateSchema })),
  switching: perPhase(perPhase(rateSchema)),
});
type PhaseType = z.infer<typeof shape>;

/**
 * The gaps as a Markovian arrival process. The end of a gap starts the next afresh: D1[i][j] = end[i] P(start in j).
 */
function markovian({ phases, switching }: PhaseType) {
  const total = sum(phases.map(({ start }) => start));
  return processOf(
    switching,
    phases.map(({ end }) => phases.map(({ start }) => (end * start) / total)),
  );
}

const schema = shape.superRefine((params, context) => {
  const { phases, switching } = params;
  const isSquare = [switching, ...switching].every(({ length }) => length === phases.length);
  if (!isSquare || switching.some((row, i) => row[i] !== 0))
    return reject(
      context,
      'Must be a square matrix with a row for each phase, and 0 on its diagonal.',
      'switching',
    );
  if (!phases.some(({ start }) => start > 0) || !phases.some(({ end }) => end > 0))
    return reject(context, 'A gap must be able to start and to end.', 'phases');
  const pair = unreachablePair(generatorOf(markovian(params)));
  if (pair)
    reject(context, `Phase ${pair[1] + 1} could never be reached from phase ${pair[0] + 1}.`, 'switching');
});

/** A mixture of Erlang branches, each with its number of phases, its mean (times `stretch`) and its weight. */
function ofBranches(phases: number[], means: number[], weights: number[], stretch: number): PhaseType {
  const { states, switching } = branchesAsPhases({ phases, means }, stretch);
  return {
    phases: states.map(({ branch, first, last, rate }) => ({
      start: first ? weights[branch] : 0,
      end: last ? rate : 0,
    })),
    switching,
  };
}

/** Nine short gaps for each long one, with the given mean. */
const hyperexponential = (mean: number) => rounded(ofBranches([1, 1], [0.5, 5.5], [0.9, 0.1], mean), 6);
const meanGap = (params: PhaseType) => mapGapTheory(markovian(params)).mean;

export const phaseType = defineFamily<PhaseType>({
  id: 'phase-type',
  label: 'Phase-type',
  group: 'Renewal',
  summary: 'Independent gaps made of exponential phases, which can take any shape.',
  schema,
  ...markovianBehaviour(markovian),
  start: ({ rate }) => hyperexponential(1 / rate),
  tables({ phases, switching }, quantity) {
    const n = phases.length;
    const add = () => ({
      phases: [...phases, { start: 0.1, end: Math.max(...phases.map(({ end }) => end)) }],
      switching: [...switching.map((row) => [...row, 0]), Array.from({ length: n + 1 }, () => 0)],
    });
    const remove = (row: number) => ({
      phases: phases.toSpliced(row, 1),
      switching: withoutRowAndColumn(switching, row),
    });
    return [
      {
        title: 'Phases',
        help: 'Where a gap starts, and how fast it ends from there.',
        columns: ['start weight', `end rate (/${timeUnit(quantity)})`],
        rows: fieldRows('phases', phases, ['start', 'end']),
        ...rowEdits(n, [1, MOST_PHASES], add, remove),
      },
      squareTable('switching', n, 'Moves inside a gap', 'The rate from each phase to each other.'),
    ];
  },
  presets: [
    preset('Erlang', 'Three phases in a row, at the same mean: smoother than Poisson.', (params) =>
      rounded(ofBranches([3], [1], [1], meanGap(params)), 6),
    ),
    preset('Hyperexponential', 'Short gaps and a few long ones, at the same mean.', (params) =>
      hyperexponential(meanGap(params)),
    ),
  ],
  fitters: [
    {
      id: 'em',
      help: 'The likeliest mixture of Erlang branches with as many phases as the model has, by EM.',
      fit(target, options, current, progress) {
        const wanted = statesToFit(options, current?.phases.length ?? 3, 1, MOST_PHASES);
        const search = { ...options, states: wanted, independent: true };
        return fitBranches(target, search, progress, ({ phases, means, transitions }, stretch) =>
          ofBranches(phases, means, transitions[0], stretch),
        );
      },
    },
  ],
});
