/** Decoding a cell costs far more than reading a number, and a column of clients or paths repeats its texts. */
import { decodeText } from './encoding.ts';

/** A power of two. */
const PLACES = 1 << 16;
/** A longer text is seldom repeated, and would be costly to hold. */
const LONGEST = 200;

/** Remembers one text for each hash of its bytes. Only ASCII is ever found again, since only it is its own bytes. */
export class TextCache {
  private readonly texts = new Array<string>(PLACES).fill('');

  decode(bytes: Uint8Array, start: number, end: number): string {
    if (end - start > LONGEST) return decodeText(bytes, start, end);
    let hash = 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    const place = (hash ^ (hash >>> 16)) & (PLACES - 1);
    const known = this.texts[place];
    let same = known.length === end - start;
    for (let i = 0; same && i < known.length; i++)
      same = known.charCodeAt(i) === bytes[start + i] && bytes[start + i] < 128;
    return same ? known : (this.texts[place] = decodeText(bytes, start, end));
  }
}
