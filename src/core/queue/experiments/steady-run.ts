import type { Visit } from '../../measure/required-capacity.ts';
import { BLOCK, eachBlock } from '../blocks.ts';
import type { WorkQueue } from '../lindley.ts';
import { stepsOf, type QueueInput } from '../queue-input.ts';
import { runLength, type ResolvedSettings } from '../resolved-settings.ts';
import { backlogSettling, planRun, wholeTrace, type RunPlan } from '../settling.ts';

/** The warm-up and the run that the user's own queue needs, with this buffer. */
export function steadyPlan(input: QueueInput, settings: ResolvedSettings, buffer: number): RunPlan {
  const { trace, timed, mean } = input;
  if (trace) return wholeTrace(timed?.count ?? trace.length);
  if (timed) {
    // The variance is that of Poisson arrivals, since that of a slot would make the run depend on the slot.
    const variance = (mean / timed.perSlot) ** 2 * (1 + settings.arrivalScv);
    const settling = backlogSettling((settings.capacity - mean) / timed.perSlot, variance, buffer);
    return planRun(settling, runLength(settings, timed.count), settings.length);
  }
  const settling = backlogSettling(settings.capacity - mean, settings.traffic.deviation ** 2, buffer);
  return planRun(settling, runLength(settings), settings.length);
}

/** Streams one path: its warm-up through the queues, and the rest to `measure`. Returns the slots or arrivals that were measured. */
export function steadyRun(
  input: QueueInput,
  { warmUp, length }: RunPlan,
  seed: number,
  queues: WorkQueue[],
  measure: Visit,
): number {
  const steps = stepsOf(input, seed, length + warmUp);
  const backlogs = new Float64Array(BLOCK);
  eachBlock(steps, warmUp, (block, elapsed) =>
    queues.forEach((queue) => queue.serve(block, backlogs, elapsed)),
  );
  for (const queue of queues) queue.lost = 0;
  eachBlock(steps, length, measure);
  return length;
}
