import { randomNormal } from 'd3-random';
import FFT from 'fft.js';
import { randomStream } from '../src/core/numeric/random.ts';

export const fgnAutocovariance = (h, lag) =>
  (Math.abs(lag + 1) ** (2 * h) - 2 * Math.abs(lag) ** (2 * h) + Math.abs(lag - 1) ** (2 * h)) / 2;

/** Exact fractional Gaussian noise of unit variance, by Davies and Harte's circulant embedding. n is a power of two. */
export function fgn(h, n, seed) {
  const fft = new FFT(2 * n);
  const [row, spectrum] = [new Float64Array(4 * n), new Float64Array(4 * n)];
  for (let i = 0; i < 2 * n; i++) row[2 * i] = fgnAutocovariance(h, Math.min(i, 2 * n - i));
  fft.transform(spectrum, row);
  const normal = randomNormal.source(randomStream(seed, 'fgn'))();
  for (let i = 0; i < 2 * n; i++) {
    if (spectrum[2 * i] < 0) throw new Error(`The embedding has a negative eigenvalue at H = ${h}.`);
    const size = Math.sqrt(spectrum[2 * i] / (2 * n));
    [row[2 * i], row[2 * i + 1]] = [size * normal(), size * normal()];
  }
  fft.transform(spectrum, row);
  return Float64Array.from({ length: n }, (_, i) => spectrum[2 * i]);
}
