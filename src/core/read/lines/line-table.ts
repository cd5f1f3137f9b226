/** Text whose records are picked out of its lines by a pattern, not cut at a separator. */
import { parseMoment } from '../../base/dates.ts';
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import { firstBytes, type ByteSource } from '../byte-source.ts';
import { amountParser, isAmount, sampleAmounts } from '../cell-units.ts';
import { distinctTexts } from '../distinct.ts';
import { MOST_ROW_BYTES, PREVIEW_ROWS, SAMPLE_ROWS, SIGNATURE_BYTES } from '../limits.ts';
import type { DateOrder, ReadOptions } from '../reading.ts';
import { Row, type Hints, type Table, type TableColumn } from '../table.ts';
import { DateReader, sampleDates } from '../text/date-reader.ts';
import { Parsed } from '../text/decimal.ts';
import { detectEncoding, textChunks } from '../text/encoding.ts';
import { isMissing, isNumber } from '../text/numbers.ts';

export type Fields = Partial<Record<string, string>>;

/** Gives a record's fields at the line that completes it, null for a line that makes no sense, else undefined. */
export type LineParser = (line: string) => Fields | null | undefined;

interface LineFormat {
  format: string;
  label: string;
  /** A fresh parser for each pass, since a record may span lines. */
  parser(): LineParser;
  /** Fixes units on the columns, and gives the hints. */
  describe?(columns: TableColumn[]): Hints;
  notes?: string[];
}

/** Each field is sampled as a column, so records with endless different keys show only their first. */
const MOST_FIELDS = 200;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const EPOCH_TIME = /^(\d{9,13})(\.\d+)$/;

/** Up to this many digits, a whole number is exact. */
const EXACT_DIGITS = 15;

/** Most cells are plain digits, which are quicker added up than matched and converted. */
function toNumber(text = ''): number {
  let whole = text.length > 0 && text.length <= EXACT_DIGITS ? 0 : NaN;
  for (let i = 0; i < text.length && whole >= 0; i++) {
    const digit = text.charCodeAt(i) - 48;
    whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : NaN;
  }
  return whole >= 0 ? whole : NUMBER.test(text) ? Number(text) : NaN;
}

/** Names a line's cells. Null if there are more or fewer of them than names. */
export function fieldsOf(names: string[], cells: string[]): Fields | null {
  if (cells.length !== names.length) return null;
  const fields: Fields = {};
  for (let i = 0; i < names.length; i++) fields[names[i]] = cells[i];
  return fields;
}

/** The whole lines at the start of a file. */
export function firstLines(signature: Uint8Array): string[] {
  const lines = new TextDecoder(detectEncoding(signature).name).decode(signature).split(/\r\n?|\n/);
  if (signature.length === SIGNATURE_BYTES && lines.length > 1) lines.pop();
  return lines.filter((line) => line.trim() !== '');
}

/** The lines of `rest + text`, of which the last may be unfinished. */
function splitLines(rest: string, text: string): string[] {
  // A carriage return at the very end may be half of a line end.
  if (rest.endsWith('\r') || text.includes('\r')) return (rest + text).split(/\r\n|\n|\r(?!$)/);
  const lines = text.split('\n');
  lines[0] = rest + lines[0];
  return lines;
}

async function* lineBatches(input: ByteSource, progress?: Progress): AsyncGenerator<string[]> {
  const encoding = detectEncoding(await firstBytes(input.chunks(), SIGNATURE_BYTES));
  const decoder = new TextDecoder();
  let rest = '';
  let count = 0;
  for await (const chunk of textChunks(input, encoding, progress)) {
    const text = decoder.decode(chunk, { stream: true });
    const size = rest.length + text.length;
    const lines = splitLines(rest, text);
    rest = lines.pop() ?? '';
    const long =
      size > MOST_ROW_BYTES ? [...lines, rest].findIndex(({ length }) => length > MOST_ROW_BYTES) : -1;
    if (long >= 0) {
      throw new InputError(
        `Line ${count + long + 1} is longer than ${countOf(MOST_ROW_BYTES, 'byte')}, the limit.`,
      );
    }
    count += lines.length;
    yield lines;
  }
  yield [rest.replace(/\r$/, '')];
}

async function sampleRecords(input: ByteSource, parse: LineParser): Promise<Fields[]> {
  const records: Fields[] = [];
  for await (const lines of lineBatches(input)) {
    for (const line of lines) {
      const fields = line === '' ? undefined : parse(line);
      if (fields && records.push(fields) === SAMPLE_ROWS) return records;
    }
  }
  return records;
}

