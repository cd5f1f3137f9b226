/** A sheet as tab-separated text, one line a row, so that the text reader's guesses and line numbers serve. */
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { Entry } from '../archive/entries.ts';
import { MOST_COLUMNS } from '../limits.ts';
import { parseXml, type Attributes } from './xml.ts';

/** What a workbook's cells refer to. */
export interface Shared {
  strings: string[];
  /** By style: how a number in it is shown. */
  styles: ('number' | 'date' | 'clock')[];
  /** Days from the workbook's day zero to 1970. */
  epoch: number;
}

const MOST_ROWS = 1 << 20;
const DAY_MS = 86_400_000;

function asField(text: string): string {
  const plain = text.replace(/_x000[DA9]_|[\t\r\n]/g, ' ').trim();
  return /["']|^[#%/]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

/** Spreadsheets keep times to the millisecond; the further digits of a day number are rounding. */
function asDate(days: number, style: 'date' | 'clock', epoch: number): string {
  const date = new Date(Math.round(days * DAY_MS) - epoch * DAY_MS);
  if (Number.isNaN(date.getTime())) return String(days);
  const text = date.toISOString().replace(/(\.000)?Z$/, '');
  return style === 'clock' && days < 1 ? text.slice(11) : text;
}

function cellText(
  { t: type = 'n', s: style = '0' }: Attributes,
  value: string,
  { strings, styles, epoch }: Shared,
): string {
  if (value === '' || type === 'e' || type === 'd') return value;
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type === 's') return asField(strings[Number(value)] ?? '#REF!');
  const shown = styles[Number(style)] ?? 'number';
  if (type !== 'n') return asField(value);
  // A fourth decimal tells the number 1.289 from the text "1.289", whose point may separate thousands.
  return shown === 'number'
    ? asField(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0')
    : asDate(Number(value), shown, epoch);
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference[i] >= 'A'; i++) column = 26 * column + reference.charCodeAt(i) - 64;
  return column - 1;
}

export async function* sheetText(
  sheet: Entry,
  shared: Shared,
  progress?: Progress,
): AsyncGenerator<Uint8Array> {
  let [lines, value, inValue, inPhonetic] = ['', '', false, false];
  let [rowNumber, width] = [0, 0];
  let row: string[] = [];
  let cell: Attributes = {};
  const handlers = {
    open(name: string, attributes: Attributes) {
      if (name === 'c') [cell, value] = [attributes, ''];
      else if (name === 'v' || name === 't') inValue = !inPhonetic;
      else if (name === 'rPh') inPhonetic = true;
      else if (name === 'row') {
        const number = Number(attributes.r ?? rowNumber + 1);
        if (!(number > rowNumber && number <= MOST_ROWS))
          throw new InputError('The workbook is damaged: its rows are out of order.');
        lines += '\n'.repeat(number - rowNumber - 1);
        [rowNumber, row] = [number, []];
      }
    },
    text(text: string) {
      if (inValue) value += text;
    },
    close(name: string) {
      inValue = false;
      if (name === 'rPh') inPhonetic = false;
      else if (name === 'c') {
        const column = cell.r ? columnOf(cell.r) : row.length;
        const text = cellText(cell, value.trim(), shared);
        if (text !== '' && column >= MOST_COLUMNS)
          throw new InputError(`Row ${rowNumber} has more than ${MOST_COLUMNS} columns, which is the limit.`);
        if (column >= 0 && (text !== '' || !cell.r)) row[column] = text;
      } else if (name === 'row') {
        // A sheet leaves out empty cells, which must not look like a short row.
        if (row.length > 0) row.length = width = Math.max(width, row.length);
        lines += `${row.join('\t')}\n`;
      }
    },
  };
  const encoder = new TextEncoder();
  const steps = parseXml(sheet, handlers, progress);
  while (!(await steps.next()).done) {
    if (lines !== '') yield encoder.encode(lines);
    lines = '';
  }
}
