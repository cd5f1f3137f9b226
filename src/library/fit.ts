import { z } from 'zod';
import { between } from '../core/base/ranges.ts';
import { lagsSchema, namedModelSchema, seedSchema } from '../core/document/schema.ts';
import { checkOptions } from './arguments.ts';
import { FAMILY_CHOICES, fitModel } from './fit-model.ts';
import type { Data, FitOptions, Model } from './types.ts';

const OPTIONS = {
  family: z.enum(FAMILY_CHOICES),
  fitter: z.string().optional(),
  load: between(0.01, 0.99).optional(),
  buffer: between(0, 1e100).optional(),
  loss: between(0, 0.5).optional(),
  lags: lagsSchema.optional(),
  states: z.int().min(1).optional(),
  seed: seedSchema.optional(),
  name: namedModelSchema.shape.name.optional(),
} satisfies Record<keyof FitOptions, z.ZodType>;

/**
 * Fits a model to the data. Its `fit` says whether the search converged, and holds any warnings.
 * Throws an InputError when the data is too short, constant, or beyond the family's reach.
 */
export function fit(data: Data, options: FitOptions): Model {
  return fitModel(data, checkOptions(options, OPTIONS)).model;
}
