/** Reads one column's cell from each row: from bytes where it is plain, and through a string otherwise. */
import { decodeText } from './encoding.ts';
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { amountParser, type AmountParser } from '../cell-units.ts';
import { mention } from '../column-names.ts';
import type { FieldSpan } from './date-columns.ts';
import { DateReader } from './date-reader.ts';
import { Parsed, parseDecimal } from './decimal.ts';
import { parseIsoDate } from './iso-date.ts';
import { doubtNote, isMissing } from './numbers.ts';
import type { RowSplitter } from './row-splitter.ts';
import { SameMinute } from './same-minute.ts';
import { TextCache } from './text-cache.ts';
import type { TextColumn } from './text-columns.ts';

const DOUBLED_QUOTE = /""|''/;

export function cellText(row: RowSplitter, { field, fields }: FieldSpan): string {
  let text = row.text(field);
  for (let i = 1; i < fields; i++) text += ` ${row.text(field + i)}`;
  return text.trim();
}

/** Gives what `cellText` does, faster where the column repeats its texts. */
export function cellTextReader(column: FieldSpan): (row: RowSplitter) => string {
  // What a doubled quote means depends on the quotes around the cell, so such a text is not taken from the cache.
  const cache = new TextCache((bytes, start, end) => {
    const text = decodeText(bytes, start, end);
    return DOUBLED_QUOTE.test(text) ? '' : text.trim();
  });
  const { field, fields } = column;
  return (row) => {
    if (fields > 1 || field >= row.count) return cellText(row, column);
    const start = row.starts[field];
    const end = row.ends[field];
    return start === end ? '' : cache.text(row.bytes, start, end) || cellText(row, column);
  };
}

export class TextCellReader {
  /** The last cell read; NaN for a missing one. */
  readonly cell = new Parsed();
  private readonly column: TextColumn;
  /** The option that chose this column. */
  private readonly option: 'time' | 'value';
  private readonly dates: DateReader;
  private readonly parseAmount: AmountParser;
  private readonly mark: number;
  private readonly isDate: boolean;
  private readonly isIso: boolean;
  private readonly sameMinute = new SameMinute();
  private grouped: string | null = null;

  constructor(column: TextColumn, dates = column.dates, option: 'time' | 'value' = 'value') {
    this.option = option;
    this.column = column;
    this.dates = new DateReader(dates);
    this.parseAmount = amountParser(column);
    this.mark = column.mark.charCodeAt(0);
    this.isDate = column.type === 'date';
    this.isIso = column.fields === 1 && dates?.first.hasYear === true;
  }

  /** False when the cell repeats the header, as it does in files that were joined end to end. */
  read(row: RowSplitter): boolean {
    const { field, fields } = this.column;
    if (field + fields > row.count) return this.readText(row);
    const { cell } = this;
    const { bytes } = row;
    const start = row.starts[field];
    const end = row.ends[field + fields - 1];
    if (!this.isDate) {
      return (
        (parseDecimal(bytes, start, end, this.mark, cell) && Number.isFinite(cell.value)) ||
        this.readText(row)
      );
    }
    if (this.isIso && parseIsoDate(bytes, start, end, cell)) return true;
    if (this.sameMinute.parse(bytes, start, end, cell)) return true;
    if (!this.readText(row)) return false;
    this.sameMinute.remember(bytes, start, end, cell.value, cell.rest);
    return true;
  }

  /** NaN for anything but a finite number. */
  readIfNumber(row: RowSplitter): number {
    const { column, cell } = this;
    const { field, fields } = column;
    const plain =
      fields === 1 &&
      field < row.count &&
      parseDecimal(row.bytes, row.starts[field], row.ends[field], this.mark, cell);
    const read = plain || this.parseAmount(cellText(row, column), cell) === null;
    return read && Number.isFinite(cell.value) ? cell.value : NaN;
  }

  notes(): string[] {
    const { mark, doubtful } = this.column;
    const where = mention(this.column);
    const notes: string[] = [];
    if (doubtful !== undefined) notes.push(doubtNote(doubtful, mark, where));
    else if (this.grouped !== null) {
      notes.push(`Numbers such as ${quote(this.grouped)} in ${where} were read with thousands separators.`);
    } else if (mark === ',' && !this.column.sample.every((value) => !(value % 1))) {
      notes.push(`Commas in ${where} were read as decimal commas.`);
    }
    return [...notes, ...this.dates.notes()];
  }

  private readText(row: RowSplitter): boolean {
    const { column, cell } = this;
    const text = cellText(row, column);
    if (isMissing(text)) {
      cell.value = NaN;
      return true;
    }
    const problem = this.isDate ? this.dates.read(text, this.cell) : this.readNumber(text);
    if (problem === null) return true;
    if (column.named && row.text(column.field).trim() === column.name) return false;
    const advice = problem.includes('`')
      ? ''
      : ` Mend that line, or choose another column with \`${this.option}\`.`;
    throw new InputError(`At line ${row.line}, ${quote(text)} in ${mention(column)} ${problem}.${advice}`);
  }

  /** Returns what is wrong with the text, or null. */
  private readNumber(text: string): string | null {
    const problem = this.parseAmount(text, this.cell);
    if (problem === null && /\d[^\de:+-]\d{3}/i.test(text.split(this.column.mark)[0])) this.grouped ??= text;
    return problem;
  }
}
