import FFT from 'fft.js';

// A plan costs several transforms. Large ones hold tens of megabytes, so only small ones are kept.
const LARGEST_KEPT_PLAN = 1 << 17;
const plans = new Map<number, FFT>();

function plan(size: number): FFT {
  const found = plans.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT_PLAN) plans.set(size, found);
  return found;
}

/** The least power of two that is at least n, and at least 4. */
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

/** |sum of x[t] exp(-2 pi i j t / n)|^2 for j from 0 to n/2, for any length n (Bluestein's chirp transform). */
export function squaredTransform(values: Float64Array): Float64Array {
  const n = values.length;
  const half = n >> 1;
  const size = powerOfTwo(n + half);
  const signal = new Float64Array(2 * size);
  const chirp = new Float64Array(2 * size);
  for (let t = 0; t < n; t++) {
    const angle = (Math.PI * ((t * t) % (2 * n))) / n;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    signal[2 * t] = values[t] * cos;
    signal[2 * t + 1] = -values[t] * sin;
    if (t <= half) {
      chirp[2 * t] = cos;
      chirp[2 * t + 1] = sin;
    }
    if (t > 0) {
      chirp[2 * (size - t)] = cos;
      chirp[2 * (size - t) + 1] = sin;
    }
  }
  const fft = plan(size);
  const product = new Float64Array(2 * size);
  fft.transform(product, signal);
  fft.transform(signal, chirp);
  for (let i = 0; i < 2 * size; i += 2) {
    const real = product[i] * signal[i] - product[i + 1] * signal[i + 1];
    product[i + 1] = product[i] * signal[i + 1] + product[i + 1] * signal[i];
    product[i] = real;
  }
  fft.inverseTransform(signal, product);
  const power = new Float64Array(half + 1);
  for (let j = 0; j <= half; j++) power[j] = signal[2 * j] ** 2 + signal[2 * j + 1] ** 2;
  return power;
}

/**
 * x[t] = the sum over j < 2n of X[j] exp(i pi j t / n), for a spectrum with X[2n - j] = conj X[j]. `half` holds X[0]
 * to X[n], interleaved, and is overwritten. It takes one complex transform of length n.
 */
export function fromHalfSpectrum(half: Float64Array): Float64Array {
  const n = half.length / 2 - 1;
  const [stepCos, stepSin] = [Math.cos(Math.PI / n), Math.sin(Math.PI / n)];
  for (let j = 0, cos = 1, sin = 0; 2 * j <= n; j++) {
    if (j % 1024 === 0) {
      cos = Math.cos((Math.PI * j) / n);
      sin = Math.sin((Math.PI * j) / n);
    }
    const [own, mirror] = [2 * j, 2 * (n - j)];
    const evenReal = half[own] + half[mirror];
    const evenImaginary = half[own + 1] - half[mirror + 1];
    const real = half[own] - half[mirror];
    const imaginary = half[own + 1] + half[mirror + 1];
    const oddReal = real * cos - imaginary * sin;
    const oddImaginary = real * sin + imaginary * cos;
    // Each goes to its mirror's place, so that the forward transform acts as the inverse.
    half[mirror] = evenReal - oddImaginary;
    half[mirror + 1] = evenImaginary + oddReal;
    half[own] = j > 0 ? evenReal + oddImaginary : half[mirror];
    half[own + 1] = j > 0 ? oddReal - evenImaginary : half[mirror + 1];
    const next = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = next;
  }
  const values = new Float64Array(2 * n);
  plan(n).transform(values, half);
  return values;
}
