import { dot, sum, weightedSum } from './matrix.ts';

export interface StraightLine {
  slope: number;
  intercept: number;
  /** The slope is the sum of these times y, which gives its variance for any covariance of y. */
  influence: number[];
}

/** Weighted least squares through two or more different x. */
export function fitLine(x: number[], y: number[], weights = x.map(() => 1)): StraightLine {
  const centre = dot(weights, x) / sum(weights);
  const spread = weightedSum(weights, x, (at) => (at - centre) ** 2);
  const influence = x.map((at, i) => (weights[i] * (at - centre)) / spread);
  const slope = dot(influence, y);
  return { slope, intercept: dot(weights, y) / sum(weights) - slope * centre, influence };
}
