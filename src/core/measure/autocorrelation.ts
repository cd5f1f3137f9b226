import { inverseRealTransform, powerOfTwo, realTransform } from '../numeric/fft.ts';

/** With shorter blocks, starting each transform would cost more than the transform. */
const SHORTEST_BLOCK = 64;

/**
 * The sample autocorrelation at lags 0 to `lags`: how closely a value follows the one k steps before it.
 *
 *   r(k) = Σ (x[t] - mean) (x[t + k] - mean) / Σ (x[t] - mean)²
 *
 * The upper sum has n - k terms and the lower has n, so r lies between -1 and 1 and shrinks at long lags.
 * The values must vary, and `lags` must be below their number. Source: Jagerman et al., equation 26.
 *
 * Blocks no longer than the lags need are transformed one by one, so the cost is n log(lags) and the work
 * stays in the cache. A block meets only itself and the next; moving the next by half the transform's length
 * changes the sign of its odd frequencies.
 *
 * @example autocorrelation(Float64Array.of(1, 2, 3, 4), 2.5, 2) // 1, 0.25, -0.3
 */
export function autocorrelation(values: Float64Array, mean: number, lags: number): Float64Array {
  const block = powerOfTwo(Math.max(lags, SHORTEST_BLOCK));
  const transform = realTransform(2 * block);
  const padded = new Float64Array(2 * block);
  const total = new Float64Array(4 * block);
  let current = new Float64Array(4 * block);
  let previous = new Float64Array(4 * block);

  for (let start = 0; start < values.length; start += block) {
    const length = Math.min(block, values.length - start);
    for (let i = 0; i < length; i++) padded[i] = values[start + i] - mean;
    padded.fill(0, length, block);
    transform(current, padded);
    for (let i = 0, sign = 1; i <= 2 * block; i += 2, sign = -sign) {
      const real = current[i];
      const imaginary = current[i + 1];
      total[i] +=
        real * real + imaginary * imaginary + sign * (previous[i] * real + previous[i + 1] * imaginary);
      total[i + 1] += sign * (previous[i] * imaginary - previous[i + 1] * real);
    }
    [previous, current] = [current, previous];
  }
  const sums = inverseRealTransform(total);
  return sums.slice(0, lags + 1).map((sum) => sum / sums[0]);
}

/**
 * Independent values keep 95% of their sample autocorrelations within ±1.96 / √n of zero.
 *
 * @example whiteNoiseBand(400) // 0.098
 */
export function whiteNoiseBand(count: number): number {
  return 1.96 / Math.sqrt(count);
}

/**
 * The standard error of the sample autocorrelation at lags 0 to `lags`, for `count` values whose autocorrelation is
 * `r`, and 0 beyond its end. Correlated values tell less than independent ones, whose error is 1 / √n. By Bartlett's
 * formula, which is exact for long linear processes and a guide for others,
 *
 *   Var r(k) = (1 / n) Σ (r(j + k) + r(j − k) − 2 r(k) r(j))²,   over j = 1, 2, ...
 *
 * @example autocorrelationErrors([1], 400, 2) // 0, 0.05, 0.05
 */
export function autocorrelationErrors(r: readonly number[], count: number, lags: number): number[] {
  const at = (lag: number) => r.at(Math.abs(lag)) ?? 0;
  return Array.from({ length: lags + 1 }, (_, k) => {
    let squares = 0;
    for (let j = 1; j < r.length + k; j++) squares += (at(j + k) + at(j - k) - 2 * at(k) * at(j)) ** 2;
    return Math.sqrt(squares / count);
  });
}

/**
 * How far a sample autocorrelation `r` of `count` values typically lies from the true one by chance: the root mean
 * square of its standard errors at lags 1 to `lags`.
 *
 * Far lags of `r` hold only noise, which would add to the estimate. So `r` is cut at twice the first lag at which it
 * cannot be told from 0, that is, where it is below 1.96 √((1 + 2 Σ r(j)²) / n), summed over the lags before.
 */
export function autocorrelationNoise(r: readonly number[], count: number, lags: number): number {
  let lost = 1;
  for (let spread = 1; lost < r.length; lost++) {
    if (Math.abs(r[lost]) < whiteNoiseBand(count) * Math.sqrt(spread)) break;
    spread += 2 * r[lost] ** 2;
  }
  return Math.hypot(...autocorrelationErrors(r.slice(0, 2 * lost), count, lags)) / Math.sqrt(lags);
}
