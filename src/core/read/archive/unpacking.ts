/** What the packings share: the checksum, the limits, and presenting the content as a file of its own. */
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_LAYERS, MOST_RATIO, MOST_UNPACKED_BYTES, RATIO_FREE_BYTES } from '../limits.ts';
import type { Table } from '../table.ts';

/** Packed bytes go to the decoder in pieces this small, because one can grow a thousandfold. */
const PIECE_BYTES = 16_384;

/** How far a file whose content was refused is read on, to see whether its packing is damaged. */
const MOST_CHECKED_BYTES = 32e6;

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

/** Turns packed bytes into what they hold. Anything it throws, but for an InputError, means damage. */
export type Decode<T = Uint8Array> = (packed: AsyncIterable<Uint8Array>) => AsyncIterable<T>;

/** Runs a decoder, and calls its failure damage. A failure to fetch the packed bytes stays what it is. */
export async function* namingDamage<T>(
  kind: string,
  packed: AsyncIterable<Uint8Array>,
  decode: Decode<T>,
): AsyncGenerator<T> {
  const failures: unknown[] = [];
  async function* watched() {
    try {
      yield* packed;
    } catch (error) {
      failures.push(error);
      throw error;
    }
  }
  const source = watched();
  try {
    yield* decode(source);
  } catch (error) {
    throw failures.at(0) ?? (error instanceof InputError ? error : damaged(kind));
  } finally {
    await source.return();
  }
}

/** Runs a decoder within the limits on size. `onTaken` hears how many packed bytes have gone in. */
export async function* unpack(
  kind: string,
  packed: AsyncIterable<Uint8Array>,
  decode: Decode,
  onTaken?: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  let [taken, given] = [0, 0];
  async function* pieces() {
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const piece = chunk.subarray(at, at + PIECE_BYTES);
        taken += piece.length;
        yield piece;
      }
    }
  }
  for await (const chunk of namingDamage(kind, pieces(), decode)) {
    given += chunk.length;
    if (given > MOST_UNPACKED_BYTES)
      throw new InputError(
        `The ${kind} unpacks to more than ${MOST_UNPACKED_BYTES / 1e9} GB, which is the limit.`,
      );
    if (given > RATIO_FREE_BYTES && given > MOST_RATIO * taken) {
      throw new InputError(
        `The ${kind} unpacks to more than ${MOST_RATIO} times its size, which is the limit. Unpack it first.`,
      );
    }
    onTaken?.(taken);
    if (chunk.length > 0) yield chunk;
  }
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
  const chunks = () => content((fraction) => listener?.(fraction));
  // A checksum comes after its bytes, so damage shows first as nonsense in the content. Reading on names the true cause.
  const blame = async (error: unknown): Promise<never> => {
    if (!(error instanceof InputError)) throw error;
    let read = 0;
    for await (const { length } of chunks()) if ((read += length) > MOST_CHECKED_BYTES) break;
    throw error;
  };
  const table = await open({ name, size: null, layers, chunks }).catch(blame);
  return {
    ...table,
    async scan(selection, sink, progress) {
      listener = progress;
      const report = await table.scan(selection, sink).catch(blame);
      return { ...report, notes: [...notes, ...report.notes] };
    },
  };
}
