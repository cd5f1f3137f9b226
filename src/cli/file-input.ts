import { randomUUID } from 'node:crypto';
import { access, constants, open, stat, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { countOf } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import { slicedSource, type ByteSource } from '../core/read/byte-source.ts';
import { concerning } from './system-error.ts';
import { UsageError } from './usage-error.ts';

/** The path that stands for standard input or standard output. */
export const STANDARD = '-';

const CHUNK_BYTES = 1 << 20;

type Work<T> = (input: ByteSource) => Promise<T>;

export function inputName(...paths: string[]): string {
  if (paths.length > 1) return `${inputName(paths[0])} and ${countOf(paths.length - 1, 'more file')}`;
  return paths[0] === STANDARD ? 'standard input' : paths[0];
}

/** Opens a file, a pipe or standard input for as long as `work` runs. Errors come out with the file's name. */
export function withInput<T>(path: string, work: Work<T>): Promise<T> {
  return concerning(inputName(path), () => withOpen(path, work));
}

/** The same for one file or several. The reader names the one at fault among several. */
export async function withInputs<T>(paths: string[], work: (inputs: ByteSource[]) => Promise<T>): Promise<T> {
  if (paths.length === 1) return withInput(paths[0], (input) => work([input]));
  const twice = paths.find((path, i) => paths.indexOf(path) < i);
  if (twice !== undefined) throw new UsageError(`${inputName(twice)} is given twice.`);
  for (const path of paths.filter((each) => each !== STANDARD)) {
    await concerning(path, async () => {
      await access(path, constants.R_OK);
      if ((await stat(path)).isDirectory()) throw new InputError('This is a folder, not a file.');
    });
  }
  const openRest = (opened: ByteSource[]): Promise<T> => {
    const path = paths.at(opened.length);
    if (path === undefined) return work(opened);
    return withOpen(path, (input) => openRest([...opened, input]));
  };
  return openRest([]);
}

async function withOpen<T>(path: string, work: Work<T>): Promise<T> {
  const name = inputName(path);
  if (path === STANDARD) return withSpool(process.stdin, name, work);
  const file = await open(path);
  try {
    const stats = await file.stat();
    if (stats.isDirectory()) throw new InputError('This is a folder, not a file.');
    // Some files, such as those under /proc, have content and no size.
    if (!stats.isFile() || stats.size === 0)
      return await withSpool(file.createReadStream({ autoClose: false }), name, work);
    return await work(
      slicedSource(name, stats.size, (start, end) => sliceOf(file, start, Math.min(end, stats.size))),
    );
  } finally {
    await file.close();
  }
}

async function sliceOf(file: FileHandle, start: number, end: number): Promise<Uint8Array> {
  const length = Math.max(0, end - start);
  const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, start);
  return buffer.subarray(0, bytesRead);
}

/** `extend` is asked at the end of the file, and says whether it has added more. */
async function* chunksOf(file: FileHandle, extend: () => Promise<boolean>): AsyncIterable<Uint8Array> {
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read(new Uint8Array(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    position += bytesRead;
    if (bytesRead > 0) yield buffer.subarray(0, bytesRead);
    else if (!(await extend())) return;
  }
}

/**
 * Readers go through a file more than once and a pipe can be read only once, so it is copied to a temporary
 * file. Only as much is copied as has been asked for, so an endless pipe meets the reader's limits.
 */
async function withSpool<T>(pipe: Readable, name: string, work: Work<T>): Promise<T> {
  const path = join(tmpdir(), `burstlab-${randomUUID()}`);
  const onSpool = <R>(step: () => Promise<R>) => concerning(`its temporary copy in ${tmpdir()}`, step);
  const spool = await onSpool(() => open(path, 'ax+', 0o600));
  try {
    // A file with no name leaves nothing behind, however the process ends.
    await unlink(path);
    const parts: AsyncIterator<Uint8Array> = pipe[Symbol.asyncIterator]();
    const extend = async () => {
      let added = 0;
      while (added < CHUNK_BYTES) {
        const { done, value } = await parts.next();
        if (done) break;
        await onSpool(() => spool.appendFile(value));
        added += value.length;
      }
      return added > 0;
    };
    return await work({ name, size: null, chunks: () => chunksOf(spool, extend) });
  } finally {
    pipe.destroy();
    await spool.close();
  }
}
