import type { Model } from '../models/model.ts';
import type { Progress } from '../progress.ts';

export interface WriteOptions {
  /** The number of values. */
  count: number;
  seed: number;
}

/** One export format for a model's synthetic trace. */
export interface Writer {
  id: string;
  label: string;
  extension: string;
  /** Streams the file, in constant memory. */
  write(model: Model, options: WriteOptions, progress?: Progress): Iterable<string | Uint8Array>;
}
