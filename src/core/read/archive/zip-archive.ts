/** The directory of a zip file, and its entries as streams. */
import { Inflate } from 'fflate';
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import { MOST_ENTRIES } from '../limits.ts';
import { viewOf, type RandomAccess } from '../random-access.ts';
import { decodeText } from '../text/encoding.ts';
import type { Entry } from './entries.ts';
import { crc32, damaged, unpack, type Decode } from './unpacking.ts';

const ARCHIVE_NAME = 'zip file';
/** The two methods of compression that are read. */
const STORED = 0;
const DEFLATED = 8;
const IN_ZIP64 = 0xffffffff;
const CHUNK_BYTES = 1 << 20;
/** In bytes. The directory is held whole. */
const LARGEST_DIRECTORY = 64 << 20;

const long = (view: DataView, at: number) => Number(view.getBigUint64(at, true));

async function* inflate(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const made: Uint8Array[] = [];
  const decoder = new Inflate((data) => made.push(data));
  for await (const piece of packed) {
    decoder.push(piece);
    yield* made.splice(0);
  }
  decoder.push(new Uint8Array(0), true);
  yield* made;
}

async function locateDirectory(file: RandomAccess): Promise<DataView> {
  const tail = viewOf(await file.slice(Math.max(0, file.size - 65_577), file.size));
  let at = tail.byteLength - 22;
  while (tail.getUint32(at, true) !== 0x06054b50) at--;
  let [size, start] = [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
  if (at >= 20 && tail.getUint32(at - 20, true) === 0x07064b50) {
    const place = Math.min(file.size, long(tail, at - 12));
    const record = viewOf(await file.slice(place, place + 56));
    [size, start] = [long(record, 40), long(record, 48)];
  }
  if (size > LARGEST_DIRECTORY || start + size > file.size) throw damaged(ARCHIVE_NAME);
  return viewOf(await file.slice(start, start + size));
}

function entryAt(file: RandomAccess, directory: DataView, at: number): { entry: Entry; next: number } {
  if (directory.getUint32(at, true) !== 0x02014b50) throw damaged(ARCHIVE_NAME);
  const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((offset) =>
    directory.getUint16(at + offset, true),
  );
  const crc = directory.getUint32(at + 16, true);
  const name = decodeText(
    new Uint8Array(directory.buffer, directory.byteOffset + at + 46, nameLength),
    0,
    nameLength,
  );
  let fields = [24, 20, 42].map((offset) => directory.getUint32(at + offset, true));
  const extraEnd = at + 46 + nameLength + extraLength;
  for (
    let extra = at + 46 + nameLength;
    extra + 4 <= extraEnd;
    extra += 4 + directory.getUint16(extra + 2, true)
  ) {
    let place = extra - 4;
    if (directory.getUint16(extra, true) === 1)
      fields = fields.map((field) => (field === IN_ZIP64 ? long(directory, (place += 8)) : field));
  }
  const [size, packedSize, offset] = fields;

  async function* packed(progress?: Progress) {
    if (offset + 30 + packedSize > file.size) throw damaged(ARCHIVE_NAME);
    const header = viewOf(await file.slice(offset, offset + 30));
    const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    for (let done = 0; done < packedSize; done += CHUNK_BYTES) {
      progress?.(done / packedSize);
      yield await file.slice(start + done, start + Math.min(packedSize, done + CHUNK_BYTES));
    }
  }
  async function* read(progress?: Progress) {
    if (flags & 1) throw new InputError(`In the zip file, ${quote(name)} is encrypted. Unpack it first.`);
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(
        `In the zip file, ${quote(name)} is packed by method ${method}, not by deflate. Unpack it first.`,
      );
    }
    const decode: Decode = method === DEFLATED ? inflate : (stored) => stored;
    let [sum, length] = [0, 0];
    for await (const chunk of unpack(ARCHIVE_NAME, packed(progress), decode)) {
      sum = crc32(chunk, sum);
      if ((length += chunk.length) > size) throw damaged(ARCHIVE_NAME);
      yield chunk;
    }
    if (sum !== crc || length !== size) throw damaged(ARCHIVE_NAME);
  }
  return { entry: { name, size, read }, next: extraEnd + commentLength };
}

export async function zipEntries(file: RandomAccess): Promise<Entry[]> {
  const entries: Entry[] = [];
  try {
    const directory = await locateDirectory(file);
    for (let at = 0; at < directory.byteLength;) {
      const { entry, next } = entryAt(file, directory, at);
      if (entries.push(entry) > MOST_ENTRIES)
        throw new InputError(`The zip file holds more than ${MOST_ENTRIES} files, which is the limit.`);
      at = next;
    }
  } catch (error) {
    // Any offset that points outside its record is damage.
    throw error instanceof RangeError ? damaged(ARCHIVE_NAME) : error;
  }
  return entries;
}
