/** Reads one column's cells as numbers or dates: from bytes where they are plain, and through a string otherwise. */
import { quote } from '../../base/format.ts';
import { amountParser, type AmountParser } from '../cell-units.ts';
import { mention } from '../column-names.ts';
import type { Doubt } from '../reading.ts';
import { DateReader } from '../text/date-reader.ts';
import { Parsed, parseDecimal } from '../text/decimal.ts';
import { decodeText } from '../text/encoding.ts';
import { parseIsoDate } from '../text/iso-date.ts';
import { doubtNote, isMissing, markDoubts } from '../text/numbers.ts';
import { TextCache } from '../text/text-cache.ts';
import type { JsonColumn } from './layout.ts';
import { KIND, type Token } from './token.ts';

const [SPACE, DOT] = [32, 46];

export class JsonCellReader {
  /** The last cell read; NaN for a missing one. */
  readonly cell = new Parsed();
  private readonly column: JsonColumn;
  private readonly dates: DateReader;
  private readonly parseAmount: AmountParser;
  private readonly mark: number;
  private readonly isDate: boolean;
  private readonly isIso: boolean;

  constructor(column: JsonColumn, dates = column.dates) {
    this.column = column;
    this.parseAmount = amountParser(column);
    this.mark = column.mark.charCodeAt(0);
    this.isDate = column.type === 'date';
    this.isIso = dates?.first.hasYear === true;
    this.dates = new DateReader(dates);
  }

  /** Returns what is wrong with the cell, or null. */
  read(token: Token): string | null {
    const { cell } = this;
    const { kind, bytes, start, end } = token;
    if (this.isDate) {
      if (kind === KIND.plain && this.isIso && parseIsoDate(bytes, start, end, cell)) return null;
    } else if (kind === KIND.number || kind === KIND.plain) {
      const mark = kind === KIND.number ? DOT : this.mark;
      if (parseDecimal(bytes, start, end, mark, cell) && Number.isFinite(cell.value)) return null;
    }
    const text = token.text().trim();
    if (isMissing(text)) {
      cell.value = NaN;
      return null;
    }
    const problem = this.isDate ? this.dates.read(text, this.cell) : this.parseAmount(text, this.cell);
    return problem && `${quote(text)} in ${mention(this.column)} ${problem}`;
  }

  doubts(): Doubt[] {
    return markDoubts(this.column, mention(this.column));
  }

  notes(): string[] {
    const { mark, doubtful } = this.column;
    const where = mention(this.column);
    const notes: string[] = [];
    if (doubtful !== undefined) notes.push(doubtNote(doubtful, mark, where));
    else if (mark === ',' && !this.isDate) notes.push(`Commas in ${where} were read as decimal commas.`);
    return [...notes, ...this.dates.notes()];
  }
}

/** Gives a cell's trimmed text, fast where the column repeats its texts. An array has none unless its items are wanted, nor has an object. */
export function tokenTextReader(): (token: Token) => string {
  const cache = new TextCache((bytes, start, end) => decodeText(bytes, start, end).trim());
  return (token) => {
    const { kind, bytes, start, end } = token;
    if (kind >= KIND.array) return token.items?.join(',') ?? '';
    return kind === KIND.plain ? cache.text(bytes, start, end) : token.text().trim();
  };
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
