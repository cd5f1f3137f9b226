/** Finds the separator by trying each, and seeing which turns most of the text into numbers and dates. */
import { parseMoment } from '../../base/dates.ts';
import type { ReadOptions } from '../reading.ts';
import { decodeText } from './encoding.ts';
import { isMissing, isNumber } from './numbers.ts';
import type { Dialect } from './row-splitter.ts';
import { commonestWidth, isDatum, isValue, sampleRows, type Head, type SampleRow } from './sample.ts';

/** In order of preference, with the name of the format that each makes. */
export const SEPARATORS = new Map([
  ['\t', 'Tab-separated text'],
  [';', 'Semicolon-separated text'],
  ['|', 'Bar-separated text'],
  [',', 'Comma-separated text'],
  [' ', 'Space-separated text'],
  ['', 'Text, one value a line'],
]);

/** Every separator is tried on this many rows, so it is a small part of the sample. */
const TRIAL_ROWS = 200;
/** The start that is searched for separators and quotes. */
const TRIAL_BYTES = 1 << 14;

export function detectDialect(head: Head, options: ReadOptions): { dialect: Dialect; notes: string[] } {
  const start = decodeText(head.bytes, 0, TRIAL_BYTES);
  const quote = !start.includes('"') && /(^|[,;\t|])'[^'\r\n]*'([,;\t|]|$)/m.test(start) ? "'" : '"';
  const table = (separator: string): Dialect => ({ separator, quote, oneLine: false });

  const namesTwoColumns = (options.time ?? null) !== null && (options.value ?? null) !== null;
  const between = namesTwoColumns ? null : oneLineSeparator(head);
  if (between !== null && !(between === ',' && options.decimalMark === ',')) {
    return { dialect: { separator: between, quote, oneLine: true }, notes: [] };
  }

  const scores = new Map(
    [...SEPARATORS.keys()]
      .filter(
        (separator) => start.includes(separator) || head.bytes.length > TRIAL_BYTES || separator === ' ',
      )
      .map((separator) => [separator, score(head, table(separator), options)]),
  );
  // Cutting "1 juillet 2024,5" at its spaces finds more numbers, but the header shows where the columns are.
  const headed = [...scores].some(
    ([separator, score]) => score > 0 && hasPlainHeader(head, table(separator)),
  );
  if (headed && evenRows(head, table(' ')) < sampleRows(head, table(' '), TRIAL_ROWS).rows.length)
    scores.delete(' ');
  const best = Math.max(...scores.values());
  const tied = [...scores.keys()].filter((separator) => scores.get(separator) === best);
  // Lines such as 12,5 are two columns or one, and with no header nothing tells which.
  const commaInDoubt = best > 0 && tied[0] === ',' && tied.includes('');
  const separator = best === 0 || (commaInDoubt && options.decimalMark === ',') ? '' : tied[0];
  const doubt =
    'Commas were read as separating two columns. If they are decimal commas, choose that mark with `decimalMark`.';
  const joinsUnits =
    separator === ' ' && evenRows(head, { ...table(' '), joinsUnits: true }) > evenRows(head, table(' '));
  return {
    dialect: { ...table(separator), joinsUnits },
    notes: commaInDoubt && !options.decimalMark ? [doubt] : [],
  };
}

/** Whether the first line is names with a visible separator right between them, and every row has as many cells. */
function hasPlainHeader(head: Head, dialect: Dialect): boolean {
  if (dialect.separator.trim() === '') return false;
  const { rows } = sampleRows(head, dialect, TRIAL_ROWS);
  const names = rows.at(0)?.cells ?? [];
  return (
    names.every((name) => /^\p{L}/u.test(name) && !isValue(name)) &&
    rows.every(({ cells }) => cells.length === names.length) &&
    decodeText(head.bytes, 0, TRIAL_BYTES).includes(names.join(dialect.separator))
  );
}

/** How many rows have the commonest width. Joining "4.6 M" raises it, and joining a frame's number to its type "B" lowers it. */
function evenRows(head: Head, dialect: Dialect): number {
  const { rows } = sampleRows(head, dialect, TRIAL_ROWS);
  const width = commonestWidth(rows);
  return rows.filter(({ cells }) => cells.length === width).length;
}

/** What separates the numbers of a file that is a single line of them; null for any other file. */
function oneLineSeparator({ bytes }: Head): string | null {
  const linesUpTo = (end: number) => decodeText(bytes, 0, end).matchAll(/^[ \t]*(?![#%]|\/\/)(\S.*)/gm);
  // Nearly every file shows several lines early, which spares decoding the rest.
  const [, , third] = linesUpTo(TRIAL_BYTES);
  if (third) return null;
  const [first, second] = linesUpTo(bytes.length);
  if (!first || second) return null;
  const line = first[1].slice(0, TRIAL_BYTES).trim();
  // In "1,5 2,5" the commas are decimal, and in "1, 2, 3" they separate.
  const commas = line.includes(', ') || !line.includes(' ');
  const separator = [';', '\t', '|', commas ? ',' : ' '].find((mark) => line.includes(mark));
  if (separator === undefined || parseMoment(line)) return null;
  const cells = line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  const filled = cells.filter((cell) => !isMissing(cell));
  return filled.filter((cell) => isNumber(cell)).length > filled.length / 2 ? separator : null;
}

/** From 0, for no data at all: the share of text that is data, in rows of one width, under a fitting header. */
function score(head: Head, dialect: Dialect, { decimalMark }: ReadOptions): number {
  const { rows } = sampleRows(head, dialect, TRIAL_ROWS);
  const shares = rows.map((row) => dataShare(row, decimalMark));
  const data = rows.filter((_, i) => shares[i] > 0);
  const width = commonestWidth(data);
  if (data.length === 0 || (width === 1 && dialect.separator !== '')) return 0;

  // The last row may be cut short, which says nothing about the separator.
  const judged = rows.length > 4 ? rows.length - 1 : rows.length;
  let total = 0;
  for (let i = 0; i < judged; i++) total += shares[i] * (rows[i].cells.length === width ? 1 : 0.5);

  const above = rows[rows.findIndex((row, i) => shares[i] > 0 && row.cells.length === width) - 1];
  const fits =
    above?.cells.length === width &&
    !above.cells.some((cell) => isDatum(cell, decimalMark)) &&
    (width > 1 || !/[,;\t|]/.test(above.cells[0]));
  return (total / judged) * (fits ? 1.5 : 1);
}

function dataShare({ cells }: SampleRow, mark: ReadOptions['decimalMark']): number {
  let data = 0;
  let blank = 0;
  let all = 0;
  for (const [i, cell] of cells.entries()) {
    all += cell.length + 1;
    if (isMissing(cell)) blank += cell.length + 1;
    // A leading zero suggests that the cut went through a number, as in 1,050.
    else if (isValue(cell, mark))
      data += (cell.length + 1) * (i > 0 && /^0\d/.test(cell) && isNumber(cell) ? 0.5 : 1);
  }
  return data === 0 ? 0 : (data + blank) / all;
}
