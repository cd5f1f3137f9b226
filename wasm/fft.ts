/**
 * The inner loops of the Fourier transform, in AssemblyScript, with a complex value in each 128-bit vector. Run
 * `npm run build:wasm` after a change.
 *
 * A seed's path must not depend on whether WebAssembly is there. So each value goes through the same floating-point
 * operations as in `PLAIN_LOOPS` (src/core/numeric/fft-kernels.ts), whose transform is the radix-4 one of fft.js.
 * Arguments of type `usize` are addresses or distances in bytes.
 */

/** The bytes of a complex value. */
const COMPLEX: usize = 16;

/** -i z, which takes no rounding. */
function quarterTurn(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(0, -0.0));
}

/** (cos, cos) for the complex value cos + i sin. */
function cosines(root: v128): v128 {
  return v128.shuffle<f64>(root, root, 0, 0);
}

/** (-sin, sin) for the same. */
function sines(root: v128): v128 {
  return v128.xor(v128.shuffle<f64>(root, root, 1, 1), f64x2(-0.0, 0));
}

/** z (cos + i sin), from what `cosines` and `sines` give. */
function rotate(z: v128, cos: v128, sin: v128): v128 {
  return f64x2.add(f64x2.mul(z, cos), f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), sin));
}

/** Writes the transform of four values from `out` on, `apart` bytes from each other. */
function butterfly(out: usize, apart: usize, a: v128, b: v128, c: v128, d: v128): void {
  const evenSum = f64x2.add(a, c);
  const evenDifference = f64x2.sub(a, c);
  const oddSum = f64x2.add(b, d);
  const oddDifference = quarterTurn(f64x2.sub(b, d));
  v128.store(out, f64x2.add(evenSum, oddSum));
  v128.store(out + apart, f64x2.add(evenDifference, oddDifference));
  v128.store(out + 2 * apart, f64x2.sub(evenSum, oddSum));
  v128.store(out + 3 * apart, f64x2.sub(evenDifference, oddDifference));
}

/** An index below `count`, a power of four, with its base-4 digits in reverse order. */
function reversed(index: u32, count: u32): u32 {
  let digits = bswap<u32>(index);
  digits = ((digits & 0x0f0f0f0f) << 4) | ((digits >> 4) & 0x0f0f0f0f);
  digits = ((digits & 0x33333333) << 2) | ((digits >> 2) & 0x33333333);
  return digits >> (clz(count) + 1);
}

/** The shortest transforms, of `length` 2 or 4, in the order in which the later stages join them. */
function firstStage(out: usize, values: usize, size: u32, length: u32): void {
  const count = size / length;
  const apart = count * COMPLEX;
  for (let index: u32 = 0; index < count; index++, out += length * COMPLEX) {
    const from = values + reversed(index, count) * COMPLEX;
    const a = v128.load(from);
    const b = v128.load(from + apart);
    if (length === 4) {
      butterfly(out, COMPLEX, a, b, v128.load(from + 2 * apart), v128.load(from + 3 * apart));
    } else {
      v128.store(out, f64x2.add(a, b));
      v128.store(out + COMPLEX, f64x2.sub(a, b));
    }
  }
}

/** The transform of `size` values, a power of two. `roots` holds exp(-2π i j / size) for each j below `size`. */
export function transform(out: usize, values: usize, size: u32, roots: usize): void {
  const shortest: u32 = ctz(size) & 1 ? 2 : 4;
  firstStage(out, values, size, shortest);
  const end = out + size * COMPLEX;
  // Each stage joins the transforms of `length` values in fours.
  for (let length = shortest; length < size; length *= 4) {
    const apart = length * COMPLEX;
    const rootStep = (size / (4 * length)) * COMPLEX;
    for (let first = out, root: usize = 0; first < out + apart; first += COMPLEX, root += rootStep) {
      const rootB = v128.load(roots + root);
      const rootC = v128.load(roots + 2 * root);
      const rootD = v128.load(roots + 3 * root);
      const cosB = cosines(rootB);
      const sinB = sines(rootB);
      const cosC = cosines(rootC);
      const sinC = sines(rootC);
      const cosD = cosines(rootD);
      const sinD = sines(rootD);
      for (let at = first; at < end; at += 4 * apart) {
        const b = rotate(v128.load(at + apart), cosB, sinB);
        const c = rotate(v128.load(at + 2 * apart), cosC, sinC);
        const d = rotate(v128.load(at + 3 * apart), cosD, sinD);
        butterfly(at, apart, v128.load(at), b, c, d);
      }
    }
  }
}

/** Multiplies value k by the root of unity number k · step: an entry of `coarse` times one of the `count` in `fine`. */
export function twiddle(out: usize, values: usize, count: u32, step: u32, coarse: usize, fine: usize): void {
  const shift = ctz(count);
  for (let at: usize = 0, multiple: u32 = 0; at < count * COMPLEX; at += COMPLEX, multiple += step) {
    const near = v128.load(fine + (multiple & (count - 1)) * COMPLEX);
    const root = rotate(v128.load(coarse + (multiple >> shift) * COMPLEX), cosines(near), sines(near));
    v128.store(out + at, rotate(v128.load(values + at), cosines(root), sines(root)));
  }
}

/** Copies `count` columns of a matrix, whose rows are `width` bytes long, into lines that are `stride` bytes apart. */
export function gather(
  lines: usize,
  stride: usize,
  count: u32,
  matrix: usize,
  width: usize,
  rows: u32,
): void {
  for (let row: u32 = 0; row < rows; row++, lines += COMPLEX, matrix += width)
    for (let at = matrix, to = lines; at < matrix + count * COMPLEX; at += COMPLEX, to += stride)
      v128.store(to, v128.load(at));
}

/** The reverse of `gather`. */
export function scatter(
  lines: usize,
  stride: usize,
  count: u32,
  matrix: usize,
  width: usize,
  rows: u32,
): void {
  for (let row: u32 = 0; row < rows; row++, lines += COMPLEX, matrix += width)
    for (let at = matrix, from = lines; at < matrix + count * COMPLEX; at += COMPLEX, from += stride)
      v128.store(at, v128.load(from));
}
