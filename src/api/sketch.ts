/** What helps to choose a family: those that suit a trace, and a short path of each. */
import type { Quantity } from '../core/base/quantity.ts';
import { effortOf, simulate } from '../core/models/model.ts';
import { suggestFamilies } from '../core/ranking/suitable.ts';
import type { Sample } from '../core/trace/sample.ts';
import { fitTargetOf, starterModel } from './models.ts';

/** About one for each pixel of the picture. */
const SKETCH_LENGTH = 160;
/** A path that takes more random draws than this is not worth the wait. */
const MOST_DRAWS = 5e6;

export const suggestions = (trace: Sample) => suggestFamilies(fitTargetOf(trace));

/** A short path of the family's starting point, which is near the trace but not fitted. Empty if it is too slow. */
export function sketch(trace: Sample | null, family: string, quantity: Quantity, seed: number): number[] {
  const model = starterModel(trace, family, quantity);
  return SKETCH_LENGTH * effortOf(model) > MOST_DRAWS ? [] : [...simulate(model, SKETCH_LENGTH, seed)];
}
