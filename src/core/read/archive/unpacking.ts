/** What gzip and zip share: the checksum, the limits, and presenting the content as a file of its own. */
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_LAYERS, MOST_RATIO, MOST_UNPACKED_BYTES, RATIO_FREE_BYTES } from '../limits.ts';
import type { Table } from '../table.ts';

/** Packed bytes go to the decoder in pieces this small, because one can grow a thousandfold. */
const PIECE_BYTES = 16_384;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** The CRC-32 of some bytes that follow those whose CRC is `before`. The decoder does not check it. */
export function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export const damaged = (kind: string) =>
  new InputError(`The ${kind} is cut short or damaged. Download or pack it again.`);

/** Pushes packed bytes through a decoder, which adds what it makes to `made`. */
export async function* unpack(
  kind: string,
  packed: AsyncIterable<Uint8Array>,
  push: (piece: Uint8Array, last: boolean) => void,
  made: Uint8Array[],
): AsyncGenerator<Uint8Array> {
  let [taken, given] = [0, 0];
  const step = (piece: Uint8Array, last: boolean) => {
    try {
      push(piece, last);
    } catch {
      throw damaged(kind);
    }
    taken += piece.length;
    for (const { length } of made) given += length;
    if (given > MOST_UNPACKED_BYTES)
      throw new InputError(
        `The ${kind} unpacks to more than ${MOST_UNPACKED_BYTES / 1e9} GB, which is the limit.`,
      );
    if (given > RATIO_FREE_BYTES && given > MOST_RATIO * taken) {
      throw new InputError(
        `The ${kind} unpacks to more than ${MOST_RATIO} times its size, which is the limit. Unpack it first.`,
      );
    }
    return made.splice(0).filter(({ length }) => length > 0);
  };
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield* step(chunk.subarray(at, at + PIECE_BYTES), false);
  }
  yield* step(new Uint8Array(0), true);
}

/**
 * Opens what a wrapper holds. Its unpacked size is not known, so progress is that of the packed bytes, which
 * `content` reports.
 */
export async function openWrapped(
  outer: ByteSource,
  name: string,
  content: (progress: Progress) => AsyncIterable<Uint8Array>,
  open: (inner: ByteSource) => Promise<Table>,
  notes: string[],
): Promise<Table> {
  const layers = (outer.layers ?? 0) + 1;
  if (layers > MOST_LAYERS)
    throw new InputError(
      `The file is packed more than ${MOST_LAYERS} times over, which is the limit. Unpack it first.`,
    );
  let listener: Progress | undefined;
  const table = await open({
    name,
    size: null,
    layers,
    chunks: () => content((fraction) => listener?.(fraction)),
  });
  return {
    ...table,
    async scan(selection, sink, progress) {
      listener = progress;
      const report = await table.scan(selection, sink);
      return { ...report, notes: [...notes, ...report.notes] };
    },
  };
}
