/** Decimal numbers straight from bytes, correctly rounded. */
import { decodeText } from './encoding.ts';

/** A number as the nearest double, and what that lost to rounding. */
export class Parsed {
  value = 0;
  rest = 0;
}

const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101];

/** Every power of ten that a double holds exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const INTEGER_DIGITS = 9;
/** A whole number below this can take one more digit and stay exact. */
const ROOM_FOR_A_DIGIT = 9e14;

/**
 * Parses `[sign] digits [mark digits] [e [sign] digits]`; false for anything else. An exact whole number
 * times or over an exact power of ten rounds once (Clinger 1990). Longer numbers are worked in two doubles,
 * and go to `Number` when that leaves the rounding in doubt.
 */
export function parseDecimal(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  out: Parsed,
): boolean {
  let i = start;
  const sign = bytes[i] === MINUS ? -1 : 1;
  if (bytes[i] === MINUS || bytes[i] === PLUS) i++;
  const first = i;
  let markAt = -1;
  // The first digits are added up as a 32-bit integer, which is several times quicker than a double.
  let small = 0;
  for (const stop = Math.min(end, i + INTEGER_DIGITS); i < stop; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >= 0 && digit <= 9) small = (small * 10 + digit) | 0;
    else if (bytes[i] === mark && markAt < 0) markAt = i;
    else break;
  }
  let high = small;
  let low = 0;
  let lowDigits = 0;
  for (; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (high < ROOM_FOR_A_DIGIT) high = high * 10 + digit;
      else {
        low = low * 10 + digit;
        lowDigits++;
      }
    } else if (bytes[i] === mark && markAt < 0) markAt = i;
    else break;
  }
  if (i - first <= (markAt < 0 ? 0 : 1)) return false;
  let power = markAt < 0 ? 0 : markAt + 1 - i;
  if (i < end) {
    const exponent = (bytes[i] | 32) === LOWER_E ? parseExponent(bytes, i + 1, end) : NaN;
    if (Number.isNaN(exponent)) return false;
    power += exponent;
  }

  if (lowDigits === 0 && power === 0) {
    out.value = sign * high;
    out.rest = 0;
  } else if (lowDigits === 0 && power > 0 && power < POWERS.length) {
    out.value = sign * high * POWERS[power];
    out.rest = productError(sign * high, POWERS[power], out.value);
  } else if (lowDigits === 0 && power < 0 && -power < POWERS.length) {
    out.value = (sign * high) / POWERS[-power];
    out.rest = quotientRest(sign * high, POWERS[-power], out.value);
  } else if (!divideLong(sign * high, sign * low, lowDigits, -power, out)) {
    out.value = Number(decodeText(bytes, start, end).replace(',', '.'));
    out.rest = 0;
  }
  return true;
}

function parseExponent(bytes: Uint8Array, start: number, end: number): number {
  let i = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  if (i >= end) return NaN;
  let exponent = 0;
  for (; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  return bytes[start] === MINUS ? -exponent : exponent;
}

/** (high · 10^lowDigits + low) / 10^places; false when out of range, or too near a tie to round safely. */
function divideLong(high: number, low: number, lowDigits: number, places: number, out: Parsed): boolean {
  if (lowDigits > 15 || places < 0 || places >= POWERS.length) return false;
  const shifted = high * POWERS[lowDigits];
  const whole = shifted + low;
  const wholeRest = productError(high, POWERS[lowDigits], shifted) + (low - (whole - shifted));
  const divisor = POWERS[places];
  const quotient = whole / divisor;
  const correction = (remainder(whole, divisor, quotient) + wholeRest) / divisor;
  // With no division the sum is exact, and a tie rounds as it should.
  const doubt = places === 0 ? 0 : quotient * 1e-28;
  if (quotient + (correction + doubt) !== quotient + (correction - doubt)) return false;
  out.value = quotient + correction;
  out.rest = quotient - out.value + correction;
  return true;
}

/** What a quotient lost to rounding. */
export function quotientRest(dividend: number, divisor: number, quotient: number): number {
  return remainder(dividend, divisor, quotient) / divisor;
}

/** dividend - quotient · divisor, exactly. */
function remainder(dividend: number, divisor: number, quotient: number): number {
  const product = quotient * divisor;
  return dividend - product - productError(quotient, divisor, product);
}

/** Cuts the 53 bits of a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** a · b - product, exactly, by splitting each factor in halves (Dekker 1971). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
