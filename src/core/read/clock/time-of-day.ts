/** Which columns say when in the day a row is: by a time or an interval, an hour number, or a period number. */
import { clockSeconds, DAY_SECONDS } from '../../base/calendar.ts';
import { parseMoment } from '../../base/dates.ts';
import { namesDuration } from '../cell-units.ts';
import { words } from '../column-names.ts';
import { isMissing } from '../text/numbers.ts';

/** How a column's cells add to a date. */
export interface Addend {
  /** Seconds; NaN for text of another kind. */
  read(text: string): number;
  /** Completes "is not ...". */
  expects: string;
  note?: string;
}

const CLOCK_WORDS =
  'time|time of day|timestamp|tod|interval|period|slot|timeslot|bucket|half hour|quarter hour|hour|hr|hhmm|hhmmss|' +
  'start|starting|begin|beginning|from|zeit|uhrzeit|intervall|von|heure|hora|ora|tijd|tid';
/** A name made of such words alone, as "Interval start" is and "Talk time" is not. */
const CLOCK_NAME = new RegExp(
  `^(?=.*\\b(${CLOCK_WORDS})\\b)((${CLOCK_WORDS}|end|ending|to|bis|local|utc|gmt|of|day|call|arrival|settlement|number|no|\\d+ ?min) ?)+$`,
);
const HOUR_NAME =
  /^((start|local|utc) )?(hour|hr|hh|h|he|stunde|heure|hora|ora|uur)( (of( the)? day|ending|beginning|number|no|utc|local))?$/;
const DURATION_NAME =
  /\b(aht|asa|att|acw|avg|average|mean|max\w*|longest|total|duration|dauer|length|elapsed|delay|latency|talk|hold|wait\w*|handl\w*|wrap|ring\w*|queue|answer\w*)\b/;
export const END_NAME = /\b(end(ed|ing)?|stop(ped)?|finish(ed)?|completed?|until|to|bis|ende)\b/;

/** The share of a column's cells that must fit: the others may be rows of totals. */
const MOST = 0.8;
/** The periods in a day, for an hour, 30, 15, 10 and 5 minutes. */
const PERIODS = [24, 48, 96, 144, 288];

const PLAIN_TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,12})?)?$/;
const digitAt = (text: string, at: number) => text.charCodeAt(at) - 48;
const twoDigits = (text: string, at: number) => 10 * digitAt(text, at) + digitAt(text, at + 1);

/** The seconds since midnight of a text that fits `PLAIN_TIME`. */
function plainTime(text: string): number {
  let ticks = text.length > 5 ? twoDigits(text, 6) : 0;
  let perSecond = 1;
  for (let at = 9; at < text.length; at++) {
    ticks = 10 * ticks + digitAt(text, at);
    perSecond *= 10;
  }
  return 3600 * twoDigits(text, 0) + 60 * twoDigits(text, 3) + ticks / perSecond;
}

const whole = (text: string, most: number) =>
  /^\d/.test(text) && Number.isInteger(Number(text)) && Number(text) <= most ? Number(text) : NaN;

function writtenTime(text: string): number {
  // The spelling of nearly every large file is spared the patterns of all the others.
  if (PLAIN_TIME.test(text)) return plainTime(text);
  const moment = parseMoment(text);
  // A spreadsheet holds a time alone as one on its day zero, and 24:00 as its day one.
  const days = /^1899-12-3([01])[T ]/.exec(text)?.[1];
  if (moment && days) return Number(days) * DAY_SECONDS + writtenTime(text.slice(11));
  return moment && !moment.hasDay ? moment.dmy + moment.fraction : NaN;
}

/** "0830", "830" or "0830-0900" with four `digits`, and "083000" with six. */
function compactTime(text: string, digits: number): number {
  const start = /^(\d{1,6})(?:\s*[-–—]\s*\d{3,6})?$/.exec(text)?.[1];
  const number = Number(start) * 10 ** (6 - digits);
  return clockSeconds(Math.floor(number / 1e4), Math.floor(number / 100) % 100, number % 100);
}

