/**
 * The `hash_ids` of a prompt: one id for each block of its tokens, the last of which may be short. Prompts that begin
 * with the same ids share a prefix, which a server can cache. The tools refuse, or cut short, a prompt with too few.
 */
import { isModel, type Source } from './source.ts';

export interface Prompt {
  tokens: number;
  blocks?: number[];
}

/** Powers of two, with Mooncake's and Qwen's sizes first, so that they win a tie. */
const BLOCK_SIZES = [512, 16, 64, 32, 128, 256, 1024, 2048, 4096, 8, 4, 2, 1];

const fits = ({ tokens, blocks }: Prompt, blockTokens: number) =>
  blocks?.length === Math.ceil(tokens / blockTokens);

/** No trace states its tokens per block, so this is the size that fits the most prompts; undefined if it fits none. */
export function blockTokensOf(prompts: Prompt[]): number | undefined {
  const votes = BLOCK_SIZES.map((size) => prompts.filter((prompt) => fits(prompt, size)).length);
  const most = Math.max(...votes);
  return most > 0 ? BLOCK_SIZES[votes.indexOf(most)] : undefined;
}

/** Gives each prompt its own blocks where they fit its length, and otherwise ids that no other prompt has. */
export function blockNumberer(source: Source, blockTokens: number) {
  const own = isModel(source) ? undefined : source.details?.blocks?.ids;
  let unused = own?.reduce((most, id) => Math.max(most, id + 1), 0) ?? 0;
  return (prompt: Prompt): number[] => {
    if (!prompt.blocks || !fits(prompt, blockTokens))
      return Array.from({ length: Math.ceil(prompt.tokens / blockTokens) }, () => unused++);
    for (const id of prompt.blocks) unused = Math.max(unused, id + 1);
    return prompt.blocks;
  };
}
