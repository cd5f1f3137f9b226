import { LARGEST_MODEL_FILE, readModelFile } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { firstBytes, type ByteSource } from '../core/read/byte-source.ts';
import { withInput } from './file-input.ts';

/** Enough to pass the limit on characters, at up to three bytes for each, without reading a huge file whole. */
const MOST_BYTES = 3 * (LARGEST_MODEL_FILE + 2);

export async function modelIn(input: ByteSource): Promise<NamedModel> {
  return readModelFile(new TextDecoder().decode(await firstBytes(input.chunks(), MOST_BYTES)));
}

export const openModel = (path: string) => withInput(path, modelIn);
