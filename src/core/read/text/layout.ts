/** Tells the titles, the header and the data of a text file apart. */
import { isDate } from '../../base/dates.ts';
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { roleOfName } from '../column-names.ts';
import { AsideRows, fieldKinds, opensWithBareTotal, type FieldKind } from './aside-rows.ts';
import {
  commentHeader,
  continuesHeader,
  headerCells,
  isTimedHeader,
  isUnitRow,
  joinHeaders,
  namesColumns,
  namesIndex,
  withIndexName,
} from './header.ts';
import { isMissing, isNumber } from './numbers.ts';
import { SPREADSHEET_ERROR, type Dialect } from './row-splitter.ts';
import { commonestWidth, isDatum, isValue, type SampleRow, type TextSample } from './sample.ts';

export interface TextLayout {
  /** The rows of the sample from the first row of data on, less totals, footers and repeated headers. */
  data: SampleRow[];
  /** The last line of the titles and the header; 0 when there are none. */
  lastHeaderLine: number;
  /** The usual number of fields in a row of data. */
  width: number;
  /** The header's cells, or null. */
  header: string[] | null;
  /** The row that they come from, unless it is a comment. */
  headerRow?: SampleRow;
  asides: AsideRows;
  notes: string[];
}

/** `wanted` is the text of the rows that the user asks for, which are data even if it is "Total". */
export function findLayout(
  { rows, comments, failure }: TextSample,
  dialect: Dialect,
  wanted?: string,
): TextLayout {
  const withData = rows.filter(({ cells }) => cells.some((cell) => isValue(cell)));
  if (withData.length === 0) throw failure ?? noNumbers(rows, comments);
  const width = commonestWidth(withData);
  const kinds = fieldKinds(withData, width);
  const asides = new AsideRows(withData, kinds, wanted);
  const start = dialect.oneLine ? 0 : firstDataRow(rows, withData, kinds, asides, dialect);
  asides.addHeadings(rows.slice(0, start));
  const above = withIndexName(rows.slice(0, start));
  const body = rows.slice(start);
  const kept = body.filter(({ cells }) => asides.kindOf(cells) === null);
  const bareTotal = opensWithBareTotal(kept) && kept[0] === body[0] ? kept.shift() : undefined;
  const data = kept.length > 0 ? kept : body;
  const layout = { data, width, asides, lastHeaderLine: (bareTotal ?? above.at(-1))?.line ?? 0 };

  const notes = bareTotal ? [`Skipped 1 row of totals, at line ${bareTotal.line}.`] : [];
  let header: string[] | null = null;
  let headerRow: SampleRow | undefined;
  const last = above.at(-1);
  if (last && namesColumns(last, width, dialect) && !isTotals(last, asides)) {
    headerRow = above.pop();
    header = headerCells(last, data, width, dialect);
    const upper = above.at(-1)?.cells ?? [];
    if (continuesHeader(upper, header)) {
      header = joinHeaders(upper, header);
      above.pop();
    }
    notes.push(`Line ${last.line} was read as the header: ${quote(header.join(', '))}.`);
  } else {
    for (const comment of comments.filter(({ line }) => line < data[0].line).reverse()) {
      header = commentHeader(comment.cells[0], width, dialect);
      if (!header) continue;
      notes.push(`The names of the columns were taken from the comment at line ${comment.line}.`);
      break;
    }
  }
  if (above.length > 0) {
    const first = quote(above[0].cells.join(' ').trim());
    notes.push(`Skipped ${countOf(above.length, 'title row')} above the data, starting with ${first}.`);
  }
  return { ...layout, header, headerRow, notes };
}

function noNumbers(rows: SampleRow[], comments: SampleRow[]): InputError {
  if (rows.length === 0) {
    return new InputError(
      comments.length ? 'The file has only comments, and no numbers.' : 'The file is empty.',
    );
  }
  const json = rows.slice(0, 20).find(({ cells }) => /^\s*\[?\s*\{\s*"/.test(cells[0] ?? ''));
  if (json)
    return new InputError(`JSON starts at line ${json.line}, after other text. Remove the lines before it.`);
  const { line, cells } = rows[Math.min(1, rows.length - 1)];
  return new InputError(`The file has no numbers or dates: line ${line} reads ${quote(cells.join(' '))}.`);
}

/** A header may have a column named "Total", but it has no figures. */
function isTotals({ cells }: SampleRow, asides: AsideRows): boolean {
  return cells.some((cell) => isDatum(cell)) && asides.isSummary(cells);
}

function firstDataRow(
  rows: SampleRow[],
  withData: SampleRow[],
  kinds: FieldKind[],
  asides: AsideRows,
  dialect: Dialect,
): number {
  const width = kinds.length;
  const dataFields = [...kinds.keys()].filter((field) => kinds[field] !== 'text');
  const hasData = new Set(withData);
  // A damaged row counts as data if it starts like the others, so that it is refused and not skipped.
  const startsLikeData = (row: SampleRow) => {
    if (!hasData.has(row) || isTotals(row, asides)) return false;
    const field = dataFields.find((each) => !isMissing(row.cells[each] ?? ''));
    if (field === undefined) return dataFields.length === 0;
    const first = row.cells[field];
    const isDatedBanner =
      row.cells.length !== width && kinds[field] === 'number' && !isNumber(first) && isDate(first);
    return isValue(first) && !isDatedBanner;
  };
  const isBlank = ({ cells }: SampleRow) => cells.every(isMissing);
  if (rows.length > 1 && isFrameHeader(rows[0].cells)) return 1;

  const firstFull = rows.findIndex((row) => row.cells.length >= width && startsLikeData(row));
  if (firstFull < 0) return rows.indexOf(withData[0]);
  const lacksOnlyData = ({ cells }: SampleRow) =>
    dataFields.length > 0 && dataFields.every((field) => isMissing(cells[field] ?? ''));
  const headers = rows
    .slice(0, firstFull)
    .filter(
      (row) =>
        !row.cells.some((cell) => isDatum(cell)) && !isBlank(row) && !lacksOnlyData(row) && !isErrorRow(row),
    )
    .filter((row) => namesColumns(row, width, dialect));
  // Text under a row of known names is damaged data, unless it completes them.
  const known = headers.findLast(
    (row, i) =>
      hasKnownName(row, width) ||
      isUnitRow(row.cells) ||
      (i > 0 && continuesHeader(headers[i - 1].cells, row.cells)),
  );
  const header = known ?? headers.at(-1);
  // Under a header that fits, the same row would be damaged data.
  if (header?.cells.length !== width && !known && isTimedHeader(rows[firstFull], kinds)) return firstFull + 1;
  if (header) return rows.indexOf(header) + (namesIndex(header, rows.at(rows.indexOf(header) + 1)) ? 2 : 1);
  return rows.findIndex((row) => startsLikeData(row) || isBlank(row) || isErrorRow(row));
}

function isErrorRow({ cells }: SampleRow): boolean {
  return SPREADSHEET_ERROR.test(cells[0]);
}

/** A title may well mention time or bytes, but it is longer than a name. */
function hasKnownName({ cells }: SampleRow, width: number): boolean {
  const isName = (cell: string) => roleOfName(cell) !== null && !/\s[^([]/.test(cell);
  return cells.length === width && cells.some(isName);
}

/** pandas writes the header of unnamed columns as ",0,1". */
function isFrameHeader(cells: string[]): boolean {
  return cells.length > 1 && cells.every((cell, i) => cell === (i === 0 ? '' : String(i - 1)));
}
