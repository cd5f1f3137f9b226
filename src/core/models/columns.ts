import { moments } from '../measure/moments.ts';
import { fitMarginal } from './marginal/fit-marginal.ts';
import { distributionSchema, type Marginal } from './marginal/marginal.ts';

/** The distribution of something that each arrival carries, such as its bytes or its input tokens. */
export interface FittedColumn {
  name: string;
  unit: string;
  marginal: Marginal;
}

export const MOST_COLUMNS = 4;
/** Enough for a tail, and short in a link. */
const CELLS = 24;

export const sizesSchema = distributionSchema.refine(({ cells }) => cells.every(([left]) => left >= 0), {
  error: 'Sizes cannot be negative.',
});

/** Fits each column by itself, leaving out missing values. A column with negative values holds no sizes. */
export function fitColumns(columns: { name: string; unit: string; values: Float64Array }[]): FittedColumn[] {
  return columns.slice(0, MOST_COLUMNS).flatMap(({ name, unit, values: all }) => {
    const values = all.includes(NaN) ? all.filter((value) => !Number.isNaN(value)) : all;
    const { min, max, whole } = moments(values);
    return values.length > 0 && min >= 0 && max <= 1e100
      ? [{ name, unit, marginal: fitMarginal({ values, whole }, CELLS) }]
      : [];
  });
}
