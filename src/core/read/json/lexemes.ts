/** The grammar of JSON's numbers, words and escapes (RFC 8259), over bytes. */

const [PLUS, MINUS, DOT, ZERO, NINE, LOWER_E, LOWER_U] = [43, 45, 46, 48, 57, 101, 117];

/** Python writes the last three, though JSON has no such words. */
const WORDS = ['null', 'true', 'false', 'NaN', 'Infinity', '-Infinity'];

function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** What a number or a word may be made of, rightly spelled or not. */
export const BARE = byteSet(/[\w.+-]/);
/** What stands for itself in a string. */
export const ORDINARY = byteSet(/[ !#-[\]-~]/);
const ESCAPED = byteSet(/["\\/bfnrt]/);
const HEX = byteSet(/[\da-f]/i);

function skipDigits(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && bytes[i] >= ZERO && bytes[i] <= NINE) i++;
  return i;
}

/** Where the longest number from `start` ends; `start` itself if there is none. */
export function numberEnd(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let i = first < end && bytes[first] === ZERO ? first + 1 : skipDigits(bytes, first, end);
  if (i === first) return start;
  if (i < end && bytes[i] === DOT) {
    const after = skipDigits(bytes, i + 1, end);
    if (after === i + 1) return i;
    i = after;
  }
  if (i + 1 < end && (bytes[i] | 32) === LOWER_E) {
    const digits = bytes[i + 1] === PLUS || bytes[i + 1] === MINUS ? i + 2 : i + 1;
    const after = skipDigits(bytes, digits, end);
    if (after > digits) return after;
  }
  return i;
}

export function isWord(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of WORDS) {
    if (word.length !== end - start) continue;
    let i = 0;
    while (i < word.length && bytes[start + i] === word.charCodeAt(i)) i++;
    if (i === word.length) return true;
  }
  return false;
}

/** The length of the escape whose backslash is at `at`; 0 for a wrong one. It may run past the last byte. */
export function escapeLength(bytes: Uint8Array, at: number): number {
  if (at + 1 >= bytes.length || ESCAPED[bytes[at + 1]]) return 2;
  if (bytes[at + 1] !== LOWER_U) return 0;
  return bytes.subarray(at + 2, at + 6).every((byte) => HEX[byte]) ? 6 : 0;
}
