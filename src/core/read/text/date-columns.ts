/** Which fields of a text file make a date. */
import { parseMoment } from '../../base/dates.ts';
import { END_NAME, timeOfDay } from '../clock/time-of-day.ts';
import { words } from '../column-names.ts';
import type { TextLayout } from './layout.ts';
import type { Dialect } from './row-splitter.ts';

/** The fields of a row that make one cell: more than one where a separator falls inside a date. */
export interface FieldSpan {
  field: number;
  fields: number;
}

/** As in "Mon Jan 2 15:04:05 UTC 2006". */
const MOST_DATE_FIELDS = 6;
/** The rows that are tried, to see whether several fields make one date. */
const SPAN_ROWS = 20;

export function joinCells(cells: string[], { field, fields }: FieldSpan): string {
  return fields === 1 ? (cells[field] ?? '') : cells.slice(field, field + fields).join(' ');
}

export function findSpans({ data, width, header }: TextLayout, { separator }: Dialect): FieldSpan[] {
  const rows = data.filter(({ cells }) => cells.length >= width).slice(0, SPAN_ROWS);
  // A time beside its date is read with it, which is quicker than putting the two together afterwards.
  const startsItsDay = (field: number) => {
    const cellsAt = (at: number) => rows.map(({ cells }) => cells[at]);
    const name = header?.[field] ?? '';
    return !END_NAME.test(words(name)) && timeOfDay(name, cellsAt(field), cellsAt(field - 1)) !== null;
  };
  const holdsDates = (span: FieldSpan) => {
    const dates = rows.filter(({ cells }) => {
      const moment = parseMoment(joinCells(cells, span));
      // A small signed number after a time would pass for its zone.
      const last = cells[span.field + span.fields - 1];
      if (!moment || /^[+-]\d{1,3}$/.test(last) || last === '') return false;
      // So would a count after a day for its hour.
      if (moment.hasClock && !joinCells(cells, span).includes(':') && /^\d+$/.test(last)) return false;
      return separator === ' ' || (moment.hasDay && parseMoment(last)?.hasDay === false);
    });
    const isOwnColumn = separator !== ' ' || (span.fields === 2 && header?.length === width);
    return dates.length > rows.length / 2 && (!isOwnColumn || startsItsDay(span.field + 1));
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
