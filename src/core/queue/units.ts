/** Queue results in the user's units: rates a second, bits for links, and times that suit their size. */
import { formatChance, formatDuration, formatNumber, formatPercent } from '../base/format.ts';
import type { Estimate, Kind } from './experiment.ts';
import type { TrafficStats } from './resolved-settings.ts';

type Scale = Pick<TrafficStats, 'quantity' | 'mean'>;

/** A value times `factor` is in the unit `name`. */
interface Unit {
  name: string;
  factor: number;
}

function prefixed(typical: number, name: string, factor: number): Unit {
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(typical * factor) / 3)));
  return { name: ['', 'k', 'M', 'G', 'T'][power] + name, factor: factor / 1000 ** power };
}

/** One unit for each kind, so that all of a view's numbers compare. */
export function unitOf(kind: Kind, { quantity: { of, unit, slot }, mean }: Scale): Unit {
  const what = unit || (of === 'count' ? 'arrivals' : 'units');
  if (kind === 'work')
    return unit === 'bytes' && mean >= 1000 ? prefixed(mean, 'B', 1) : { name: what, factor: 1 };
  if (kind === 'time') return { name: slot === null ? 'slots' : 's', factor: 1 };
  if (kind === 'share') return { name: '%', factor: 100 };
  if (kind !== 'rate') return { name: '', factor: 1 };
  if (slot === null) return { name: `${what}/slot`, factor: 1 };
  if (unit === 'bytes' || unit === 'bits') return prefixed(mean, 'bit/s', (unit === 'bytes' ? 8 : 1) / slot);
  const [per, seconds] = mean / slot >= 0.1 ? ['s', 1] : mean / slot >= 0.1 / 60 ? ['min', 60] : ['h', 3600];
  return { name: `${what}/${per}`, factor: seconds / slot };
}

export function formatAs(kind: Kind, value: number, traffic: Scale, withUnit = true): string {
  if (kind === 'chance') return formatChance(value);
  if (kind === 'share') return formatPercent(value, 3);
  if (kind === 'time' && traffic.quantity.slot !== null) return formatDuration(value);
  const { name, factor } = unitOf(kind, traffic);
  return `${formatNumber(value * factor)} ${withUnit ? name : ''}`.trim();
}

/** The value or its bound, and its interval if it has one. */
export function formatEstimate(kind: Kind, { value, low, high }: Estimate, traffic: Scale, withUnit = true) {
  if (value === null) return { value: high === null ? '–' : `< ${formatChance(high, 1)}`, interval: '' };
  const ends =
    low === null || high === null ? [] : [low, high].map((end) => formatAs(kind, end, traffic, false));
  return {
    value: formatAs(kind, value, traffic, withUnit),
    interval: ends[0] === ends[1] ? '' : ends.join(' to '),
  };
}
