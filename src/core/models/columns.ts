import { moments } from '../measure/moments.ts';
import type { SizeColumn } from '../trace/trace.ts';
import { fitMarginal } from './engines/marginal/fit-marginal.ts';
import { distributionSchema, type Marginal } from './engines/marginal/marginal.ts';

/** The distribution of something that each arrival carries, such as its bytes or its input tokens. */
export interface FittedColumn {
  name: string;
  unit: string;
  marginal: Marginal;
}

/** Every column adds a histogram to the model, and so to its link. */
export const MOST_COLUMNS = 4;
/** The cells of a column's histogram: enough for a tail, and short in a link. */
const CELLS = 24;
/** Further cells go where a histogram is furthest from its values: so many for one column, and for all together. */
const FURTHER_CELLS = { each: 16, all: 32 };
/** A column's name and unit are cut to this many characters, to keep a link short. */
export const LONGEST_LABEL = 40;

export const sizesSchema = distributionSchema.refine(({ cells }) => cells.every(([left]) => left >= 0), {
  error: 'Sizes cannot be negative.',
});

const knownIn = (all: Float64Array) =>
  all.includes(NaN) ? all.filter((value) => !Number.isNaN(value)) : all;

/** A column with negative values, or with none, holds no sizes. */
function holdsSizes(all: Float64Array): boolean {
  let any = false;
  for (let i = 0; i < all.length; i++) {
    if (all[i] < 0 || all[i] > 1e100) return false;
    if (all[i] >= 0) any = true;
  }
  return any;
}

/** The histogram of the values that are not missing; undefined if they are no sizes. */
export function fitSizes(all: Float64Array, { cells, further }: { cells: number; further: number }) {
  if (!holdsSizes(all)) return undefined;
  const values = knownIn(all);
  return fitMarginal({ values, whole: moments(values).whole }, cells, further);
}

/** The columns that a model keeps. */
export const keptColumns = (columns: SizeColumn[]) =>
  columns.slice(0, MOST_COLUMNS).filter(({ values }) => holdsSizes(values));

/** Fits each column by itself. */
export function fitColumns(columns: SizeColumn[]): FittedColumn[] {
  const kept = keptColumns(columns);
  const further = Math.min(FURTHER_CELLS.each, Math.floor(FURTHER_CELLS.all / kept.length));
  return kept.flatMap(({ name, unit, values }) => {
    const marginal = fitSizes(values, { cells: CELLS, further });
    return marginal
      ? [{ name: name.slice(0, LONGEST_LABEL), unit: unit.slice(0, LONGEST_LABEL), marginal }]
      : [];
  });
}
