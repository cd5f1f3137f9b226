import { eachBlock, type Visit } from '../blocks.ts';
import type { Feed } from '../feed.ts';
import { runLength, type Setup } from '../setup.ts';

/** A model's queue is given a tenth of its run to forget that it started empty. A trace is taken as it is. */
export const warmUp = (feed: Feed, length: number) => (feed.trace ? 0 : Math.ceil(length / 10));

/** Streams one path, and returns the number of slots that were measured. */
export function steadyRun(feed: Feed, setup: Setup, seed: number, warm: Visit, measure: Visit): number {
  const length = feed.trace?.length ?? runLength(setup);
  const fill = feed.path(seed, length + warmUp(feed, length));
  eachBlock(fill, warmUp(feed, length), warm);
  eachBlock(fill, length, measure);
  return length;
}
