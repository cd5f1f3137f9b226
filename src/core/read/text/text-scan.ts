/** The pass over a whole text file. */
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import { mention } from '../column-names.ts';
import type { DateOrder } from '../reading.ts';
import { Row, type ScanReport, type Selection, type Sink } from '../table.ts';
import { cellText, TextCellReader } from './cell-reader.ts';
import { ORDER_NAMES } from './date-reader.ts';
import { parseMoment, provenOrder } from './dates.ts';
import type { TextLayout } from './layout.ts';
import { markDoubts } from './numbers.ts';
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
  const scanner = new Scanner(file, selection, order.dateOrder);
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

/** How often something happened, and the line where it first did. */
class Tally {
  private count = 0;
  private first = 0;

  add(line: number, times = 1): void {
    if (this.count === 0) this.first = line;
    this.count += times;
  }

  note(verb: string, thing: string, rest = ''): string[] {
    return this.count ? [`${verb} ${countOf(this.count, thing)}${rest}, first at line ${this.first}.`] : [];
  }
}

const SUMMARY = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average)\b/i;
const UPPER_A = 65;

class Scanner {
  private readonly layout: TextLayout;
  private readonly row: Row;
  private readonly time: TextCellReader | null;
  private readonly value: TextCellReader | null;
  private readonly further: TextCellReader[];
  private readonly where: { column: TextColumn; equals: string } | null;
  private readonly widest: number;
  /** A row of totals would pass for data where its label stands in a column that is not read. */
  private readonly watchesTotals: boolean;
  private readonly empty = new Tally();
  private readonly comments = new Tally();
  private readonly headers = new Tally();
  private readonly totals = new Tally();
  private readonly ragged = new Tally();
  /** Empty rows count only once data follows them. */
  private pendingEmpty = 0;

  constructor({ columns, layout }: TextFile, selection: Selection, order: DateOrder | undefined) {
    const { time, value, further, where } = selection;
    this.where = where && { column: columns[where.index], equals: where.equals };
    this.layout = layout;
    this.row = new Row(selection);
    this.time = time === null ? null : new TextCellReader(columns[time], order);
    this.value = value === null ? null : new TextCellReader(columns[value]);
    this.further = further.map((index) => new TextCellReader(columns[index]));
    this.widest = Math.max(layout.width, layout.header?.length ?? 0);
    this.watchesTotals = columns[0].type !== 'text' && ![time, value, ...further].includes(0);
  }

  drain(splitter: RowSplitter, sink: Sink): void {
    const { lastHeaderLine, width } = this.layout;
    const { where } = this;
    while (splitter.next()) {
      const { line, count } = splitter;
      if (line <= lastHeaderLine) continue;
      if (splitter.isComment) this.comments.add(line);
      else if (count === 0) this.pendingEmpty++;
      else if (this.watchesTotals && isSummary(splitter)) this.totals.add(line);
      else if (where && cellText(splitter, where.column) !== where.equals) sink.exclude();
      else if (!this.fill(splitter)) this.headers.add(line);
      else {
        if (count < width || count > this.widest) this.ragged.add(line);
        sink.add(this.row);
      }
      if (count > 0 && this.pendingEmpty > 0) {
        this.empty.add(line - this.pendingEmpty, this.pendingEmpty);
        this.pendingEmpty = 0;
      }
    }
  }

  notes(): string[] {
    const readers = [this.time, this.value, ...this.further];
    return [
      ...readers.flatMap((reader) => reader?.notes() ?? []),
      ...this.comments.note('Skipped', 'comment line'),
      ...this.empty.note('Skipped', 'blank line'),
      ...this.headers.note('Skipped', 'repeated header'),
      ...this.totals.note('Skipped', 'row', ' of totals'),
      ...this.ragged.note('Found', 'row', ` with more or fewer cells than the usual ${this.layout.width}`),
    ];
  }

  private fill(splitter: RowSplitter): boolean {
    const { row, time, value, further } = this;
    row.position = splitter.line;
    if (time) {
      if (!time.read(splitter)) return false;
      row.time = time.cell.value;
      row.timeRest = time.cell.rest;
    }
    if (value) {
      if (!value.read(splitter)) return false;
      row.value = value.cell.value;
    }
    for (let i = 0; i < further.length; i++) row.further[i] = further[i].readIfNumber(splitter);
    return true;
  }
}

function isSummary(row: RowSplitter): boolean {
  return row.bytes[row.starts[0]] >= UPPER_A && SUMMARY.test(row.text(0));
}
