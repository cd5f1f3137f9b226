/** Keeping a number inside a range. */

/**
 * The logistic function, 1 / (1 + exp(-x)). It maps every number into (0, 1), so that an unconstrained search can
 * move a bounded parameter.
 *
 * @example logistic(2) // 0.881
 */
export const logistic = (x: number) => 1 / (1 + Math.exp(-x));
/**
 * The number from `low` to `high` that is nearest to `value`. NaN stays NaN.
 *
 * @example clamp(7, 0, 5) // 5
 */
export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));
/** max(0, x) with no branch: whether a queue empties between two arrivals is too random for a processor to predict. */
export const positivePart = (x: number) => (x + Math.abs(x)) / 2;
