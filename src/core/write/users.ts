/**
 * An export with more users: independent copies of the model, side by side. With 2.5 times the users, two copies are
 * whole and half of the third one's users are kept. A ramp or a spike changes that number as time passes.
 */
import { randomBinomial } from 'd3-random';
import { InputError } from '../base/input-error.ts';
import type { Model } from '../models/model.ts';
import { carryingRounder } from '../models/streams.ts';
import { randomStream } from '../numeric/random.ts';
import { sharesCycle } from '../planning/growth/grow-model.ts';
import { thinningOf } from '../planning/growth/streamed.ts';
import { blankArrival, type Arrival } from './arrival.ts';
import { meanUsers, peakOf, spanAbove, usersAt, type LoadShape } from './load-shape.ts';
import type { WriteOptions } from './writer.ts';

/** The options of each copy. Only the first tells what it assumed, since all assume the same. */
function optionsOfCopies(model: Model, shape: LoadShape, options: WriteOptions): WriteOptions[] {
  if (model.quantity.of === 'sizes')
    throw new InputError(
      'Sizes have no time, so they cannot grow. Fit a model to work per slot, counts or gaps.',
    );
  const copies = Math.ceil(peakOf(shape));
  const seeds = randomStream(options.seed, 'users');
  return Array.from({ length: copies }, (_, index) => ({
    ...options,
    seed: Math.floor(seeds() * 2 ** 32),
    note: index === 0 ? options.note : undefined,
    copy: { index, of: copies, seed: options.seed },
  }));
}

/** Measuring the clustering takes a path of its own, which a whole number of copies can do without. */
function lazyThinning(model: Model, seed: number) {
  let ofCopy: ReturnType<typeof thinningOf> | undefined;
  const made: ReturnType<NonNullable<typeof ofCopy>>[] = [];
  return (copy: number) => (made[copy] ??= (ofCopy ??= thinningOf(model, seed))(copy));
}

/** The sum of the users' values in each slot of `step` seconds. Whole values stay whole. */
export function summedValues(
  model: Model,
  shape: LoadShape,
  step: number,
  options: WriteOptions,
  valuesOf: (options: WriteOptions) => () => number,
): () => number {
  const paths = optionsOfCopies(model, shape, options).map(valuesOf);
  const thinning = lazyThinning(model, options.seed);
  const binomial = randomBinomial.source(randomStream(options.seed, 'thinning'));
  const round = carryingRounder();
  let slot = 0;
  const part = (copy: number, value: number, share: number) => {
    const { keptAt, counted } = thinning(copy);
    const kept = keptAt(slot, share);
    if (!Number.isInteger(value)) return value * kept;
    return counted && value > 0 ? binomial(value, kept)() : round(value * kept);
  };
  return () => {
    const users = shape.length === 1 ? shape[0].first : meanUsers(shape, slot * step, (slot + 1) * step);
    let total = 0;
    // A copy that is not needed yet runs too, which keeps its cycle in phase.
    for (let copy = 0; copy < paths.length; copy++) {
      const [value, share] = [paths[copy](), users - copy];
      if (share > 1 - ROUNDING) total += value;
      else if (share > ROUNDING) total += part(copy, value, share);
    }
    slot++;
    return total;
  };
}

/** A mean of users that misses a whole number by less is that number. */
const ROUNDING = 1e-6;

/** Streams that are each in the order of time, as one. A binary heap keeps the one whose arrival is next on top. */
function* inOrderOfTime(streams: Iterator<Arrival, void>[]): Generator<Arrival> {
  const heap = streams
    .flatMap((stream) => {
      const { done, value } = stream.next();
      return done ? [] : [{ stream, arrival: value }];
    })
    .sort((a, b) => a.arrival.time - b.arrival.time);
  while (heap.length > 0) {
    let moved = heap[0];
    yield moved.arrival;
    const { done, value } = moved.stream.next();
    if (done) {
      moved = heap[heap.length - 1];
      if (--heap.length === 0) return;
    } else moved.arrival = value;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].arrival.time < heap[child].arrival.time) child++;
      if (heap[child].arrival.time >= moved.arrival.time) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moved;
  }
}

/**
 * The users' arrivals. Each copy is a whole stream of its own, so its sizes follow its own rate and not the total.
 * `unit` is the seconds in a slot, or for gaps the seconds that one of the model's own takes once it is scaled.
 */
export function mergedArrivals(
  model: Model,
  shape: LoadShape,
  unit: number,
  options: WriteOptions,
  arrivalsOf: (options: WriteOptions) => Iterable<Arrival>,
): Generator<Arrival> {
  const copies = optionsOfCopies(model, shape, options);
  const thinning = lazyThinning(model, options.seed);
  const { duration = Infinity } = options;
  const inPhase = sharesCycle(model);
  const slotted = model.quantity.of !== 'gaps';

  function* kept(all: Iterable<Arrival>, copy: number, start: number, end: number): Generator<Arrival> {
    const arrival = blankArrival();
    for (const own of all) {
      const time = start + own.time;
      if (time >= end) return;
      const share = usersAt(shape, time) - copy;
      if (share <= 0) continue;
      if (share < 1) {
        const { keptAt, random } = thinning(copy);
        if (keptAt(time / unit, share) <= random()) continue;
      }
      arrival.time = time;
      arrival.size = own.size;
      arrival.columns = own.columns;
      arrival.category = own.category;
      arrival.method = own.method;
      // Other users have other prompts, so their blocks must not pass for reused ones.
      arrival.blocks = own.blocks?.map((id) => id * copies.length + copy);
      yield arrival;
    }
  }

  const streams = copies.flatMap((own, copy) => {
    const [from, to] = spanAbove(shape, copy);
    // A copy starts only when it is needed, unless it must keep a cycle in phase with the others.
    const start = inPhase ? 0 : slotted ? Math.floor(from / unit) * unit : from;
    const end = Math.min(to, duration);
    if (end <= start) return [];
    const all = arrivalsOf({ ...own, duration: end < Infinity ? end - start : undefined });
    return [kept(all, copy, start, end)];
  });
  return inOrderOfTime(streams);
}
