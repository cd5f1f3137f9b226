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

export const fits = ({ tokens, blocks }: Prompt, blockTokens: number) =>
  blocks?.length === Math.ceil(tokens / blockTokens);

/** No trace states its tokens per block, so this is the size that fits the most prompts; undefined if it fits none. */
export function blockTokensOf(prompts: Prompt[]): number | undefined {
  const votes = BLOCK_SIZES.map((size) => prompts.filter((prompt) => fits(prompt, size)).length);
  const most = Math.max(...votes);
  return most > 0 ? BLOCK_SIZES[votes.indexOf(most)] : undefined;
}

type Numberer = (prompt: Prompt) => number[];

/** Gives each prompt its own blocks where they fit its length, and otherwise ids that no other prompt has. */
function recordedBlocks(blockTokens: number, firstUnused: number): Numberer {
  let unused = firstUnused;
  return (prompt) => {
    if (!prompt.blocks || !fits(prompt, blockTokens))
      return Array.from({ length: Math.ceil(prompt.tokens / blockTokens) }, () => unused++);
    for (const id of prompt.blocks) unused = Math.max(unused, id + 1);
    return prompt.blocks;
  };
}

/**
 * A model draws lengths, so one of its blocks may be whole in one prompt and short in another. AIPerf and GuideLLM keep
 * one run of tokens for each id. So a whole block's id is doubled, and any other block gets an odd id of its own.
 */
export function drawnBlocks(blockTokens: number): Numberer {
  let odd = -1;
  return (prompt) => {
    const whole = fits(prompt, blockTokens)
      ? prompt.blocks?.slice(0, Math.floor(prompt.tokens / blockTokens))
      : [];
    const ids = whole?.map((id) => 2 * id) ?? [];
    while (ids.length < prompt.tokens / blockTokens) ids.push((odd += 2));
    return ids;
  };
}

/** For a source whose prompts bring blocks of this size. */
export function ownBlocks(source: Source, blockTokens: number): Numberer {
  if (isModel(source)) return drawnBlocks(blockTokens);
  const firstUnused = source.details?.blocks?.ids.reduce((most, id) => Math.max(most, id + 1), 0);
  return recordedBlocks(blockTokens, firstUnused ?? 0);
}

/** For prompts that share nothing: ids that count up from 0. */
export function newBlocks(blockTokens: number): Numberer {
  let unused = 0;
  return ({ tokens }) => Array.from({ length: Math.ceil(tokens / blockTokens) }, () => unused++);
}
