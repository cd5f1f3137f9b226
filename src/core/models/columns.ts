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
/** A column's name and unit are cut to this many characters, to keep a link short. */
const LONGEST_LABEL = 40;

export const sizesSchema = distributionSchema.refine(({ cells }) => cells.every(([left]) => left >= 0), {
  error: 'Sizes cannot be negative.',
});

/** Fits each column by itself, leaving out missing values. A column with negative values holds no sizes. */
export function fitColumns(columns: SizeColumn[]): FittedColumn[] {
  return columns.slice(0, MOST_COLUMNS).flatMap(({ name, unit, values: all }) => {
    const values = all.includes(NaN) ? all.filter((value) => !Number.isNaN(value)) : all;
    const label = { name: name.slice(0, LONGEST_LABEL), unit: unit.slice(0, LONGEST_LABEL) };
    const { min, max, whole } = moments(values);
    return values.length > 0 && min >= 0 && max <= 1e100
      ? [{ ...label, marginal: fitMarginal({ values, whole }, CELLS) }]
      : [];
  });
}
