import { realTransform, squaredTransform } from '../../numeric/fft.ts';
import { sum } from '../../numeric/matrix.ts';

/** The mean periodogram over neighbouring Fourier frequencies. */
export interface Pool {
  /** The period of their mean frequency, in values. */
  x: number;
  y: number;
  /** How many independent ordinates that mean is worth. */
  size: number;
}

/**
 * In values. It bounds the time and memory of one transform, and so is also the longest period that is seen.
 */
export const LONGEST_TRANSFORM = 1 << 17;

/**
 * The periodogram at the frequencies j / n, from 0 to a half, with n = `length`:
 *
 *   I(j) = |Σ (x[t] - mean) exp(-2πi j t / n)|² / n
 *
 * Each ordinate is about the spectrum times an independent unit exponential. A long series is averaged over
 * evenly placed segments.
 */
export function periodogram(values: Float64Array, mean: number): { power: Float64Array; length: number } {
  const n = values.length;
  if (n <= LONGEST_TRANSFORM) {
    const centred = new Float64Array(n);
    const scale = 1 / Math.sqrt(n);
    for (let i = 0; i < n; i++) centred[i] = (values[i] - mean) * scale;
    return { power: squaredTransform(centred), length: n };
  }
  const length = LONGEST_TRANSFORM;
  const segments = Math.ceil(n / length);
  const transform = realTransform(length);
  const [segment, out, power] = [length, 2 * length, length / 2 + 1].map((size) => new Float64Array(size));
  for (let s = 0; s < segments; s++) {
    const start = Math.round((s * (n - length)) / (segments - 1));
    for (let i = 0; i < length; i++) segment[i] = values[start + i] - mean;
    transform(out, segment);
    for (let j = 0; j < power.length; j++)
      power[j] += (out[2 * j] ** 2 + out[2 * j + 1] ** 2) / (segments * length);
  }
  return { power, length };
}

/** Pools ordinates that lie within a share `width` of one another, from the longest period to the shortest. */
export function pool(
  { power, length }: ReturnType<typeof periodogram>,
  count: number,
  width: number,
): Pool[] {
  const last = (length - 1) >> 1;
  const pools: Pool[] = [];
  for (let first = 1; first <= last;) {
    const end = Math.min(last + 1, first + Math.max(1, Math.floor(first * width)));
    const ordinates = end - first;
    pools.push({
      x: (2 * length) / (first + end - 1),
      y: sum(power.subarray(first, end)) / ordinates,
      size: (ordinates * count) / length,
    });
    first = end;
  }
  return pools;
}
