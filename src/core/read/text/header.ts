/** The names of a text file's columns, from the rows or the comment above its data. */
import { isDate } from '../../base/dates.ts';
import { suffixUnit } from '../cell-units.ts';
import { roleOfName } from '../column-names.ts';
import { columnExtents, namesByPosition, phrasesOf } from './aligned-columns.ts';
import type { FieldKind } from './aside-rows.ts';
import type { FieldSpan } from './date-columns.ts';
import type { TextLayout } from './layout.ts';
import { isMissing, isNumber } from './numbers.ts';
import type { Dialect } from './row-splitter.ts';
import { isDatum, isValue, type SampleRow } from './sample.ts';

/** In characters. A longer comment is taken for prose, and is not split into names. */
const LONGEST_HEADER_COMMENT = 4096;
const UNIT =
  /^(|-|[mnuµ]?s|secs?|seconds|min|bytes?|b|bits?|tokens|packets|count|utc|local|[ymdhs]+([-/.: ][ymdhs]+)+)$/i;
/** Some databases print each column's type under its name. */
const DATA_TYPE =
  /^(u?int\d*|(big|small|huge)int|integer|double|float\d*|decimal.*|(var)?char(\(\d+\))?|boolean|date|timestamp.*)$/i;

const unbracketed = (cell: string) => cell.replace(/[()[\]]/g, '');

export function isUnitRow(cells: string[]): boolean {
  return cells.map(unbracketed).every((cell) => UNIT.test(cell) || suffixUnit(cell) !== null);
}

const isTypeRow = (cells: string[]) => cells.every((cell) => cell === '' || DATA_TYPE.test(cell));

/** Whether a row of names completes the one above it, whose names then span several columns or two rows. */
export function continuesHeader(upper: string[], lower: string[]): boolean {
  if (upper.length !== lower.length || upper.length < 2 || upper.some((cell) => isDatum(cell))) return false;
  const groups = upper.filter((cell) => cell !== '');
  // A spreadsheet pads a title with empty cells.
  if (groups.length === 0 || (groups.length === 1 && upper[0] !== '')) return false;
  if (isUnitRow(lower) || isTypeRow(lower)) return true;
  const names = lower.filter((cell) => cell !== '');
  return new Set(names).size < names.length || lower.some((cell, i) => cell === '' && upper[i] !== '');
}

/** One name from two rows: "size (bytes)", or "eth0 in" where "eth0" stands over "in" and "out". */
export function joinHeaders(upper: string[], lower: string[]): string[] {
  if (isTypeRow(lower)) return upper;
  if (isUnitRow(lower))
    return lower.map((unit, i) => (unit ? `${upper[i]} (${unbracketed(unit)})` : upper[i]));
  return lower.map((name, i) => {
    if (name === '') return upper[i];
    const group = upper.slice(0, i + 1).findLast((cell) => cell !== '') ?? '';
    return lower.indexOf(name) === lower.lastIndexOf(name) ? name : `${group} ${name}`.trim();
  });
}

/** pandas prints the name of the first column alone, on a line under the other names. */
export function namesIndex(header: SampleRow, below: SampleRow | undefined): boolean {
  if (below?.cells.length !== 1 || isValue(below.cells[0])) return false;
  return below.starts[0] + below.cells[0].length < header.starts[0];
}

/** The rows above the data, with such a name moved up into its header. */
export function withIndexName(above: SampleRow[]): SampleRow[] {
  const [header, below] = above.slice(-2);
  if (above.length < 2 || !namesIndex(header, below)) return above;
  const joined = {
    line: below.line,
    cells: [...below.cells, ...header.cells],
    starts: [...below.starts, ...header.starts],
  };
  return [...above.slice(0, -2), joined];
}

/** Whether a row has the time in front that rows of data have, and names where they have numbers, as sar's header has. */
export function isTimedHeader({ cells }: SampleRow, kinds: FieldKind[]): boolean {
  const names = cells.filter((_, field) => kinds[field] === 'number');
  return (
    cells.length === kinds.length &&
    isDate(cells[0]) &&
    names.length > 1 &&
    names.every((name) => /\p{L}/u.test(name) && !isMissing(name) && !isValue(name)) &&
    new Set(names).size === names.length
  );
}

