/** A tar file has no directory, so it is read through once for its names, and again up to the entry that is wanted. */
import { createTarDecoder } from 'modern-tar';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_ENTRIES } from '../limits.ts';
import type { Entry } from './entries.ts';
import { namingDamage } from './unpacking.ts';
import { itemsOf, streamOf } from './web-streams.ts';

const ARCHIVE_NAME = 'tar file';

/** Folders and links are passed over. Each body must be read or cancelled before the next file comes. */
async function* filesIn(packed: AsyncIterable<Uint8Array>) {
  for await (const entry of itemsOf(streamOf(packed).pipeThrough(createTarDecoder({ strict: true })))) {
    if (entry.header.type === 'file') yield entry;
    else await entry.body.cancel();
  }
}

async function* contentOf(input: ByteSource, index: number, size: number, progress?: Progress) {
  const chunks = namingDamage(ARCHIVE_NAME, input.chunks(), async function* (packed) {
    let passed = 0;
    for await (const { body } of filesIn(packed)) {
      if (passed++ === index) return yield* itemsOf(body);
      await body.cancel();
    }
  });
  let done = 0;
  for await (const chunk of chunks) {
    progress?.((done += chunk.length) / size);
    yield chunk;
  }
}

export async function tarEntries(input: ByteSource): Promise<Entry[]> {
  const headers = namingDamage(ARCHIVE_NAME, input.chunks(), async function* (packed) {
    for await (const { header, body } of filesIn(packed)) {
      await body.cancel();
      yield header;
    }
  });
  const entries: Entry[] = [];
  for await (const { name, size } of headers) {
    const index = entries.length;
    if (index === MOST_ENTRIES)
      throw new InputError(`The tar file holds more than ${MOST_ENTRIES} files, which is the limit.`);
    entries.push({
      name: name.replace(/^\.\//, ''),
      size,
      read: (progress) => contentOf(input, index, size, progress),
    });
  }
  return entries;
}
