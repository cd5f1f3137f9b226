import type { Progress } from '../core/base/progress.ts';
import type { MPareto } from '../core/models/families/self-similar/m-pareto.ts';
import type { Model } from '../core/models/model.ts';
import { searchAggregation } from '../core/ranking/aggregation.ts';
import { intensityAlong } from '../core/ranking/intensity.ts';
import type { SearchOptions } from '../core/ranking/scoring-context.ts';
import { runStep, type SearchStep } from '../core/ranking/search.ts';
import { throttleProgress } from './throttle-progress.ts';
import { targetOf, type SampleRef } from './trace-store.ts';

export async function searchStep(ref: SampleRef, options: SearchOptions, step: SearchStep) {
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
  return searchAggregation((await targetOf(ref)).target, params, load, seed, throttleProgress(progress));
}
