/**
 * The inner loops of a complex transform, twice: in WebAssembly with vector instructions (SIMD), and in plain
 * JavaScript for where that is missing or forbidden. Both give the same bits.
 */
import FFT from 'fft.js';
import { FFT_BINARY } from './fft-binary.ts';

// A plan costs several transforms. Large ones hold tens of megabytes, so only small ones are kept.
const LARGEST_KEPT_PLAN = 1 << 17;
const plans = new Map<number, FFT>();

/** The tables of fft.js for one size, a power of two. */
export function plan(size: number): FFT {
  const found = plans.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT_PLAN) plans.set(size, found);
  return found;
}

/** Columns that are gathered together, so that each cache line is read once. */
export const BATCH = 16;

/** `BATCH` lines of complex values in one array, each `stride` numbers after the last. */
export interface Batch {
  all: Float64Array;
  stride: number;
}

/** Loops over interleaved complex values. */
export interface Kernels {
  /** Every array that the loops are given must lie in here. */
  room: Float64Array;
  /** The transform of n values, a power of two. `roots` holds exp(-2π i j / n) for each j below n. */
  transform(out: Float64Array, values: Float64Array, roots: Float64Array): void;
  /**
   * Multiplies value k by exp(-2π i k step / size), the twiddle factor between the transforms of a matrix's columns and
   * of its rows. Each factor is the product of an entry of `coarse` and one of `fine`, two short tables that stay in the
   * cache. `fine` is as long as `values`.
   */
  twiddle(
    out: Float64Array,
    values: Float64Array,
    step: number,
    coarse: Float64Array,
    fine: Float64Array,
  ): void;
  /** Copies a batch of columns, from `first` on, out of so many rows of a matrix that is `width` values wide. */
  gather(batch: Batch, matrix: Float64Array, first: number, width: number, rows: number): void;
  /** The reverse of `gather`. */
  scatter(batch: Batch, matrix: Float64Array, first: number, width: number, rows: number): void;
}

const PLAIN_LOOPS: Omit<Kernels, 'room'> = {
  transform: (out, values) => plan(values.length / 2).transform(out, values),
  twiddle(out, values, step, coarse, fine) {
    const shift = Math.round(Math.log2(values.length / 2));
    for (let k = 0, multiple = 0; k < values.length; k += 2, multiple += step) {
      const high = 2 * (multiple >> shift);
      const low = 2 * (multiple & ((1 << shift) - 1));
      const cos = coarse[high] * fine[low] - coarse[high + 1] * fine[low + 1];
      const sin = coarse[high] * fine[low + 1] + coarse[high + 1] * fine[low];
      out[k] = values[k] * cos - values[k + 1] * sin;
      out[k + 1] = values[k] * sin + values[k + 1] * cos;
    }
  },
  gather({ all, stride }, matrix, first, width, rows) {
    for (let row = 0; row < rows; row++) {
      const start = 2 * (row * width + first);
      for (let at = start, to = 2 * row; at < start + 2 * BATCH; at += 2, to += stride) {
        all[to] = matrix[at];
        all[to + 1] = matrix[at + 1];
      }
    }
  },
  scatter({ all, stride }, matrix, first, width, rows) {
    for (let row = 0; row < rows; row++) {
      const start = 2 * (row * width + first);
      for (let at = start, from = 2 * row; at < start + 2 * BATCH; at += 2, from += stride) {
        matrix[at] = all[from];
        matrix[at + 1] = all[from + 1];
      }
    }
  },
};

/** Kernels with room for `count` numbers. */
export const plainKernels = (count: number): Kernels => ({ ...PLAIN_LOOPS, room: new Float64Array(count) });

type Copy = (
  lines: number,
  stride: number,
  count: number,
  matrix: number,
  width: number,
  rows: number,
) => void;

/** What wasm/fft.ts exports. An array is passed as its address. */
type Compiled = {
  transform(out: number, values: number, size: number, roots: number): void;
  twiddle(out: number, values: number, count: number, step: number, coarse: number, fine: number): void;
  gather: Copy;
  scatter: Copy;
};

/** The bytes of a number, and of a page of WebAssembly's memory. */
const [NUMBER, PAGE] = [8, 1 << 16];

let module: WebAssembly.Module | null | undefined;

/** Null if the engine has no WebAssembly or no SIMD, if a content security policy forbids them, or if it has no room. */
function instantiate(count: number): { compiled: Compiled; room: Float64Array } | null {
  if (module === null) return null;
  try {
    // Browsers compile a module of under 4 kB at once on any thread, so callers stay synchronous.
    module ??= new WebAssembly.Module(Uint8Array.from(atob(FFT_BINARY), (letter) => letter.charCodeAt(0)));
    // The memory never grows. That would detach its buffer, after which V8 checks every typed array at every use.
    const memory = new WebAssembly.Memory({ initial: Math.ceil((count * NUMBER) / PAGE) });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { compiled: exports as Compiled, room: new Float64Array(memory.buffer) };
  } catch {
    module ??= null;
    return null;
  }
}

/** The same in WebAssembly, if that can run. */
export function vectorKernels(count: number): Kernels | null {
  const instance = instantiate(count);
  if (!instance) return null;
  const { compiled, room } = instance;
  const copyBy =
    (copy: Copy): Kernels['gather'] =>
    ({ all, stride }, matrix, first, width, rows) =>
      copy(
        all.byteOffset,
        stride * NUMBER,
        BATCH,
        matrix.byteOffset + 2 * first * NUMBER,
        2 * width * NUMBER,
        rows,
      );
  return {
    room,
    transform: (out, values, roots) =>
      compiled.transform(out.byteOffset, values.byteOffset, values.length / 2, roots.byteOffset),
    twiddle: (out, values, step, coarse, fine) =>
      compiled.twiddle(
        out.byteOffset,
        values.byteOffset,
        values.length / 2,
        step,
        coarse.byteOffset,
        fine.byteOffset,
      ),
    gather: copyBy(compiled.gather),
    scatter: copyBy(compiled.scatter),
  };
}

/** Fresh memory costs as much as a pass over it, so room for up to this many numbers, 32 MB, is kept and used again. */
const LARGEST_KEPT_ROOM = 1 << 22;
let kept: Kernels | undefined;

/** The fastest kernels that can run. Their room holds arbitrary numbers, and is the caller's only until the next call. */
export function kernelsFor(count: number): Kernels {
  if (kept && kept.room.length >= count) return kept;
  const kernels = vectorKernels(count) ?? plainKernels(count);
  if (count <= LARGEST_KEPT_ROOM) kept = kernels;
  return kernels;
}
