/** Sorts each row of a text file into data, which goes to the sink, and the rest, which is counted. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { DecimalMark } from '../reading.ts';
import { Row, type Selection, type Sink } from '../table.ts';
import type { AsideKind } from './aside-rows.ts';
import { cellText, cellTextReader, TextCellReader } from './cell-reader.ts';
import { Parsed } from './decimal.ts';
import type { TextLayout } from './layout.ts';
import { NumberRows } from './number-rows.ts';
import { isNumber, parseCell } from './numbers.ts';
import type { RowSplitter } from './row-splitter.ts';
import { isValue } from './sample.ts';
import type { TextColumn } from './text-columns.ts';
import type { TextFile } from './text-scan.ts';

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

/** How many times the largest value a sum must be, to be taken for a total with no label to say so. */
const TOWERING = 4;

/** The sums that a row of totals would show: of all rows so far, and of those since the last such row. */
class RunningSums {
  private all = 0;
  private recent = 0;
  private rows = 0;
  private largest = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.all += value;
    this.recent += value;
    this.rows++;
    if (value > this.largest) this.largest = value;
  }

  /** Whether a figure is the sum of all rows, and too far above any one of them for that to be chance. */
  towers(figure: number): boolean {
    return figure === this.all && figure > TOWERING * this.largest;
  }

  closeGroup(): void {
    this.recent = 0;
  }

  /** Printed figures are rounded, so a sum of fractions need only agree to four digits. */
  match(figure: number): boolean {
    const agrees = (sum: number) =>
      sum !== 0 && Math.abs(figure - sum) <= (Number.isInteger(sum) ? 0 : 1e-4 * Math.abs(sum));
    return this.rows > 1 && (agrees(this.all) || agrees(this.recent));
  }
}

/** The share of rows that must have a first cell, before a blank one can mark a row of totals. */
const LEAST_LABELLED = 0.7;

export class RowScanner {
  private readonly layout: TextLayout;
  private readonly row: Row;
  private readonly time: TextCellReader | null;
  private readonly value: TextCellReader | null;
  private readonly further: TextCellReader[];
  private readonly texts: ((row: RowSplitter) => string)[];
  private readonly where: { column: TextColumn; equals: string } | null;
  private readonly numberRows: NumberRows | null;
  private readonly widest: number;
  /** A row of totals would pass for data where its label stands in a column that is not read. */
  private readonly hasLabel: (row: RowSplitter) => boolean;
  /** The first field, past any border, if nearly every row fills it; otherwise -1. */
  private readonly leadField: number;
  private readonly aligned: boolean;
  /** Whether a row with too many fields may have a unit that stands apart, though no sampled row has. */
  private readonly joinsLateUnits: boolean;
  private readonly mark: DecimalMark;
  private readonly sums = new RunningSums();
  private readonly empty = new Tally();
  private readonly comments = new Tally();
  private readonly asides: Record<AsideKind, Tally> = {
    rule: new Tally(),
    header: new Tally(),
    summary: new Tally(),
    footer: new Tally(),
  };
  private readonly ragged = new Tally();
  /** Empty rows count only once data follows them. */
  private pendingEmpty = 0;
  /** What has come since the last row of data, if anything. */
  private since: 'data' | 'gap' | 'closing' = 'data';
  /** Text that cannot be read is a footer if no data follows it, and is refused with this if any does. */
  private footerOrFault: InputError | null = null;
  /** A row with no time that sums those above. It is a total if it is the last, and data otherwise. */
  private held: Row | null = null;

  constructor(file: TextFile, selection: Selection) {
    const { columns, layout, dialect } = file;
    const { time, value, further, where } = selection;
    this.where = where && { column: columns[where.index], equals: where.equals };
    this.layout = layout;
    this.row = new Row(selection);
    this.time = time === null ? null : new TextCellReader(columns[time], selection.dates, 'time');
    this.value = value === null ? null : new TextCellReader(columns[value]);
    this.texts = selection.texts?.map((index) => cellTextReader(columns[index])) ?? [];
    this.further = further.map((index) => new TextCellReader(columns[index]));
    this.numberRows = NumberRows.suiting(file, selection);
    this.widest = Math.max(layout.width, layout.header?.length ?? 0);
    const read = [time, value].flatMap((index) => (index === null ? [] : [columns[index].field]));
    this.hasLabel = layout.asides.watcher(read);
    const filled = (field: number) =>
      layout.data.filter(({ cells }) => cells[field]).length / layout.data.length;
    const lead = filled(0) === 0 ? 1 : 0;
    this.leadField = layout.width > 1 && filled(lead) >= LEAST_LABELLED ? lead : -1;
    this.aligned = dialect.separator === ' ';
    this.joinsLateUnits =
      this.aligned && columns.every(({ type, fields }) => type !== 'number' || fields === 1);
    this.mark = value === null ? '.' : columns[value].mark;
  }

