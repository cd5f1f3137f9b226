/** The pass over a whole text file. */
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import { mention } from '../column-names.ts';
import type { DateOrder } from '../reading.ts';
import type { ScanReport, Selection, Sink } from '../table.ts';
import { cellText } from './cell-reader.ts';
import { ORDER_NAMES } from './date-reader.ts';
import { parseMoment, provenOrder } from './dates.ts';
import type { TextLayout } from './layout.ts';
import { markDoubts } from './numbers.ts';
import { RowScanner } from './row-scanner.ts';
import { RowSplitter, type Dialect } from './row-splitter.ts';
import type { TextColumn } from './text-columns.ts';

export interface TextFile {
  chunks(progress?: Progress): AsyncIterable<Uint8Array>;
  dialect: Dialect;
  layout: TextLayout;
  columns: TextColumn[];
  givenOrder: DateOrder | undefined;
}

/** Yields the splitter whenever it may have new rows, so that the loop over rows stays synchronous. */
async function* batches(file: TextFile, progress?: Progress): AsyncGenerator<RowSplitter> {
  const splitter = new RowSplitter(file.dialect);
  for await (const chunk of file.chunks(progress)) {
    splitter.push(chunk);
    yield splitter;
  }
  splitter.end();
  yield splitter;
}

export async function scanText(
  file: TextFile,
  selection: Selection,
  sink: Sink,
  progress?: Progress,
): Promise<ScanReport> {
  const order =
    selection.time === null ? { notes: [] } : await settleOrder(file, file.columns[selection.time]);
  const scanner = new RowScanner(file, selection, order.dateOrder);
  for await (const splitter of batches(file, progress)) scanner.drain(splitter, sink);
  const chosen = [selection.time, selection.value].flatMap((index) =>
    index === null ? [] : [file.columns[index]],
  );
  // One option answers for every column, so one question is enough.
  const doubts = chosen.flatMap((column) => markDoubts(column, mention(column))).slice(0, 1);
  return { ...order, notes: [...order.notes, ...scanner.notes()], doubts };
}

/** Reads ahead until a date proves the order of day and month. Within a single day it makes no difference. */
async function settleOrder(file: TextFile, column: TextColumn): Promise<ScanReport> {
  const found = (dateOrder: DateOrder) => ({
    dateOrder,
    notes: file.givenOrder ? [] : [`Dates were read with the ${ORDER_NAMES[dateOrder]}.`],
  });
  if (column.dateOrder === undefined) return { notes: [] };
  if (column.dateOrder !== null) return found(column.dateOrder);

  let first: { text: string; line: number; shift: number } | undefined;
  let matters = false;
  for await (const row of batches(file)) {
    while (row.next()) {
      if (row.isComment || row.line <= file.layout.lastHeaderLine) continue;
      const text = cellText(row, column);
      const moment = parseMoment(text);
      if (!moment) continue;
      const proven = provenOrder(moment);
      if (proven) return found(proven);
      const shift = moment.dmy - moment.mdy;
      matters ||= first !== undefined && shift !== first.shift;
      if (!first || (first.shift === 0 && shift !== 0)) first = { text, line: row.line, shift };
    }
  }
  if (!first || !matters) {
    return { notes: ['The order of day and month cannot be told, but either gives the same trace.'] };
  }
  throw new InputError(
    `At line ${first.line}, ${quote(first.text)} could have the day or the month first, and no other date ` +
      'settles it. Choose the date order with `dateOrder dmy` (day first) or `dateOrder mdy` (month first).',
  );
}
