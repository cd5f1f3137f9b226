/** Batches in slotted time with no memory, or with the memory of one gap (Molnar and Miklos, section 2.4 a and d). */
import { z } from 'zod';
import { InputError } from '../../../base/input-error.ts';
import { between } from '../../../base/ranges.ts';
import type { Measured } from '../../../measure/measures.ts';
import { moments } from '../../../measure/moments.ts';
import { twoStateMoves } from '../../../numeric/matrix.ts';
import { leastBy } from '../../../numeric/minimise.ts';
import { chance, linear, logarithmic, positive, preset } from '../../controls.ts';
import { defineFamily, fitted, slotsOnly } from '../../define-family.ts';
import {
  batchLawSchema,
  batchOf,
  batchSizeControl,
  checkBatches,
  defaultLaw,
  lawControl,
} from '../../engines/chains/batches.ts';
import { batchLaw, type BatchLaw } from '../../engines/chains/laws.ts';
import { chainBehaviour } from '../../engines/chains/modulated.ts';
import { requireNonNegative } from '../../fit-data.ts';

/** The share of the values that are above zero, their mean, and the law whose variance is nearest to theirs. */
function batchesIn(target: Measured): { law: BatchLaw; size: number; share: number } {
  requireNonNegative(target);
  const { mean, variance, count } = moments(target.values.filter((value) => value > 0));
  const laws: BatchLaw[] = target.whole ? ['geometric', 'poisson'] : ['exponential', 'fixed'];
  const law =
    variance === 0
      ? 'fixed'
      : leastBy(laws, (each) => Math.abs(Math.sqrt(batchLaw(each, 1, mean).variance) - Math.sqrt(variance)));
  return { law, size: mean, share: count / target.count };
}

const SIZE_HELP = 'What a slot holds when it holds anything.';

const bernoulliSchema = z
  .strictObject({ chance, law: batchLawSchema, size: positive })
  .superRefine((params, context) => checkBatches(params.law, [params], context));
type Bernoulli = z.infer<typeof bernoulliSchema>;

export const bernoulli = defineFamily<Bernoulli>({
  id: 'bernoulli',
  label: 'Bernoulli',
  group: 'Renewal',
  summary: 'Each slot holds one arrival, or a batch, with the same chance.',
  schema: bernoulliSchema,
  unsuited: slotsOnly,
  ...chainBehaviour((params: Bernoulli) => ({
    moves: [[0]],
    laws: [batchLaw(params.law, params.chance, params.size)],
  })),
  start: (near) => ({ law: defaultLaw(near), ...batchOf(near.mean) }),
  controls: (params, { unit }) => [
    logarithmic(
      'chance',
      'Chance of a batch',
      [Math.min(0.001, params.chance), 1],
      'In each slot, whatever came before.',
    ),
    batchSizeControl(params, SIZE_HELP, unit),
    lawControl(),
  ],
  presets: [
    preset('Single', 'At most one arrival a slot.', (params) => ({
      chance: Math.min(0.9, params.chance * params.size),
      law: 'fixed',
      size: 1,
    })),
    preset('Batch', 'Geometric batches, rarer and four times as large.', (params) => ({
      chance: params.chance / 4,
      law: 'geometric',
      size: Math.max(1, 4 * params.size),
    })),
  ],
  fitters: [
    {
      id: 'moments',
      help: 'Takes the share of empty slots, and the mean and spread of the others.',
      fit(target) {
        const { share, ...batch } = batchesIn(target);
        return [fitted({ chance: share, ...batch }, 'The empty slots, and the mean of the others')];
      },
    },
  ],
});

const renewalSchema = z
  .strictObject({
    /** The chance that the slot after a batch is empty, and the chance that an empty slot is followed by a batch. */
    sigma: between(1e-12, 1),
    tau: between(1e-12, 1),
    law: batchLawSchema,
    size: positive,
  })
  .superRefine(({ law, size }, context) => checkBatches(law, [{ chance: 1, size }], context));
type BatchRenewal = z.infer<typeof renewalSchema>;

export const batchRenewal = defineFamily<BatchRenewal>({
  id: 'batch-renewal',
  label: 'Batch renewal',
  group: 'Renewal',
  summary: 'Batches at shifted generalised geometric gaps, so that they can cluster.',
  schema: renewalSchema,
  unsuited: slotsOnly,
  ...chainBehaviour(({ sigma, tau, law, size }: BatchRenewal) => ({
    moves: twoStateMoves(sigma, tau),
    laws: [batchLaw(law, 1, size), batchLaw('fixed', 0, 1)],
  })),
  start: (near) => ({
    sigma: 0.15,
    tau: 0.15,
    law: near.mean < 0.5 ? 'exponential' : defaultLaw(near),
    size: 2 * near.mean,
  }),
  controls: (params, { unit }) => [
    linear(
      'sigma',
      'σ: chance of a pause',
      [Math.min(0.005, params.sigma), 1],
      'The chance that the gap to the next batch is longer than one slot.',
    ),
    logarithmic(
      'tau',
      'τ: chance that it ends',
      [Math.min(0.001, params.tau), 1],
      'A pause lasts 1/τ slots on average.',
    ),
    batchSizeControl(params, SIZE_HELP, unit),
    lawControl(),
  ],
  fitters: [
    {
      id: 'likelihood',
      help: 'Counts how often runs of full and of empty slots end.',
      fit(target) {
        const { share, ...batch } = batchesIn(target);
        const { values, count } = target;
        if (share === 1)
          throw new InputError(
            'No slot is empty, so the trace has no gaps between batches. Choose a shorter slot.',
          );
        const runs = values.reduce(
          (total, value, t) => total + Number(value > 0 && !(values[(t + 1) % count] > 0)),
          0,
        );
        const sigma = Math.min(1, runs / (share * count));
        const tau = Math.min(1, runs / ((1 - share) * count));
        return [fitted({ sigma, tau, ...batch }, 'The runs of full and empty slots')];
      },
    },
  ],
});
