import type { SchemaElement } from 'hyparquet';
import { isDate } from '../../base/dates.ts';
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { amountParser, isAmount, sampleAmounts } from '../cell-units.ts';
import { distinctTexts } from '../distinct.ts';
import { PREVIEW_ROWS, SAMPLE_ROWS } from '../limits.ts';
import type { DateOrder, ReadOptions, TimeUnit } from '../reading.ts';
import { Row, type Table, type TableColumn } from '../table.ts';
import { DateReader, sampleDates } from '../text/date-reader.ts';
import { Parsed, parseDecimal } from '../text/decimal.ts';
import { isMissing } from '../text/numbers.ts';
import type { Cell, Leaf } from './pages.ts';
import { openParquetFile } from './parquet-file.ts';

const GIGA = 1_000_000_000n;
const POINT = 46;
/** Each column costs a pass over its first row group, so a very wide table shows only its first. */
const MOST_SHOWN_COLUMNS = 200;
const TIME_TYPES: Partial<Record<string, TimeUnit>> = {
  TIME_MILLIS: 'ms',
  TIME_MICROS: 'us',
  TIME_NANOS: 'ns',
};
const encoder = new TextEncoder();

function isStamp({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  return type === 'INT96' || logical?.type === 'TIMESTAMP' || /^(DATE|TIMESTAMP_)/.test(converted ?? '');
}

/** A time of day is a count of these since midnight. */
function unitOfTime({
  converted_type: converted,
  logical_type: logical,
}: SchemaElement): TimeUnit | undefined {
  const unit = logical?.type === 'TIME' ? `TIME_${logical.unit}` : converted;
  return unit === undefined ? undefined : TIME_TYPES[unit];
}

/** Other stamps are local times. */
const isInstant = ({ type, converted_type: converted, logical_type: logical }: SchemaElement) =>
  logical?.type === 'TIMESTAMP'
    ? logical.isAdjustedToUTC
    : type === 'INT96' || /^TIMESTAMP_/.test(converted ?? '');

function textOf(cell: Cell, stamp: boolean): string {
  if (!stamp || typeof cell !== 'bigint') return String(cell ?? '').trim();
  const date = new Date(Number(cell / 1_000_000n));
  const beyond = cell % 1_000_000n;
  return Number.isNaN(date.getTime())
    ? String(cell)
    : date.toISOString().replace('Z', beyond > 0n ? String(beyond).padStart(6, '0') : '');
}

/** Reads a cell into `out`, with NaN for a missing one. False for text that is not of the column's type. */
function parseCell(cell: Cell, type: TableColumn['type'], out: Parsed, dates?: DateReader): boolean {
  out.rest = 0;
  if (typeof cell === 'number') out.value = cell;
  else if (typeof cell === 'bigint') {
    out.value = Number(type === 'date' ? cell / GIGA : cell);
    out.rest = type === 'date' ? Number(cell % GIGA) / 1e9 : Number(cell - BigInt(out.value));
  } else if (typeof cell === 'boolean') out.value = Number(cell);
  else if (typeof cell !== 'string' || isMissing(cell.trim())) out.value = NaN;
  else if (type === 'date') return dates?.read(cell, out) === null;
  else {
    const bytes = encoder.encode(cell.trim());
    return parseDecimal(bytes, 0, bytes.length, POINT, out);
  }
  return true;
}

function describe({ path, element }: Leaf, cells: Cell[], order: DateOrder | undefined): TableColumn {
  const stamp = isStamp(element);
  const first = cells.find((cell) => !isMissing(textOf(cell, false)));
  const parsed = new Parsed();
  const fits = (type: TableColumn['type']) =>
    first !== undefined &&
    typeof first !== 'boolean' &&
    typeof first !== 'object' &&
    parseCell(first, type, parsed);
  const hasUnits = typeof first === 'string' && isAmount(first, element.name);
  const type = stamp
    ? 'date'
    : hasUnits || fits('number')
      ? 'number'
      : typeof first === 'string' && isDate(first)
        ? 'date'
        : 'text';
  const sample = cells.map((cell) =>
    type !== 'text' && parseCell(cell, type, parsed) ? parsed.value + parsed.rest : NaN,
  );
  const texts = cells.map((cell) => textOf(cell, stamp).trim());
  return {
    name: path.join('.'),
    timeUnit: unitOfTime(element),
    named: true,
    type,
    sample,
    ...(type === 'date' && !stamp && sampleDates(texts, order)),
    ...(isInstant(element) && { clock: { zone: 'UTC' } }),
    ...(hasUnits && sampleAmounts(texts, element.name)),
    texts,
    distinct: distinctTexts(texts),
  };
}

export async function openParquet(input: ByteSource, options: ReadOptions): Promise<Table> {
  const file = await openParquetFile(input);
  const leaves = file.leaves.slice(0, MOST_SHOWN_COLUMNS);
  const groups = file.groups.flatMap(({ start, end }, index) => (end > start ? [{ start, end, index }] : []));
  if (groups.length === 0 || leaves.length === 0)
    throw new InputError('The Parquet file has no rows of plain values.');

  const heads: Cell[][] = [];
  for (const leaf of leaves) {
    const head: Cell[] = [];
    for (const { index } of groups.filter(({ start }) => start < SAMPLE_ROWS)) {
      const cells = await file.read(leaf, index, SAMPLE_ROWS - head.length);
      for (let i = 0; i < cells.length && head.length < SAMPLE_ROWS; i++) head.push(cells[i]);
    }
    heads.push(head);
  }
  const columns = leaves.map((leaf, i) => describe(leaf, heads[i], options.dateOrder));
  const stamps = leaves.map(({ element }) => isStamp(element));
  const left = file.leaves.length - leaves.length;

  return {
    format: 'parquet',
    label: 'Parquet',
    positionName: 'row',
    columns,
    rows: heads[0]
      .slice(0, PREVIEW_ROWS)
      .map((_, row) => heads.map((head, i) => textOf(head[row], stamps[i]))),
    hints: {},
    async scan(selection, sink, progress) {
      const { time, value, further, where, texts = [] } = selection;
      const dates = new DateReader(selection.dates ?? (time === null ? undefined : columns[time].dates));
      const row = new Row(selection);
      const parsed = new Parsed();
      const parsers = columns.map(amountParser);
      const withUnit = (cell: Cell, index: number) =>
        typeof cell === 'string' && columns[index].type !== 'date' && parsers[index](cell, parsed) === null;
      const strict = (cell: Cell, index: number) => {
        const { name, type } = columns[index];
        if (parseCell(cell, type, parsed, dates) && Math.abs(parsed.value) !== Infinity) return parsed.value;
        if (withUnit(cell, index)) return parsed.value;
        throw new InputError(
          `At row ${row.position}, ${quote(String(cell))} in column ${quote(name)} is not a ${type === 'date' ? 'date' : 'finite number'}.`,
        );
      };
      for (const { start, end, index: group } of groups) {
        progress?.(start / groups[groups.length - 1].end);
        const loaded: ArrayLike<Cell>[] = [];
        for (const index of [time, value, where?.index ?? null, ...further, ...texts]) {
          if (index !== null) loaded[index] ??= await file.read(leaves[index], group);
        }
        for (let i = 0; i < end - start; i++) {
          if (where && textOf(loaded[where.index][i], stamps[where.index]) !== where.equals) {
            sink.exclude();
            continue;
          }
          row.position = start + i + 1;
          if (time !== null) row.time = strict(loaded[time][i], time);
          if (time !== null) row.timeRest = parsed.rest;
          if (value !== null) row.value = strict(loaded[value][i], value);
          for (let k = 0; k < further.length; k++) {
            const cell = loaded[further[k]][i];
            row.further[k] =
              (parseCell(cell, 'number', parsed) || withUnit(cell, further[k])) &&
              Number.isFinite(parsed.value)
                ? parsed.value
                : NaN;
          }
          for (let k = 0; k < texts.length; k++) row.texts[k] = textOf(loaded[texts[k]][i], stamps[texts[k]]);
          sink.add(row);
        }
      }
      const notes = [];
      if (left > 0)
        notes.push(`Only the first ${MOST_SHOWN_COLUMNS} columns can be chosen; ${left} more were left out.`);
      if (file.lists.length > 0)
        notes.push(
          `Lists and maps have no one value for a row, so these were left out: ${file.lists.map(quote).join(', ')}.`,
        );
      return { notes };
    },
  };
}
