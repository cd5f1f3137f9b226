/** Amounts as people type them. Each reader gives NaN for any other text. */
import type { AmountKind } from './amounts.ts';
import { formatDuration, quote } from './format.ts';
import { InputError } from './input-error.ts';
import { describeQuantity, type Quantity } from './quantity.ts';

const SECONDS = new Map<string, number>(
  (
    [
      [1e-9, 'ns'],
      [1e-6, 'us µs μs'],
      [1e-3, 'ms'],
      [1, 's sec second seconds'],
      [60, 'm min minute minutes'],
      [3600, 'h hr hour hours'],
      [86_400, 'd day days'],
      [604_800, 'w wk week weeks'],
    ] as const
  ).flatMap(([seconds, names]) => names.split(' ').map((name) => [name, seconds])),
);

/** Number() alone would also take "", "0x10" and "Infinity". */
export function parseNumber(text: string): number {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

/** "10 ms", "5min" or "3:30" (minutes and seconds), in seconds, which is also the unit of a bare number. */
export function parseDuration(text: string): number {
  const clock = /^(?:(\d+):)?(\d+):([0-5]\d)$/.exec(text.trim());
  if (clock) return 3600 * Number(clock[1] ?? 0) + 60 * Number(clock[2]) + Number(clock[3]);
  const [, amount = '', unit = ''] = /^(.*[\d.])\s*(\p{L}*)$/u.exec(text.trim()) ?? [];
  return Number((parseNumber(amount) * (SECONDS.get(unit.toLowerCase() || 's') ?? NaN)).toPrecision(12));
}

/** For a field: in the unit that suits it, unless seconds are shorter, as 200 s is. */
export function editableDuration(seconds: number): string {
  const [suited, plain] = [formatDuration(seconds, 7).replaceAll(',', ''), `${seconds} s`];
  return parseDuration(suited) !== seconds && plain.length < suited.length ? plain : suited;
}

/** "200/h", "200 an hour" or "100 in 30 min", per second. */
function parseRate(text: string): number {
  const [, amount = '', time = ''] = /^(\S+?)(?:\s*\/\s*|\s+(?:an?|per|in)\s+)(.+)$/i.exec(text.trim()) ?? [];
  return parseNumber(amount) / parseDuration(/^\p{L}/u.test(time) ? `1 ${time}` : time);
}

/** "2%" or "0.02". */
function parseShare(text: string): number {
  return text.trim().endsWith('%')
    ? Number((parseNumber(text.trim().slice(0, -1)) / 100).toPrecision(15))
    : parseNumber(text);
}

const PREFIXES: Partial<Record<string, number>> = { '': 1e-6, k: 1e-3, K: 1e-3, M: 1, G: 1e3, T: 1e6 };

/** "64 kB" or "5 Mbit", in Mbit, which is also the unit of a bare number. */
function parseData(text: string): number {
  const [, amount, prefix, unit] = /^(.*?)\s*([kKMGT]?)(bits?|b|bytes?|B)$/.exec(text.trim()) ?? [];
  if (!unit) return parseNumber(text);
  return Number(
    (parseNumber(amount) * (PREFIXES[prefix] ?? NaN) * (/^(by|B)/.test(unit) ? 8 : 1)).toPrecision(12),
  );
}

/** "100 Mbit/s" or "5 MBps", in Mbit/s. */
const parseFlow = (text: string) => parseData(text.replace(/(\/s|ps)\s*$/, ''));

const READERS: Partial<Record<AmountKind, (text: string) => number>> = {
  time: parseDuration,
  perSecond: parseRate,
  share: parseShare,
  data: parseData,
  flow: parseFlow,
};

/** The Mbit in one unit of a traffic's values, where they are data. */
export const MEGABITS_IN: Partial<Record<string, number>> = { bytes: 8e-6, bits: 1e-6 };

/** Stands in for the traffic until it has been read, so that the form of an amount can be checked. */
const ANY_TRAFFIC: Quantity = { of: 'work', unit: 'bytes', slot: 1 };

/**
 * An amount in the unit that its kind is held in, which is also the unit of a bare number; only a rate of calls
 * must have a unit. Throws an InputError for a unit that means nothing for the traffic.
 *
 * @example parseAmount('perSlot', '8 Mbit/s', { of: 'work', unit: 'bytes', slot: 0.01 }) // 10000
 */
export function parseAmount(kind: AmountKind, text: string, quantity = ANY_TRAFFIC): number {
  if (kind !== 'perSecond' && !Number.isNaN(parseNumber(text))) return Number(text);
  const known = (factor: number | null | undefined, lack: string) => {
    if (factor) return factor;
    throw new InputError(`${quote(text)} ${lack}, and the traffic is ${describeQuantity(quantity)}.`);
  };
  const slot = () => known(quantity.slot, 'needs the length of a slot');
  const fromMegabits = (megabits: number) =>
    megabits && megabits / known(MEGABITS_IN[quantity.unit], 'needs traffic in bytes or bits');
  if (kind === 'time') slot();
  if (kind !== 'work' && kind !== 'perSlot') return READERS[kind]?.(text) ?? NaN;
  const perSecond = () => (Number.isNaN(parseRate(text)) ? fromMegabits(parseFlow(text)) : parseRate(text));
  // A size is no rate, though a flow may be typed without its "/s" in a calculator.
  if (kind === 'perSlot' && !Number.isNaN(parseData(text))) return NaN;
  return Number((kind === 'work' ? fromMegabits(parseData(text)) : perSecond() * slot()).toPrecision(12));
}

/** Takes off what results are printed with: commas between thousands, and the name of what is counted. */
export function undecorated(text: string): string {
  return text
    .replace(/^\s*[1-9]\d{0,2}(,\d{3})+(?!\d)/, (grouped) => grouped.replaceAll(',', ''))
    .replace(/\s*(erlangs?|calls?|requests?|servers?|agents?)\b/i, '');
}

/** What the usual abbreviations of rates per second count. */
const PER_SECOND: Partial<Record<string, string>> = { b: 'bit', r: 'requests', q: 'queries', p: 'packets' };

/**
 * Splits the unit of a rate into what it counts and the seconds that it is per. Null for any other unit.
 *
 * @example rateUnit('calls/h') // { name: 'calls', per: 3600 }
 */
export function rateUnit(unit = ''): { name: string; per: number } | null {
  const short = /^([kKMGT]?)([bBrqp])ps$/.exec(unit);
  if (short) return { name: short[1] + (PER_SECOND[short[2]] ?? short[2]), per: 1 };
  const [, name = '', count = '1', length = ''] =
    /^(.*?) ?(?:\/|\bper )\s*(\d+)? ?([a-z]+)$/.exec(unit) ?? [];
  const per = parseDuration(`${count} ${length}`);
  return length && per > 0 ? { name, per } : null;
}
