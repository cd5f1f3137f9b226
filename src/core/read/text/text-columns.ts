/** The columns of a text file: their names and types, and how their cells are spelled. */
import { roleOfName } from '../column-names.ts';
import { distinctTexts } from '../distinct.ts';
import type { DateOrder, DecimalMark, ReadOptions } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import { isDate, parseMoment, provenOrder, type Moment } from './dates.ts';
import { Parsed } from './decimal.ts';
import type { TextLayout } from './layout.ts';
import { chooseMark, evidentMark, isInfinite, isMissing, isNumber, parseCell } from './numbers.ts';
import type { Dialect } from './row-splitter.ts';

/** The fields of a row that make one cell: more than one where a separator falls inside a date. */
export interface FieldSpan {
  field: number;
  fields: number;
}

export interface TextColumn extends TableColumn, FieldSpan {
  mark: DecimalMark;
  /** A number that the other decimal mark would read differently, when the choice was a guess. */
  doubtful?: string;
  /** The first date, whose spelling stands for the column's. */
  moment?: Moment;
}

/** As in "Mon Jan 2 15:04:05 UTC 2006". */
const MOST_DATE_FIELDS = 6;
/** The rows that are tried, to see whether several fields make one date. */
const SPAN_ROWS = 20;

export function joinCells(cells: string[], { field, fields }: FieldSpan): string {
  return fields === 1 ? (cells[field] ?? '') : cells.slice(field, field + fields).join(' ');
}

export function describeColumns(layout: TextLayout, dialect: Dialect, options: ReadOptions): TextColumn[] {
  const spans = findSpans(layout, dialect);
  const cells = spans.map((span) => layout.data.map((row) => joinCells(row.cells, span)));
  const names = alignHeader(layout, spans.length);
  const types = cells.map((column, i) => typeOf(column, names[i] ?? ''));
  const elsewhere = evidentMark(cells.filter((_, i) => types[i] === 'number').flat());

  return spans.map((span, i) => {
    const named = Boolean(names[i]);
    const column = {
      ...span,
      name: named ? names[i] : `column ${i + 1}`,
      named,
      type: types[i],
      texts: cells[i].map((cell) => cell.trim()),
      distinct: distinctTexts(cells[i]),
    };
    if (types[i] === 'date') return { ...column, mark: '.', ...sampleDates(cells[i], options.dateOrder) };
    const choice = options.decimalMark
      ? { mark: options.decimalMark }
      : chooseMark(cells[i], elsewhere, dialect.separator);
    const parsed = new Parsed();
    const sample = cells[i].map((cell) => (parseCell(cell, choice.mark, parsed) ? parsed.value : NaN));
    return { ...column, ...choice, sample };
  });
}

/** R writes no name above its row names, so its header is one cell short and belongs to the right. */
function alignHeader({ header, data }: TextLayout, columns: number): string[] {
  if (!header) return [];
  const numbered = data.every(({ cells }, i) => cells[0] === String(i + 1) && cells.at(-1) !== '');
  return header.length === columns - 1 && numbered ? ['', ...header] : header;
}

function findSpans({ data, width, header }: TextLayout, { separator }: Dialect): FieldSpan[] {
  const rows = data.filter(({ cells }) => cells.length >= width).slice(0, SPAN_ROWS);
  const holdsDates = (span: FieldSpan) => {
    const dates = rows.filter(({ cells }) => {
      const moment = parseMoment(joinCells(cells, span));
      // A small signed number after a time would pass for its zone.
      const last = cells[span.field + span.fields - 1];
      if (!moment || /^[+-]\d{1,3}$/.test(last) || last === '') return false;
      return separator === ' ' || (moment.hasDay && parseMoment(last)?.hasDay === false);
    });
    return dates.length > rows.length / 2;
  };
  // Where the header names every field, columns keep their numbers, and the clock stays a column too.
  const merges = separator === ' ' && header?.length !== width;
  const count = separator === ' ' ? width : Math.max(width, header?.length ?? 0);
  const spans: FieldSpan[] = [];
  for (let field = 0; field < count;) {
    let fields = Math.max(1, Math.min(separator === ' ' ? MOST_DATE_FIELDS : 2, width - field));
    while (fields > 1 && !holdsDates({ field, fields })) fields--;
    spans.push({ field, fields });
    field += merges ? fields : 1;
  }
  return spans;
}

function typeOf(cells: string[], name: string): TableColumn['type'] {
  const filled = cells.filter((cell) => !isMissing(cell));
  // A column that starts with numbers is one, so that the text further down is refused at its line.
  const most = (test: (cell: string) => boolean) =>
    filled.filter(test).length >= filled.length / 2 || filled.slice(0, 2).every(test);
  if (filled.length === 0) return 'text';
  if (most((cell) => isNumber(cell) || isInfinite(cell))) {
    // 20240131 is a date only under a header that says so; fourteen such digits are no accident.
    const plausible = roleOfName(name) === 'time' || filled[0].length >= 14;
    return plausible && filled.every(isDate) ? 'date' : 'number';
  }
  return most(isDate) ? 'date' : 'text';
}

function sampleDates(
  cells: string[],
  given: DateOrder | undefined,
): Pick<TextColumn, 'sample' | 'dateOrder' | 'moment'> {
  const moments = cells.map(parseMoment);
  const dates = moments.filter((moment) => moment !== null);
  const inOrder = (order: DateOrder) =>
    moments.map((moment) => (moment ? moment[order] + moment.fraction : NaN));
  if (dates.every(({ unordered }) => unordered === null)) return { sample: inOrder('dmy'), moment: dates[0] };

  const dateOrder = given ?? dates.map(provenOrder).find(Boolean) ?? null;
  // While the order is open, the one with the shorter span serves to see whether the times are regular.
  const span = (order: DateOrder) => Math.abs(dates[dates.length - 1][order] - dates[0][order]);
  const sample = inOrder(dateOrder ?? (span('dmy') <= span('mdy') ? 'dmy' : 'mdy'));
  return { sample, dateOrder, moment: dates[0] };
}
