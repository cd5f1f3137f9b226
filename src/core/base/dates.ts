/** Dates and times of day in the usual spellings. `Date.parse` is not used: it differs between engines. */
import { clockSeconds, daySeconds, weekSeconds } from './calendar.ts';

export interface Moment {
  /** Whole seconds since 1970 by each order of day and month; NaN where that gives no such date. */
  dmy: number;
  mdy: number;
  fraction: number;
  /** The day as written, where its spelling does not tell the order, as in 01/02/2024. */
  unordered: string | null;
  hasDay: boolean;
  hasYear: boolean;
  hasClock: boolean;
  /** Seconds east of Greenwich, which have been taken off; null where no zone is named. */
  offset: number | null;
}

/** A date with no year is put in this one, which has a 29 February. */
export const LEAP_YEAR = 2004;

/** Hours east of Greenwich. A name with several meanings has its commonest. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, mez: 1, mesz: 2 },
    ...{ eet: 2, eest: 3, msk: 3, ist: 5.5, sgt: 8, hkt: 8, jst: 9, kst: 9, aest: 10, aedt: 11 },
    ...{ nzst: 12, nzdt: 13, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
    ...{ akst: -9, akdt: -8, hst: -10, ast: -4, adt: -3, nst: -3.5, ndt: -2.5, brt: -3, sast: 2 },
    ...{ awst: 8, acst: 9.5, acdt: 10.5, pkt: 5, ict: 7, wib: 7, pht: 8 },
  }),
);

const ZONE_NAMES = [...ZONES.keys()].join('|');

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const HALF = '(?: ?(?<half>[ap])\\.?m\\b\\.?)?';
const CLOCK = new RegExp(
  '(?:^|,? (?:at|@|-) |[t_:]|[,;]? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?' +
    `${HALF}(?: ?(?<zone>${ZONE_NAMES})\\b)?` +
    '(?: ?(?<zoneHours>[+-]\\d\\d?)(?::?(?<zoneMinutes>\\d\\d))?(?: [a-z]{3,4}| [+-]\\d{2,4})?)?(?<year> (?:19|20)\\d\\d)?$',
);
/** "08:00-08:30", "8:00 am - 8:15 am" or "08:00 to 08:30", after a day or alone, and perhaps before a zone. */
const INTERVAL =
  /^(?<start>.*\d:\d\d(?: ?[ap]\.?m\.?)?)(?<dash> ?[-–—] ?| to )(?<end>\d\d?:\d\d(?::\d\d)?)(?: ?(?<half>[ap])\.?m\.?)?(?<zone> [a-z]{2,4})?$/;
/** Two whole dates, of which the first is the start. */
const PERIOD = /^(.{8,}?)(?: [-–—] | to |[–—])(.{8,})$/;
/** "14:23:11 PDT 2025-05-20" or "2:23 pm, 20 May 2025". */
const TIME_FIRST = new RegExp(
  `^(\\d\\d?:\\d\\d[\\d:.]*(?: ?[ap]m)?(?: ?(?:${ZONE_NAMES}|[+-][\\d:]{4,5}))?),? (?:on )?(.{6,})$`,
);
/** An hour with no colon: "9 am" anywhere; after a day, also "09", "9h", "0930" and "0930-1000". */
const BARE_HOUR = /(^|(?<!:\d\d) )(\d\d?)(?= ?[ap]\.?m\b)/g;
const HOUR_AFTER_DAY =
  /^(\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4})[t ](\d\d?)h?(?:(?<=\d\d|h)(\d\d)(?:[-–]\d{4})?)?$/;
