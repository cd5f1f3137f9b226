import { InputError } from '../base/input-error.ts';

/** Bytes to read: a file, pasted text, or the inside of an archive. */
export interface ByteSource {
  name: string;
  /** In bytes; null when it is not known before the end, as inside gzip. */
  size: number | null;
  /** Streams from the start. It may be called more than once, and left early. */
  chunks(): AsyncIterable<Uint8Array>;
  /** The bytes from `start` up to `end`, where the input allows reading out of order. */
  slice?: (start: number, end: number) => Promise<Uint8Array>;
  /** How many archives it lies inside. */
  layers?: number;
}

/** One file, or several that are joined into one trace. */
export type Files = ByteSource | ByteSource[];

export class EmptyFileError extends InputError {}

/** Large enough that waiting for a read costs little, and small enough for prompt progress. */
const CHUNK_BYTES = 1 << 20;

export function blobSource(blob: Blob, name: string, chunkBytes = CHUNK_BYTES): ByteSource {
  return {
    name,
    size: blob.size,
    slice: async (start, end) => new Uint8Array(await blob.slice(start, end).arrayBuffer()),
    async *chunks() {
      for (let start = 0; start < blob.size; start += chunkBytes) {
        yield new Uint8Array(await blob.slice(start, start + chunkBytes).arrayBuffer());
      }
    },
  };
}

/** The first `most` bytes of a stream, the same however it is cut into chunks. */
export async function firstBytes(chunks: AsyncIterable<Uint8Array>, most: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(most);
  let length = 0;
  for await (const chunk of chunks) {
    const part = chunk.subarray(0, most - length);
    bytes.set(part, length);
    length += part.length;
    if (length === most) break;
  }
  return bytes.subarray(0, length);
}
