import seedrandom from 'seedrandom';

/** Uniform on [0, 1), with 53 random bits. */
export type Random = () => number;

export const MOST_SEED = Number.MAX_SAFE_INTEGER;

/** Draws are made this many at a time, which keeps the generator's state in the processor's registers. */
const BATCH = 64;

/**
 * Fills `draws` from Neves and Araujo's Tyche-i generator, exactly as seedrandom's `tychei(...).double()` would, but
 * several times faster. A draw has 21 bits from one step and 32 from the next, and is never 0.
 */
function refill(state: Int32Array, draws: Float64Array): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let high = -1;
  for (let filled = 0; filled < BATCH;) {
    b = (b << 25) ^ (b >>> 7) ^ c;
    c = (c - d) | 0;
    d = (d << 24) ^ (d >>> 8) ^ a;
    a = (a - b) | 0;
    b = (b << 20) ^ (b >>> 12) ^ c;
    c = (c - d) | 0;
    d = (d << 16) ^ (c >>> 16) ^ a;
    a = (a - b) | 0;
    if (high < 0) high = a >>> 11;
    else {
      if ((high | a) !== 0) draws[filled++] = (high + (a >>> 0) / 2 ** 32) / 2 ** 21;
      high = -1;
    }
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
}

/** One stream for each seed and purpose, so that drawing more for one purpose never shifts another. */
export function randomStream(seed: number, purpose: string): Random {
  const { a, b, c, d } = seedrandom.tychei(`${purpose}/${seed}`, { state: true }).state();
  const [state, draws] = [Int32Array.of(a, b, c, d), new Float64Array(BATCH)];
  let used = BATCH;
  return () => {
    if (used === BATCH) {
      refill(state, draws);
      used = 0;
    }
    return draws[used++];
  };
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
