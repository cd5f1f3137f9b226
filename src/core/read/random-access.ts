import { InputError } from '../base/input-error.ts';
import { blobSource, type ByteSource } from './byte-source.ts';
import { MOST_BUFFERED_BYTES } from './limits.ts';

export interface RandomAccess {
  size: number;
  slice: (start: number, end: number) => Promise<Uint8Array>;
}

/** For formats whose index is at the end. What can only be streamed, such as a pipe, is held in memory. */
export async function randomAccess(input: ByteSource): Promise<RandomAccess> {
  const { size, slice } = input;
  if (size !== null && slice) return { size, slice };
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for await (const chunk of input.chunks()) {
    parts.push(chunk.slice());
    if ((length += chunk.length) > MOST_BUFFERED_BYTES) {
      throw new InputError(
        `This format must be held whole when it is packed or piped, and the limit for that is ${MOST_BUFFERED_BYTES / 1e6} MB. Unpack it to a file first.`,
      );
    }
  }
  return randomAccess(blobSource(new Blob(parts), input.name));
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether the bytes at an offset are those of a text, one byte a character. */
export function hasMagic(bytes: Uint8Array, magic: string, at = 0): boolean {
  return Array.from(magic).every((character, i) => bytes[at + i] === character.charCodeAt(0));
}
