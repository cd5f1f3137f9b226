/**
 * A model's users one by one, as endless paths, for exports that cannot hold what `growModel` makes. A copy of the model
 * stands for as many users as it has itself, and a fraction of a copy is thinned as in thinning.ts.
 */
import { effortOf, modelMoments, type Model } from '../../models/model.ts';
import { advancing, oneByOne } from '../../models/streams.ts';
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { runningSum } from '../../trace/sample.ts';
import { copyOf, sharesCycle, WARM_UP } from './grow-model.ts';
import { flatRhythm, rhythmOfArrivals, rhythmOfSeries } from './rhythm.ts';
import { clusteringOfArrivals, clusteringOfSeries, shareKeeper } from './thinning.ts';

/** The most gaps that are skipped at the start of a copy. */
const LONGEST_WARM_UP = 10_000;
/** The path from which a model's clustering is measured: the random draws to spend on it, and its number of values. */
const PILOT = { draws: 1e7, shortest: 1000, longest: 1 << 15 };

/** One copy's values, made `block` at a time. Gaps start at a random moment, and not at an arrival. */
export function streamedCopy(model: Model, seed: number, copy: number, length: number, block: number) {
  const next = oneByOne(copyOf(model, seed, copy, length).fill, block);
  if (model.quantity.of !== 'gaps') return next;
  const meanGap = modelMoments(model).mean;
  const gap = advancing(next, meanGap);
  const warmUp = Math.min(WARM_UP * length, LONGEST_WARM_UP);
  let skipped: number | null = (warmUp + randomStream(seed, `start ${copy}`)()) * meanGap;
  return () => {
    if (skipped === null) return gap();
    let first = -skipped;
    while (first < 0) first += Math.max(0, gap());
    skipped = null;
    return first;
  };
}

/** How a model's requests cluster, with the level in cells of `cell` slots, or for gaps of so many seconds. */
function clusteringOfModel(model: Model) {
  const { quantity } = model;
  const length = Math.ceil(clamp(PILOT.draws / effortOf(model), PILOT.shortest, PILOT.longest));
  const values = collect(copyOf(model, 0, 0, length).fill, length).map((value) => Math.max(0, value));
  const cyclic = sharesCycle(model);
  if (quantity.of !== 'gaps') {
    const { level } = cyclic
      ? rhythmOfSeries({ values, quantity, notes: [] })
      : flatRhythm(sum(values), length, length);
    return { clustering: clusteringOfSeries(values, level), level, cell: 1 };
  }
  const times = runningSum(values);
  const span = times[length - 1] || 1;
  const { level } = cyclic ? rhythmOfArrivals(times) : flatRhythm(length, 1, span);
  const cell = span / level.length;
  return { clustering: clusteringOfArrivals(times, level, cell), level, cell };
}

/**
 * Gives each copy a function for the share of its traffic that is kept, when a `share` of its users are wanted. Its
 * `place` is a slot's number, or for gaps the seconds, and must not fall. `counted` is as in `Clustering`.
 */
export function thinningOf(model: Model, seed: number) {
  const { clustering, level, cell } = clusteringOfModel(model);
  // A stream's place in the cycle is not known, so the level is the one that a request meets on average.
  const levelAtRequest = Float64Array.of(sum(level.map((value) => value * value)) / sum(level));
  return (copy: number) => {
    const random = randomStream(seed, `thinning ${copy}`);
    const keptAt = shareKeeper(clustering, levelAtRequest, random);
    return {
      random,
      counted: clustering.counted,
      keptAt: (place: number, share: number) => keptAt(place / cell, share),
    };
  };
}
