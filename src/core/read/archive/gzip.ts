import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { hasMagic, viewOf } from '../random-access.ts';
import type { Format } from '../table.ts';
import { crc32, damaged, openWrapped, unpack } from './unpacking.ts';

const ARCHIVE_NAME = 'gzip file';
/** Enough packed bytes to look back over a member's header to the trailer before it. */
const LOOK_BACK = 4096;

/** The browser's own decoder refuses files of several members, which is what joined logs are. */
async function* gunzip(input: ByteSource, progress: Progress): AsyncGenerator<Uint8Array> {
  const { Gunzip } = await import('fflate');
  const made: Uint8Array[] = [];
  let [crc, length, read] = [0, 0, 0];
  let recent = new Uint8Array(0);
  const decoder = new Gunzip((data) => {
    crc = crc32(data, crc);
    length += data.length;
    made.push(data);
  });
  const endMember = (end: number) => {
    const at = recent.length - (read - end) - 8;
    const trailer = viewOf(recent);
    if (trailer.getUint32(at, true) !== crc || trailer.getUint32(at + 4, true) !== length % 2 ** 32)
      throw damaged(ARCHIVE_NAME);
    crc = length = 0;
  };
  decoder.onmember = endMember;
  const push = (piece: Uint8Array, last: boolean) => {
    const kept = recent.subarray(-LOOK_BACK);
    recent = new Uint8Array(kept.length + piece.length);
    recent.set(kept);
    recent.set(piece, kept.length);
    read += piece.length;
    // Whether the stream is whole is the trailer's to say.
    if (last) endMember(read);
    else decoder.push(piece);
    if (input.size) progress(read / input.size);
  };
  yield* unpack(ARCHIVE_NAME, input.chunks(), push, made);
}

export const gzipFormat: Format = {
  recognise: (signature) => hasMagic(signature, '\x1F\x8B\x08'),
  open: (input, options, openInner) =>
    openWrapped(
      input,
      input.name,
      (progress) => gunzip(input, progress),
      (inner) => openInner(inner, options),
      ['The file was unpacked from gzip.'],
    ),
};
