/** Tells the titles, the header and the data of a text file apart. */
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { roleOfName } from '../column-names.ts';
import { isMissing } from './numbers.ts';
import { SPREADSHEET_ERROR, type Dialect } from './row-splitter.ts';
import { commonestWidth, isDatum, isValue, type SampleRow, type TextSample } from './sample.ts';

export interface TextLayout {
  /** The rows of the sample from the first row of data on. */
  data: SampleRow[];
  /** The last line of the titles and the header; 0 when there are none. */
  lastHeaderLine: number;
  /** The usual number of fields in a row of data. */
  width: number;
  /** The header's cells, or null. */
  header: string[] | null;
  notes: string[];
}

/** In characters. A longer comment is taken for prose, and is not split into names. */
const LONGEST_HEADER_COMMENT = 4096;
const UNIT = /^[([]?(|-|[mnuµ]?s|secs?|seconds|min|bytes?|b|bits?|tokens|packets|count)[)\]]?$/i;

export function findLayout({ rows, comments, failure }: TextSample, dialect: Dialect): TextLayout {
  const withData = rows.filter(({ cells }) => cells.some((cell) => isValue(cell)));
  if (withData.length === 0) throw failure ?? noNumbers(rows, comments);
  const width = commonestWidth(withData);
  const start = dialect.oneLine ? 0 : firstDataRow(rows, withData, width, dialect);
  const above = rows.slice(0, start);
  const data = rows.slice(start);
  const layout = { data, width, lastHeaderLine: above.at(-1)?.line ?? 0 };

  const notes: string[] = [];
  let header: string[] | null = null;
  const last = above.at(-1);
  if (last && namesColumns(last, width, dialect)) {
    above.pop();
    header = headerCells(last, width, dialect);
    const names = above.at(-1)?.cells;
    if (names?.length === header.length && width > 1 && isUnitRow(header)) {
      header = header.map((unit, i) => (unit ? `${names[i]} (${unit.replace(/[()[\]]/g, '')})` : names[i]));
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
  return { ...layout, header, notes };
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

function firstDataRow(rows: SampleRow[], withData: SampleRow[], width: number, dialect: Dialect): number {
  const full = withData.filter(({ cells }) => cells.length === width).slice(0, 200);
  const dataFields = Array.from({ length: width }, (_, field) => field).filter((field) => {
    const filled = full.map(({ cells }) => cells[field]).filter((cell) => !isMissing(cell));
    return filled.filter((cell) => isValue(cell)).length > filled.length / 2;
  });
  const hasData = new Set(withData);
  // A damaged row counts as data if it starts like the others, so that it is refused and not skipped.
  const startsLikeData = (row: SampleRow) => {
    const first = dataFields.map((field) => row.cells[field] ?? '').find((cell) => !isMissing(cell));
    return hasData.has(row) && (dataFields.length === 0 || (first !== undefined && isValue(first)));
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
  // Text under a row of known names is damaged data, unless it gives their units.
  const known = headers.findLast((row) => hasKnownName(row, width) || isUnitRow(row.cells));
  const header = known ?? headers.at(-1);
  if (header) return rows.indexOf(header) + 1;
  return rows.findIndex((row) => startsLikeData(row) || isBlank(row) || isErrorRow(row));
}

function isErrorRow({ cells }: SampleRow): boolean {
  return SPREADSHEET_ERROR.test(cells[0]);
}

function isUnitRow(cells: string[]): boolean {
  return cells.every((cell) => UNIT.test(cell));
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

/** Whether a row above the data is wide enough to name it. A spreadsheet pads a title with empty cells. */
function namesColumns(row: SampleRow, width: number, dialect: Dialect): boolean {
  const cells = headerCells(row, width, dialect);
  const filled = cells.filter((cell) => cell !== '').length;
  if (dialect.separator === ' ') return cells.length <= width + 1 && (filled > 1 || width === 1);
  return filled > 1 || width === 1 || (width === 2 && cells[0] === '');
}

function headerCells({ cells }: SampleRow, width: number, dialect: Dialect): string[] {
  if (dialect.separator !== ' ' || cells.length === width) return cells;
  return spacedNames(cells.join(' ').replace(/\s+/g, ' '));
}

/** Splits at spaces, but keeps a unit in brackets, or a word such as "size", with the word before it. */
function spacedNames(text: string): string[] {
  return text.split(/\s+(?![([\s])/).reduce<string[]>((names, word) => {
    const last = names.at(-1) ?? '';
    const continues =
      /^(packet|frame|arrival|request)$/i.test(last) && /^(size|length|time|no\b|number)/i.test(word);
    return continues ? [...names.slice(0, -1), `${last} ${word}`] : [...names, word];
  }, []);
}

/** The names in a comment such as "# time size". Prose can have the right length, so one name must be known. */
function commentHeader(comment: string, width: number, dialect: Dialect): string[] | null {
  if (comment.length > LONGEST_HEADER_COMMENT) return null;
  const text = comment.replace(/^[#%/\s]+((fields|columns):?\s+)?/i, '').trim();
  const splits = [/\s*[|;,\t]\s*/, /\s{2,}/].map((gap) => text.split(gap)).concat([spacedNames(text)]);
  // "#,time,size" names its first column "#", which leaves an empty name.
  const names = splits.find((cells) => cells.length === width && !cells.some((cell) => isDatum(cell)));
  if (!names || (width === 1 && spacedNames(text).length > 2)) return null;
  const delimited = width > 1 && dialect.separator !== ' ' && text.split(dialect.separator).length === width;
  return delimited || names.some((name) => roleOfName(name) !== null) ? names : null;
}
