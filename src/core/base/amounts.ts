/** The kinds of amount that calculators take and give, and how each is read and written. */
import { formatDuration, formatNumber } from './format.ts';
import { parseData, parseDuration, parseNumber, parseRate, parseShare } from './typed-amounts.ts';

/** `data` is in Mbit, and `flow` in Mbit/s. */
export type Kind = 'number' | 'count' | 'load' | 'time' | 'rate' | 'share' | 'data' | 'flow';

export interface Amount {
  label: string;
  kind: Kind;
}

export interface Field extends Amount {
  help: string;
  range: [number, number];
  whole?: boolean;
  /** It may be left out, and is then NaN, as is every result that needs it. */
  optional?: boolean;
}

const PER_TIME = [
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** Calls go by the hour, and packets by the second. */
export const rateUnit = (perSecond: number) =>
  PER_TIME.find(([, seconds]) => perSecond * seconds < 20_000) ?? PER_TIME[2];

export function formatAmount(kind: Kind, value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  if (kind === 'time') return formatDuration(value, digits);
  if (kind === 'load') return `${formatNumber(value, digits)} erlang${value === 1 ? '' : 's'}`;
  if (kind === 'rate') return `${formatNumber(value * rateUnit(value)[1], digits)}/${rateUnit(value)[0]}`;
  if (kind === 'data' || kind === 'flow') {
    const [unit, size] =
      value >= 1000 ? ['Gbit', 1000] : value >= 1 || value === 0 ? ['Mbit', 1] : ['kbit', 1e-3];
    return `${formatNumber(value / size, digits)} ${unit}${kind === 'flow' ? '/s' : ''}`;
  }
  if (kind !== 'share') return formatNumber(value, digits);
  // A share just short of the whole keeps the digits that show it.
  const nines = value > 0.9 && value < 1 ? Math.min(12, Math.ceil(-Math.log10(1 - value)) + 1) : 0;
  return `${formatNumber(100 * value, Math.max(digits, nines))}%`;
}

const READERS = {
  time: parseDuration,
  rate: parseRate,
  share: parseShare,
  number: parseNumber,
  count: parseNumber,
  load: parseNumber,
  data: parseData,
  flow: (text: string) => parseData(text.replace(/(\/s|ps)\s*$/, '')),
};

/** It also takes what the results print: the name of what is counted, and commas between thousands. */
export function parseAmount(kind: Kind, text: string): number {
  const plain = text.replace(/^\s*[1-9]\d{0,2}(,\d{3})+(?!\d)/, (grouped) => grouped.replaceAll(',', ''));
  return READERS[kind](plain.replace(/\s*(erlangs?|calls?|requests?|servers?|agents?)\b/i, ''));
}

export const fits = ({ range: [low, high], whole }: Field, value: number) =>
  value >= low && value <= high && (!whole || Number.isInteger(value));

/** Completes "must be ...". */
export function expected({ kind, range, whole }: Field): string {
  const [low, high] = range.map((end) => formatAmount(kind === 'load' ? 'number' : kind, end));
  if (kind === 'share' && range[0] > 0 && range[0] < 1e-9) return `a share above 0% and at most ${high}`;
  const what = {
    time: 'a time, such as 20s or 3min,',
    rate: 'a rate, such as 200/h or 100/30min,',
    share: 'a share',
    data: 'a size, such as 64kB or 5Mbit,',
    flow: 'a rate, such as 100Mbit/s,',
  };
  return `${kind in what ? what[kind as keyof typeof what] : `a ${whole ? 'whole ' : ''}number`} from ${low} to ${high}`;
}