/** Brackets, and what JavaScript, Java and Go print after an offset. */
const TRIMMINGS = /^[[']|\[[a-z_/]+\]$|\]$| \([a-z ]+\)$| m=[+-][\d.]+$/g;
/** The colon between a year and the hour, in a web server's log. */
const LOG_COLON = /(\/\d{4}):/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t_ -]?(\d\d)(\d\d)(\d\d)(?=$|[.,z+-])|(?=$|[t ]\d\d?:))/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const NAMED_MONTH = [
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,9})\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?,?[-/ ](?<year>\d{4}|\d\d)$/,
  /^(?<year>\d{4})[-/ ](?<month>[a-z]{3,9})[-/ ](?<day>\d\d?)$/,
];
/** Spellings with no day, which stand for the month's first, and with no year. */
const MONTH_ALONE = [
  /^(?<month>[a-z]{3,9}|\d\d?(?=[-/]))\.?,?[-/ ](?<year>(?:19|20)\d\d)$/,
  /^(?<year>(?:19|20)\d\d)(?:[-/m](?=\d\d$)|[-/ ](?=[a-z]))(?<month>[a-z]{3,9}|\d\d)$/,
];
const DAY_AND_MONTH = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ](?<month>[a-z]{3,9})\.?$/;
/** These are dates only before a time: syslog's "Mar 14", glog's "I0314", and "03-14" or "14/03". */
const BEFORE_TIME = [
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?$/,
  /^[iwef](?<month>\d\d)(?<day>\d\d)$/,
];
const TWO_NUMBERS = /^(\d\d?)[-/](\d\d?)$/;
const ISO_WEEK = /^(\d{4})-?w(\d\d)(?:-?([1-7]))?$/;
/** In characters. No spelling is longer, so a longer cell is spared the patterns. */
const LONGEST_DATE = 80;

/**
 * Null when the text is no date or time of day, in either order of day and month. An interval gives its start.
 * "2024-03-14 07:30-08:00" is one, unless `offsets` says that such an ending is an offset from UTC.
 */
export function parseMoment(cell: string, offsets = false): Moment | null {
  if (cell.length > LONGEST_DATE) return null;
  const text = cell.trim().toLowerCase().replace(/\s+/g, ' ').replace(TRIMMINGS, '');
  const moment = parsePoint(startOfInterval(text.replace(BARE_HOUR, '$1$2:00'), offsets));
  if (moment) return moment;
  const period = PERIOD.exec(text);
  return period && parsePoint(period[2])?.hasDay ? parsePoint(period[1]) : parseTimeFirst(text);
}

function parseTimeFirst(text: string): Moment | null {
  const parts = TIME_FIRST.exec(text);
  const moment = parts && parsePoint(`${parts[2]} ${parts[1]}`);
  return moment?.hasYear ? moment : null;
}

export const isDate = (cell: string) => /\d/.test(cell) && parseMoment(cell) !== null;

function startOfInterval(text: string, offsets: boolean): string {
  const parts: Groups | undefined = INTERVAL.exec(text)?.groups;
  if (!parts) return text;
  const { start = '', dash, end = '', half, zone = '' } = parts;
  const spelledLikeOffset = !half && end.length === 5 && (dash === '-' || dash === ' -');
  if (spelledLikeOffset && (offsets || /:\d\d:\d\d|\dt\d/.test(start) || (dash === ' -' && start.length > 8)))
    return text;
  if (!half || /[ap]\.?m\.?$/.test(start)) return start + zone;
  // "11:45-12:00 pm" starts in the other half of the day.
  const hourIn = (time: string) => Number(/(\d\d?)(?::\d\d)+$/.exec(time)?.[1]) % 12;
  return `${start} ${hourIn(start) > hourIn(end) === (half === 'p') ? 'am' : 'pm'}${zone}`;
}

type Groups = Partial<Record<string, string>>;

