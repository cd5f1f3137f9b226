/** Exact Gaussian noise with a given autocovariance, by Davies and Harte's circulant embedding. */
import { powerOfTwo } from '../../../numeric/fft.ts';
import { memo } from '../../../numeric/memo.ts';
import { fillNormal } from '../../../numeric/normal.ts';
import type { Random } from '../../../numeric/random.ts';
import { gammaln } from '../../../numeric/special.ts';
import { evenTransform, fromHalfSpectrum } from '../../../numeric/symmetric-fft.ts';
import type { Fill } from '../../family.ts';
import { inChunks } from '../../streams.ts';

/** A path up to this length is exact. It is held in memory whole, which is what limits it. */
export const LONGEST_EXACT = 1 << 22;
/** A longer path is joined from pieces of this length, in constant memory. */
const PIECE = 1 << 19;

/**
 * The autocorrelation of fractional Gaussian noise (fGn), for a Hurst parameter H between 0 and 1:
 *
 *   r(k) = (|k + 1|^2H - 2 |k|^2H + |k - 1|^2H) / 2
 *
 * From lag 100 on the terms nearly cancel, and their series in 1 / k² is used. Source: Jagerman et al., equation 20.
 *
 * @example fgnCorrelation(0.8)(1) // 0.516
 */
export function fgnCorrelation(h: number): (lag: number) => number {
  const a = 2 * h;
  return (lag) => {
    if (lag < 100) return ((lag + 1) ** a - 2 * lag ** a + Math.abs(lag - 1) ** a) / 2;
    const u = 1 / (lag * lag);
    return (
      h *
      (a - 1) *
      Math.exp((a - 2) * Math.log(lag)) *
      (1 + (((a - 2) * (a - 3) * u) / 12) * (1 + ((a - 4) * (a - 5) * u) / 30))
    );
  };
}

/**
 * The autocorrelation of fractionally differenced noise, FARIMA(0, d, 0), for d between -1/2 and 1/2:
 *
 *   r(k) = r(k - 1) (k - 1 + d) / (k - d)
 *
 * From lag 500 on it is the asymptote k^(2d - 1) Γ(1 - d) / Γ(d), with its first correction.
 *
 * @example fractionalCorrelation(0.3)(1) // 0.429
 */
export function fractionalCorrelation(d: number): (lag: number) => number {
  const first = [1];
  for (let lag = 1; lag < 500; lag++) first.push((first[lag - 1] * (lag - 1 + d)) / (lag - d));
  const scale = d * Math.exp(gammaln(1 - d) - gammaln(1 + d));
  return (lag) =>
    first[lag] ??
    scale * Math.exp((2 * d - 1) * Math.log(lag)) * (1 - (d * (d - 1) * (2 * d - 1)) / (6 * lag * lag));
}

const NOISES = { fgn: fgnCorrelation, fractional: fractionalCorrelation };
type Noise = [kind: keyof typeof NOISES, parameter: number];

/** From this lag on, the correlation is so smooth that a cubic gives it to about 1e-12 of its size. */
const SMOOTH_FROM = 1 << 14;
/** The lags between the points that the cubic goes through. */
const STEP = 16;

/** The correlation `at` each lag from 0 to n, a power of two. */
export function correlations(at: (lag: number) => number, n: number): Float64Array {
  const all = new Float64Array(n + STEP + 1);
  for (let lag = 0; lag < all.length; lag += lag < SMOOTH_FROM ? 1 : STEP) all[lag] = at(lag);
  interpolate(all, n);
  return all.subarray(0, n + 1);
}

/** Fills in the lags between those that were computed, by the cubic through the nearest four. */
function interpolate(all: Float64Array, n: number): void {
  for (let lag = SMOOTH_FROM; lag < n; lag += STEP) {
    const first = all[lag + STEP] - all[lag];
    const second = first - (all[lag] - all[lag - STEP]);
    const third = all[lag + 2 * STEP] - all[lag + STEP] - first - second;
    for (let i = 1; i < STEP; i++) {
      const u = i / STEP;
      all[lag + i] = all[lag] + u * (first + (u - 1) * (second / 2 + ((u + 1) * third) / 6));
    }
  }
}

function takeRoots(values: Float64Array, scale: number): void {
  for (let j = 0; j < values.length; j++) values[j] = values[j] > 0 ? Math.sqrt(values[j] * scale) : 0;
}

const amplitudes = memo<Float64Array>(3);

/**
 * The amplitude of each frequency: the scaled root of an eigenvalue of the circulant matrix. The middle of that
 * matrix's row is the correlation at n, not 0; both noises then have no negative eigenvalue.
 */
function amplitudesOf(noise: Noise, n: number): Float64Array {
  return amplitudes([noise, n], () => {
    const roots = correlations(NOISES[noise[0]](noise[1]), n);
    evenTransform(roots);
    takeRoots(roots, 1 / (4 * n));
    return roots;
  });
}

/** Coefficients are drawn and scaled this many at a time, while they are in the processor's cache. */
const IN_CACHE = 1024;

function scaleEach(complex: Float64Array, factors: Float64Array): void {
  for (let j = 0; j < factors.length; j++) {
    complex[2 * j] *= factors[j];
    complex[2 * j + 1] *= factors[j];
  }
}

/** Independent normal coefficients with these amplitudes. Those at the two ends are real. */
function drawSpectrum(half: Float64Array, roots: Float64Array, random: Random): void {
  for (let from = 0; from < roots.length; from += IN_CACHE) {
    const part = half.subarray(2 * from, 2 * (from + IN_CACHE));
    fillNormal(part, random);
    scaleEach(part, roots.subarray(from, from + IN_CACHE));
  }
  for (const end of [0, half.length - 2]) half.set([half[end] * Math.SQRT2, 0], end);
}

/**
 * Noise of mean 0 and variance 1. The correlations at lags 0 to n, mirrored, are the row of a circulant matrix, whose
 * eigenvalues are their Fourier transform. Independent normal coefficients with those variances, transformed back,
 * have exactly those correlations. The path depends on `length`, through the size of the transform.
 */
export function gaussianNoise(noise: Noise, length: number, random: Random): Fill {
  const n = length <= LONGEST_EXACT ? powerOfTwo(Math.max(length, 256)) : PIECE;
  const overlap = n >> 3;
  const roots = amplitudesOf(noise, n);
  let before = new Float64Array(0);
  return inChunks((chunk) => {
    const piece = fromHalfSpectrum(n, (half) => drawSpectrum(half, roots, random), n + overlap);
    chunk.set(piece.subarray(0, n));
    // Each piece runs on past its end, and fades into the next at a constant variance.
    for (let i = 0; i < before.length; i++) {
      const angle = (Math.PI * (i + 1)) / (2 * overlap);
      chunk[i] = Math.cos(angle) * before[i] + Math.sin(angle) * chunk[i];
    }
    before = piece.slice(n);
  }, n);
}
