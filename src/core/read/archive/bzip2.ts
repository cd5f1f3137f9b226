/** bzip2, a block at a time. The library checks the checksum of each block and of each stream. */
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { ByteReader } from './byte-reader.ts';

/** A stream's header gives the size of its blocks in these. */
const BLOCK_UNIT = 100_000;
const HEADER_BYTES = 4;
const OUTPUT_BYTES = 1 << 18;

/** Blocks start at any bit, and the decoder cannot wait for bytes, so each step has all that it could need at hand. */
class BitReader {
  readonly bytes: ByteReader;
  private offset = 0;

  constructor(packed: AsyncIterable<Uint8Array>) {
    this.bytes = new ByteReader(packed);
  }

  async step<T>(mostBytes: number, work: (bits: (count: number | null) => number) => T): Promise<T> {
    const held = await this.bytes.peek(mostBytes);
    let at = this.offset;
    // Null asks to move on to the next whole byte.
    const result = work((count) => {
      const end = at + (count ?? -at & 7);
      if (end > 8 * held.length) throw new Error('The stream ends early.');
      let value = 0;
      for (; at < end; at++) value = (value << 1) | ((held[at >> 3] >> (~at & 7)) & 1);
      return value;
    });
    await this.bytes.take(at >> 3);
    this.offset = at & 7;
    return result;
  }
}

export async function* decode(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new BitReader(packed);
  // The library keeps its tables on the object that it is called on.
  const decoder = { ...bzip2 };
  const made: Uint8Array[] = [];
  let output = new Uint8Array(OUTPUT_BYTES);
  let filled = 0;
  const flush = () => {
    made.push(output.subarray(0, filled));
    [output, filled] = [new Uint8Array(OUTPUT_BYTES), 0];
  };
  const put = (byte: number) => {
    output[filled++] = byte;
    if (filled === OUTPUT_BYTES) flush();
  };
  while (await reader.bytes.hasMore()) {
    const size = BLOCK_UNIT * (await reader.step(HEADER_BYTES, (bits) => decoder.header(bits)));
    const block = new Int32Array(size);
    for (let checksum: number | null = 0; checksum !== null;) {
      const before: number = checksum;
      // Data that does not pack grows by about 1%.
      checksum = await reader.step(1.25 * size, (bits) => decoder.decompress(bits, put, block, size, before));
      flush();
      yield* made.splice(0);
    }
    await reader.bytes.skipZeros();
  }
}
