import { Gunzip } from 'fflate';
import { viewOf } from '../random-access.ts';
import { concatenate } from './byte-reader.ts';
import { crc32 } from './unpacking.ts';

/** Enough packed bytes to look back over a member's header to the trailer before it. */
const LOOK_BACK = 4096;

/** The browser's own decoder refuses files of several members, which is what joined logs are. */
export async function* decode(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const made: Uint8Array[] = [];
  let [crc, length, read] = [0, 0, 0];
  let recent: Uint8Array = new Uint8Array(0);
  const decoder = new Gunzip((data) => {
    crc = crc32(data, crc);
    length += data.length;
    made.push(data);
  });
  const endMember = (end: number) => {
    const at = recent.length - (read - end) - 8;
    const trailer = viewOf(recent);
    if (trailer.getUint32(at, true) !== crc || trailer.getUint32(at + 4, true) !== length % 2 ** 32)
      throw new Error('The member fails its checks.');
    crc = length = 0;
  };
  decoder.onmember = endMember;
  for await (const piece of packed) {
    recent = concatenate([recent.subarray(-LOOK_BACK), piece]);
    read += piece.length;
    decoder.push(piece);
    yield* made.splice(0);
  }
  // Whether the stream is whole is the trailer's to say.
  endMember(read);
}