function describeColumn(name: string, records: Fields[], order: DateOrder | undefined): TableColumn {
  const cells = records.map((fields) => fields[name] ?? '');
  const first = cells.find((cell) => !isMissing(cell)) ?? '';
  const type =
    NUMBER.test(first) || (!isNumber(first) && isAmount(first, name))
      ? 'number'
      : parseMoment(first)
        ? 'date'
        : 'text';
  return {
    name,
    named: true,
    type,
    ...(type === 'date' ? sampleDates(cells, order) : { sample: cells.map((cell) => toNumber(cell)) }),
    ...(type === 'number' && sampleAmounts(cells, name)),
    texts: cells.map((cell) => cell.trim()),
    distinct: distinctTexts(cells),
  };
}

export async function openLines(input: ByteSource, options: ReadOptions, spec: LineFormat): Promise<Table> {
  const records = await sampleRecords(input, spec.parser());
  if (records.length === 0)
    throw new InputError(`The file looks like ${spec.label}, but holds no whole record.`);
  // An optional part of a pattern is no column unless some line has it.
  const given = records.flatMap((fields) => Object.keys(fields).filter((name) => fields[name] !== undefined));
  const names = [...new Set(given)].slice(0, MOST_FIELDS);
  const columns = names.map((name) => describeColumn(name, records, options.dateOrder));
  return {
    format: spec.format,
    label: spec.label,
    positionName: 'line',
    columns,
    rows: records.slice(0, PREVIEW_ROWS).map((fields) => names.map((name) => fields[name] ?? '')),
    hints: spec.describe?.(columns) ?? {},

    async scan(selection, sink, progress) {
      const { time, value, further, where, texts = [] } = selection;
      const parse = spec.parser();
      const row = new Row(selection);
      const unread = { count: 0, line: 0, text: '' };
      const dates = new DateReader(selection.dates ?? (time === null ? undefined : columns[time].dates));
      const date = new Parsed();
      let latest: string | undefined;
      const refuse = (text: string, index: number, problem: string) =>
        new InputError(
          `At line ${row.position}, ${quote(text)} in column ${quote(names[index])} ${problem}.`,
        );
      const parsers = columns.map(amountParser);
      const parsed = new Parsed();
      const number = (fields: Fields, index: number, strict = true) => {
        const text = fields[names[index]] ?? '';
        const plain = toNumber(text);
        if (Number.isFinite(plain) || isMissing(text)) return plain;
        const problem = parsers[index](text, parsed);
        if (problem !== null && strict) throw refuse(text, index, problem);
        return problem === null ? parsed.value : NaN;
      };
      const readTime = (fields: Fields, index: number) => {
        row.time = number(fields, index);
        // An epoch time keeps the digits that a double loses.
        const exact = EPOCH_TIME.exec(fields[names[index]] ?? '');
        row.timeRest = exact ? Number(exact[1]) - row.time + Number(exact[2]) : 0;
      };
      const readDate = (fields: Fields, index: number) => {
        const text = fields[names[index]] ?? '';
        const problem = text === latest ? null : dates.read(text, date);
        if (problem !== null) throw refuse(text, index, problem);
        latest = text;
        row.time = date.value;
        row.timeRest = date.rest;
      };

      for await (const lines of lineBatches(input, progress)) {
        for (const line of lines) {
          row.position++;
          const fields = line === '' ? undefined : parse(line);
          if (fields === null && unread.count++ === 0) [unread.line, unread.text] = [row.position, line];
          if (!fields) continue;
          if (where && (fields[names[where.index]] ?? '').trim() !== where.equals) {
            sink.exclude();
            continue;
          }
          if (time !== null && columns[time].type === 'date') readDate(fields, time);
          else if (time !== null) readTime(fields, time);
          if (value !== null) row.value = number(fields, value);
          for (let i = 0; i < further.length; i++) row.further[i] = number(fields, further[i], false);
          for (let i = 0; i < texts.length; i++) row.texts[i] = (fields[names[texts[i]]] ?? '').trim();
          sink.add(row);
        }
      }
      const skipped = `Skipped ${countOf(unread.count, 'line')} in another form, first at line ${unread.line}: ${quote(unread.text)}.`;
      return { notes: [...(spec.notes ?? []), ...dates.notes(), ...(unread.count ? [skipped] : [])] };
    },
  };
}
