/**
 * The discrete Fourier transform, X[j] = Σ x[t] exp(-2π i j t / n) over t from 0 to n - 1, by fast methods (FFT).
 * Complex values are interleaved: the real part of each, then its imaginary part.
 */
import FFT from 'fft.js';

// A plan costs several transforms. Large ones hold tens of megabytes, so only small ones are kept.
const LARGEST_KEPT_PLAN = 1 << 17;
const plans = new Map<number, FFT>();

/** The tables of fft.js for one size, a power of two. */
function plan(size: number): FFT {
  const found = plans.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT_PLAN) plans.set(size, found);
  return found;
}

/** Longer transforms than this do not stay in the cache. */
const LONGEST_DIRECT = 1 << 12;
/** Columns that are gathered together, so that each cache line is read once. */
const BATCH = 16;

/** exp(-2π i j / period) for j below `count`. */
function rootsOfUnity(count: number, period: number): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, i) =>
    i % 2 ? -Math.sin((Math.PI * (i - 1)) / period) : Math.cos((Math.PI * i) / period),
  );
}

/** Lines of complex values in one array, a little apart so that they do not compete for the same cache sets. */
function newBatch(length: number) {
  const stride = 2 * length + 8;
  const all = new Float64Array(BATCH * stride);
  const lines = Array.from({ length: BATCH }, (_, b) => all.subarray(b * stride, b * stride + 2 * length));
  return { all, stride, length, lines };
}
type Batch = ReturnType<typeof newBatch>;

/** Copies a batch of a matrix's columns, from `first` on, into the lines of `batch`. */
function gather({ all, stride, length }: Batch, matrix: Float64Array, first: number, width: number): void {
  for (let row = 0; row < length; row++) {
    const start = 2 * (row * width + first);
    for (let at = start, to = 2 * row; at < start + 2 * BATCH; at += 2, to += stride) {
      all[to] = matrix[at];
      all[to + 1] = matrix[at + 1];
    }
  }
}

/** The reverse of `gather`, as far as the matrix goes. */
function scatter({ all, stride, length }: Batch, matrix: Float64Array, first: number, width: number): void {
  for (let row = 0; row < length; row++) {
    const start = 2 * (row * width + first);
    const end = Math.min(start + 2 * BATCH, matrix.length);
    for (let at = start, from = 2 * row; at < end; at += 2, from += stride) {
      matrix[at] = all[from];
      matrix[at + 1] = all[from + 1];
    }
  }
}

/**
 * The transform of `size` interleaved complex values, which are overwritten, as far as `out` has room. A long one is
 * taken as a matrix, and made of short transforms of its columns and then its rows (Bailey's four steps).
 */
export function complexTransform(out: Float64Array, values: Float64Array, size: number): void {
  if (size <= LONGEST_DIRECT) {
    const all = new Float64Array(2 * size);
    plan(size).transform(all, values);
    return out.set(all.subarray(0, out.length));
  }
  const shift = Math.round(Math.log2(size)) >> 1;
  const [height, width] = [1 << shift, size >> shift];
  const [coarse, fine] = [rootsOfUnity(width, width), rootsOfUnity(height, size)];

  const [columns, result, down] = [newBatch(height), new Float64Array(2 * height), plan(height)];
  for (let first = 0; first < width; first += BATCH) {
    gather(columns, values, first, width);
    for (let b = 0; b < BATCH; b++) {
      down.transform(result, columns.lines[b]);
      twiddle(columns.lines[b], result, first + b, coarse, fine, shift);
    }
    scatter(columns, values, first, width);
  }

  const [rows, across] = [newBatch(width), plan(width)];
  for (let first = 0; first < height; first += BATCH) {
    for (let b = 0; b < BATCH; b++) across.transform(rows.lines[b], values.subarray(2 * (first + b) * width));
    scatter(rows, out, first, height);
  }
}

/**
 * Multiplies entry k by exp(-2π i k step / size), the twiddle factor between the transforms of the columns and of the
 * rows. Each factor is the product of an entry of `coarse` and one of `fine`, two short tables that stay in the
 * cache.
 */
function twiddle(
  out: Float64Array,
  values: Float64Array,
  step: number,
  coarse: Float64Array,
  fine: Float64Array,
  shift: number,
): void {
  for (let k = 0, multiple = 0; k < values.length; k += 2, multiple += step) {
    const high = 2 * (multiple >> shift);
    const low = 2 * (multiple & ((1 << shift) - 1));
    const cos = coarse[high] * fine[low] - coarse[high + 1] * fine[low + 1];
    const sin = coarse[high] * fine[low + 1] + coarse[high + 1] * fine[low];
    out[k] = values[k] * cos - values[k + 1] * sin;
    out[k + 1] = values[k] * sin + values[k + 1] * cos;
  }
}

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
 * two.
 */
function anyLengthTransform(values: Float64Array, n: number, count: number): Float64Array {
  const size = powerOfTwo(n + count - 1);
  const [signal, chirp, product] = [0, 1, 2].map(() => new Float64Array(2 * size));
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
  complexTransform(product, signal, size);
  complexTransform(signal, chirp, size);
  // The inverse transform is the conjugate of the conjugate's transform.
  for (let i = 0; i < 2 * size; i += 2) {
    const real = product[i] * signal[i] - product[i + 1] * signal[i + 1];
    product[i + 1] = -(product[i] * signal[i + 1] + product[i + 1] * signal[i]) / size;
    product[i] = real / size;
  }
  complexTransform(signal, product, size);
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
