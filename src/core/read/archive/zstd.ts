/**
 * Zstandard (RFC 8878). The library decodes blocks, but checks neither a frame's window, nor its length, nor its
 * checksum. So the frames are walked here, which also keeps each step's output to one block of 128 KiB.
 */
import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import { InputError } from '../../base/input-error.ts';
import { MOST_WINDOW_BYTES } from '../limits.ts';
import { ByteReader, concatenate } from './byte-reader.ts';

const FRAME_MAGIC = 0xfd2fb528;
/** With any last four bits, this starts a frame that holds no data. */
const SKIPPABLE_MAGIC = 0x184d2a50;
/** The type of block that stores one byte, and repeats it. */
const RUN_BLOCK = 1;
const SKIP_BYTES = 1 << 16;

const littleEndian = (bytes: Uint8Array) => bytes.reduceRight((value, byte) => 256 * value + byte, 0);

let hashes: Promise<XXHashAPI> | undefined;

export async function* decode(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(packed);
  while (await reader.hasMore()) {
    const magic = await reader.take(4);
    if (littleEndian(magic) === FRAME_MAGIC) yield* decodeFrame(reader, magic);
    else if (littleEndian(magic) >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      for (let left = littleEndian(await reader.take(4)); left > 0; left -= SKIP_BYTES)
        await reader.take(Math.min(left, SKIP_BYTES));
    } else throw new Error('No frame starts here.');
    await reader.skipZeros();
  }
}

async function readHeader(reader: ByteReader) {
  const descriptor = await reader.take(1);
  const [flags] = descriptor;
  const singleSegment = (flags >> 5) & 1;
  const window = await reader.take(1 - singleSegment);
  const dictionary = await reader.take([0, 1, 2, 4][flags & 3]);
  const sizeField = await reader.take([singleSegment, 2, 4, 8][flags >> 6]);
  const size = littleEndian(sizeField) + (sizeField.length === 2 ? 256 : 0);
  const windowBytes = singleSegment ? size : 2 ** (10 + (window[0] >> 3)) * (1 + (window[0] & 7) / 8);
  if (littleEndian(dictionary) !== 0)
    throw new InputError('The zstd file was packed with a dictionary. Unpack it first.');
  if (windowBytes > MOST_WINDOW_BYTES) {
    throw new InputError(
      `The zstd file needs a window of more than ${MOST_WINDOW_BYTES >> 20} MiB, which is the limit. Unpack it first.`,
    );
  }
  return {
    bytes: [descriptor, window, dictionary, sizeField],
    size: sizeField.length > 0 ? size : null,
    hasChecksum: (flags & 4) !== 0,
  };
}

async function* decodeFrame(reader: ByteReader, magic: Uint8Array): AsyncGenerator<Uint8Array> {
  const { bytes, size, hasChecksum } = await readHeader(reader);
  const hash = hasChecksum ? (await (hashes ??= xxhash())).create64() : null;
  const made: Uint8Array[] = [];
  const decoder = new Decompress((data) => made.push(data));
  const pending = [magic, ...bytes];
  let checksum: Uint8Array = new Uint8Array(0);
  let length = 0;
  for (let last = false; !last;) {
    const header = await reader.take(3);
    const fields = littleEndian(header);
    last = (fields & 1) === 1;
    const block = await reader.take(((fields >> 1) & 3) === RUN_BLOCK ? 1 : fields >> 3);
    if (last && hasChecksum) checksum = await reader.take(4);
    decoder.push(concatenate([...pending.splice(0), header, block, checksum]), last);
    for (const data of made.splice(0)) {
      hash?.update(data);
      length += data.length;
      yield data;
    }
  }
  if (length !== (size ?? length) || (hash && Number(hash.digest() & 0xffffffffn) !== littleEndian(checksum)))
    throw new Error('The frame fails its checks.');
}
