/** Turns the chosen cells of every record into rows. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { Row, type ScanReport, type Selection, type Sink } from '../table.ts';
import { JsonCellReader, textTest, tokenTextReader } from './cell-reader.ts';
import type { JsonColumn, JsonLayout } from './layout.ts';
import { streamRows, type OnRow, type Wanted } from './rows.ts';
import type { Token } from './token.ts';

export interface JsonFile {
  input: ByteSource;
  layout: JsonLayout;
  columns: JsonColumn[];
  /** Whether the first record names the columns. */
  header: boolean;
  positionName: 'line' | 'record';
}

export async function scanRows(
  source: JsonFile,
  selection: Selection,
  sink: Sink,
  progress?: Progress,
): Promise<ScanReport> {
  const { input, layout, columns, header, positionName } = source;

  const wanted: Wanted[] = [];
  const pick = (index: number) => ({
    at: wanted.push(columns[index]) - 1,
    reader: new JsonCellReader(columns[index], index === selection.time ? selection.dates : undefined),
  });
  const time = selection.time === null ? null : pick(selection.time);
  const value = selection.value === null ? null : pick(selection.value);
  const further = selection.further.map(pick);
  const texts = (selection.texts ?? []).map((index) => ({ ...pick(index), text: tokenTextReader() }));
  const where = selection.where && { ...pick(selection.where.index), test: textTest(selection.where.equals) };
  const skip = layout.skip && {
    at: wanted.push({ strand: 0, path: [layout.skip.field] }) - 1,
    test: textTest(layout.skip.equals),
  };

  const row = new Row(selection);
  const byLine = positionName === 'line';
  let skipped = 0;
  const read = (reader: JsonCellReader, token: Token) => {
    const problem = reader.read(token);
    if (problem !== null) throw new InputError(`At ${positionName} ${row.position}, ${problem}.`);
    return reader.cell.value;
  };
  const onRow: OnRow = (cells, count, line) => {
    if (header && count === 1) return;
    if (skip?.test(cells[skip.at])) {
      skipped++;
      return;
    }
    if (where && !where.test(cells[where.at])) return sink.exclude();
    row.position = byLine ? line : count;
    if (time) {
      row.time = read(time.reader, cells[time.at]);
      row.timeRest = time.reader.cell.rest;
    }
    if (value) row.value = read(value.reader, cells[value.at]);
    for (let i = 0; i < further.length; i++) {
      const { at, reader } = further[i];
      row.further[i] = reader.read(cells[at]) === null ? reader.cell.value : NaN;
    }
    for (let i = 0; i < texts.length; i++) row.texts[i] = texts[i].text(cells[texts[i].at]);
    sink.add(row);
  };
  const notes = await streamRows(input, layout.strands, wanted, onRow, progress);
  if (layout.skip && skipped > 0) notes.push(`Skipped ${countOf(skipped, layout.skip.noun)}.`);
  notes.push(...(time?.reader.notes() ?? []), ...(value?.reader.notes() ?? []));
  return { notes, doubts: value?.reader.doubts() };
}
