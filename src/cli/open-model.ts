import { LARGEST_MODEL_FILE, readModelFile } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { firstBytes, type Input } from '../core/read/input.ts';
import { withInput } from './file-input.ts';

/** Enough to pass the limit on characters, at up to three bytes for each, without reading a huge file whole. */
const MOST_BYTES = 3 * (LARGEST_MODEL_FILE + 2);

export async function modelIn(input: Input): Promise<NamedModel> {
  return readModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), MOST_BYTES)));
}

export const openModel = (path: string) => withInput(path, modelIn);
