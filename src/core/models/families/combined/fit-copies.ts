/** How many copies of each given source make up a trace. Means and variances of independent sources add. */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { blockLengths, blockVariance } from '../../../measure/dispersion.ts';
import type { Measured } from '../../../measure/measures.ts';
import { dot, sum } from '../../../numeric/matrix.ts';
import { leastBy, minimiseSmooth } from '../../../numeric/minimise.ts';
import { misfitWarnings, scaleMisfit } from '../../engines/variance-time/scales.ts';
import type { Family } from '../../family.ts';
import { knownFrom } from '../../theory.ts';
import { innerPath } from './nested.ts';

interface Component {
  family: Family;
  params: unknown;
}

/** An error in the mean counts as much as one this many times larger in the variance. */
const MEAN_WEIGHT = 10;

/** A source with no theory is measured on a path as long as the trace. */
function momentsOf({ family, params }: Component, { quantity, count }: Measured, seed: number) {
  const theory = family.theory?.(params, quantity);
  if (theory) return knownFrom(theory, quantity);
  const path = innerPath(family, params, quantity, count, seed);
  return {
    mean: family.mean?.(params, quantity) ?? sum(path) / count,
    blockVariance: (slots: number) => blockVariance(path, slots),
  };
}

/** The numbers themselves first, then those with one copy more, one fewer, or one exchanged. */
function neighbours(copies: number[]): number[][] {
  const places = [-1, ...copies.keys()];
  return places.flatMap((more) =>
    places.map((fewer) => copies.map((each, i) => each + Number(i === more) - Number(i === fewer))),
  );
}

/**
 * The copies of each source, at most `most` in all, that best give the trace's mean and its variance on every time
 * scale. Fractional copies are found first and rounded down. Single copies are then added, removed or exchanged while
 * that helps.
 */
export function fitCopies(target: Measured, sources: Component[], most: number, seed: number) {
  const known = sources.map((source) => momentsOf(source, target, seed));
  const means = known.map(({ mean }) => mean);
  if (!means.every((mean) => mean > 0)) throw new InputError('Every source must have a mean above 0.');
  const [least, largest] = [Math.min(...means), most * Math.max(...means)];
  if (target.mean < least / 2 || target.mean > 2 * largest)
    throw new InputError(
      `These sources give means from ${formatNumber(least)} to ${formatNumber(largest)}, and the trace's is ${formatNumber(target.mean)}.`,
    );

  const variances = new Map(
    blockLengths(target.count).map((slots) => [slots, known.map((each) => each.blockVariance(slots))]),
  );
  const scaleError = (copies: number[]) =>
    scaleMisfit(target)((slots) => dot(copies, variances.get(slots) ?? []));
  const meanRatio = (copies: number[]) => dot(copies, means) / target.mean;
  const misfit = (copies: number[]) =>
    scaleError(copies) ** 2 + (MEAN_WEIGHT * Math.log(meanRatio(copies))) ** 2;

  const equalShares = means.map((mean) => Math.log(target.mean / (mean * means.length)));
  const free = Array.from(minimiseSmooth((x) => misfit(Array.from(x, Math.exp)), equalShares).x, Math.exp);
  const allowed = (copies: number[]) => Math.min(...copies) >= 0 && sum(copies) >= 1 && sum(copies) <= most;
  let copies = free.map((each) => Math.floor(each * Math.min(1, most / sum(free))));
  for (let before: number[] = []; String(before) !== String(copies);)
    [before, copies] = [copies, leastBy(neighbours(copies).filter(allowed), misfit)];

  const ratio = meanRatio(copies);
  return {
    copies,
    figures: { scaleError: scaleError(copies) },
    warnings: [
      ...(Math.abs(ratio - 1) > 0.05
        ? [`Whole copies, at most ${most}, give ${formatNumber(ratio, 3)} times the trace's mean.`]
        : []),
      ...misfitWarnings(scaleError(copies)),
    ],
  };
}
