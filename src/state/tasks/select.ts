import type { Model } from '../../core/models/model.ts';
import type { MPareto } from '../../core/models/self-similar/m-pareto.ts';
import type { Progress } from '../../core/progress.ts';
import { searchAggregation } from '../../core/select/aggregation.ts';
import { intensityAlong } from '../../core/select/intensity.ts';
import { runStep, type Step } from '../../core/select/search.ts';
import type { SearchOptions } from '../../core/select/yardstick.ts';
import { sparing } from './sparing.ts';
import { targetOf, type SampleRef } from './trace-store.ts';

export async function searchStep(ref: SampleRef, options: SearchOptions, step: Step) {
  return runStep((await targetOf(ref)).target, options, step);
}

export async function intensity(model: Model, ref: SampleRef, seed: number) {
  const { target, times } = await targetOf(ref);
  return intensityAlong(model, target, times, seed);
}

export async function aggregation(
  params: MPareto,
  ref: SampleRef,
  load: number,
  seed: number,
  progress: Progress,
) {
  return searchAggregation((await targetOf(ref)).target, params, load, seed, sparing(progress));
}
