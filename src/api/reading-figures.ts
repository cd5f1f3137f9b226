/** What one reading of a file comes to, in a few figures by which a user can tell it from another reading. */
import { formatAmount, type TrafficScale } from '../core/base/amounts.ts';
import { formatMoment } from '../core/base/format-moment.ts';
import { countOf, formatDuration } from '../core/base/format.ts';
import type { Quantity } from '../core/base/quantity.ts';
import type { Source } from '../core/read/reading.ts';
import { meanRateOf } from './read.ts';

/** A mean in one slot of its quantity. That slot is a second, unless the file has no clock. */
export type Rate = TrafficScale;

export interface ReadingFigures {
  /** Of what is modelled, over the whole file. Null for arrivals that all come at once. */
  rate: Rate | null;
  /** Of the arrivals' sizes; null if they have none. */
  work: Rate | null;
  /** Such as "from 14 Mar 2024, 09:00 UTC"; empty for a file that tells no time of day. */
  start: string;
  /** Such as "8,819 arrivals over 57.3 min". */
  extent: string;
}

/** Such as "12.1 requests/s": in the unit that answers about the traffic `like` are given in. */
export const rateInWords = (rate: Rate, like = rate) => formatAmount('perSlot', rate.mean, { traffic: like });

function startInWords({ start, zone }: Source['clock']): string {
  if (!start) return '';
  const place = zone === null ? 'local time' : /^[+-]/.test(zone) ? `UTC${zone}` : zone;
  return `from ${formatMoment(start)} ${place}`;
}

/** `sum` is how many of the file's values make one of `quantity`. */
export function readingFigures(source: Source, quantity: Quantity, sum = 1): ReadingFigures {
  const { kind, records, duration, total, clock } = source;
  const count = countOf(records, kind === 'arrivals' ? 'arrival' : 'value');
  const words = {
    start: startInWords(clock),
    extent: duration ? `${count} over ${formatDuration(duration)}` : count,
  };
  const rateOf = (mean: number | null, what: Partial<Quantity>): Rate | null =>
    mean === null ? null : { mean, quantity: { ...quantity, slot: 1, ...what } };

  const perSecond = meanRateOf(source, quantity.slot && quantity.slot / sum);
  if (kind === 'series') {
    // What has no name is given for a slot, as every answer about it is.
    const unnamed = quantity.of === 'values' && !quantity.unit;
    const per = quantity.per ?? ((unnamed && quantity.slot) || undefined);
    const rate = rateOf(perSecond, { per }) ?? rateOf(total && total / records, { slot: null });
    return { rate, work: rate, ...words };
  }
  const sized = quantity.of === 'work' || quantity.of === 'sizes';
  const unit = sized ? quantity.unit : source.unit;
  const work = rateOf(total !== null && duration ? total / duration : null, { of: 'work', unit });
  return { rate: sized ? work : rateOf(perSecond, { of: 'count', unit: '' }), work, ...words };
}

/** Rates of one thing share the first one's unit, since 2 an hour would seem more than 0.4 a minute. */
function ratesInWords(rates: (Rate | null)[], none: string): string[] {
  const thing = ({ quantity: { of, unit, slot, noun } }: Rate) => [of, unit, slot, noun].join();
  return rates.map((rate) => {
    if (!rate) return none;
    const like = rates.find((other) => other && thing(other) === thing(rate)) ?? rate;
    return `mean ${rateInWords(rate, like)}`;
  });
}

/** A phrase for each reading: its mean rate or, where those are all the same, the first figure that differs. */
export function tellApart(readings: ReadingFigures[]): string[] {
  const each = <Key extends keyof ReadingFigures>(key: Key) => readings.map((reading) => reading[key]);
  const figures = [
    ratesInWords(each('rate'), 'no rate'),
    ratesInWords(each('work'), 'arrivals only'),
    each('start'),
    each('extent'),
  ];
  return figures.find((phrases) => new Set(phrases).size > 1) ?? figures[0];
}
