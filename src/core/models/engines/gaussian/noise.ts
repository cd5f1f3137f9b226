/** Exact Gaussian noise with a given autocovariance, by Davies and Harte's circulant embedding. */
import { powerOfTwo } from '../../../numeric/fft.ts';
import { memo } from '../../../numeric/memo.ts';
import { normal } from '../../../numeric/normal.ts';
import type { Random } from '../../../numeric/random.ts';
import { gammaln } from '../../../numeric/special.ts';
import { evenTransform, fromHalfSpectrum } from '../../../numeric/symmetric-fft.ts';
import type { Fill } from '../../family.ts';
import { inChunks } from '../../streams.ts';

/** A path up to the first length is exact. A longer one is joined from pieces of the second, in constant memory. */
export const [LONGEST_EXACT, PIECE] = [1 << 22, 1 << 19];

/** Of fractional Gaussian noise. Far out, the second difference cancels, and its series is used. */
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

/** Of FARIMA(0, d, 0): a product for the first lags, and its asymptote after them. */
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

/** From this lag on, a cubic through every 16th lag gives those between to about 1e-12 of their size. */
const [SMOOTH_FROM, STEP] = [1 << 14, 16];

/** At lags 0 to n, a power of two. */
export function correlations(at: (lag: number) => number, n: number): Float64Array {
  const all = new Float64Array(n + STEP + 1);
  for (let lag = 0; lag < all.length; lag += lag < SMOOTH_FROM ? 1 : STEP) all[lag] = at(lag);
  interpolate(all, n);
  return all.subarray(0, n + 1);
}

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

/** The middle of the circulant's row is the correlation at n, not 0; both noises then have no negative eigenvalue. */
function amplitudesOf(noise: Noise, n: number, room: Float64Array): Float64Array {
  return amplitudes([noise, n], () => {
    const roots = correlations(NOISES[noise[0]](noise[1]), n);
    evenTransform(roots, room);
    takeRoots(roots, 1 / (4 * n));
    return roots;
  });
}

function drawSpectrum(half: Float64Array, roots: Float64Array, random: Random): void {
  for (let i = 0; i < half.length; i++) half[i] = roots[i >> 1] * normal(random);
  for (const end of [0, half.length - 2]) half.set([half[end] * Math.SQRT2, 0], end);
}

/** Noise of variance 1. The path depends on `length`, through the size of the transform. */
export function gaussianNoise(noise: Noise, length: number, random: Random): Fill {
  const n = length <= LONGEST_EXACT ? powerOfTwo(Math.max(length, 256)) : PIECE;
  const overlap = n >> 3;
  // Much of a long path's time goes to fresh memory, so every step works in the same.
  const [half, piece] = [new Float64Array(2 * n + 2), new Float64Array(n + overlap)];
  const roots = amplitudesOf(noise, n, half);
  let first = true;
  return inChunks(
    (chunk) => {
      const before = piece.slice(n, first ? n : undefined);
      drawSpectrum(half, roots, random);
      fromHalfSpectrum(half, piece);
      // Each piece runs on past its end, and fades into the next at a constant variance.
      for (let i = 0; i < before.length; i++) {
        const angle = (Math.PI * (i + 1)) / (2 * overlap);
        chunk[i] = Math.cos(angle) * before[i] + Math.sin(angle) * chunk[i];
      }
      first = false;
    },
    piece.subarray(0, n),
  );
}
