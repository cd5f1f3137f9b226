/** What one reading of a file comes to, in a few figures by which a user can tell it from another reading. */
import { formatAmount } from '../core/base/amounts.ts';
import { countOf, formatDuration, formatNumber } from '../core/base/format.ts';
import type { Quantity } from '../core/base/quantity.ts';
import type { Source } from '../core/read/reading.ts';
import { meanRateOf } from './read.ts';

/** Each is a phrase, and they stand in the order in which they tell most. */
export interface ReadingFigures {
  /** Of what is modelled, in the unit that answers are given in, such as "mean 12.1 requests/s". */
  rate: string;
  /** The rate of the arrivals' sizes, such as "mean 1.4 Mbit/s". */
  work: string;
  /** Such as "from 14 Mar 2024, 09:00 UTC"; empty for a file that tells no time of day. */
  start: string;
  /** Such as "8,819 arrivals over 57.3 min". */
  extent: string;
}

const perSecond = (rate: number, quantity: Quantity) =>
  formatAmount('perSlot', rate, { traffic: { quantity: { ...quantity, slot: 1 }, mean: rate } });

function workRate({ total, duration, unit }: Source, { per }: Quantity): string | null {
  return total === null || !duration ? null : perSecond(total / duration, { of: 'work', unit, slot: 1, per });
}

/** The whole file's mean rate, or null if it has no clock. `sum` is how many of its values make one of `quantity`. */
export function meanRateInWords(source: Source, quantity: Quantity, sum = 1): string | null {
  const series = source.kind === 'series';
  if (!series && (quantity.of === 'work' || quantity.of === 'sizes'))
    return workRate({ ...source, unit: quantity.unit }, quantity);
  const rate = meanRateOf(source, quantity.slot && quantity.slot / sum);
  if (rate === null) return null;
  return perSecond(rate, series ? quantity : { ...quantity, of: 'count', unit: '' });
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** The month is named, since the order of day and month may be just what the user has to check. */
function startInWords({ start, zone }: Source['clock']): string {
  const parts = start && /^(?:(\d{4}|-)-(\d\d)-(\d\d)T)?(\d\d:\d\d)(:\d\d)/.exec(start);
  if (!parts) return '';
  const [, year, month, day, minute, second] = parts;
  const date = day ? `${Number(day)} ${MONTHS[Number(month) - 1]}${year === '-' ? '' : ` ${year}`}, ` : '';
  const place = zone === null ? 'local time' : /^[+-]/.test(zone) ? `UTC${zone}` : zone;
  return `from ${date}${minute}${second === ':00' ? '' : second} ${place}`;
}

export function readingFigures(source: Source, quantity: Quantity, sum = 1): ReadingFigures {
  const { kind, records, duration, total } = source;
  const count = countOf(records, kind === 'arrivals' ? 'arrival' : 'value');
  const inEach = `${formatNumber((total ?? 0) / records)} ${quantity.unit}`.trimEnd();
  const untimed = kind === 'series' ? `${inEach} a slot` : 'rate unknown';
  const rate = `mean ${meanRateInWords(source, quantity, sum) ?? untimed}`;
  const work = workRate(source, quantity);
  return {
    rate,
    work: kind === 'series' ? rate : work ? `mean ${work}` : 'arrivals only',
    start: startInWords(source.clock),
    extent: duration ? `${count} over ${formatDuration(duration)}` : count,
  };
}

/** The first figure on which some readings differ, or else the rate. */
export function tellingFigure(readings: ReadingFigures[]): keyof ReadingFigures {
  const differs = (key: keyof ReadingFigures) => readings.some((each) => each[key] !== readings[0][key]);
  return (['rate', 'work', 'start', 'extent'] as const).find(differs) ?? 'rate';
}
