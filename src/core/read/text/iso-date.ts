/** The ISO 8601 spelling of a date, straight from bytes. */
import { clockSeconds, daySeconds } from '../../base/calendar.ts';
import type { Parsed } from './decimal.ts';

const [SPACE, PLUS, COMMA, MINUS, DOT, ZERO, COLON, UPPER_T, UPPER_Z] = [32, 43, 44, 45, 46, 48, 58, 84, 90];

/** Makes any number that it is part of negative. NaN would turn the quick integer arithmetic into doubles. */
const NOT_DIGITS = -100_000;

function twoDigits(bytes: Uint8Array, i: number): number {
  const tens = bytes[i] - ZERO;
  const ones = bytes[i + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** The seconds since midnight of "12:00", and so many more; NaN for anything else. */
function timeAt(bytes: Uint8Array, i: number, second: number): number {
  const hour = twoDigits(bytes, i);
  const minute = twoDigits(bytes, i + 3);
  return hour < 0 || minute < 0 || second < 0 ? NaN : clockSeconds(hour, minute, second);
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
  if (year < 0) return false;
  let seconds =
    daySeconds(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8)) +
    timeAt(bytes, start + 11, twoDigits(bytes, start + 17));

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
    const offset = timeAt(bytes, i + 1, 0);
    seconds -= bytes[i] === PLUS ? offset : -offset;
  } else if (i < end && !(end - i === 1 && bytes[i] === UPPER_Z)) return false;
  out.value = seconds;
  out.rest = fraction / scale;
  return !Number.isNaN(seconds);
}
