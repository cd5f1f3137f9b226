/** Runs a tokenizer over a file, in any encoding. */
import type { Progress } from '../../base/progress.ts';
import { firstBytes, type ByteSource } from '../byte-source.ts';
import { SIGNATURE_BYTES } from '../limits.ts';
import { detectEncoding, textChunks } from '../text/encoding.ts';
import type { Tokenizer } from './tokenizer.ts';

/** Small steps bound what a reader of several arrays has to queue. */
const STEP_BYTES = 1 << 16;

/** Pauses after each step, and ends with the file or when the tokenizer stops. */
export async function* feedInSteps(
  input: ByteSource,
  tokenizer: Tokenizer,
  progress?: Progress,
): AsyncGenerator<void> {
  const encoding = detectEncoding(await firstBytes(input.chunks(), SIGNATURE_BYTES));
  for await (const chunk of textChunks(input, encoding, progress)) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      tokenizer.push(chunk.subarray(at, at + STEP_BYTES));
      if (tokenizer.stopped) return;
      yield;
    }
  }
  tokenizer.finish();
}

export async function feed(input: ByteSource, tokenizer: Tokenizer, progress?: Progress): Promise<void> {
  const steps = feedInSteps(input, tokenizer, progress);
  while (!(await steps.next()).done);
}
