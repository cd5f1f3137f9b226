import { z } from 'zod';
import { between, listOf } from '../../../base/ranges.ts';
import { dot, stationaryDistribution, sum } from '../../../numeric/matrix.ts';
import { checkReachable, reject } from '../../schema-checks.ts';
import { SIZE_LAWS } from './sizes.ts';

/** More states than this are hard to edit in a diagram, and slow to fit. */
export const MOST_STATES = 12;

export const rateSchema = between(0, 1e15).refine((value) => value === 0 || value >= 1e-15, {
  error: 'Must be 0, or at least 1e-15.',
});
const perState = <T extends z.ZodType>(item: T) => listOf(item, 2, MOST_STATES, 'states');

/** Rates are per second, or per slot when the quantity's slot is unknown. */
export const mmppSchema = z
  .strictObject({
    /** The Poisson arrival rate in each state. */
    rates: perState(rateSchema),
    /** switching[i][j] is the rate from state i to state j; the diagonal is 0. */
    switching: perState(perState(rateSchema)),
    /** What one arrival adds to a slot's work or value. Counts and gaps ignore it. */
    sizes: z.strictObject({ law: z.enum(SIZE_LAWS), mean: between(1e-50, 1e50) }),
  })
  .superRefine(({ rates, switching, sizes }, context) => {
    if (switching.length !== rates.length || switching.some((row) => row.length !== rates.length)) {
      return reject(
        context,
        `Must be a square matrix with a row for each of the ${rates.length} states.`,
        'switching',
      );
    }
    switching.forEach(
      (row, i) => row[i] !== 0 && reject(context, 'The diagonal must be 0.', 'switching', i, i),
    );
    if (!rates.some((each) => each > 0))
      reject(context, 'At least one state needs an arrival rate above 0.', 'rates');
    if (sizes.law === 'geometric' && sizes.mean < 1)
      reject(context, 'Geometric sizes need a mean of at least 1.', 'sizes', 'mean');
    checkReachable(context, switching, 'rate', 'switching');
  });

export type Mmpp = z.infer<typeof mmppSchema>;

/** Long-run averages: the share of time in each state, arrivals and changes of state per unit of time. */
export function longRun({ rates, switching }: Mmpp): { shares: number[]; rate: number; switchRate: number } {
  const shares = stationaryDistribution(switching);
  return { shares, rate: dot(shares, rates), switchRate: dot(shares, switching.map(sum)) };
}