/** Whether a row above the data is wide enough to name it. A spreadsheet pads a title with empty cells. */
export function namesColumns(row: SampleRow, width: number, dialect: Dialect): boolean {
  const filled = row.cells.filter((cell) => cell !== '').length;
  if (dialect.separator !== ' ') return filled > 1 || width === 1 || (width === 2 && row.cells[0] === '');
  const names = row.cells.length === width ? row.cells : spacedNames(row.cells.join(' '));
  // rrdtool indents its one name past the unnamed times.
  if (names.length === 1) return width === 1 || (width <= 3 && row.starts[0] > 0 && filled === 1);
  const phrases = phrasesOf(row).length;
  return names.length <= width + 1 || (phrases > 1 && phrases <= width);
}

export function headerCells(row: SampleRow, data: SampleRow[], width: number, dialect: Dialect): string[] {
  // ClickHouse prints the names inside the top rule.
  const cells = row.cells.map((cell) => cell.replace(/^-+([^-].*?)-+$/, '$1'));
  if (isDate(cells[0])) {
    const names = cells.findIndex((cell) => !isDate(cell) && !/^[AP]M$/i.test(cell));
    const unnamed = dialect.separator === ' ' ? [] : Array<string>(Math.max(0, names - 1)).fill('');
    return ['time', ...unnamed, ...cells.slice(names)];
  }
  if (dialect.separator !== ' ') return cells;
  if (cells.length !== width) return spacedNames(cells.join(' ').replace(/\s+/g, ' '));
  // As many words as fields is chance, if the words stand over the fields in other groups.
  const phrases = phrasesOf(row);
  const extents = columnExtents(
    data,
    width,
    cells.map((_, field) => ({ field, fields: 1 })),
  );
  const placed = extents ? namesByPosition(row, extents).filter((name) => name !== '') : [];
  return phrases.length > 1 && placed.join('\n') === phrases.join('\n') ? phrases : cells;
}

/** The name of each column, where the header may have more words or fewer names than there are columns. */
export function columnNames(layout: TextLayout, spans: FieldSpan[], { separator }: Dialect): string[] {
  const { header, headerRow, data, width } = layout;
  if (!header) return [];
  if (header.length === spans.length) return header;
  const oneShort = header.length === spans.length - 1;
  if (oneShort && leadsUnnamed(layout, spans, header)) return ['', ...header];
  const extents = separator === ' ' && headerRow ? columnExtents(data, width, spans) : null;
  const placed = extents && headerRow ? namesByPosition(headerRow, extents) : [];
  // Words that single spaces separate throughout say nothing by their positions.
  return headerRow && placed.length > 0 && phrasesOf(headerRow).length > 1 ? placed : header;
}

/** R writes no name above its row names, nor rrdtool above its times. */
function leadsUnnamed({ data, headerRow }: TextLayout, spans: FieldSpan[], header: string[]): boolean {
  const { cells } = data[0];
  if (data.every((row, i) => row.cells[0] === String(i + 1) && row.cells.at(-1) !== '')) return true;
  const [indent] = headerRow?.starts ?? [];
  if (indent >= data[0].starts[0] + cells[0].length) return true;
  const isTime =
    isDate(cells.slice(0, spans[0].fields).join(' ')) || /^\d{10}(\.\d+|\d{3})?:?$/.test(cells[0]);
  const namesTime =
    roleOfName(header[0]) === 'time' || /day|hour|month|week|start|interval|period|when|dat/i.test(header[0]);
  return isTime && !namesTime && cells.slice(spans[0].fields).every((cell) => isNumber(cell));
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
export function commentHeader(comment: string, width: number, dialect: Dialect): string[] | null {
  if (comment.length > LONGEST_HEADER_COMMENT) return null;
  const text = comment.replace(/^[#%/\s]+((fields|columns):?\s+)?/i, '').trim();
  const splits = [/\s*[|;,\t]\s*/, /\s{2,}/].map((gap) => text.split(gap)).concat([spacedNames(text)]);
  // "#,time,size" names its first column "#", which leaves an empty name.
  const names = splits.find((cells) => cells.length === width && !cells.some((cell) => isDatum(cell)));
  if (!names || (width === 1 && spacedNames(text).length > 2)) return null;
  const delimited = width > 1 && dialect.separator !== ' ' && text.split(dialect.separator).length === width;
  return delimited || names.some((name) => roleOfName(name) !== null) ? names : null;
}
