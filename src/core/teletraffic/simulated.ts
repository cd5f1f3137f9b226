import type { Estimate } from '../queue/experiment.ts';
import { formatAmount, type Kind } from './amounts.ts';

/** A simulated figure, and its interval. */
export function formatEstimate(kind: Kind, { value, low, high }: Estimate): [string, string] {
  const [middle, from, to] = [value, low, high].map((each) => formatAmount(kind, each ?? NaN, 3));
  if (value === null) return ['never seen', `(below ${to})`];
  return [middle, low === null ? '' : `(${from} to ${to})`];
}
