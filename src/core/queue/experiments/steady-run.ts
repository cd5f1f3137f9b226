import { eachBlock, type Visit } from '../blocks.ts';
import type { QueueInput } from '../queue-input.ts';
import { runLength, type ResolvedSettings } from '../resolved-settings.ts';

/** A model's queue is given a tenth of its run to forget that it started empty. A trace is taken as it is. */
export const warmUp = (feed: QueueInput, length: number) => (feed.trace ? 0 : Math.ceil(length / 10));

/** Streams one path, and returns the number of slots that were measured. */
export function steadyRun(
  feed: QueueInput,
  setup: ResolvedSettings,
  seed: number,
  warm: Visit,
  measure: Visit,
): number {
  const length = feed.trace?.length ?? runLength(setup);
  const fill = feed.path(seed, length + warmUp(feed, length));
  eachBlock(fill, warmUp(feed, length), warm);
  eachBlock(fill, length, measure);
  return length;
}
