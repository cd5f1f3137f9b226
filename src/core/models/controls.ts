/** Short ways to describe parameters. A path is written with dots, such as "slow.correlation". */
import { z } from 'zod';
import { between } from '../base/ranges.ts';
import type { ChoiceControl, NumberControl, Path } from './family.ts';

/** Ranges for schemas. Their ends keep squares and cubes of parameters well inside the range of a double. */
export const positive = between(1e-50, 1e50);
export const amount = between(0, 1e50);
export const signed = between(-1e50, 1e50);
export const chance = between(0, 1);
export const enumOf = <T extends string>(options: readonly T[]) =>
  z.enum(options, { error: `Must be one of ${options.join(', ')}.` });

const pathOf = (text: string): Path => text.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));

type Range = [number, number];

/** A slider with even steps over `range`. Values outside it can still be typed. */
export function linear(path: string, label: string, range: Range, help: string, unit = ''): NumberControl {
  return { kind: 'number', path: pathOf(path), label, unit, help, scale: 'linear', range };
}

/** A slider whose steps are equal factors, for a `range` above 0. */
export function logarithmic(
  path: string,
  label: string,
  range: Range,
  help: string,
  unit = '',
): NumberControl {
  return { ...linear(path, label, range, help, unit), scale: 'log' };
}

/** A slider with even steps, for a whole number in a short range. */
export function integer(path: string, label: string, range: Range, help: string): NumberControl {
  return { ...linear(path, label, range, help), whole: true };
}

/** A logarithmic slider for a whole number from 1 to `most`. */
export function count(path: string, label: string, most: number, help: string): NumberControl {
  return { ...logarithmic(path, label, [1, most], help), whole: true };
}

/**
 * A range of some powers of ten on each side of a value, and not below `least`.
 *
 * @example decadesAround(80, 0, 1) // [10, 1000]
 */
export function decadesAround(value: number, least = 0, decades = 1.5): Range {
  const middle = Math.round(Math.log10(Math.abs(value) || 1));
  return [Math.max(least, 10 ** (middle - decades)), 10 ** (middle + decades)];
}

/** A logarithmic slider around the present value, for a parameter that has no natural range. */
export function logAround(
  path: string,
  label: string,
  value: number,
  help: string,
  unit = '',
  least = 0,
): NumberControl {
  return logarithmic(path, label, decadesAround(value, least), help, unit);
}

/** A mean, which may be negative where the model is Gaussian. */
export function meanControl(mean: number, unit: string): NumberControl {
  const help = 'The average value.';
  return mean > 0
    ? logAround('mean', 'Mean', mean, help, unit)
    : linear('mean', 'Mean', [2 * mean - 1, 1 - 2 * mean], help, unit);
}

/** One of a few words. `labels` holds those that are shown otherwise than they are stored. */
export function choice(
  path: string,
  label: string,
  options: readonly string[],
  help: string,
  labels: Partial<Record<string, string>> = {},
): ChoiceControl {
  return { kind: 'choice', path: pathOf(path), label, help, choices: options, labels };
}

/** A button that turns the present parameters into a special case. */
export function preset<P>(label: string, help: string, apply: (params: P) => P) {
  return { id: label.toLowerCase(), label, help, apply };
}
