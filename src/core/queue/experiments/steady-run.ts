import { BLOCK, eachBlock, type Visit } from '../blocks.ts';
import type { SlottedQueue } from '../lindley.ts';
import type { QueueInput } from '../queue-input.ts';
import { runLength, type ResolvedSettings } from '../resolved-settings.ts';
import { backlogSettling, planRun, wholeTrace, type RunPlan } from '../settling.ts';

/** The warm-up and the run that the user's own queue needs, with this buffer. */
export function steadyPlan(input: QueueInput, settings: ResolvedSettings, buffer: number): RunPlan {
  if (input.trace) return wholeTrace(input.trace.length);
  const settling = backlogSettling(settings.capacity - input.mean, settings.traffic.deviation ** 2, buffer);
  return planRun(settling, runLength(settings), settings.length);
}

/** Streams one path: its warm-up through the queues, and the rest to `measure`. Returns the slots that were measured. */
export function steadyRun(
  input: QueueInput,
  { warmUp, length }: RunPlan,
  seed: number,
  queues: SlottedQueue[],
  measure: Visit,
): number {
  const fill = input.path(seed, length + warmUp);
  const backlogs = new Float64Array(BLOCK);
  eachBlock(fill, warmUp, (block) => queues.forEach((queue) => queue.serve(block, backlogs)));
  for (const queue of queues) queue.lost = 0;
  eachBlock(fill, length, measure);
  return length;
}
