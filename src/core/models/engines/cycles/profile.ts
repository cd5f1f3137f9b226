/** The profile of a cycle: one number for each of some equal parts of its period, which are called phases. */
import { sum } from '../../../numeric/matrix.ts';
import type { Random } from '../../../numeric/random.ts';

/** Enough for a day in steps of five minutes, and short in a model file. */
export const MOST_PHASES = 288;

/**
 * The phase, from 0, in which the middle of the value at `time` lies. The period is in values, and need not be whole.
 *
 * @example phaseAt(30, 24, 4) // 1
 */
export const phaseAt = (time: number, period: number, phases: number) =>
  Math.floor((((time + 0.5) % period) * phases) / period);

/** The time at which a stationary path starts in its cycle. A period that is not whole can start between values. */
export const startingTime = (period: number, random: Random) =>
  Math.floor(random() * period) + (Number.isInteger(period) ? 0 : random());

/** A cycle's means, with neighbours joined if there are too many. */
export function cycleProfile(means: Float64Array): number[] {
  const phases = Math.min(MOST_PHASES, means.length);
  const edge = (phase: number) => Math.round((phase * means.length) / phases);
  return Array.from(
    { length: phases },
    (_, phase) => sum(means.subarray(edge(phase), edge(phase + 1))) / (edge(phase + 1) - edge(phase)),
  );
}