function parsePoint(written: string): Moment | null {
  const text = written
    .replace(WEEKDAY, '')
    .replace(LOG_COLON, '$1 ')
    .replace(
      HOUR_AFTER_DAY,
      (_, day: string, hour: string, minute?: string) => `${day} ${hour}:${minute ?? '00'}`,
    )
    .replace(
      COMPACT,
      (_, y: string, m: string, d: string, hour?: string, minute?: string, second?: string) =>
        hour ? `${y}-${m}-${d} ${hour}:${minute}:${second}` : `${y}-${m}-${d}`,
    );
  const match = CLOCK.exec(text);
  const clock: Groups = match?.groups ?? {};
  const dayText = match ? text.slice(0, match.index) + (clock.year ?? '') : text;
  const day = match && dayText === '' ? certain(0, false) : parseDay(dayText, match !== null);
  const offset = offsetOf(clock);
  const seconds = match ? localSeconds(clock) - (offset ?? 0) : 0;
  if (!day || Number.isNaN(seconds) || (Number.isNaN(day.dmy) && Number.isNaN(day.mdy))) return null;
  return {
    dmy: day.dmy + seconds,
    mdy: day.mdy + seconds,
    fraction: clock.fraction ? Number(`0.${clock.fraction}`) : 0,
    unordered: day.unordered,
    hasDay: dayText !== '',
    hasYear: day.hasYear,
    hasClock: match !== null,
    offset,
  };
}

function localSeconds({ hour: hours, minute, second = '0', half }: Groups): number {
  let hour = Number(hours);
  if (half) hour = hour > 12 ? NaN : (hour % 12) + (half === 'p' ? 12 : 0);
  return clockSeconds(hour, Number(minute), Number(second));
}

function offsetOf({ zone, zoneHours, zoneMinutes = '0' }: Groups): number | null {
  if (!zoneHours) return zone ? 3600 * (ZONES.get(zone) ?? 0) : null;
  return (zoneHours[0] === '-' ? -1 : 1) * clockSeconds(Math.abs(Number(zoneHours)), Number(zoneMinutes), 0);
}

type Day = Pick<Moment, 'dmy' | 'mdy' | 'unordered' | 'hasYear'>;

const certain = (seconds: number, hasYear = true): Day => ({
  dmy: seconds,
  mdy: seconds,
  unordered: null,
  hasYear,
});

function parseDay(text: string, beforeTime: boolean): Day | null {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return certain(daySeconds(Number(iso[1]), Number(iso[3]), Number(iso[4])));

  const either = (first: string, second: string, year?: string): Day => {
    const full = year ? fullYear(year) : LEAP_YEAR;
    const [a, b] = [Number(first), Number(second)];
    return {
      dmy: daySeconds(full, b, a),
      mdy: daySeconds(full, a, b),
      unordered: text,
      hasYear: Boolean(year),
    };
  };
  const local = YEAR_LAST.exec(text);
  if (local) return either(local[1], local[3], local[4]);
  const short = beforeTime && TWO_NUMBERS.exec(text);
  if (short) return either(short[1], short[2]);
  const week = ISO_WEEK.exec(text);
  if (week) return certain(weekSeconds(Number(week[1]), Number(week[2]), Number(week.at(3) ?? 1)));

  const spelling = [...NAMED_MONTH, DAY_AND_MONTH, ...(beforeTime ? BEFORE_TIME : MONTH_ALONE)].find((each) =>
    each.test(text),
  );
  if (!spelling) return null;
  const { year, month = '', day = '1' }: Groups = spelling.exec(text)?.groups ?? {};
  return certain(
    daySeconds(year ? fullYear(year) : LEAP_YEAR, monthNumber(month), Number(day)),
    Boolean(year),
  );
}

/** From 1, for a number or an English name; 0 for any other text. */
export function monthNumber(text: string): number {
  return (
    Number(text) ||
    (text.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1)
  );
}

/** Two digits are a year from 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length > 2) return year;
  return year + (year < 69 ? 2000 : 1900);
}

/** The order that a date proves, if any. Dates with dots put the day first wherever they are written. */
export function provenOrder({ dmy, mdy, unordered }: Moment): 'dmy' | 'mdy' | null {
  if (Number.isNaN(dmy)) return 'mdy';
  return Number.isNaN(mdy) || unordered?.includes('.') ? 'dmy' : null;
}
