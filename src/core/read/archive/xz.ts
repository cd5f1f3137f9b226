/** xz. The library stops at the end of the first stream, so a file is cut at each stream's footer. */
import { XzReadableStream } from 'xz-decompress';
import { InputError } from '../../base/input-error.ts';
import { viewOf } from '../random-access.ts';
import { ByteReader } from './byte-reader.ts';
import { crc32 } from './unpacking.ts';
import { itemsOf, streamOf } from './web-streams.ts';

const FOOTER_BYTES = 12;
/** The "YZ" that ends a footer. */
const FOOTER_MAGIC = 0x595a;
/** The decoder's codes for a checksum, a dictionary size or a filter that it does not support. */
const UNSUPPORTED = /error code [2346]$/;

// The library lets one stream run at a time, so xz inside xz would wait for itself. Its decoders share no state.
Object.assign(XzReadableStream, { _contextMutex: { acquire() {}, release() {} } });

/** A footer is the CRC-32 of its next six bytes, those bytes, and the magic. */
const isFooter = (bytes: Uint8Array, view: DataView, at: number) =>
  view.getUint16(at + 10) === FOOTER_MAGIC &&
  view.getUint32(at, true) === crc32(bytes.subarray(at + 4, at + 10), 0);

/** A stream's length is a multiple of four bytes. */
async function* oneStream(reader: ByteReader): AsyncGenerator<Uint8Array> {
  for (;;) {
    const bytes = await reader.peek(FOOTER_BYTES);
    if (bytes.length < FOOTER_BYTES) throw new Error('The stream has no footer.');
    const view = viewOf(bytes);
    let at = 0;
    for (; at + FOOTER_BYTES <= bytes.length; at += 4) {
      if (isFooter(bytes, view, at)) return yield await reader.take(at + FOOTER_BYTES);
    }
    yield await reader.take(at);
  }
}

export async function* decode(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(packed);
  try {
    while (await reader.hasMore()) {
      yield* itemsOf(new XzReadableStream(streamOf(oneStream(reader))));
      await reader.skipZeros();
    }
  } catch (error) {
    if (!(error instanceof Error && UNSUPPORTED.test(error.message))) throw error;
    throw new InputError(
      'The xz file uses a filter, a checksum or a dictionary size that Burstlab does not read. Unpack it first.',
    );
  }
}
