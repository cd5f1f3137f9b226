/** Cuts a stream of bytes into rows and fields, without making a string. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { isMeasure } from '../cell-units.ts';
import { MOST_COLUMNS, MOST_ROW_BYTES } from '../limits.ts';
import { decodeText } from './encoding.ts';

export interface Dialect {
  /** One character. A space stands for any run of spaces and tabs; empty means a single column. */
  separator: string;
  quote: '"' | "'";
  /** The file is one line of values, so a separator ends a row. */
  oneLine: boolean;
  /** In aligned text, a unit that stands apart from its number, as in "4.6 M", is part of that field. */
  joinsUnits?: boolean;
}

const [TAB, LF, CR, END_OF_FILE, SPACE, HASH, PERCENT, SLASH] = [9, 10, 13, 26, 32, 35, 37, 47];
const [ZERO, NINE, BACKTICK] = [48, 57, 96];
const INCOMPLETE = -1;
const UNQUOTED = -2;

/** How far a field with stray quotes is searched for its end, so that a row of them is not quadratic. */
const STRAY_REACH = 4096;

/** A spreadsheet's error values start like a comment, but stand where a number should. */
export const SPREADSHEET_ERROR = /^#(N\/A|NV\b|DIV\/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)/;

export class RowSplitter {
  /** The current row: field `i` is `bytes` from `starts[i]` up to `ends[i]`, less quotes and padding. */
  bytes = new Uint8Array(1 << 12);
  readonly starts = new Int32Array(MOST_COLUMNS);
  readonly ends = new Int32Array(MOST_COLUMNS);
  /** 0 for an empty line. A comment is one field. */
  count = 0;
  isComment = false;
  /** The line on which the current row starts, from 1. */
  line = 0;
  /** Where the current row starts in `bytes`, with its indent. */
  rowStart = 0;
  /** What is still to be split is `bytes` from `at` up to `length`. */
  at = 0;
  length = 0;

