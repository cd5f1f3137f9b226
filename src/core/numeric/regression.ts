import { dot, sum, weightedSum } from './matrix.ts';

export interface StraightLine {
  slope: number;
  intercept: number;
  /** The slope is the sum of these times y, which gives its variance for any covariance of y. */
  influence: number[];
}

/**
 * The straight line with the least weighted sum of squared errors in y. It needs two or more different x. With c the
 * weighted mean of x:
 *
 *   slope = Σ w (x - c) y / Σ w (x - c)²
 *
 * @example fitLine([0, 1, 2], [1, 3, 5]).slope // 2
 */
export function fitLine(x: number[], y: number[], weights = x.map(() => 1)): StraightLine {
  const centre = dot(weights, x) / sum(weights);
  const spread = weightedSum(weights, x, (at) => (at - centre) ** 2);
  const influence = x.map((at, i) => (weights[i] * (at - centre)) / spread);
  const slope = dot(influence, y);
  return { slope, intercept: dot(weights, y) / sum(weights) - slope * centre, influence };
}
