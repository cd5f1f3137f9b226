/** The verdict on a fit, which stays with its model. `ranking/check-fit.ts` reaches it by simulation. */
import { familyOf } from './registry.ts';

/** Best first. */
export const QUALITIES = ['good', 'fair', 'poor'] as const;
export type Quality = (typeof QUALITIES)[number];

/** What a model's `fit` keeps of the check. A fit that was never checked has none of it. */
export interface Verdict {
  quality?: Quality;
  /** What is off in a typical path, in a sentence or two. */
  finding?: string;
  /** The id of another family that was fitted to the same trace, and came closer. */
  better?: string;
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
export function verdictOn({ name = 'The model', fit = {} }: { name?: string; fit?: Verdict }): string[] {
  const { quality, finding, better } = fit;
  if (!quality) return [];
  const advice = better
    ? `${familyName(better)} fits it better.`
    : quality !== 'good' && 'No other family that was tried fits it clearly better.';
  return [[`${name} is a ${quality} fit to its trace.`, finding, advice].filter(Boolean).join(' ')];
}

/** What must stand beside any figure that a model gives for a trace. Nothing, for a good fit or with no trace. */
export function caveatOn({ fit }: { fit?: Verdict }, besideTrace: boolean): string | undefined {
  if (!fit) return besideTrace ? 'not fitted' : undefined;
  return fit.quality && fit.quality !== 'good' ? `${fit.quality} fit` : undefined;
}

/** The verdict where it is a warning, which is where the fit is less than good. */
export const doubtsOn = (model: { name?: string; fit?: Verdict }) =>
  model.fit?.quality === 'good' ? [] : verdictOn(model);
