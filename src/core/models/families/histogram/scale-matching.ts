/**
 * Orders a set of values so that their moving averages, over 2, 4, 8, ... values, have given distributions. It
 * corrects one scale after another and then restores the values, as amplitude-adjusted surrogates do for a spectrum.
 */
import type { Random } from '../../../numeric/random.ts';

/** Passes over all scales, since correcting one disturbs the others. Changing it changes every seed's path. */
const ROUNDS = 12;
/** A moving average is taken over this many blocks, so each coarser scale costs half as much. */
const WINDOW = 4;

/** Ranks in linear time. Values that share one of its fine buckets keep their order in time. */
class Ranker {
  private readonly starts: Int32Array;
  private readonly buckets: Int32Array;

  constructor(length: number) {
    [this.starts, this.buckets] = [new Int32Array(3 * length + 2), new Int32Array(length)];
  }

  /** Writes, in place of each value, the entry of `levels` that has its rank. */
  map(values: Float64Array, levels: Float64Array, out: Float64Array): void {
    const { starts, buckets } = this;
    const n = values.length;
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < n; i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    // A heavy tail would leave nearly all values in the first few of equal buckets.
    const [scale, top] = [1 / (high - low || 1), 3 * n];
    starts.fill(0, 0, top + 2);
    for (let i = 0; i < n; i++) starts[(buckets[i] = (top * Math.sqrt((values[i] - low) * scale)) | 0) + 1]++;
    for (let bucket = 1; bucket <= top; bucket++) starts[bucket] += starts[bucket - 1];
    for (let i = 0; i < n; i++) out[i] = levels[starts[buckets[i]]++];
  }
}

/**
 * The mean of the next `window` values from each place, wrapping round the end.
 *
 * @example [...movingAverage(Float64Array.of(0, 2, 4, 6), 2)] // [1, 3, 5, 3]
 */
export function movingAverage(
  values: Float64Array,
  window: number,
  out: Float64Array = new Float64Array(values.length),
): Float64Array {
  const n = values.length;
  let total = 0;
  for (let i = 0; i < window; i++) total += values[i];
  for (let i = 0; i < n; i++) {
    out[i] = total / window;
    total += values[i + window < n ? i + window : i + window - n] - values[i];
  }
  return out;
}

/** Scale k averages 2^(k + 1) values, and is matched on the means of blocks that are 2^depth long. */
export const depthOf = (scale: number) => Math.max(0, scale - 1);
export const blocksAt = (length: number, depth: number) => Math.ceil(length / 2 ** depth);

/**
 * A function that turns a first guess at a path into an ordering of `levels`, in place. `levels` are the sorted
 * values. `scales[k]` are the sorted averages of scale k, one for each of its blocks.
 */
export function scaleMatcher(
  levels: Float64Array,
  scales: Float64Array[],
  random: Random,
): (path: Float64Array) => void {
  const n = levels.length;
  const ranker = new Ranker(n);
  const depths = Array.from({ length: depthOf(scales.length - 1) + 1 }, (_, depth) => blocksAt(n, depth));
  const [means, shifts] = [0, 1].map(() => depths.map((length) => new Float64Array(length)));
  const [averages, wanted] = [new Float64Array(n), new Float64Array(n)];

  const correct = (scale: number) => {
    const [values, shift, window] = [means[depthOf(scale)], shifts[depthOf(scale)], scale === 0 ? 2 : WINDOW];
    const count = values.length;
    const own = movingAverage(values, window, averages.subarray(0, count));
    ranker.map(own, scales[scale], wanted);
    for (let i = 0; i < count; i++) wanted[i] -= own[i];
    // Each block takes the mean of what the windows that cover it lack.
    movingAverage(wanted.subarray(0, count), window, own);
    for (let i = 0; i < count; i++) {
      const block = i + window - 1 < count ? i + window - 1 : i + window - 1 - count;
      values[block] += own[i];
      shift[block] += own[i];
    }
  };

  return (path) => {
    ranker.map(path, levels, path);
    for (let round = 0; round < ROUNDS && scales.length > 0; round++) {
      // The blocks start somewhere else in each round, so that their edges leave no mark.
      const offset = Math.floor(random() * n);
      means[0].set(path.subarray(offset));
      means[0].set(path.subarray(0, offset), n - offset);
      for (let depth = 1; depth < depths.length; depth++) {
        const [fine, coarse] = [means[depth - 1], means[depth]];
        for (let i = 0; i < coarse.length; i++)
          coarse[i] = (fine[2 * i] + fine[Math.min(2 * i + 1, fine.length - 1)]) / 2;
      }
      shifts[depths.length - 1].fill(0);
      for (let scale = scales.length - 1; scale >= 0; scale--) {
        correct(scale);
        if (scale < 2) continue;
        const [values, shift, above] = [means[scale - 2], shifts[scale - 2], shifts[scale - 1]];
        for (let i = 0; i < values.length; i++) values[i] += shift[i] = above[i >> 1];
      }
      ranker.map(means[0], levels, wanted);
      path.set(wanted.subarray(0, n - offset), offset);
      path.set(wanted.subarray(n - offset));
    }
  };
}
