/** Decoding a cell costs far more than reading a number, and a column of clients or paths repeats its texts. */

/** A power of two, and twice the texts that are held, so that a search soon comes to an empty place. */
const PLACES = 1 << 16;
const MOST_TEXTS = PLACES / 2;
const MOST_BYTES = 1 << 20;
/** A longer text is seldom repeated, and would be costly to hold. */
const LONGEST = 200;
/** The multiplier of the Fowler-Noll-Vo (FNV) hash. */
const FNV_PRIME = 0x01000193;
/** A search gives up after so many places, so that texts with one hash cannot make it slow. */
const MOST_TRIES = 8;

type Decode = (bytes: Uint8Array, start: number, end: number) => string;

/** A hash table from a cell's bytes to its text. When full it starts afresh, or retires if it has been of little use. */
export class TextCache {
  private readonly decode: Decode;
  /** By hash: the number of a text, from 1, or 0 for an empty place. */
  private readonly places = new Uint16Array(PLACES);
  /** Text `n` is spelled by `spellings` from `ends[n - 1]` up to `ends[n]`. */
  private readonly spellings = new Uint8Array(MOST_BYTES);
  private readonly ends = new Int32Array(MOST_TEXTS + 1);
  private texts = [''];
  private hits = 0;
  private retired = false;

  /** `decode` must give the same text for the same bytes. */
  constructor(decode: Decode) {
    this.decode = decode;
  }

  text(bytes: Uint8Array, start: number, end: number): string {
    if (this.retired || end - start > LONGEST) return this.decode(bytes, start, end);
    let hash = 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
    hash ^= hash >>> 16;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const place = (hash + tries) & (PLACES - 1);
      const number = this.places[place];
      if (number === 0) return this.learn(place, bytes, start, end);
      if (this.spells(number, bytes, start, end)) {
        this.hits++;
        return this.texts[number];
      }
    }
    return this.decode(bytes, start, end);
  }

  private spells(number: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { spellings, ends } = this;
    let at = ends[number - 1];
    if (ends[number] - at !== end - start) return false;
    for (let i = start; i < end; i++) if (bytes[i] !== spellings[at++]) return false;
    return true;
  }

  private learn(place: number, bytes: Uint8Array, start: number, end: number): string {
    const text = this.decode(bytes, start, end);
    const number = this.texts.push(text) - 1;
    let at = this.ends[number - 1];
    for (let i = start; i < end; i++) this.spellings[at++] = bytes[i];
    this.ends[number] = at;
    this.places[place] = number;
    if (number === MOST_TEXTS || at + LONGEST > MOST_BYTES) {
      this.retired = this.hits < number / 4;
      this.places.fill(0);
      this.texts = [''];
      this.hits = 0;
    }
    return text;
  }
}
