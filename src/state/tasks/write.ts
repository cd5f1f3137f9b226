import type { Model } from '../../core/models/model.ts';
import type { Progress } from '../../core/progress.ts';
import type { WriteOptions } from '../../core/write/writer.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { sparing } from './sparing.ts';

export function write(model: Model, format: string, options: WriteOptions, progress: Progress): Blob {
  const writer = WRITERS.find(({ id }) => id === format);
  if (!writer) throw new Error(`There is no export format ${format}.`);
  // Each piece becomes a Blob at once, which lets the browser move it out of memory.
  const pieces = Array.from(
    writer.write(model, options, sparing(progress)),
    (piece) => new Blob([piece as string | Uint8Array<ArrayBuffer>]),
  );
  return new Blob(pieces);
}
