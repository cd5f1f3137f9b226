import { z } from 'zod';
import { formatNumber } from './format.ts';

// zod would otherwise probe for `new Function`, which the page's content security policy forbids.
z.config({ jitless: true });

/** A number from low to high. Its error gives the range. */
export function between(low: number, high: number): z.ZodNumber {
  const error = `Must be a number from ${formatNumber(low)} to ${formatNumber(high)}.`;
  return z.number({ error }).min(low, { error }).max(high, { error });
}

export function wholeBetween(low: number, high: number): z.ZodNumber {
  const error = `Must be a whole number from ${formatNumber(low)} to ${formatNumber(high)}.`;
  return z.number({ error }).int({ error }).min(low, { error }).max(high, { error });
}

export function listOf<T extends z.ZodType>(
  item: T,
  least: number,
  most: number,
  what: string,
): z.ZodArray<T> {
  const error = `There must be from ${least} to ${most} ${what}.`;
  return z.array(item, { error }).min(least, { error }).max(most, { error });
}
