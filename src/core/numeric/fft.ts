/**
 * The discrete Fourier transform, X[j] = Σ x[t] exp(-2π i j t / n) over t from 0 to n - 1, by fast methods (FFT).
 * Complex values are interleaved: the real part of each, then its imaginary part.
 */
import { Workspace } from './complex-fft.ts';
import { plan } from './fft-kernels.ts';

/**
 * The least power of two that is at least n, and at least 4.
 *
 * @example powerOfTwo(1000) // 1024
 */
export function powerOfTwo(n: number): number {
  let size = 4;
  while (size < n) size *= 2;
  return size;
}

/**
 * A transform of real values whose length is a power of two. It writes interleaved real and imaginary
 * parts into `out`, which is twice as long; only frequencies 0 to size/2 are meaningful.
 */
export function realTransform(size: number): (out: Float64Array, values: Float64Array) => void {
  const fft = plan(size);
  return (out, values) => fft.realTransform(out, values);
}

/** The real sequence whose transform has the given frequencies 0 to size/2. Overwrites the upper half. */
export function inverseRealTransform(spectrum: Float64Array): Float64Array {
  const size = spectrum.length / 2;
  const fft = plan(size);
  const out = new Float64Array(2 * size);
  fft.completeSpectrum(spectrum);
  fft.inverseTransform(out, spectrum);
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++) values[i] = out[2 * i];
  return values;
}

/**
 * The first `count` frequencies of `n` complex values, for any n, by Bluestein's method. Since 2 j t = j² + t² - (j -
 * t)², the transform is a convolution with the chirp exp(iπ t² / n), and a convolution can be padded to a power of
 * two. The result lasts until the next transform.
 */
function anyLengthTransform(values: Float64Array, n: number, count: number): Float64Array {
  const size = powerOfTwo(n + count - 1);
  const space = new Workspace(size, [2 * size, 2 * size, 2 * size]);
  const [signal, chirp, product] = space.arrays.map((array) => array.fill(0));
  const own = new Float64Array(2 * n);
  for (let t = 0, square = 0; t < n; square = (square + 2 * t++ + 1) % (2 * n)) {
    const cos = (own[2 * t] = Math.cos((Math.PI * square) / n));
    const sin = (own[2 * t + 1] = Math.sin((Math.PI * square) / n));
    signal[2 * t] = values[2 * t] * cos + values[2 * t + 1] * sin;
    signal[2 * t + 1] = values[2 * t + 1] * cos - values[2 * t] * sin;
    chirp[2 * ((size - t) % size)] = cos;
    chirp[2 * ((size - t) % size) + 1] = sin;
  }
  chirp.set(own.subarray(0, 2 * count));
  space.transform(product, signal, size);
  space.transform(signal, chirp, size);
  // The inverse transform is the conjugate of the conjugate's transform.
  for (let i = 0; i < 2 * size; i += 2) {
    const real = product[i] * signal[i] - product[i + 1] * signal[i + 1];
    product[i + 1] = -(product[i] * signal[i + 1] + product[i + 1] * signal[i]) / size;
    product[i] = real / size;
  }
  space.transform(signal, product, size);
  for (let i = 0; i < 2 * count; i += 2) {
    const real = signal[i] * own[i] - signal[i + 1] * own[i + 1];
    signal[i + 1] = -signal[i] * own[i + 1] - signal[i + 1] * own[i];
    signal[i] = real;
  }
  return signal;
}

/**
 * The power |X[j]|² at the frequencies j from 0 to n/2, of n real values, for any n. Divided by n it is the
 * periodogram.
 *
 * @example [...squaredTransform(Float64Array.of(1, 0, 1, 0))] // [4, 0, 4]
 */
export function squaredTransform(values: Float64Array): Float64Array {
  const n = values.length;
  const half = n >> 1;
  const power = new Float64Array(half + 1);
  if (n % 2 === 1) {
    const padded = new Float64Array(2 * n);
    for (let t = 0; t < n; t++) padded[2 * t] = values[t];
    const z = anyLengthTransform(padded, n, half + 1);
    return power.map((_, j) => z[2 * j] ** 2 + z[2 * j + 1] ** 2);
  }
  // Even and odd values go through one transform of half the length, as its real and imaginary parts.
  const z = anyLengthTransform(values, half, half);
  for (let j = 0; 2 * j <= half; j++) {
    const mirror = 2 * ((half - j) % half);
    const evenReal = z[2 * j] + z[mirror];
    const evenImaginary = z[2 * j + 1] - z[mirror + 1];
    const real = z[2 * j + 1] + z[mirror + 1];
    const imaginary = z[mirror] - z[2 * j];
    const cos = Math.cos((Math.PI * j) / half);
    const sin = Math.sin((Math.PI * j) / half);
    const oddReal = real * cos + imaginary * sin;
    const oddImaginary = imaginary * cos - real * sin;
    power[j] = ((evenReal + oddReal) ** 2 + (evenImaginary + oddImaginary) ** 2) / 4;
    power[half - j] = ((evenReal - oddReal) ** 2 + (evenImaginary - oddImaginary) ** 2) / 4;
  }
  return power;
}
