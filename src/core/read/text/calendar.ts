/** Dates as seconds since 1970, and the ISO spelling straight from bytes. */
import type { Parsed } from './decimal.ts';

const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE = MONTH_DAYS.map((_, month) => MONTH_DAYS.slice(0, month).reduce((a, b) => a + b, 0));
const DAYS_BEFORE_1970 = 719_162;

export const DAY_SECONDS = 86_400;

/** The start of a Gregorian day; NaN when there is no such day. Months count from 1. */
export function daySeconds(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (!(month >= 1 && month <= 12 && day >= 1)) return NaN;
  if (day > MONTH_DAYS[month - 1] + (month === 2 ? leap : 0)) return NaN;
  const past = year - 1;
  const years = 365 * past + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return (years + DAYS_BEFORE[month - 1] + (month > 2 ? leap : 0) + day - 1 - DAYS_BEFORE_1970) * DAY_SECONDS;
}

/** The start of a day of an ISO week, counted from Monday as 1. Week 1 is the one that holds 4 January. */
export function weekSeconds(year: number, week: number, day: number): number {
  const fourth = daySeconds(year, 1, 4);
  const sinceMonday = (new Date(1000 * fourth).getUTCDay() + 6) % 7;
  return week >= 1 && week <= 53 ? fourth + (7 * (week - 1) + day - 1 - sinceMonday) * DAY_SECONDS : NaN;
}

/** Seconds since midnight; NaN when there is no such time. 24:00:00 and a leap second are times. */
export function clockSeconds(hour: number, minute: number, second: number): number {
  const seconds = hour * 3600 + minute * 60 + second;
  return minute < 60 && second <= 60 && seconds <= DAY_SECONDS ? seconds : NaN;
}

const [SPACE, PLUS, COMMA, MINUS, DOT, ZERO, COLON, UPPER_T, UPPER_Z] = [32, 43, 44, 45, 46, 48, 58, 84, 90];

function twoDigits(bytes: Uint8Array, i: number): number {
  const tens = bytes[i] - ZERO;
  const ones = bytes[i + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
}

/**
 * Parses `2024-01-31 12:00:00[.123][Z|+01:00]`, the spelling of nearly every large file, into whole seconds
 * and their fraction. False for anything else.
 */
export function parseIsoDate(bytes: Uint8Array, start: number, end: number, out: Parsed): boolean {
  if (end - start < 19 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return false;
  if (bytes[start + 10] !== SPACE && bytes[start + 10] !== UPPER_T) return false;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return false;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  let seconds =
    daySeconds(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8)) +
    clockSeconds(twoDigits(bytes, start + 11), twoDigits(bytes, start + 14), twoDigits(bytes, start + 17));

  let i = start + 19;
  let fraction = 0;
  let scale = 1;
  if (i < end && (bytes[i] === DOT || bytes[i] === COMMA)) {
    for (i++; i < end && bytes[i] >= ZERO && bytes[i] < COLON; i++) {
      fraction = fraction * 10 + bytes[i] - ZERO;
      scale *= 10;
    }
    if (scale === 1 || scale > 1e15) return false;
  }
  if (end - i === 6 && (bytes[i] === PLUS || bytes[i] === MINUS) && bytes[i + 3] === COLON) {
    const offset = clockSeconds(twoDigits(bytes, i + 1), twoDigits(bytes, i + 4), 0);
    seconds -= bytes[i] === PLUS ? offset : -offset;
  } else if (i < end && !(end - i === 1 && bytes[i] === UPPER_Z)) return false;
  out.value = seconds;
  out.rest = fraction / scale;
  return !Number.isNaN(seconds);
}
