import seedrandom from 'seedrandom';

/** Uniform on [0, 1), with 53 random bits. */
export type Random = () => number;

export const MOST_SEED = Number.MAX_SAFE_INTEGER;

/** One stream for each seed and purpose, so that drawing more for one purpose never shifts another. */
export function randomStream(seed: number, purpose: string): Random {
  const generator = seedrandom.tychei(`${purpose}/${seed}`);
  return () => generator.double();
}

/** A further stream, seeded by one draw from this one. */
export function branch(random: Random): Random {
  return randomStream(random() * 2 ** 53, 'branch');
}

/** An exponential draw with mean 1, by inversion: -ln(1 - U). Unlike U, 1 - U is never 0. */
export function exponential(random: Random): number {
  return -Math.log(1 - random());
}

/**
 * Running sums of weights, scaled to end at exactly 1: a distribution function for `locate`.
 *
 * @example [...cumulative([1, 1, 2])] // [0.25, 0.5, 1]
 */
export function cumulative(weights: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(weights.length);
  let total = 0;
  for (let i = 0; i < sums.length; i++) sums[i] = total += weights[i];
  return sums.map((sum) => sum / total);
}

/**
 * The first index whose cumulative probability exceeds u; the last index for u = 1. With u uniform, it draws an
 * index.
 *
 * @example locate(cumulative([1, 1, 2]), 0.3) // 1
 */
export function locate(sums: Float64Array, u: number): number {
  let low = 0;
  let high = sums.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sums[middle] > u) high = middle;
    else low = middle + 1;
  }
  return low;
}
