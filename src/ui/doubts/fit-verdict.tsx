import { verdictOn, type Verdict } from '../../core/models/quality.ts';

/** How well a model fits its trace: a quiet line if it is good, and otherwise a warning. */
export function FitVerdict({ fit }: { fit: Verdict | undefined }) {
  const style = { good: 'help', fair: 'callout', poor: 'callout error' };
  return fit?.quality && <p className={`${style[fit.quality]} fit-verdict`}>{verdictOn({ fit })}</p>;
}
