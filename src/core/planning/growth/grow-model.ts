/**
 * A model with more users: independent paths of it, added up, with one of them thinned for the fraction. A cycle is
 * the one thing that they share, so it starts at the same phase in each, unless it is a video's group of pictures.
 */
import { couldBeFrames } from '../../measure/stationarity/cycles.ts';
import { modelMoments, type Model } from '../../models/model.ts';
import { familyOf } from '../../models/registry.ts';
import { advancing, oneByOne } from '../../models/streams.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { gapsBetween, type Sample } from '../../trace/sample.ts';
import { inOrder, requireRoomFor, roundedAtRandom } from './grow.ts';
import { merged, type Picked } from './moves.ts';
import { flatRhythm, rhythmOfArrivals, rhythmOfSeries } from './rhythm.ts';
import { clusteringOfArrivals, clusteringOfSeries, thinnedArrivals, thinnedSeries } from './thinning.ts';

/**
 * A path of gaps starts at an arrival, and so most likely in a burst, which all copies would then have at once. This
 * share of a path's length is therefore skipped first.
 */
export const WARM_UP = 0.25;

/** One user's path, and whether it has a cycle that the others share. */
export function copyOf({ family, params, quantity }: Model, seed: number, copy: number, length: number) {
  const shared = randomStream(seed, 'phases');
  let cyclic = false;
  const phases = () => {
    cyclic = true;
    return shared();
  };
  const random = randomStream(seed, `path ${copy}`);
  const own = couldBeFrames(quantity) ? undefined : phases;
  const fill = familyOf(family).generator(params, quantity, random, length, own);
  return { fill, cyclic };
}

/** Whether a model's users share a cycle. */
export const sharesCycle = (model: Model) => copyOf(model, 0, 0, 1).cyclic;

function slotsOfCopy(model: Model, seed: number, copy: number, length: number, share: number): Float64Array {
  const { fill, cyclic } = copyOf(model, seed, copy, length);
  const values = collect(fill, length);
  if (share >= 1) return values;
  const { level } = cyclic
    ? rhythmOfSeries({ values, quantity: model.quantity, notes: [] })
    : flatRhythm(sum(values), length, length);
  const kept = thinnedSeries(
    values,
    level,
    clusteringOfSeries(values, level),
    share,
    randomStream(seed, 'thinning'),
  );
  return values.every(Number.isSafeInteger) ? roundedAtRandom(kept, seed) : kept;
}

function arrivalsOfCopy(model: Model, seed: number, copy: number, length: number, share: number): Picked {
  const meanGap = modelMoments(model).mean;
  const { fill, cyclic } = copyOf(model, seed, copy, (1 + WARM_UP) * length);
  const gap = advancing(oneByOne(fill), meanGap);
  const kept: number[] = [];
  // The random part of the start keeps evenly spaced arrivals from all coming at once.
  const start = (WARM_UP * length + randomStream(seed, `start ${copy}`)()) * meanGap;
  for (let time = -start; (time += Math.max(0, gap())) < length * meanGap;) {
    if (time >= 0) kept.push(time);
    requireRoomFor(kept.length, 1);
  }
  const times = Float64Array.from(kept);
  if (share >= 1 || times.length === 0) return inOrder(times);
  const { level, duration } = cyclic
    ? rhythmOfArrivals(times)
    : flatRhythm(times.length, 1, length * meanGap);
  const step = duration / level.length;
  const clustering = clusteringOfArrivals(times, level, step);
  return thinnedArrivals(inOrder(times), level, step, clustering, share, randomStream(seed, 'thinning'));
}

/** The share of each copy's users that is kept; 1 or more for all. */
const sharesOf = (growth: number) => Array.from({ length: Math.ceil(growth) }, (_, copy) => growth - copy);

/** The copies that `growModel` adds up, one by one: their arrivals' times for a model of gaps, and else their slots. */
export function* copiesOfModel(
  model: Model,
  growth: number,
  seed: number,
  length: number,
): Generator<Float64Array> {
  const gaps = model.quantity.of === 'gaps';
  if (gaps) requireRoomFor(length, growth);
  for (const [copy, share] of sharesOf(growth).entries())
    yield gaps
      ? arrivalsOfCopy(model, seed, copy, length, share).times
      : slotsOfCopy(model, seed, copy, length, share);
}

/**
 * One random path of `growth` times a model's users. It has `length` slots; for a model of gaps, it lasts as long as
 * `length` of the model's own arrivals do on average, and has `times`.
 */
export function growModel(model: Model, growth: number, seed: number, length: number): Sample {
  const { quantity } = model;
  const shares = sharesOf(growth);
  if (quantity.of === 'gaps') {
    requireRoomFor(length, growth);
    const { times } = merged(shares.map((share, copy) => arrivalsOfCopy(model, seed, copy, length, share)));
    return { values: gapsBetween(times), times, quantity, notes: [] };
  }
  const values = new Float64Array(length);
  shares.forEach((share, copy) => {
    const added = slotsOfCopy(model, seed, copy, length, share);
    for (let t = 0; t < length; t++) values[t] += added[t];
  });
  return { values, quantity, notes: [] };
}
