/** The verdict on a fit, which stays with its model. `ranking/check-fit.ts` reaches it by simulation. */
import { familyOf } from './registry.ts';

/** Best first. */
export const QUALITIES = ['good', 'fair', 'poor'] as const;
export type Quality = (typeof QUALITIES)[number];

/**
 * How far a typical path may be from the trace in a good fit, and in a fair one. The correlation's limits are
 * differences, and the others are factors either way. They are judgements, not fitted.
 */
export const LIMITS = {
  mean: { good: 1.1, fair: 1.25 },
  quartiles: { good: 1.5, fair: 2 },
  variance: { good: 1.33, fair: 2 },
  correlation: { good: 0.1, fair: 0.3 },
  capacity: { good: 1.2, fair: 1.5 },
};

/** Why a model that was made for a trace has no fit: it is only a place to start, or was changed by hand. */
export const UNFITTED = ['starter', 'edited'] as const;
export type Unfitted = (typeof UNFITTED)[number];

/** What a model's `fit` keeps of the check. A fit that was never checked has none of it. */
export interface Verdict {
  quality?: Quality;
  /** What is off in a typical path, in a sentence or two. */
  finding?: string;
  /** The id of another family that was fitted to the same trace, and came closer. */
  better?: string;
}

/** What a verdict is given on. `unfitted` counts only where there is no `fit`. */
export interface Judged {
  name?: string;
  fit?: Verdict;
  unfitted?: Unfitted;
}

/** A family's label, with the id that the command takes where the label does not spell it. */
function familyName(id: string): string {
  const { label } = familyOf(id);
  return label.toLowerCase() === id ? label : `${label} (${id})`;
}

/**
 * The verdict in words, or nothing for a model that has none.
 *
 * @example verdictOn({ fit: { quality: 'poor', finding: 'A typical path has 3 times the variance.', better: 'tes' } })
 * // ['The model is a poor fit to its trace. A typical path has 3 times the variance. TES fits it better.']
 */
export function verdictOn({ name = 'The model', fit, unfitted }: Judged): string[] {
  if (!fit && unfitted === 'starter')
    return [`${name} has not been fitted, so it may be far from its trace.`];
  if (!fit && unfitted === 'edited')
    return [`${name} was shaped by hand, and its paths have not been checked against its trace.`];
  const { quality, finding, better } = fit ?? {};
  if (!quality) return [];
  const advice = better
    ? `${familyName(better)} fits it better.`
    : quality !== 'good' && 'No other family that was tried fits it clearly better.';
  return [[`${name} is a ${quality} fit to its trace.`, finding, advice].filter(Boolean).join(' ')];
}

/** What must stand beside any figure that a model gives for a trace. Nothing, for a good fit or a model of no trace. */
export function caveatOn({ fit, unfitted }: Judged, besideTrace: boolean): string | undefined {
  if (!fit && unfitted === 'edited') return 'shaped by hand';
  if (!fit) return besideTrace || unfitted ? 'not fitted' : undefined;
  return fit.quality && fit.quality !== 'good' ? `${fit.quality} fit` : undefined;
}

/** The verdict where it is a warning, which is where the fit is less than good, or there is none. */
export const doubtsOn = (model: Judged) => (model.fit?.quality === 'good' ? [] : verdictOn(model));
