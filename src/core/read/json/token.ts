/** A JSON value as a span of bytes, which is decoded only when someone asks. */
import { decodeText } from '../text/encoding.ts';

/** A `plain` string is ASCII with no escapes, so its bytes are its text. A `word` is true, null, NaN and so on. */
export const KIND = { absent: 0, number: 1, plain: 2, coded: 3, word: 4, array: 5, object: 6 } as const;
export type TokenKind = (typeof KIND)[keyof typeof KIND];

const NO_BYTES = new Uint8Array(0);
const SHORT_TEXT = 24;

export class Token {
  kind: TokenKind = KIND.absent;
  bytes: Uint8Array = NO_BYTES;
  /** A string's span leaves out its quotes. */
  start = 0;
  end = 0;
  /** Set on a cell whose array is wanted: the texts of its plain items. */
  items?: string[];

  copy(other: Token): this {
    this.kind = other.kind;
    this.bytes = other.bytes;
    this.start = other.start;
    this.end = other.end;
    return this;
  }

  /** Whether the span is exactly these bytes. */
  spells(expected: Uint8Array): boolean {
    const { bytes, start } = this;
    if (this.end - start !== expected.length) return false;
    for (let i = 0; i < expected.length; i++) if (bytes[start + i] !== expected[i]) return false;
    return true;
  }

  text(): string {
    const { kind, bytes, start, end } = this;
    if (kind === KIND.absent) return '';
    if (kind === KIND.array) return '[…]';
    if (kind === KIND.object) return '{…}';
    if (kind === KIND.coded) return JSON.parse(`"${decodeText(bytes, start, end)}"`) as string;
    if (end - start > SHORT_TEXT) return decodeText(bytes, start, end);
    let text = '';
    for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i]);
    return text;
  }
}
