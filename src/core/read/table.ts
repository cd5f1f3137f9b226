/** What every file format gives, so that guessing and collecting are written once. */
import type { Progress } from '../base/progress.ts';
import type { Clock } from '../trace/clock.ts';
import type { ByteSource } from './byte-source.ts';
import type {
  Column,
  DateOrder,
  Doubt,
  Meaning,
  MissingKind,
  Parts,
  ReadKind,
  ReadOptions,
  TimeUnit,
} from './reading.ts';
import type { DateRules } from './text/date-reader.ts';
import type { ValueUnit } from './value-units.ts';

export interface Format {
  /** Judges by the first bytes alone. */
  recognise(signature: Uint8Array): boolean;
  /** Looks at the start of the file. A wrapper, such as gzip, hands what it holds to `openInner`. */
  open(input: ByteSource, options: ReadOptions, openInner: OpenTable): Promise<Table>;
}

export type OpenTable = (input: ByteSource, options: ReadOptions) => Promise<Table>;

export interface Table {
  /** The format's name for programs. */
  format: string;
  /** The format's name for people. */
  label: string;
  /** What `Row.position` counts, such as "line" or "packet". */
  positionName: string;
  columns: TableColumn[];
  /** The first few rows, as text. */
  rows: string[][];
  hints: Hints;
  /** The known tool that wrote it, once its description has been applied. */
  tool?: string;
  /** Where the file holds several tables. A wrapper puts its own choice before the inner table's. */
  parts?: Parts[];
  /** It came out of a zip or tar archive, which has used the option `entry`. */
  archived?: boolean;
  /** How many files were joined to make it, if several were given. */
  files?: number;
  /** Set once clock/clock-table.ts has been over the dates, so that a wrapper's table is left alone. */
  clocked?: boolean;
  /** Streams the chosen columns of every row into the sink. */
  scan(selection: Selection, sink: Sink, progress?: Progress): Promise<ScanReport>;
}

export interface TableColumn extends Column {
  /** Whether the name comes from the file. */
  named: boolean;
  /** The column in the first rows, with dates in seconds and NaN where there is no number. */
  sample: number[];
  /** As in `Plan`. */
  dateOrder?: DateOrder | null;
  /** For dates that are held as text: how the first rows say to read them. */
  dates?: DateRules;
  /** Another column tells the time with it, or better than it, so it is never guessed to be the time or the value. */
  inClock?: boolean;
  /** The same cells as trimmed text, row for row. */
  texts: string[];
  /** What the values are in, where the format or the cells fix it. Otherwise the name is asked. */
  unit?: ValueUnit;
  /** For dates: their zone, and what they leave out. A format sets it only where its cells' text does not show that. */
  clock?: Pick<Clock, 'zone' | 'lacks'>;
  /** The unit of times, where the format fixes it. */
  timeUnit?: TimeUnit;
}

/** What the format knows better than a guess would. The user's options come before it. */
export interface Hints {
  as?: ReadKind;
  time?: number | null;
  value?: number | null;
  where?: RowFilter;
  /** Of the hinted value column. A rate is per second, unless the column's unit says otherwise. */
  meaning?: Meaning;
  missing?: MissingKind;
  /** What the file calls the series, where that is not in the value column's header. */
  title?: string;
  /** What each row is, in the plural, such as "requests". */
  noun?: string;
  /** The tick of the clock in seconds, where the rows' times look finer than it is. */
  resolution?: number;
  duration?: DurationHint;
  client?: number;
  path?: number;
}

/** The column that tells how long each arrival lasted. */
export interface DurationHint {
  index: number;
  /** If the column holds the time of the end: the column of the start. */
  start?: number;
  /** How many of the column's units make a second. */
  perSecond: number;
  /** Nothing in the file tells the unit. */
  assumed?: boolean;
  /** Where only some rows hold a duration in that column. */
  holdsFor?(selection: Selection): boolean;
}

/** Rows whose cell in this column, as trimmed text, is exactly `equals`. */
export interface RowFilter {
  index: number;
  equals: string;
}

/** Columns by their index from 0. */
export interface Selection {
  time: number | null;
  value: number | null;
  /** A cell of these that is not a number is NaN, never an error. */
  further: number[];
  where: RowFilter | null;
  /** Cells of these are handed over as trimmed text. */
  texts?: number[];
  /** How to read the time column's dates, where the whole file says more than its first rows. */
  dates?: DateRules;
}

/** One record. A missing cell is NaN, and a column that was not chosen is 0. */
export class Row {
  /** In the column's own unit; dates are in seconds. */
  time = 0;
  /** What `time` lost to rounding: a double holds an epoch time only to about 0.2 µs. */
  timeRest = 0;
  value = 0;
  /** Where the record is in the file, from 1. */
  position = 0;
  readonly further: Float64Array;
  readonly texts: string[] = [];

  constructor(selection: Selection) {
    this.further = new Float64Array(selection.further.length);
  }

  /** Takes another row's time, value and position, and so many of its further cells. */
  copy(other: Row, further: number): void {
    this.time = other.time;
    this.timeRest = other.timeRest;
    this.value = other.value;
    this.position = other.position;
    for (let i = 0; i < further; i++) this.further[i] = other.further[i];
  }
}

export interface Sink {
  /** A scan passes the same object each time, so the sink copies what it keeps. */
  add(row: Row): void;
  /** Called in place of `add` for a row that fails the selection's `where`, whose other cells are not parsed. */
  exclude(): void;
}

export interface ScanReport {
  /** Whole sentences: what the format assumed or skipped. */
  notes: string[];
  /** A doubt whose options the user has given is dropped later, so a format need not check. */
  doubts?: Doubt[];
  /** The order of day and month, where the scan had to settle it. */
  dateOrder?: DateOrder;
  /** Time was cut out between files. */
  spliced?: boolean;
}
