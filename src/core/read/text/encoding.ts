/** Text is scanned as bytes, in any encoding that agrees with ASCII. UTF-16 is turned into UTF-8 first. */
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';

interface Encoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be';
  /** The length of the byte-order mark. */
  skip: number;
}

const MARKS: [Encoding['name'], number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export function detectEncoding(signature: Uint8Array): Encoding {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => signature[i] === byte));
  if (marked) return { name: marked[0], skip: marked[1].length };
  // Digits in UTF-16 have a zero in every other byte.
  const zeros = [0, 0];
  signature.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const mostly = (side: number) => zeros[side] > signature.length / 4 && zeros[1 - side] < zeros[side] / 10;
  if (mostly(1)) return { name: 'utf-16le', skip: 0 };
  return { name: mostly(0) ? 'utf-16be' : 'utf-8', skip: 0 };
}

/** Text has next to no control characters; one byte in ten of compressed data is one. */
export function isText(signature: Uint8Array): boolean {
  const text = new TextDecoder(detectEncoding(signature).name).decode(signature);
  let controls = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 32 && code !== 26)) controls++;
  }
  return controls <= text.length / 50;
}

/** The file's text with no byte-order mark. */
export async function* textChunks(
  input: ByteSource,
  encoding: Encoding,
  progress?: Progress,
): AsyncGenerator<Uint8Array> {
  const decoder = encoding.name === 'utf-8' ? null : new TextDecoder(encoding.name);
  const encoder = new TextEncoder();
  let read = 0;
  for await (const whole of input.chunks()) {
    const chunk = whole.subarray(Math.max(0, encoding.skip - read));
    read += whole.length;
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
    if (input.size) progress?.(read / input.size);
  }
  if (decoder) yield encoder.encode(decoder.decode());
}

const UTF8 = new TextDecoder('utf-8');
const LEGACY = new TextDecoder('windows-1252');

/** Up to this many bytes, a call to a decoder costs more than the decoding. */
const SHORT_CELL = 32;
/** An array of character codes for each length, to be filled again and again. */
const CODES = Array.from({ length: SHORT_CELL + 1 }, (_, length) => Array.from({ length }, () => 0));

/** Null unless the bytes are few, and all ASCII. */
function shortAscii(bytes: Uint8Array, start: number, end: number): string | null {
  if (end < start || end - start > SHORT_CELL || end > bytes.length) return null;
  const codes = CODES[end - start];
  for (let i = start; i < end; i++) {
    if (bytes[i] > 127) return null;
    codes[i - start] = bytes[i];
  }
  return String.fromCharCode(...codes);
}

/** Decodes a cell as UTF-8 where it is valid, and otherwise as Windows-1252. Digits are the same in both. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const ascii = shortAscii(bytes, start, end);
  if (ascii !== null) return ascii;
  const part = bytes.subarray(start, end);
  const text = UTF8.decode(part);
  return text.includes('\uFFFD') ? LEGACY.decode(part) : text;
}

/** Whether the start of a file, which may end inside a character, is in a legacy code page. */
export function isLegacy(head: Uint8Array): boolean {
  return new TextDecoder('utf-8').decode(head, { stream: true }).includes('\uFFFD');
}
