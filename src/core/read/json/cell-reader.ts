/** Reads one column's cells as numbers or dates: from bytes where they are plain, and through a string otherwise. */
import { countOf, quote } from '../../format.ts';
import { mention } from '../column-names.ts';
import type { DateOrder } from '../reading.ts';
import { DAY_SECONDS, parseIsoDate } from '../text/calendar.ts';
import { ORDER_NAMES } from '../text/cell-reader.ts';
import { parseMoment, type Moment } from '../text/dates.ts';
import { parseDecimal, Parsed } from '../text/decimal.ts';
import { isInfinite, isMissing, parseNumber } from '../text/numbers.ts';
import type { JsonColumn } from './layout.ts';
import { KIND, type Token } from './token.ts';

const [SPACE, DOT] = [32, 46];

export class CellReader {
  /** The last cell read; NaN for a missing one. */
  readonly cell = new Parsed();
  private readonly column: JsonColumn;
  private readonly order: DateOrder;
  private readonly mark: number;
  private readonly isDate: boolean;
  /** The first date, whose spelling stands for the column's. */
  private readonly first: Moment | null;
  private midnights = 0;
  private lastClock = NaN;

  constructor(column: JsonColumn, order: DateOrder = 'dmy') {
    this.column = column;
    this.order = order;
    this.mark = column.mark.charCodeAt(0);
    this.isDate = column.type === 'date';
    this.first = this.isDate ? parseMoment(column.texts.find(parseMoment) ?? '') : null;
  }

  /** Returns what is wrong with the cell, or null. */
  read(token: Token): string | null {
    const { cell } = this;
    const { kind, bytes, start, end } = token;
    if (this.isDate) {
      if (kind === KIND.plain && this.first?.hasDay && parseIsoDate(bytes, start, end, cell)) return null;
    } else if (kind === KIND.number || kind === KIND.plain) {
      const mark = kind === KIND.number ? DOT : this.mark;
      if (parseDecimal(bytes, start, end, mark, cell) && Number.isFinite(cell.value)) return null;
    }
    const text = token.text().trim();
    if (isMissing(text)) {
      cell.value = NaN;
      return null;
    }
    const problem = this.isDate ? this.readDate(text) : this.readNumber(text);
    return problem && `${quote(text)} in ${mention(this.column)} ${problem}`;
  }

  notes(): string[] {
    const { first, midnights } = this;
    const { mark, doubtful } = this.column;
    const where = mention(this.column);
    const notes: string[] = [];
    if (doubtful !== undefined) {
      const reading = doubtful.includes(mark) ? 'a decimal mark' : 'a thousands separator';
      notes.push(
        `In ${where}, ${quote(doubtful)} was read as having ${reading}. If that is wrong, choose the decimal mark.`,
      );
    } else if (mark === ',' && !this.isDate) notes.push(`Commas in ${where} were read as decimal commas.`);
    if (first?.hasDay && first.hasClock && !first.hasZone) {
      notes.push('The dates name no time zone, so a change to or from summer time is not allowed for.');
    }
    if (midnights > 0) {
      notes.push(`The times of day have no date, and were taken to pass ${countOf(midnights, 'midnight')}.`);
    }
    return notes;
  }

  private readNumber(text: string): string | null {
    if (isInfinite(text)) return 'is not a finite number';
    if (!parseNumber(text, this.column.mark, this.cell)) return 'is not a number';
    return Number.isFinite(this.cell.value) ? null : 'is too large a number';
  }

  private readDate(text: string): string | null {
    const moment = parseMoment(text);
    if (!moment) return 'is not a date or time';
    if (moment.hasDay !== this.first?.hasDay) return "is not written like the column's other times";
    let seconds = moment[this.order];
    if (Number.isNaN(seconds)) return `is not a date with the ${ORDER_NAMES[this.order]}`;
    if (!moment.hasDay) {
      // Half a day back is the next day; half a day ahead, just after that, is a late row from the day before.
      if (seconds < this.lastClock - DAY_SECONDS / 2) this.midnights++;
      else if (this.midnights > 0 && seconds > this.lastClock + DAY_SECONDS - 3600) this.midnights--;
      this.lastClock = seconds;
      seconds += this.midnights * DAY_SECONDS;
    }
    this.cell.value = seconds;
    this.cell.rest = moment.fraction;
    return null;
  }
}

/** Tests whether a cell's trimmed text is `expected`, without decoding a plain one. */
export function textTest(expected: string): (token: Token) => boolean {
  const spelling = new TextEncoder().encode(expected);
  return (token) => {
    const { kind, bytes, start, end } = token;
    const plain =
      kind === KIND.number || (kind === KIND.plain && bytes[start] !== SPACE && bytes[end - 1] !== SPACE);
    return plain ? token.spells(spelling) : token.text().trim() === expected;
  };
}
