import { BLOCK, eachBlock, type Visit } from '../blocks.ts';
import type { SlottedQueue } from '../lindley.ts';
import { steadyLength, type QueueInput } from '../queue-input.ts';
import type { ResolvedSettings } from '../resolved-settings.ts';

/** A model's queue is given a tenth of its run to forget that it started empty. A trace is taken as it is. */
export const warmUp = (input: QueueInput, length: number) => (input.trace ? 0 : Math.ceil(length / 10));

/** Streams one path: its warm-up through the queues, and the rest to `measure`. Returns the slots that were measured. */
export function steadyRun(
  input: QueueInput,
  settings: ResolvedSettings,
  seed: number,
  queues: SlottedQueue[],
  measure: Visit,
): number {
  const length = steadyLength(input, settings);
  const fill = input.path(seed, length + warmUp(input, length));
  const backlogs = new Float64Array(BLOCK);
  eachBlock(fill, warmUp(input, length), (block) => queues.forEach((queue) => queue.serve(block, backlogs)));
  for (const queue of queues) queue.lost = 0;
  eachBlock(fill, length, measure);
  return length;
}
