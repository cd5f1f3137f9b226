/**
 * Bounded work. A job's cost is counted before it starts, in steps. A step is about one random draw, or one slot
 * through one queue: 5 to 30 nanoseconds. No clock is read, so every machine refuses the same jobs.
 */
import { formatNumber, leadAndPower } from './format.ts';
import { InputError } from './input-error.ts';

export const MOST_STEPS = {
  /** An answer that somebody waits for: up to about 20 minutes of one core. */
  answer: 5e10,
  /** A file that is streamed, and grows all the while: up to about a day. */
  export: 4e12,
};

export interface Cost {
  steps: number;
  /** The work, as the subject of a sentence: "31 runs of 1e12 slots". */
  what: string;
  /** A sentence on what to reduce, with options in backticks. */
  advice: string;
}

/** Throws an InputError for a job that is over its limit. */
export function requireAffordable({ steps, what, advice }: Cost, most = MOST_STEPS.answer): void {
  if (steps <= most) return;
  const rounded = (count: number) => leadAndPower(count, 2).join('e');
  const excess = Number.isFinite(steps)
    ? `about ${rounded(steps)} steps, ${formatNumber(steps / most, 2)} times the limit of ${rounded(most)}`
    : 'steps without end';
  throw new InputError(`That is too much work: ${what} would take ${excess}. ${advice}`);
}
