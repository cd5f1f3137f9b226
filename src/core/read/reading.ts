import type { Source, Trace } from '../trace/trace.ts';

export const READ_KINDS = ['series', 'gaps', 'times'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const DECIMAL_MARKS = ['.', ','] as const;

export type ReadKind = (typeof READ_KINDS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** A column's name, or its number from 1. */
export type ColumnRef = string | number;

/** How to read a file. Whatever is left out is recognised from the content. */
export interface ReadOptions {
  as?: ReadKind;
  /** The column of times or gaps; null for none. */
  time?: ColumnRef | null;
  /** The column of values or sizes; null for none. */
  value?: ColumnRef | null;
  timeUnit?: TimeUnit;
  /** Whether 01/02/2024 starts with the day or with the month. */
  dateOrder?: DateOrder;
  /** Settles numbers such as 1,234 and 1.234. */
  decimalMark?: DecimalMark;
  /** The file to read inside a zip archive: its name, or its number from 1. */
  entry?: string | number;
  /** The sheet, series or stream to read where a file holds several: its name, or its number from 1. */
  part?: string | number;
  /** Keeps only the rows with this text in this column; null keeps all, whatever the format suggests. */
  where?: { column: ColumnRef; equals: string } | null;
  /** Whether the values are a running total, of which the increases are wanted. */
  counter?: boolean;
  /** Further numeric columns to keep beside arrivals. By default, those named like sizes. */
  columns?: ColumnRef[];
}

/** Several things in one file, of which one is read. */
export interface Parts {
  /** The option that chooses. */
  option: 'entry' | 'part';
  /** What one of them is called, such as "sheet". */
  noun: string;
  names: string[];
  /** From 1. */
  chosen: number;
}

/** How a file is read, with every guess made. Columns are numbered from 1. */
export interface Plan {
  as: ReadKind;
  time: number | null;
  value: number | null;
  /** Null when there is no time column, or it holds dates. */
  timeUnit: TimeUnit | null;
  /** Nothing in the file tells the unit, so the user should be asked. */
  timeUnitAssumed?: boolean;
  /** Absent unless the dates are spelled like 01/02/2024; null while their order is not known. */
  dateOrder?: DateOrder | null;
  where?: { column: number; equals: string };
  counter?: boolean;
}

export interface Column {
  /** The header's text, or "column 2". */
  name: string;
  type: 'number' | 'date' | 'text';
  /** The different texts in the first rows, where there are few: the values to offer for `where`. */
  distinct?: string[];
}

/** A look at the start of a file. */
export interface Preview {
  /** The format's name for people. */
  label: string;
  columns: Column[];
  /** The first few rows, as text. */
  rows: string[][];
  plan: Plan;
  parts: Parts[];
}

export interface Reading {
  trace: Trace;
  source: Source;
  preview: Preview;
}
