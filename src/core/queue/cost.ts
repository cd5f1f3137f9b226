/** The steps that an experiment will take: making its traffic, and queueing it. */
import { requireAffordable, type Cost } from '../base/cost.ts';
import { countOf, formatNumber } from '../base/format.ts';
import type { QueueInput } from './queue-input.ts';

/** What one run goes through. */
export interface RunSize {
  count: number;
  unit: 'slot' | 'arrival' | 'cycle';
  /** The steps for each of them, the making of the traffic included. */
  stepsEach: number;
  /** What makes each of them dear, if anything does. */
  why?: string;
}

/** So many steps for one slot or arrival are worth explaining. */
const DEAR = 1000;

/** A run of slots, each of which takes `queueing` steps once it is made. */
export function slotRun({ slotSteps }: QueueInput, count: number, queueing: number): RunSize {
  const why = `The model takes about ${countOf(Math.round(slotSteps), 'random draw')} for each slot.`;
  return { count, unit: 'slot', stepsEach: slotSteps + queueing, ...(slotSteps > DEAR && { why }) };
}

/** What the queue of work takes in each step. */
export const stepName = ({ timed }: QueueInput) => (timed ? 'arrival' : 'slot');

/** A run of the queue of work, in slots or in arrivals at their own times. */
export function workRun(input: QueueInput, count: number, queueing: number): RunSize {
  if (!input.timed) return slotRun(input, count, queueing);
  return { count, unit: 'arrival', stepsEach: input.timed.steps + queueing };
}

/** A run of single arrivals at servers. Those that are spread inside slots pay for every empty slot between them. */
export function arrivalRun(input: QueueInput, count: number, queueing: number): RunSize {
  const making = input.arrivals().steps;
  const why =
    input.mean < 1 / DEAR
      ? `The traffic has one arrival in ${formatNumber(1 / input.mean)} slots, and every slot is simulated, so longer slots would help most.`
      : `The model takes about ${countOf(Math.round(making), 'random draw')} for each arrival.`;
  return { count, unit: 'arrival', stepsEach: making + queueing, ...(making > DEAR && { why }) };
}

/** `advice` names what the user can reduce. */
export function requireAffordableRuns(
  runs: number,
  { count, unit, stepsEach, why }: RunSize,
  advice: string,
) {
  const cost: Cost = {
    steps: runs * count * stepsEach,
    what: `${countOf(runs, 'run')} of ${countOf(Math.ceil(count), unit)}`,
    advice: why ? `${why} ${advice}` : advice,
  };
  requireAffordable(cost);
}
