/** A short cut for dates in any spelling: in a large file, most differ from the last only in their seconds. */
import { parseDecimal, type Parsed } from './decimal.ts';

const [COMMA, DOT, ZERO, NINE] = [44, 46, 48, 57];

/** What stands before and after the seconds of a time of day. A zone's own colon comes later. */
const AROUND_SECONDS = /^(.*?(?<!\d)(?:[01]?\d|2[0-3]):\d\d:)([0-5]\d)(?:[.,]\d+)?(.*)$/;

const isDigit = (byte: number) => byte >= ZERO && byte <= NINE;

export class SameMinute {
  private before: Uint8Array | null = null;
  private after = new Uint8Array(0);
  private minute = 0;
  /** The date has no seconds, so only the same bytes are the same time. */
  private isWhole = false;

  /** Takes a date that was parsed in full, to `seconds` whole seconds and their `fraction`. */
  remember(bytes: Uint8Array, start: number, end: number, seconds: number, fraction: number): void {
    // One character for each byte, so that lengths in the text are lengths in bytes.
    let text = '';
    for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i]);
    const parts = AROUND_SECONDS.exec(text);
    this.isWhole = !parts;
    if (!parts) {
      this.before = fraction === 0 ? bytes.slice(start, end) : null;
      this.minute = seconds;
      return;
    }
    this.before = bytes.slice(start, start + parts[1].length);
    this.after = bytes.slice(end - parts[3].length, end);
    this.minute = seconds - Number(parts[2]);
  }

  /** Gives whole seconds and their fraction; false when the date is not in the remembered minute. */
  parse(bytes: Uint8Array, start: number, end: number, out: Parsed): boolean {
    const { before, after } = this;
    if (!before) return false;
    if (this.isWhole) {
      out.value = this.minute;
      out.rest = 0;
      return end - start === before.length && matches(bytes, start, before);
    }
    const from = start + before.length;
    const to = end - after.length;
    if (to - from < 2 || !matches(bytes, start, before) || !matches(bytes, to, after)) return false;
    const second = (bytes[from] - ZERO) * 10 + bytes[from + 1] - ZERO;
    if (!isDigit(bytes[from]) || !isDigit(bytes[from + 1]) || second >= 60) return false;

    let fraction = 0;
    if (to > from + 2) {
      const mark = bytes[from + 2];
      for (let i = from + 3; i < to; i++) if (!isDigit(bytes[i])) return false;
      if ((mark !== DOT && mark !== COMMA) || !parseDecimal(bytes, from + 2, to, mark, out)) return false;
      fraction = out.value;
    }
    out.value = this.minute + second;
    out.rest = fraction;
    return true;
  }
}

function matches(bytes: Uint8Array, at: number, expected: Uint8Array): boolean {
  for (let i = 0; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
  return true;
}
