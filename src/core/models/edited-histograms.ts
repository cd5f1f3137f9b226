/** The histograms that a model holds, wherever its family keeps them, and what editing them has done. */
import { formatNumber, formatPercent } from '../base/format.ts';
import { originalOf } from './engines/marginal/edit-marginal.ts';
import type { Marginal } from './engines/marginal/marginal.ts';
import { meanOf, peakOf } from './engines/marginal/pooled.ts';
import type { Model } from './model.ts';
import { familyOf } from './registry.ts';

type FamilyAndParams = Pick<Model, 'family' | 'params'>;

/** The model's parameters, with each of its histograms changed. */
export function changeMarginals(
  { family, params }: FamilyAndParams,
  change: (marginal: Marginal, idle?: boolean) => Marginal,
): unknown {
  return familyOf(family).withMarginals?.(params, change) ?? params;
}

/** Those that its values are drawn from. */
export function marginalsOf(model: FamilyAndParams): Marginal[] {
  const found: Marginal[] = [];
  changeMarginals(model, (marginal, idle) => {
    if (!idle) found.push(marginal);
    return marginal;
  });
  return found;
}

/** The edit of the first histogram that has one. The others have the same, unless they came from another model. */
export const editOf = (model: FamilyAndParams) => marginalsOf(model).find(({ edit }) => edit)?.edit;

/** As a percentage, or as a difference where the figure was 0 or below. A change under 0.05% is none. */
function changeInWords(before: number, now: number): string {
  if (Math.abs(now - before) <= 5e-4 * Math.abs(before)) return 'unchanged';
  const size = Math.abs(now - before);
  return `${now > before ? '+' : '−'}${before > 0 ? formatPercent(size / before) : formatNumber(size)}`;
}

/** How far editing has moved the model's histograms, such as "mean +4.1%, peak +50%". Null if they are not edited. */
export function editInWords(model: FamilyAndParams): string | null {
  if (!editOf(model)) return null;
  const edited = marginalsOf(model);
  const [mean, peak] = [meanOf, peakOf].map((of) => changeInWords(of(edited.map(originalOf)), of(edited)));
  return `mean ${mean}, peak ${peak}`;
}
