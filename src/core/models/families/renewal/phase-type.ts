import { z } from 'zod';
import { listOf } from '../../../base/ranges.ts';
import { sum, unreachablePair } from '../../../numeric/matrix.ts';
import { amount, preset } from '../../controls.ts';
import { defineFamily, fitted, rounded, statesToFit, timeUnit } from '../../define-family.ts';
import { markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { branchesAsPhases, fitBranches } from '../../engines/arrivals/erlang-branches.ts';
import { mapGapTheory } from '../../engines/arrivals/map-theory.ts';
import { squareTable } from '../../engines/chains/modulated.ts';
import { rateSchema } from '../../engines/mmpp/schema.ts';
import { asGaps } from '../../fit-data.ts';

const MOST_PHASES = 10;
const each = <T extends z.ZodType>(item: T) => listOf(item, 1, MOST_PHASES, 'phases');

const shape = z.strictObject({
  /** The weight of starting a gap in each phase, and the rate of ending it there. */
  phases: each(z.strictObject({ start: amount, end: rateSchema })),
  switching: each(each(rateSchema)),
});
type PhaseType = z.infer<typeof shape>;

function markovian({ phases, switching }: PhaseType) {
  const total = sum(phases.map(({ start }) => start));
  return processOf(
    switching,
    phases.map(({ end }) => phases.map(({ start }) => (end * start) / total)),
  );
}

const schema = shape.superRefine((params, context) => {
  const { phases, switching } = params;
  const fail = (message: string, key: string) => context.addIssue({ code: 'custom', message, path: [key] });
  if (
    switching.length !== phases.length ||
    switching.some((row, i) => row.length !== phases.length || row[i] !== 0)
  )
    return fail('Must be a square matrix with a row for each phase, and 0 on its diagonal.', 'switching');
  if (!phases.some(({ start }) => start > 0) || !phases.some(({ end }) => end > 0))
    return fail('A gap must be able to start and to end.', 'phases');
  const { d1 } = markovian(params);
  const pair = unreachablePair(switching.map((row, i) => row.map((rate, j) => rate + d1[i][j])));
  if (pair) fail(`Phase ${pair[1] + 1} could never be reached from phase ${pair[0] + 1}.`, 'switching');
});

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

const HYPEREXPONENTIAL = [
  [1, 1],
  [0.5, 5.5],
  [0.9, 0.1],
] as const;
const reshaped = (
  phases: readonly number[],
  means: readonly number[],
  weights: readonly number[],
  mean: number,
) => rounded(ofBranches([...phases], [...means], [...weights], mean), 6);
const meanGap = (params: PhaseType) => mapGapTheory(markovian(params)).mean;

export const phaseType = defineFamily<PhaseType>({
  id: 'phase-type',
  label: 'Phase-type',
  group: 'Renewal',
  summary: 'Independent gaps made of exponential phases, which can take any shape.',
  schema,
  ...markovianBehaviour(markovian),
  start: ({ rate }) => reshaped(...HYPEREXPONENTIAL, 1 / rate),
  controls: () => [],
  tables({ phases, switching }, quantity) {
    const n = phases.length;
    const add = () => ({
      phases: [...phases, { start: 0.1, end: Math.max(...phases.map(({ end }) => end)) }],
      switching: [...switching.map((row) => [...row, 0]), Array.from({ length: n + 1 }, () => 0)],
    });
    const remove = (row: number) => ({
      phases: phases.toSpliced(row, 1),
      switching: switching.toSpliced(row, 1).map((rates) => rates.toSpliced(row, 1)),
    });
    return [
      {
        title: 'Phases',
        help: 'Where a gap starts, and how fast it ends from there.',
        columns: ['start weight', `end rate (/${timeUnit(quantity)})`],
        rows: phases.map((_, i) => [
          ['phases', i, 'start'],
          ['phases', i, 'end'],
        ]),
        ...(n < MOST_PHASES && { add }),
        ...(n > 1 && { remove }),
      },
      squareTable('switching', n, 'Moves inside a gap', 'The rate from each phase to each other.'),
    ];
  },
  presets: [
    preset('Erlang', 'Three phases in a row, at the same mean: smoother than Poisson.', (params) =>
      reshaped([3], [1], [1], meanGap(params)),
    ),
    preset('Hyperexponential', 'Short gaps and a few long ones, at the same mean.', (params) =>
      reshaped(...HYPEREXPONENTIAL, meanGap(params)),
    ),
  ],
  fitters: [
    {
      id: 'em',
      label: 'Fit',
      help: 'The likeliest mixture of Erlang branches with as many phases as the model has, by EM.',
      fit(target, options, current, progress) {
        const wanted = statesToFit(options, current?.phases.length ?? 3, 1, MOST_PHASES);
        const gaps = asGaps(target, 50_000, options.seed);
        const { phases, means, transitions, logLikelihood, converged } = fitBranches(
          gaps.values,
          wanted,
          true,
          options.seed,
          progress,
        );
        const params = ofBranches(phases, means, transitions[0], gaps.stretch);
        return [
          fitted(
            params,
            `Erlang branches of ${phases.join(', ')} phases`,
            { logLikelihood, gaps: gaps.count },
            gaps.warnings,
            converged,
          ),
        ];
      },
    },
  ],
});
