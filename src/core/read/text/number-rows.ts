/**
 * A short cut for tables of bare numbers, which most very large files are. It cuts and parses in one pass over the
 * bytes, and stops before any row that has something else in it, which is left to the splitter and the cell readers.
 */
import { MOST_ROW_BYTES } from '../limits.ts';
import type { Row, Selection } from '../table.ts';
import { Parsed, parseDecimal, POWERS, quotientRest } from './decimal.ts';
import type { RowSplitter } from './row-splitter.ts';
import type { TextFile } from './text-scan.ts';

/** Matches no byte. */
const NONE = -1;

/** A batch holds about this many cells, so that it stays in the processor's nearest cache. */
const BATCH_CELLS = 2048;

export class NumberRows {
  private readonly selection: Selection;
  private readonly width: number;
  private readonly separator: number;
  /** By field: its decimal mark, and whether it is read. */
  private readonly marks: Int32Array;
  private readonly chosen: Uint8Array;
  /** The batch, row after row, and what each row's time lost to rounding. */
  private readonly cells: Float64Array;
  private readonly rests: Float64Array;
  private readonly parsed = new Parsed();

  /** Null where the first rows, or what is asked of them, leave no use for it. */
  static suiting(file: TextFile, selection: Selection): NumberRows | null {
    const { columns, layout, dialect } = file;
    const onlyNumbers =
      columns.length === layout.width &&
      columns.every(({ type, field, fields }, index) => type === 'number' && field === index && fields === 1);
    const needsText = selection.where !== null || (selection.texts ?? []).length > 0;
    return onlyNumbers && !needsText && !dialect.oneLine ? new NumberRows(file, selection) : null;
  }

  private constructor({ columns, dialect }: TextFile, selection: Selection) {
    const read = [selection.time, selection.value, ...selection.further];
    this.selection = selection;
    this.width = columns.length;
    this.separator = dialect.separator ? dialect.separator.charCodeAt(0) : NONE;
    this.marks = Int32Array.from(columns, ({ mark }) =>
      mark === dialect.separator ? NONE : mark.charCodeAt(0),
    );
    this.chosen = Uint8Array.from(columns, (_, index) => Number(read.includes(index)));
    this.rests = new Float64Array(Math.ceil(BATCH_CELLS / this.width));
    this.cells = new Float64Array(this.rests.length * this.width);
  }

  /**
   * Takes a batch of the splitter's next rows, for as long as every cell is `[-] digits [mark digits]`, and gives their
   * number. Each value is the very one that `parseDecimal` gives.
   */
  takeFrom(splitter: RowSplitter): number {
    // A bundler turns a module's constants into variables, which the loop would have to load for every byte.
    const LF = 10;
    const CR = 13;
    const SPACE = 32;
    const MINUS = 45;
    const ZERO = 48;
    // So many digits fit a 32-bit integer, in which they add up quickest, and so many are exact in a double.
    const INTEGER_DIGITS = 9;
    const EXACT_DIGITS = 15;
    const { width, separator, marks, chosen, cells, rests, parsed } = this;
    const { bytes, length } = splitter;
    const timeField = this.selection.time ?? NONE;
    let rowStart = splitter.at;
    let rows = 0;
    batch: for (; rows < rests.length; rows++) {
      let i = rowStart;
      let byte = bytes[i];
      for (let field = 0; ;) {
        while (byte === SPACE) byte = bytes[++i];
        const start = i;
        const negative = byte === MINUS;
        if (negative) byte = bytes[++i];
        const first = i;
        // `byte ^ ZERO` is a digit's value, and above 9 for any other byte.
        let whole = 0;
        for (; (byte ^ ZERO) <= 9; byte = bytes[++i]) whole = (Math.imul(whole, 10) + (byte ^ ZERO)) | 0;
        const digits = i - first;
        if (digits === 0) break batch;
        let fraction = 0;
        let places = 0;
        if (byte === marks[field]) {
          const mark = i;
          for (byte = bytes[++i]; (byte ^ ZERO) <= 9; byte = bytes[++i])
            fraction = (Math.imul(fraction, 10) + (byte ^ ZERO)) | 0;
          places = i - mark - 1;
        }

        if (chosen[field] === 1) {
          let value: number;
          if (digits > INTEGER_DIGITS || places > INTEGER_DIGITS || digits + places > EXACT_DIGITS) {
            parseDecimal(bytes, start, i, marks[field], parsed);
            value = parsed.value;
            if (!Number.isFinite(value)) break batch;
            if (field === timeField) rests[rows] = parsed.rest;
          } else {
            const scale = POWERS[places];
            const scaled = (negative ? -1 : 1) * (whole * scale + fraction);
            value = places === 0 ? scaled : scaled / scale;
            if (field === timeField) rests[rows] = places === 0 ? 0 : quotientRest(scaled, scale, value);
          }
          cells[rows * width + field] = value;
        }
        if (++field === width) break;
        if (byte !== separator) break batch;
        byte = bytes[++i];
      }
      if (byte === CR) byte = bytes[++i];
      // The line end at `length` is the splitter's own, and the row may go on in the next chunk.
      if (byte !== LF || i >= length || i - rowStart > MOST_ROW_BYTES) break;
      rowStart = i + 1;
    }
    if (rows > 0) splitter.skipLines(rows, rowStart);
    return rows;
  }

  /** Gives a row the chosen cells of one in the latest batch. */
  fill(row: Row, index: number): void {
    const { cells } = this;
    const { time, value, further } = this.selection;
    const first = index * this.width;
    if (time !== null) {
      row.time = cells[first + time];
      row.timeRest = this.rests[index];
    }
    if (value !== null) row.value = cells[first + value];
    for (let i = 0; i < further.length; i++) row.further[i] = cells[first + further[i]];
  }
}
