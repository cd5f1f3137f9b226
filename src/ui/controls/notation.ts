/** How an amount is written in a field, and read back from it. */
import { formatAmount, unitOf, type AmountKind, type TrafficScale } from '../../core/base/amounts.ts';
import { quote } from '../../core/base/format.ts';
import { InputError } from '../../core/base/input-error.ts';
import { expected, POSITIVE, type AmountInput } from '../../core/base/inputs.ts';
import { editableDuration, parseAmount, parseDuration, undecorated } from '../../core/base/typed-amounts.ts';
import { significant } from '../../core/numeric/grid.ts';
import { numberText, readNumber } from './number-field.tsx';

interface Notation {
  /** What stands beside the field; empty where the unit is typed with the number. */
  unit: string;
  write: (value: number) => string;
  /** The amount, in the unit that it is held in, or why the text is none. */
  read: (text: string) => number | string;
  /** Completes "must be ...", in the field's unit. */
  expects: () => string;
}

/** Without traffic, times are in seconds and shares in percent. */
const NO_TRAFFIC: TrafficScale = { quantity: { of: 'values', unit: '', slot: 1 }, mean: 1 };

/** The unit of a bare number in a calculator. Times are in seconds, as everywhere in the page. */
const BARE_UNITS: Partial<Record<AmountKind, string>> = { perSecond: '/h', share: '%' };

/** Converts to and from the unit on show. Rounding hides the conversion's error, as in 0.07 × 100 = 7.000000000000001. */
export function shownUnit(kind: AmountKind, traffic = NO_TRAFFIC) {
  const { name, factor } = unitOf(kind, traffic);
  return {
    name,
    toShown: (held: number) => (factor === 1 ? held : significant(held * factor, 12)),
    toHeld: (shown: number) => (factor === 1 ? shown : significant(shown / factor, 14)),
  };
}

function readDuration(text: string): number | string {
  if (text.trim() === '') return 'Type a length of time.';
  const seconds = parseDuration(text);
  if (!Number.isNaN(seconds)) return seconds;
  return `${quote(text)} is not a length of time. Type it like 10 ms, 2 s, 5 min, 1 h or 7 d.`;
}

/** An amount of traffic that is typed in another unit than its field's, such as "64 kB" or "5/min". */
function withOwnUnit(kind: AmountKind, text: string, traffic?: TrafficScale): number | string | undefined {
  if (!traffic || (kind !== 'work' && kind !== 'perSlot')) return undefined;
  try {
    const amount = parseAmount(kind, text, traffic.quantity);
    return Number.isNaN(amount) ? undefined : amount;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A calculator's amounts and times are typed with their unit ("200/h", "3 min"), and the others as plain numbers. */
export function notationOf(input: AmountInput, traffic?: TrafficScale, digits?: number): Notation {
  const { kind, range } = input;
  const { name, toShown, toHeld } = shownUnit(kind, traffic);
  const timed = { unit: '', write: editableDuration, read: readDuration, expects: () => expected(input) };
  if (input.asPrinted) {
    const printed = (value: number) =>
      formatAmount(kind === 'load' ? 'number' : kind, value, { digits: 6 }).replaceAll(',', '');
    const withUnit = (text: string) =>
      /^[-+\d.,e\s]+$/i.test(text) ? text.trim() + (BARE_UNITS[kind] ?? '') : text;
    const read = (text: string) => parseAmount(kind, undecorated(withUnit(text)));
    return { ...timed, write: kind === 'time' ? editableDuration : printed, read };
  }
  if (kind === 'time' && name === 's') return timed;
  // The ends of POSITIVE stand for "above 0" and "no limit" in any unit.
  const [low, high] = range.map((end) => (POSITIVE.includes(end) ? end : toShown(end)));
  return {
    unit: name,
    write: (value) => numberText(toShown(value), digits),
    read(text) {
      const typed = text.trim();
      const number = readNumber(name && typed.endsWith(name) ? typed.slice(0, -name.length) : typed);
      return typeof number === 'string' ? (withOwnUnit(kind, typed, traffic) ?? number) : toHeld(number);
    },
    expects: () => expected({ ...input, kind: 'number', range: [low, high] }),
  };
}
