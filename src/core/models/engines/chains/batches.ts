/** States that each give a batch with some chance: the parameters and the fit that several families share. */
import { z } from 'zod';
import type { Measured } from '../../../measure/measures.ts';
import { gammaln } from '../../../numeric/special.ts';
import { chance, choice, enumOf, logAround, positive } from '../../controls.ts';
import type { StarterTarget } from '../../define-family.ts';
import type { ChoiceControl } from '../../family.ts';
import { valuesToFit } from '../../fit-data.ts';
import { reject } from '../../schema-checks.ts';
import { HiddenChain, likeliest, type HiddenModel, type StateStatistics } from './hidden-chain.ts';
import { BATCH_LAWS, batchEmission, type BatchLaw } from './laws.ts';

/** Every step of EM passes over all values, so a longer trace is fitted on an excerpt. */
const MOST_VALUES = 60_000;

export const batchSchema = z.strictObject({ chance, size: positive });
type Batch = z.infer<typeof batchSchema>;
export const batchLawSchema = enumOf(BATCH_LAWS);

const isWholeLaw = (law: BatchLaw) => law === 'geometric' || law === 'poisson';

export function checkBatches(law: BatchLaw, batches: Batch[], context: z.RefinementCtx): void {
  if (isWholeLaw(law) && batches.some(({ size }) => size < 1 || size > 1e14))
    reject(
      context,
      'Geometric and Poisson batches are whole numbers from 1, so their mean size must be from 1 to 1e14.',
      'law',
    );
  if (!batches.some((batch) => batch.chance > 0))
    reject(context, 'At least one chance of a batch must be above 0.', 'law');
}

export const lawControl = (): ChoiceControl =>
  choice('law', 'Batch sizes', BATCH_LAWS, 'Geometric and Poisson batches are whole numbers from 1.', {
    poisson: 'Poisson',
  });

/** The slider for a mean batch, which starts at 1 for the laws of whole numbers. */
export const batchSizeControl = (
  { law, size }: { law: BatchLaw; size: number },
  help: string,
  unit: string,
) => logAround('size', 'Mean batch', size, help, unit, isWholeLaw(law) ? 1 : 0);

/** The memoryless law: geometric for whole values, and exponential for others. */
export const defaultLaw = ({ whole }: StarterTarget): BatchLaw => (whole ? 'geometric' : 'exponential');

/**
 * The `chance` and `size` of batches that give a slot this mean. The chance is `likely`, or less if the size would
 * fall below 1.
 */
export const batchOf = (mean: number, likely = 0.9): Batch => ({
  chance: Math.min(likely, mean),
  size: Math.max(1, mean / likely),
});

const batchFrom = ({ weight, busy, mean }: StateStatistics, law: BatchLaw): Batch => ({
  chance: Math.min(1, busy / weight),
  size: law === 'exponential' ? mean : Math.max(1, mean),
});

/** The likeliest hidden chain, over the laws that suit the trace and a few first guesses at the states. */
export function fitBatches(
  target: Measured,
  { states, rough }: { states: number; rough?: boolean },
  guesses: (values: Float64Array) => ArrayLike<number>[],
  constrain?: HiddenModel['constrain'],
) {
  const values = valuesToFit(target.values, MOST_VALUES, rough);
  const wholeLaws: BatchLaw[] = target.max === 1 ? ['fixed'] : ['geometric', 'poisson'];
  const laws: BatchLaw[] = target.whole ? wholeLaws : ['exponential'];
  const factorials = values.reduce((total, value) => total - (value > 2 ? gammaln(value) : 0), 0);
  const starts = guesses(values).flatMap((guess) =>
    laws.map((law) => ({
      law,
      offset: law === 'poisson' ? factorials : 0,
      chain: new HiddenChain(
        values,
        states,
        { emission: (stats) => batchEmission(law, stats), constrain },
        guess,
      ),
    })),
  );
  const { law, chain, offset } = rough ? likeliest(starts, 10, undefined, 2) : likeliest(starts, 100);
  return {
    law,
    chain,
    batches: chain.stateStats.map((stats) => batchFrom(stats, law)),
    logLikelihood: chain.logLikelihood + offset,
  };
}
