import { formatNumber, formatPercent } from '../../core/base/format.ts';

/** A smaller difference would be rounded away in the figures beside it. */
const LEAST_DIFFERENCE = 0.005;

/**
 * How a figure of the compared trace stands to the main trace's, which is above 0.
 *
 * @example differenceInWords(130, 100) // "30% more than"
 */
export function differenceInWords(compared: number, main: number): string {
  const ratio = compared / main;
  if (Math.abs(ratio - 1) < LEAST_DIFFERENCE) return 'the same as';
  if (ratio >= 2) return `${formatNumber(ratio, 2)} times as much as`;
  return `${formatPercent(Math.abs(ratio - 1))} ${ratio > 1 ? 'more' : 'less'} than`;
}
