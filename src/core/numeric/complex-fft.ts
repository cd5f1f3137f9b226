/** The transform of interleaved complex values whose number is a power of two. */
import { BATCH, kernelsFor, type Kernels } from './fft-kernels.ts';
import { memo } from './memo.ts';

/** Longer transforms than this do not stay in the cache. */
const LONGEST_DIRECT = 1 << 12;
/** The numbers between a batch's lines, so that they do not compete for the same cache sets. */
const PADDING = 8;

const keptRoots = memo<Float64Array>(64);

/** exp(-2π i j / period) for j below `count`. */
function rootsOfUnity(count: number, period: number): Float64Array {
  return keptRoots([count, period], () =>
    Float64Array.from({ length: 2 * count }, (_, i) =>
      i % 2 ? -Math.sin((Math.PI * (i - 1)) / period) : Math.cos((Math.PI * i) / period),
    ),
  );
}

/** A long transform is taken as a matrix, square or twice as wide as it is high. */
function shapeOf(size: number) {
  const height = 1 << (Math.round(Math.log2(size)) >> 1);
  return { height, width: size / height };
}

/** Cuts arrays of these lengths from the start of `room`, each on a cache line of eight numbers. */
function cut(room: Float64Array, lengths: number[]): Float64Array[] {
  let used = 0;
  return lengths.map((length) => {
    const array = room.subarray(used, used + length);
    used += alignedLength(length);
    return array;
  });
}
const alignedLength = (length: number) => 8 * Math.ceil(length / 8);

/** Arrays to transform, in memory that the kernels reach. They hold arbitrary numbers, and last until the next is made. */
export class Workspace {
  readonly arrays: Float64Array[];
  private readonly kernels: Kernels;
  private readonly scratch: Float64Array;

  /** Arrays of these `lengths`, for transforms of up to `longest` values. */
  constructor(longest: number, lengths: number[], makeKernels = kernelsFor) {
    // The tables of a direct transform, or else a batch and four more lines.
    const scratch = Math.max(4 * LONGEST_DIRECT, (BATCH + 4) * (2 * shapeOf(longest).width + PADDING));
    this.kernels = makeKernels(
      lengths.reduce((total, length) => total + alignedLength(length), alignedLength(scratch)),
    );
    [this.scratch, ...this.arrays] = cut(this.kernels.room, [scratch, ...lengths]);
  }

  /**
   * The transform of `size` values, which are overwritten. It is written as far as `out` has room, in whole
   * sixteenths. A long one is made of short transforms of the matrix's columns and then of its rows
   * (Bailey's four steps).
   */
  transform(out: Float64Array, values: Float64Array, size: number): void {
    if (size <= LONGEST_DIRECT) {
      const [result, roots] = cut(this.scratch, [2 * size, 2 * size]);
      roots.set(rootsOfUnity(size, size));
      this.kernels.transform(result, values.subarray(0, 2 * size), roots);
      return out.set(result.subarray(0, out.length));
    }
    const { height, width } = shapeOf(size);
    this.transformColumns(values, height, width);
    this.transformRows(out, values, height, width);
  }

  /** A batch of lines of `length` complex values, the roots for their transform, and more arrays. */
  private batchOf(length: number, more: number[] = []) {
    const stride = 2 * length + PADDING;
    const [all, roots, ...others] = cut(this.scratch, [BATCH * stride, 2 * length, ...more]);
    const lines = Array.from({ length: BATCH }, (_, b) => all.subarray(b * stride, b * stride + 2 * length));
    roots.set(rootsOfUnity(length, length));
    return { all, stride, lines, roots, others };
  }

  /** Replaces each column by its transform, times the twiddle factors. */
  private transformColumns(matrix: Float64Array, height: number, width: number): void {
    const { kernels } = this;
    const columns = this.batchOf(height, [2 * height, 2 * height, 2 * width]);
    const [result, fine, coarse] = columns.others;
    fine.set(rootsOfUnity(height, height * width));
    coarse.set(rootsOfUnity(width, width));
    for (let first = 0; first < width; first += BATCH) {
      kernels.gather(columns, matrix, first, width, height);
      columns.lines.forEach((line, b) => {
        kernels.transform(result, line, columns.roots);
        kernels.twiddle(line, result, first + b, coarse, fine);
      });
      kernels.scatter(columns, matrix, first, width, height);
    }
  }

  /** Writes each row's transform as a column of `out`. */
  private transformRows(out: Float64Array, matrix: Float64Array, height: number, width: number): void {
    const { kernels } = this;
    const rows = this.batchOf(width, [2 * width]);
    const [row] = rows.others;
    const wanted = Math.min(width, Math.floor(out.length / (2 * height)));
    for (let first = 0; first < height; first += BATCH) {
      rows.lines.forEach((line, b) => {
        const start = 2 * (first + b) * width;
        // A transform reads in a scattered order, which is slow until the row is in the cache.
        row.set(matrix.subarray(start, start + 2 * width));
        kernels.transform(line, row, rows.roots);
      });
      kernels.scatter(rows, out, first, height, wanted);
    }
  }
}
