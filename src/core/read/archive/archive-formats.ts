/** What a trace may be packed in. Only the signatures are loaded at the start, and each decoder when a file needs it. */
import { hasMagic } from '../random-access.ts';
import type { Format } from '../table.ts';
import type { Decode } from './unpacking.ts';

/** A packing that holds one stream of bytes. */
const packing = (
  name: string,
  recognise: Format['recognise'],
  load: () => Promise<{ decode: Decode }>,
): Format => ({
  recognise,
  async open(input, options, openInner) {
    const [{ decode }, { openWrapped, unpack }] = await Promise.all([load(), import('./unpacking.ts')]);
    return openWrapped(
      input,
      input.name,
      (progress) =>
        unpack(`${name} file`, input.chunks(), decode, (taken) => input.size && progress(taken / input.size)),
      (inner) => openInner(inner, options),
      [`The file was unpacked from ${name}.`],
    );
  },
});

/** The parallel packer pzstd starts with a frame that holds no data. */
const isZstd = (signature: Uint8Array) =>
  hasMagic(signature, '\x28\xB5\x2F\xFD') ||
  (signature[0] >> 4 === 5 && hasMagic(signature, '\x2A\x4D\x18', 1));

/** "BZh" could start a text, so the mark of the first block, or of an empty stream's end, must follow. */
const isBzip2 = (signature: Uint8Array) =>
  hasMagic(signature, 'BZh') && ['1AY&SY', '\x17rE8P\x90'].some((mark) => hasMagic(signature, mark, 4));

export const ARCHIVE_FORMATS: readonly Format[] = [
  {
    recognise: (signature) => ['ustar\0', 'ustar  \0'].some((magic) => hasMagic(signature, magic, 257)),
    async open(input, options, openInner) {
      const [{ tarEntries }, { openEntries }] = await Promise.all([
        import('./tar.ts'),
        import('./entries.ts'),
      ]);
      return openEntries('tar file', input, await tarEntries(input), options, openInner);
    },
  },
  {
    recognise: (signature) => hasMagic(signature, 'PK\x03\x04') || hasMagic(signature, 'PK\x05\x06'),
    open: async (...given) => (await import('./zip.ts')).openZip(...given),
  },
  packing(
    'gzip',
    (signature) => hasMagic(signature, '\x1F\x8B\x08'),
    () => import('./gzip.ts'),
  ),
  packing('zstd', isZstd, () => import('./zstd.ts')),
  packing(
    'xz',
    (signature) => hasMagic(signature, '\xFD7zXZ\0'),
    () => import('./xz.ts'),
  ),
  packing('bzip2', isBzip2, () => import('./bzip2.ts')),
];