export const MINUTES: Addend = { read: (text) => 60 * whole(text, 59), expects: 'a minute from 0 to 59' };
export const SECONDS: Addend = {
  read: (text) => (/^\d\d?(\.\d+)?$/.test(text) && Number(text) < 61 ? Number(text) : NaN),
  expects: 'a second from 0 to 60',
};

/** Hours or shorter periods, counted through the day from 0 or from 1. "8-9" and "8h" are hour 8. */
function numbered(texts: string[], name: string): Addend | null {
  const number = (text: string) => whole(text.replace(/\s*(h|[-–—]\s*\d\d?h?)$/, ''), Infinity);
  const numbers = texts.map(number).filter(Number.isFinite);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const fromOne = least > 0 && (PERIODS.includes(most) || /^he$|\bending$/.test(name));
  const first = fromOne ? 1 : 0;
  const periods = HOUR_NAME.test(name)
    ? 24
    : PERIODS.find((count) => count === most + 1 - first && least === first);
  if (!periods || most > periods) return null;
  const noun = periods === 24 ? 'hour' : 'period';
  return {
    read: (text) => (number(text) <= periods ? ((number(text) - first) * DAY_SECONDS) / periods : NaN),
    expects: `one of the day's ${periods} ${noun}s`,
    ...(fromOne && { note: `The ${noun}s count from 1 to ${periods}, so ${noun} 1 starts at midnight.` }),
  };
}

/** Whether most days have several rows, through which the times run one way. Durations jump about. */
function runsThroughDays(times: number[], days: unknown[]): boolean {
  const steps = times.flatMap((time, row) =>
    row > 0 && days[row] === days[row - 1] ? Math.sign(time - times[row - 1]) || [] : [],
  );
  const rises = steps.filter((step) => step > 0).length;
  return steps.length > 0 && Math.max(rises, steps.length - rises) >= 0.9 * steps.length;
}

/**
 * How to read a column as the time of day, or null if it is none. `name` is empty where there is no header, and
 * `days` tells the day of each row. `per` is how many of the column's units make a second, where its format says.
 */
export function timeOfDay(name: string, cells: string[], days: unknown[], per?: number): Addend | null {
  const label = words(name);
  const texts = cells.filter((text) => !isMissing(text));
  if (texts.length === 0 || DURATION_NAME.test(label) || namesDuration(name)) return null;
  const fits = (addend: Addend | null) =>
    addend && texts.filter((text) => !Number.isNaN(addend.read(text))).length >= MOST * texts.length
      ? addend
      : null;
  const runs = (addend: Addend) =>
    runsThroughDays(
      cells.map((text) => addend.read(text)),
      days,
    );
  const named = CLOCK_NAME.test(label) || HOUR_NAME.test(label);
  const expects = 'a time of day';

  const written = texts.slice(0, 5).some((text) => /[:m]/i.test(text))
    ? fits({ read: writtenTime, expects })
    : null;
  if (written) return named || runs(written) || (name === '' && new Set(days).size === 1) ? written : null;
  const scaled = per ? fits({ read: (text) => whole(text, DAY_SECONDS * per) / per, expects }) : null;
  if (scaled) return runs(scaled) ? scaled : null;
  if (!named && name !== '') return null;

  // Plain numbers under "Time" may as well be a duration, so only an hour is taken at its word.
  const counted = fits(numbered(texts, label));
  if (counted && HOUR_NAME.test(label)) return counted;
  const digits = texts.some((text) => /^\d{5}/.test(text)) ? 6 : 4;
  const compact =
    named && texts.some((text) => /^\d{3}/.test(text))
      ? fits({ read: (text) => compactTime(text, digits), expects })
      : null;
  const share = named && texts.every((text) => Number(text) <= 1) && texts.some((text) => text.includes('.'));
  const fraction = share
    ? { read: (text: string) => Math.round(parseFloat(text) * DAY_SECONDS), expects }
    : null;
  return [counted, compact, fraction].find((addend) => addend && runs(addend)) ?? null;
}