  drain(splitter: RowSplitter, sink: Sink): void {
    const { numberRows } = this;
    const { lastHeaderLine } = this.layout;
    while (splitter.next()) {
      const { line, count } = splitter;
      if (line <= lastHeaderLine) continue;
      if (count === 0) {
        this.pendingEmpty++;
        if (this.since === 'data') this.since = 'gap';
        continue;
      }
      if (splitter.isComment) this.comments.add(line);
      else this.take(splitter, sink);
      if (this.pendingEmpty > 0) {
        this.empty.add(line - this.pendingEmpty, this.pendingEmpty);
        this.pendingEmpty = 0;
      }
      if (numberRows && !this.footerOrFault) while (this.takeNumbers(numberRows, splitter, sink));
    }
  }

  /** Takes a batch of rows that are bare numbers, and so can only be data. False if the next row is not. */
  private takeNumbers(numberRows: NumberRows, splitter: RowSplitter, sink: Sink): boolean {
    const { row } = this;
    const count = numberRows.takeFrom(splitter);
    const firstLine = splitter.line - count + 1;
    for (let i = 0; i < count; i++) {
      numberRows.fill(row, i);
      row.position = firstLine + i;
      this.passOn(sink);
    }
    return count > 0;
  }

  private take(splitter: RowSplitter, sink: Sink): void {
    const { where, row, leadField } = this;
    const { width } = this.layout;
    if (this.joinsLateUnits && splitter.count > width) splitter.joinUnits();
    const short = splitter.count < width;
    const unlabelled = leadField >= 0 && splitter.starts[leadField] === splitter.ends[leadField];
    if ((short || unlabelled || this.hasLabel(splitter)) && this.setAside(splitter)) return;
    if (where && cellText(splitter, where.column) !== where.equals) {
      sink.exclude();
      return;
    }
    try {
      if (!this.fill(splitter)) {
        this.asides.header.add(splitter.line);
        return;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.setAside(splitter)) return;
      if (!this.mayBeFooter(splitter.cells())) throw this.footerOrFault ?? error;
      this.footerOrFault ??= error;
      this.asides.footer.add(splitter.line);
      return;
    }
    if (this.footerOrFault) throw this.footerOrFault;
    if (Number.isNaN(row.time) && this.setAside(splitter)) return;
    if (short || splitter.count > this.widest) this.ragged.add(splitter.line);
    this.passOn(sink);
  }

  /** Hands on the row that has just been filled, as data. */
  private passOn(sink: Sink): void {
    const { row } = this;
    this.since = 'data';
    if (this.held) sink.add(this.held);
    this.held = !this.time && this.sums.towers(row.value) ? structuredClone(row) : null;
    this.sums.add(row.value);
    if (!this.held) sink.add(row);
  }

  /** Counts the row and returns true if it is not data. */
  private setAside(splitter: RowSplitter): boolean {
    const cells = splitter.cells();
    const kind = this.layout.asides.kindOf(cells) ?? (this.isBareTotal(splitter, cells) ? 'summary' : null);
    if (kind === null) return false;
    this.asides[kind].add(splitter.line);
    if (kind === 'summary') this.sums.closeGroup();
    if (kind === 'summary' || kind === 'footer') this.since = 'closing';
    else if (this.since === 'data') this.since = 'gap';
    return true;
  }

  /** A row with no label, and the sum of the values above. In aligned text, no label shows as an indent. */
  private isBareTotal(splitter: RowSplitter, cells: string[]): boolean {
    const { data, width } = this.layout;
    const indent = splitter.starts[0] - splitter.rowStart;
    const blank = this.aligned
      ? cells.length < width && indent >= data[0].starts[0] + data[0].cells[0].length
      : cells[this.leadField] === '';
    const parsed = new Parsed();
    return blank && cells.some((cell) => parseCell(cell, this.mark, parsed) && this.sums.match(parsed.value));
  }

  /** Words that are not shaped like a row. Directly under the data, only a sentence in one cell counts. */
  private mayBeFooter(cells: string[]): boolean {
    const { width } = this.layout;
    const filled = cells.filter((cell) => cell !== '');
    if (filled.length === 0 || isValue(filled[0]) || !/^[^\d]*\p{L}{2}/u.test(filled[0])) return false;
    if (this.since === 'data') return width > 1 && filled.length === 1 && /\s/.test(filled[0]);
    const lacksFigures = width > 1 && !filled.some((cell) => isNumber(cell));
    return this.since === 'closing' || filled.length !== width || lacksFigures;
  }

  /** Ends the scan, and says what was assumed or skipped. */
  finish(): string[] {
    if (this.held) this.asides.summary.add(this.held.position);
    const readers = [this.time, this.value, ...this.further];
    return [
      ...readers.flatMap((reader) => reader?.notes() ?? []),
      ...this.comments.note('Skipped', 'comment line'),
      ...this.empty.note('Skipped', 'blank line'),
      ...this.asides.rule.note('Skipped', 'ruled line'),
      ...this.asides.header.note('Skipped', 'repeated header'),
      ...this.asides.summary.note('Skipped', 'row', ' of totals or averages'),
      ...this.asides.footer.note('Skipped', 'footer line'),
      ...this.ragged.note('Found', 'row', ` with more or fewer cells than the usual ${this.layout.width}`),
    ];
  }

  private fill(splitter: RowSplitter): boolean {
    const { row, time, value, further, texts } = this;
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
    for (let i = 0; i < texts.length; i++) row.texts[i] = texts[i](splitter);
    return true;
  }
}
