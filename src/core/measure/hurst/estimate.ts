import type { Curve } from '../measures.ts';

export type Range = [least: number, greatest: number];

/** One estimator's result. Scales are in values; for a frequency, the scale is its period. */
export interface HurstEstimate {
  h: number;
  /** The 95% interval. */
  low: number;
  high: number;
  /** The scales that were fitted. */
  range: Range;
  /** The statistic at every scale, and the fitted law over the range. */
  points: Curve;
  line: Curve;
}

export const TOO_NARROW = { reason: 'the range holds fewer than three scales' };

export const inRange = ([least, greatest]: Range, scale: number) =>
  scale >= least * (1 - 1e-9) && scale <= greatest * (1 + 1e-9);

export function withInterval(h: number, error: number): Pick<HurstEstimate, 'h' | 'low' | 'high'> {
  return { h, low: h - 1.96 * error, high: h + 1.96 * error };
}

/** The points whose statistic is above zero, which are those that logarithmic axes can hold. */
export function positive<P extends { y: number }>(points: P[]): P[] {
  const largest = Math.max(...points.map(({ y }) => y));
  return points.filter(({ y }) => y > 1e-24 * largest && y > 0);
}

export const curveOf = (points: { x: number; y: number }[]): Curve => ({
  x: points.map(({ x }) => x),
  y: points.map(({ y }) => y),
});
