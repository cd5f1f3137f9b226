import { z } from 'zod';
import { between, listOf, wholeBetween } from '../../../base/ranges.ts';
import { sum } from '../../../numeric/matrix.ts';
import { cumulative, locate } from '../../../numeric/random.ts';
import { reject } from '../../schema-checks.ts';

/** Fewer cells than this show no shape. */
export const FEWEST_CELLS = 4;
/** More cells than this make a link long. */
export const MOST_CELLS = 256;
/** About 40 cells for the body and 20 for the tail. */
export const DEFAULT_CELLS = 64;
/** Each adds up to two cells. */
export const MOST_WEIGHINGS = 128;
/** Enough to make the rarest cell of a long trace its commonest. */
export const MOST_FACTOR = 1e9;

const value = between(-1e100, 1e100);
const cellsSchema = listOf(z.tuple([value, value, between(1e-100, 1e100)]), 1, 4 * MOST_CELLS, 'cells');

/** What was done to a histogram by hand (see edit-marginal.ts). Paths and theory depend on none of it. */
const editSchema = z.strictObject({
  /** The cells before any edit. */
  original: cellsSchema,
  stretch: z.strictObject({ above: value, factor: between(1 / MOST_FACTOR, MOST_FACTOR) }).optional(),
  /** Each is [from, to, factor]. They apply after the stretch. */
  weighings: listOf(z.tuple([value, value, between(0, MOST_FACTOR)]), 0, MOST_WEIGHINGS, 'weighings'),
});

/**
 * A distribution as cells [left, right, weight], uniform inside each. A cell with equal ends is an atom.
 * With `whole`, a cell holds the whole numbers from left to right.
 */
export const distributionSchema = z
  .strictObject({
    /** The number of cells that was asked for; repeated values can make fewer, or a few more. */
    resolution: wholeBetween(FEWEST_CELLS, MOST_CELLS),
    whole: z.boolean(),
    cells: cellsSchema,
    edit: editSchema.optional(),
  })
  .superRefine(({ cells, whole, edit }, context) => {
    const check = (list: typeof cells, ...path: string[]) =>
      list.forEach(([left, right], i) => {
        if (right < left) reject(context, 'A cell cannot end before it starts.', ...path, i);
        if (i > 0 && left < list[i - 1][1])
          reject(context, 'Cells must be in ascending order and must not overlap.', ...path, i);
        if (whole && !(Number.isInteger(left) && Number.isInteger(right)))
          reject(context, 'The ends must be whole numbers.', ...path, i);
      });
    check(cells, 'cells');
    if (edit) check(edit.original, 'edit', 'original');
  });

/** A distribution that has a variance. */
export const marginalSchema = distributionSchema.refine(
  ({ cells }) => cells.length === 0 || cells[cells.length - 1][1] - cells[0][0] >= 1e-100,
  { error: 'The cells must hold more than one value.', path: ['cells'] },
);

export type Marginal = z.infer<typeof marginalSchema>;
export type Cell = Marginal['cells'][number];

/**
 * The mean and the variance. A cell of width w adds its own variance to that of the cells' middles: w² / 12, or w (w
 * + 2) / 12 for the w + 1 whole numbers in it.
 *
 * @example marginalMoments({ resolution: 4, whole: true, cells: [[1, 6, 1]] }).variance // 2.917
 */
export function marginalMoments({ cells, whole }: Marginal): { mean: number; variance: number } {
  const total = sum(cells.map(([, , weight]) => weight));
  const mean = sum(cells.map(([left, right, weight]) => (weight / total) * ((left + right) / 2)));
  const variance = sum(
    cells.map(([left, right, weight]) => {
      const width = right - left;
      return (
        (weight / total) * (((left + right) / 2 - mean) ** 2 + (width * (whole ? width + 2 : width)) / 12)
      );
    }),
  );
  return { mean, variance };
}

/** The probability of a value below x. */
export function probabilityBelow({ cells, whole }: Marginal, x: number): number {
  let below = 0;
  let total = 0;
  // Destructuring a cell takes several times as long, and a histogram asks for every cell at every edge.
  for (const cell of cells) {
    const left = cell[0];
    const right = cell[1];
    const weight = cell[2];
    total += weight;
    if (x > right) below += weight;
    else if (x > left)
      below += weight * (whole ? (Math.ceil(x) - left) / (right - left + 1) : (x - left) / (right - left));
  }
  return below / total;
}

/** A power of two, so that a probability's stretch is found without rounding. */
const STRETCHES = 256;

/** Does what `locate` does, in a step or two: it starts from the first cell that reaches into the stretch of u. */
function cellFinder(ends: Float64Array): (u: number) => number {
  const firstCells = new Uint32Array(STRETCHES);
  for (let stretch = 0, cell = 0; stretch < STRETCHES; stretch++) {
    while (ends[cell] <= stretch / STRETCHES) cell++;
    firstCells[stretch] = cell;
  }
  return (u) => {
    if (!(u >= 0 && u < 1)) return locate(ends, u);
    let cell = firstCells[Math.floor(u * STRETCHES)];
    while (ends[cell] <= u) cell++;
    return cell;
  };
}

/** The inverse distribution function, for u from 0 to 1. With u uniform it draws a value. */
export function quantileFunction({ cells, whole }: Marginal): (u: number) => number {
  const ends = cumulative(cells.map(([, , weight]) => weight));
  const lefts = Float64Array.from(cells, ([left]) => left);
  const widths = Float64Array.from(cells, ([left, right]) => right - left);
  const cellAt = cellFinder(ends);
  return (u) => {
    const cell = cellAt(u);
    const start = cell > 0 ? ends[cell - 1] : 0;
    const position = u < 1 ? (u - start) / (ends[cell] - start) : 1;
    const width = widths[cell];
    return lefts[cell] + (whole ? Math.min(width, Math.floor(position * (width + 1))) : position * width);
  };
}
