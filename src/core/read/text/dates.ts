/** Dates and times of day in the usual spellings. `Date.parse` is not used: it differs between engines. */
import type { DateOrder } from '../reading.ts';
import { clockSeconds, daySeconds } from './calendar.ts';

export interface Moment {
  /** Whole seconds since 1970 by each order of day and month; NaN where that gives no such date. */
  dmy: number;
  mdy: number;
  fraction: number;
  /** The day as written, where its spelling does not tell the order, as in 01/02/2024. */
  unordered: string | null;
  hasDay: boolean;
  hasClock: boolean;
  hasZone: boolean;
}

/** Hours east of Greenwich. A name with several meanings has its commonest; only differences matter. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, mez: 1, mesz: 2 },
    ...{ eet: 2, eest: 3, msk: 3, ist: 5.5, sgt: 8, hkt: 8, jst: 9, kst: 9, aest: 10, aedt: 11 },
    ...{ nzst: 12, nzdt: 13, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const CLOCK = new RegExp(
  '(?:^|,? at |[t_:]|[,;]? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?(?: ?([ap])\\.?m\\b\\.?)?' +
    `(?: ?(${[...ZONES.keys()].join('|')})\\b)?(?: ?([+-]\\d\\d?)(?::?(\\d\\d))?(?: [a-z]{3,4})?)?( \\d{4})?$`,
);
/** The colon between a year and the hour, in a web server's log. */
const LOG_COLON = /(\/\d{4}):/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t_ -]?(\d\d)(\d\d)(\d\d)(?=$|[.,z+-])|$)/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const NAMED_MONTH = [
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,9})\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?,?[-/ ](?<year>\d{4}|\d\d)$/,
  /^(?<year>\d{4})[-/ ](?<month>[a-z]{3,9})[-/ ](?<day>\d\d?)$/,
];
/** In characters. No spelling is longer, so a longer cell is spared the patterns. */
const LONGEST_DATE = 80;

/** Null when the text is no date or time of day, in either order of day and month. */
export function parseMoment(cell: string): Moment | null {
  if (cell.length > LONGEST_DATE) return null;
  const text = cell
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^[[']|\]$| \([a-z ]+\)$/g, '')
    .replace(WEEKDAY, '')
    .replace(LOG_COLON, '$1 ')
    .replace(
      COMPACT,
      (_, y: string, m: string, d: string, hour?: string, minute?: string, second?: string) =>
        hour ? `${y}-${m}-${d} ${hour}:${minute}:${second}` : `${y}-${m}-${d}`,
    );
  const clock = CLOCK.exec(text);
  const dayText = clock ? text.slice(0, clock.index) + (clock[9] ?? '') : text;
  const day = clock && dayText === '' ? { dmy: 0, mdy: 0, unordered: null } : parseDay(dayText);
  const seconds = clock ? utcSeconds(clock) : 0;
  if (!day || Number.isNaN(seconds) || (Number.isNaN(day.dmy) && Number.isNaN(day.mdy))) return null;
  return {
    dmy: day.dmy + seconds,
    mdy: day.mdy + seconds,
    fraction: clock?.[4] ? Number(`0.${clock[4]}`) : 0,
    unordered: day.unordered,
    hasDay: dayText !== '',
    hasClock: clock !== null,
    hasZone: Boolean(clock?.[6] ?? clock?.[7]),
  };
}

export const isDate = (cell: string) => /\d/.test(cell) && parseMoment(cell) !== null;

function utcSeconds(clock: RegExpExecArray): number {
  const [, hours, minutes, seconds, , half, zone, zoneHours, zoneMinutes] = clock;
  let hour = Number(hours);
  if (half) hour = hour > 12 ? NaN : (hour % 12) + (half === 'p' ? 12 : 0);
  const offset = zoneHours
    ? (zoneHours[0] === '-' ? -1 : 1) * clockSeconds(Math.abs(Number(zoneHours)), Number(zoneMinutes ?? 0), 0)
    : 3600 * (ZONES.get(zone) ?? 0);
  return clockSeconds(hour, Number(minutes), Number(seconds ?? 0)) - offset;
}

function parseDay(text: string): Pick<Moment, 'dmy' | 'mdy' | 'unordered'> | null {
  const certain = (seconds: number) => ({ dmy: seconds, mdy: seconds, unordered: null });
  const iso = YEAR_FIRST.exec(text);
  if (iso) return certain(daySeconds(Number(iso[1]), Number(iso[3]), Number(iso[4])));

  const local = YEAR_LAST.exec(text);
  if (local) {
    const [first, second, year] = [Number(local[1]), Number(local[3]), fullYear(local[4])];
    return { dmy: daySeconds(year, second, first), mdy: daySeconds(year, first, second), unordered: text };
  }
  const named = NAMED_MONTH.map((spelling) => spelling.exec(text)?.groups).find(Boolean);
  if (!named) return null;
  const month = MONTHS.findIndex((name) => name.startsWith(named.month)) + 1;
  return certain(daySeconds(fullYear(named.year), month, Number(named.day)));
}

/** Two digits are a year from 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length > 2) return year;
  return year + (year < 69 ? 2000 : 1900);
}

/** The order that a date proves, if any. Dates with dots put the day first wherever they are written. */
export function provenOrder({ dmy, mdy, unordered }: Moment): DateOrder | null {
  if (Number.isNaN(dmy)) return 'mdy';
  return Number.isNaN(mdy) || unordered?.includes('.') ? 'dmy' : null;
}
