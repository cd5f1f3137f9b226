import type { Unit } from '../../core/base/amounts.ts';
import { DURATION_UNITS } from '../../core/base/format.ts';

/**
 * The longest unit of which an axis of `seconds` holds at least `least`, so that it has that many whole ticks.
 *
 * @example timeAxisUnit(7200, 3) // { name: 'min', factor: 1 / 60 }, since 2 h is less than 3
 */
export function timeAxisUnit(seconds: number, least: number): Unit {
  const [name, size] = DURATION_UNITS.find(([, each]) => seconds >= least * each) ?? ['µs', 1e-6];
  return { name: name === 'd' ? 'days' : name, factor: 1 / size };
}