  private readonly dialect: Dialect;
  private readonly quote: number;
  private readonly aligned: boolean;
  /** By byte: whether it ends a field, and whether it is padding. */
  private readonly stops = new Uint8Array(256);
  private readonly pads = new Uint8Array(256);
  /** Most bytes lie above every stop, and are spared the look-up. */
  private readonly highestStop: number;
  private nextLine = 1;
  private quotedLines = 0;
  private ended = false;
  private retryAt = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.quote = dialect.quote.charCodeAt(0);
    this.aligned = dialect.separator === ' ';
    this.stops[LF] = this.stops[CR] = 1;
    this.pads[SPACE] = this.pads[END_OF_FILE] = 1;
    if (dialect.separator !== '\t') this.pads[TAB] = 1;
    if (dialect.separator) this.stops[dialect.separator.charCodeAt(0)] = 1;
    if (this.aligned) this.stops[TAB] = 1;
    this.highestStop = this.stops.lastIndexOf(1);
  }

  push(chunk: Uint8Array): void {
    const kept = this.length - this.at;
    if (kept + chunk.length >= this.bytes.length) {
      const larger = new Uint8Array(2 * (kept + chunk.length));
      larger.set(this.bytes.subarray(this.at, this.length));
      this.bytes = larger;
    } else if (this.at > 0) this.bytes.copyWithin(0, this.at, this.length);
    this.bytes.set(chunk, kept);
    this.at = 0;
    this.length = kept + chunk.length;
    // A line end past the data stops every loop, which then needs no check of its own.
    this.bytes[this.length] = LF;
  }

  /** Says that no more will be pushed, so that a last row needs no line end. */
  end(): void {
    this.ended = true;
  }

  /** Moves to the next row; false when the bytes so far hold no whole one. */
  next(): boolean {
    const { bytes, length, at } = this;
    if (at >= length || (length - at < this.retryAt && !this.ended)) return false;
    this.line = this.nextLine;
    this.quotedLines = 0;
    const stop = this.splitRow();
    if ((stop === INCOMPLETE ? length : stop) - at > MOST_ROW_BYTES) throw this.tooLong(stop === INCOMPLETE);
    if (stop === INCOMPLETE || (stop + 1 >= length && !this.ended)) {
      // Waiting for twice as much keeps the work linear when a long row comes in small chunks.
      this.retryAt = 2 * (length - at);
      return false;
    }
    this.retryAt = 0;
    this.rowStart = at;
    if (this.dialect.joinsUnits) this.joinUnits();
    this.at = Math.min(length, stop + (bytes[stop] === CR && bytes[stop + 1] === LF ? 2 : 1));
    this.nextLine += this.quotedLines + (bytes[stop] === LF || bytes[stop] === CR ? 1 : 0);
    return true;
  }

  /** Passes over whole lines that were read in another way, up to the position `end`. The last becomes `line`. */
  skipLines(count: number, end: number): void {
    this.nextLine += count;
    this.line = this.nextLine - 1;
    this.at = end;
    this.retryAt = 0;
  }

  /** A field of the current row as text; empty past the row's end. */
  text(field: number): string {
    if (field >= this.count) return '';
    const { quote } = this.dialect;
    const text = decodeText(this.bytes, this.starts[field], this.ends[field]);
    return this.bytes[this.starts[field] - 1] === this.quote ? text.replaceAll(quote + quote, quote) : text;
  }

  /** All fields of the current row, trimmed. */
  cells(): string[] {
    const cells: string[] = [];
    for (let field = 0; field < this.count; field++) cells.push(this.text(field).trim());
    return cells;
  }

  /** Makes one field of each number and the one or two words of its unit: "4.6 M", "1.2 K req/s". */
  joinUnits(): void {
    const { bytes, starts, ends } = this;
    // The first field is passed over: a word after a leading time names a series.
    for (let field = 1; field + 1 < this.count; field++) {
      const last = bytes[ends[field] - 1];
      const next = bytes[starts[field + 1]];
      const close = starts[field + 1] === ends[field] + 1;
      if (!close || last < ZERO || last > NINE || (next <= NINE && next !== PERCENT)) continue;
      const words = [2, 1].find(
        (more) =>
          field + more < this.count && isMeasure(decodeText(bytes, starts[field], ends[field + more])),
      );
      if (!words) continue;
      starts.copyWithin(field + 1, field + 1 + words, this.count);
      ends.copyWithin(field, field + words, this.count);
      this.count -= words;
    }
  }

  /** Finds the fields, and returns the position of the byte that ends the row. */
  private splitRow(): number {
    const { bytes, stops, pads, starts, ends, aligned, quote, highestStop } = this;
    const { oneLine } = this.dialect;
    let i = this.at;
    while (pads[bytes[i]]) i++;
    this.count = 0;
    this.isComment = (bytes[i] <= SLASH || bytes[i] === BACKTICK) && this.startsComment(i);
    if (this.isComment) {
      starts[this.count++] = i;
      while (bytes[i] !== LF && bytes[i] !== CR) i++;
      ends[0] = i;
      return i;
    }
    if (bytes[i] === LF || bytes[i] === CR) return i;

    for (let count = 0; count < MOST_COLUMNS;) {
      let byte = bytes[i];
      const close = byte === quote ? this.closingQuote(i) : UNQUOTED;
      if (close === INCOMPLETE) return INCOMPLETE;
      if (close === UNQUOTED) {
        const start = i;
        while (byte > highestStop || stops[byte] === 0) byte = bytes[++i];
        let end = i;
        while (end > start && bytes[end - 1] <= SPACE && pads[bytes[end - 1]]) end--;
        starts[count] = start;
        ends[count] = end;
      } else {
        starts[count] = i + 1;
        ends[count] = close;
        for (i = close + 1; !stops[bytes[i]];) i++;
        byte = bytes[i];
      }
      this.count = ++count;
      if (byte === LF || byte === CR || oneLine) return i;
      byte = bytes[++i];
      while (byte <= SPACE && pads[byte]) byte = bytes[++i];
      if (aligned && (byte === LF || byte === CR)) return i;
    }
    throw new InputError(`Line ${this.line} has more than ${countOf(MOST_COLUMNS, 'column')}, the limit.`);
  }

  private startsComment(i: number): boolean {
    const { bytes } = this;
    if (bytes[i] === HASH) return !SPREADSHEET_ERROR.test(decodeText(bytes, i, Math.min(i + 8, this.length)));
    // A table copied from Markdown brings its fences along.
    if (bytes[i] === BACKTICK) return bytes[i + 1] === BACKTICK && bytes[i + 2] === BACKTICK;
    return bytes[i] === PERCENT || (bytes[i] === SLASH && bytes[i + 1] === SLASH);
  }

  /**
   * The position of the quote that closes a field. A field such as `"GET" failed` is plain text. A stray
   * quote on a later line is refused, because the rows in between would be swallowed.
   */
  private closingQuote(open: number): number {
    const { bytes, length, quote, stops, pads } = this;
    let lines = 0;
    let stray = false;
    for (let i = open + 1; i < length; i++) {
      const byte = bytes[i];
      if (byte === quote) {
        let after = i + 1;
        if (bytes[after] === quote) {
          i++;
          continue;
        }
        while (!stops[bytes[after]] && pads[bytes[after]]) after++;
        if (stops[bytes[after]]) {
          this.quotedLines += lines;
          return i;
        }
        if (lines > 0) throw this.unclosed();
        if (i - open > STRAY_REACH) return UNQUOTED;
        stray = true;
      } else if (byte === CR || (byte === LF && bytes[i - 1] !== CR)) {
        if (stray) return UNQUOTED;
        lines++;
      }
    }
    if (!this.ended) return INCOMPLETE;
    if (stray) return UNQUOTED;
    throw this.unclosed();
  }

  private unclosed(): InputError {
    return new InputError(`At line ${this.line + this.quotedLines}, a quote is opened and never closed.`);
  }

  private tooLong(inQuote: boolean): InputError {
    const limit = countOf(MOST_ROW_BYTES, 'byte');
    return new InputError(
      inQuote
        ? `At line ${this.line}, a quote is opened and not closed within ${limit}, the limit for a row.`
        : `Line ${this.line} is longer than ${limit}, the limit for a row.`,
    );
  }
}
