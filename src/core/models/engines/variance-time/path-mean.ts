/**
 * With long memory, part of a model's variance lies between its paths: each path has a mean of its own, and varies
 * around that by less than the model does. A trace is one path, so it shows only the rest.
 */
import { formatNumber, formatPercent } from '../../../base/format.ts';
import { smoothTheory } from './smooth-theory.ts';

/**
 * The most that a fit lets the mean of a path as long as the trace scatter, as a standard deviation over the trace's
 * mean. One trace cannot tell how other stretches differ from it, and past this few paths would carry its load.
 */
export const MOST_SCATTER = 0.2;

/**
 * The share of the variance that lies between paths of n values, for the autocorrelation r, which is smooth after
 * `rough` lags:
 *
 *   share = (n + 2 Σ (n - k) r(k)) / n²,   over k from 1 to n - 1
 *
 * For fractional Gaussian noise this is n^(2H - 2): 0.85 for 3,000 values at H = 0.99.
 */
export function shareBetweenPaths(correlation: (lag: number) => number, n: number, rough = 0): number {
  const triangle = smoothTheory(0, correlation, rough).lagSums?.triangleSum(n) ?? 0;
  return Math.max(0, (n + 2 * triangle) / n ** 2);
}

/** The warning of a fit whose Hurst parameter was held down to keep within a limit on the scatter. */
export const heldWarning = (held: number, wanted: number, scatter = MOST_SCATTER) =>
  `H is held at its bound for this trace, ${formatNumber(held)}, though the trace suggests ${formatNumber(wanted)}. With more, the mean of a path as long as the trace would scatter by over ${formatPercent(scatter)}. The trace may not be stationary, or its short-range correlation is too strong for this model.`;
