/** Checks a stream of JSON values and reports their tokens, holding no more than one unfinished token. */
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { decodeText } from '../text/encoding.ts';
import { BARE, escapeLength, isWord, numberEnd, ORDINARY } from './lexemes.ts';
import { MOST_DEPTH, MOST_RECORD_BYTES } from './limits.ts';
import { KIND, Token, type TokenKind } from './token.ts';

const [TAB, LF, CR, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [9, 10, 13, 32, 34, 44, 58, 92];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

/** Allowed between top-level values: the byte-order marks of joined files, RFC 7464's separator, Ctrl-Z. */
const FILLER = new Set([0xef, 0xbb, 0xbf, 0x1e, 0x1a]);

/** What may come next. The states that take a value come first, then those that take a name. */
const [FIRST_ITEM, VALUE, FIRST_KEY, KEY, AFTER_KEY, AFTER_ITEM, AFTER_MEMBER, TOP] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const EXPECTED = [
  'a value or "]"',
  'a value',
  'a name in double quotes or "}"',
  'a name in double quotes',
  '":"',
  '"," or "]"',
  '"," or "}"',
  '"{" or "["',
];

const UNFINISHED = -1;

export abstract class Tokenizer {
  /** Once set, nothing further is looked at, so what is found never depends on the size of chunks. */
  stopped = false;
  /** Top-level values begun. */
  documents = 0;
  line = 1;
  /** Containers open around the token that is being reported. */
  protected depth = 0;
  private readonly token = new Token();
  private state = TOP;
  /** For each open container, the state that follows one of its values. */
  private readonly afterValue = new Uint8Array(MOST_DEPTH + 1).fill(TOP);
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private unfinishedBytes = 0;
  /** Offsets in the whole text: of the bytes in hand, of the line, and just past the last carriage return. */
  private base = 0;
  private lineStart = 0;
  private afterReturn = -1;
  private documentLine = 0;

  /** A token is reused, but the bytes that it points to never change. */
  protected abstract key(token: Token): void;
  /** A scalar, or the start of a container. */
  protected abstract value(token: Token): void;
  protected abstract close(): void;

  /** Where the token that is being reported starts in the whole text. */
  protected get offset(): number {
    return this.base + this.token.start;
  }

  push(chunk: Uint8Array): void {
    this.pending.push(new Uint8Array(chunk));
    this.pendingBytes += chunk.length;
    // A long token is tried again only when its bytes have doubled, which keeps the work linear.
    if (this.pendingBytes >= 2 * this.unfinishedBytes) this.drain(false);
  }

  finish(): void {
    this.drain(true);
    if (this.stopped || this.depth === 0) return;
    throw new InputError(
      `The file is cut short: the JSON that starts at line ${this.documentLine} is never closed. ` +
        (this.documents > 1 ? 'Remove that last record, or save the file again.' : 'Save the file again.'),
    );
  }

  private drain(last: boolean): void {
    const bytes = this.pending.length === 1 ? this.pending[0] : join(this.pending, this.pendingBytes);
    const used = this.run(bytes, last);
    this.base += used;
    this.pendingBytes = this.unfinishedBytes = bytes.length - used;
    this.pending = used < bytes.length ? [bytes.subarray(used)] : [];
    if (!this.stopped && this.unfinishedBytes > MOST_RECORD_BYTES) throw this.tooLong();
  }

  /** Returns how many bytes were used. */
  private run(bytes: Uint8Array, last: boolean): number {
    const { length } = bytes;
    this.token.bytes = bytes;
    let i = 0;
    while (i < length && !this.stopped) {
      const byte = bytes[i];
      const { state } = this;
      if (byte === SPACE || byte === TAB) i++;
      else if (byte === COMMA && (state === AFTER_ITEM || state === AFTER_MEMBER)) {
        this.state = state === AFTER_ITEM ? VALUE : KEY;
        i++;
      } else if (byte === COLON && state === AFTER_KEY) {
        this.state = VALUE;
        i++;
      } else if ((byte === QUOTE && state <= KEY) || (BARE[byte] === 1 && state <= VALUE)) {
        const next = byte === QUOTE ? this.string(bytes, i) : this.bare(bytes, i, last);
        if (next === UNFINISHED) break;
        i = next;
      } else this.structure(bytes, i++);
    }
    return i;
  }

  private structure(bytes: Uint8Array, at: number): void {
    const byte = bytes[at];
    const { state } = this;
    if (byte === LF || byte === CR) {
      if (byte === CR || this.afterReturn !== this.base + at) this.line++;
      this.lineStart = this.base + at + 1;
      if (byte === CR) this.afterReturn = this.lineStart;
    } else if ((byte === OPEN_ARRAY || byte === OPEN_OBJECT) && (state <= VALUE || state === TOP)) {
      this.open(byte === OPEN_ARRAY, at);
    } else if (
      (byte === CLOSE_ARRAY && (state === FIRST_ITEM || state === AFTER_ITEM)) ||
      (byte === CLOSE_OBJECT && (state === FIRST_KEY || state === AFTER_MEMBER))
    ) {
      this.state = this.afterValue[--this.depth];
      this.token.start = at;
      this.close();
    } else if (state !== TOP || !FILLER.has(byte)) {
      const found = byte > SPACE && byte < 127 ? quote(String.fromCharCode(byte)) : 'another character';
      throw this.invalid(at, `${EXPECTED[state]} should come next, not ${found}`);
    }
  }

  private open(isArray: boolean, at: number): void {
    if (this.depth === MOST_DEPTH) {
      throw new InputError(
        `At line ${this.line}, the JSON is nested deeper than ${MOST_DEPTH} levels, the limit.`,
      );
    }
    if (this.depth === 0) {
      this.documents++;
      this.documentLine = this.line;
    }
    this.value(this.span(isArray ? KIND.array : KIND.object, at, at));
    this.afterValue[++this.depth] = isArray ? AFTER_ITEM : AFTER_MEMBER;
    this.state = isArray ? FIRST_ITEM : FIRST_KEY;
  }

  private string(bytes: Uint8Array, at: number): number {
    const { length } = bytes;
    let kind: TokenKind = KIND.plain;
    let i = at + 1;
    for (;;) {
      while (i < length && ORDINARY[bytes[i]] === 1) i++;
      if (i >= length) return UNFINISHED;
      const byte = bytes[i];
      if (byte === QUOTE) break;
      if (byte === LF || byte === CR) throw this.invalid(i, 'the line ends inside a string');
      if (byte < SPACE) throw this.invalid(i, 'a string holds a control character');
      const step = byte === BACKSLASH ? escapeLength(bytes, i) : 1;
      if (step === 0) throw this.invalid(i, 'a string holds a backslash that starts no escape');
      kind = KIND.coded;
      i += step;
    }
    const token = this.span(kind, at + 1, i);
    if (this.state > VALUE) {
      this.state = AFTER_KEY;
      this.key(token);
    } else this.scalar(token);
    return i + 1;
  }

  private bare(bytes: Uint8Array, at: number, last: boolean): number {
    const { length } = bytes;
    const number = numberEnd(bytes, at, length);
    let end = number;
    while (end < length && BARE[bytes[end]] === 1) end++;
    // No value stands at the top level, so one that touches the end of the file is cut too.
    if (end === length) return last ? end : UNFINISHED;
    if (end > number && !isWord(bytes, at, end)) {
      throw this.invalid(
        at,
        `${quote(decodeText(bytes, at, end))} is neither a number nor text in double quotes`,
      );
    }
    this.scalar(this.span(end === number ? KIND.number : KIND.word, at, end));
    return end;
  }

  private scalar(token: Token): void {
    this.state = this.afterValue[this.depth];
    this.value(token);
  }

  private span(kind: TokenKind, start: number, end: number): Token {
    if (end - start > MOST_RECORD_BYTES) throw this.tooLong();
    const { token } = this;
    token.kind = kind;
    token.start = start;
    token.end = end;
    return token;
  }

  private tooLong(): InputError {
    return new InputError(
      `At line ${this.line}, a value is longer than ${countOf(MOST_RECORD_BYTES, 'byte')}, the limit.`,
    );
  }

  private invalid(at: number, problem: string): InputError {
    const place = `line ${this.line}, character ${this.base + at - this.lineStart + 1}`;
    const earlier = this.depth > 0 && this.documents > 1 && this.documentLine < this.line;
    const hint = earlier ? ` The record that starts at line ${this.documentLine} may be cut short.` : '';
    return new InputError(`The JSON is not valid at ${place}: ${problem}.${hint}`);
  }
}

function join(parts: Uint8Array[], length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
