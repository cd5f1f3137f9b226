/** The first rows of a text file as strings, which every guess about its shape works from. */
import { isDate } from '../../base/dates.ts';
import { InputError } from '../../base/input-error.ts';
import { isMeasure } from '../cell-units.ts';
import type { DecimalMark } from '../reading.ts';
import { isInfinite, isNumber } from './numbers.ts';
import { RowSplitter, type Dialect } from './row-splitter.ts';

export interface Head {
  bytes: Uint8Array;
  /** Whether the bytes are the whole file. */
  whole: boolean;
}

export interface SampleRow {
  line: number;
  cells: string[];
  /** In aligned text, how far into the line each cell starts; otherwise empty. */
  starts: number[];
}

export interface TextSample {
  /** Neither empty, nor rules, nor comments. */
  rows: SampleRow[];
  comments: SampleRow[];
  /** What ended the sample early. The scan meets it again, so the rows before it can still be shown. */
  failure: InputError | null;
}

/** Enough for the sample of any ordinary table, and a bound on the work for a very wide one. */
const MOST_CELLS = 100_000;

/** Most samples end within this many bytes. */
const FIRST_PIECE = 1 << 17;

/** Gives the splitter's `next`. A splitter copies what it is given, so it gets the rest of the head only if it runs out. */
function rowStepper({ bytes, whole }: Head, splitter: RowSplitter): () => boolean {
  let rest: Uint8Array | null = bytes.subarray(FIRST_PIECE);
  splitter.push(bytes.subarray(0, FIRST_PIECE));
  return () => {
    if (splitter.next()) return true;
    if (!rest) return false;
    splitter.push(rest);
    rest = null;
    if (whole) splitter.end();
    return splitter.next();
  };
}

export function sampleRows(head: Head, dialect: Dialect, most: number, mostCells = MOST_CELLS): TextSample {
  const splitter = new RowSplitter(dialect);
  const next = rowStepper(head, splitter);
  const sample: TextSample = { rows: [], comments: [], failure: null };
  try {
    for (let held = 0; sample.rows.length < most && held < mostCells && next();) {
      const cells = splitter.cells();
      held += cells.length;
      if (cells.every((cell) => cell === '') || isRule(cells)) continue;
      const starts =
        dialect.separator === ' ' ? cells.map((_, i) => splitter.starts[i] - splitter.rowStart) : [];
      (splitter.isComment ? sample.comments : sample.rows).push({ line: splitter.line, cells, starts });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    sample.failure = error;
  }
  return sample;
}

/** A line that is only drawn, such as "+----+----+" or "|:--|--:|". Two dashes alone are a missing value. */
export function isRule(cells: string[]): boolean {
  return (
    cells.every((cell) => /^[-=_+|:*~\s\u2500-\u257f]*$/.test(cell)) &&
    cells.some((cell) => /[-=_*~─━═]{3}|:-|-:/.test(cell))
  );
}

/** Whether a cell is a number or a date. */
export function isDatum(cell: string, mark?: DecimalMark): boolean {
  return isNumber(cell, mark) || isInfinite(cell) || isDate(cell);
}

/** Whether a cell is a datum, or a number with a unit. A header's "95%" or "5 min" is one too. */
export function isValue(cell: string, mark?: DecimalMark): boolean {
  return isDatum(cell, mark) || isMeasure(cell);
}

/** The commonest number of cells; of equally common ones, the latest, since titles come first. */
export function commonestWidth(rows: SampleRow[]): number {
  const counts = new Map<number, number>();
  let commonest = 0;
  for (const { cells } of rows) {
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= (counts.get(commonest) ?? 0)) commonest = cells.length;
  }
  return commonest;
}
