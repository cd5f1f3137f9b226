import { LARGEST_MODEL_FILE, readModelFile } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { firstBytes } from '../core/read/input.ts';
import { withInput } from './file-input.ts';

/** Enough to pass the limit on characters, at up to three bytes for each, without reading a huge file whole. */
const MOST_BYTES = 3 * (LARGEST_MODEL_FILE + 2);

export function openModel(path: string): Promise<NamedModel> {
  return withInput(path, async (input) =>
    readModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), MOST_BYTES))),
  );
}
