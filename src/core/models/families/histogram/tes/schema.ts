import { z } from 'zod';
import { between, listOf } from '../../../../base/ranges.ts';
import { compositeSchema } from '../../../engines/cycles/composite.ts';
import { marginalSchema } from '../../../engines/marginal/marginal.ts';

/** Narrower steps would need more harmonics than the theory sums. */
export const NARROWEST_STEP = 1e-4;
/** The theory sums every harmonic for each step, and must keep up with a drag. */
const MOST_STEPS = 64;

const stepSchema = z
  .strictObject({ left: between(-0.5, 0.5), right: between(-0.5, 0.5), weight: between(1e-9, 1e9) })
  .refine(({ left, right }) => right - left >= NARROWEST_STEP * (1 - 1e-6), {
    error: `The right edge must lie at least ${NARROWEST_STEP} beyond the left.`,
    path: ['right'],
  });

export const tesSchema = z.strictObject({
  sign: z.enum(['+', '-']),
  stitching: between(0, 1),
  /** The innovation density. A step's probability is its share of the weights; overlapping steps add. */
  steps: listOf(stepSchema, 1, MOST_STEPS, 'steps'),
  /** The histogram of all values together. */
  marginal: marginalSchema,
  /** With a cycle, each value is drawn from the histogram of its phase instead (composite TES). */
  cycle: compositeSchema.optional(),
  /**
   * The share of values that ignore the walk, and are drawn by themselves. One walk would otherwise make each frame
   * an exact function of the one before, and leave no room for noise.
   */
  noise: between(0, 1).optional(),
  /** The others are read at a random place around the walk, within a stretch of this width. The walk does not move by it. */
  jitter: between(0, 1).optional(),
});

export type Tes = z.infer<typeof tesSchema>;
/** All that the steps of the walk leave alone. */
export type Distortion = Omit<Tes, 'steps'>;
export type Step = z.infer<typeof stepSchema>;
