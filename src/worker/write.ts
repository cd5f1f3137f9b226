import type { Progress } from '../core/base/progress.ts';
import type { NamedModel } from '../core/document/schema.ts';
import type { WriteOptions } from '../core/write/writer.ts';
import { WRITERS } from '../core/write/writers.ts';
import { throttleProgress } from './throttle-progress.ts';

export function write(
  model: NamedModel,
  format: string,
  options: WriteOptions,
  progress?: Progress,
): { file: Blob; notes: string[] } {
  const writer = WRITERS.find(({ id }) => id === format);
  if (!writer) throw new Error(`There is no export format ${format}.`);
  const notes: string[] = [];
  const pieces = writer.write(
    model,
    { ...options, note: (sentence) => notes.push(sentence) },
    progress && throttleProgress(progress),
  );
  // Each piece becomes a Blob at once, which lets the browser move it out of memory.
  return {
    file: new Blob(Array.from(pieces, (piece) => new Blob([piece as string | Uint8Array<ArrayBuffer>]))),
    notes,
  };
}
