import { wholeBetween } from '../core/base/ranges.ts';
import { seedSchema } from '../core/document/schema.ts';
import { DEFAULT_SEED, simulate } from '../core/models/model.ts';
import { checkModel, checkOptions } from './arguments.ts';
import type { GenerateOptions, Model } from './types.ts';

/** 2 GB, which is about the largest array that browsers allocate. */
const MOST_VALUES = 250_000_000;

const OPTIONS = { count: wholeBetween(0, MOST_VALUES), seed: seedSchema.default(DEFAULT_SEED) };

/** A synthetic trace in the model's quantity. The same seed gives the same values. */
export function generate(model: Model, options: GenerateOptions): Float64Array {
  const { count, seed } = checkOptions(options, OPTIONS);
  return simulate(checkModel(model), count, seed);
}
