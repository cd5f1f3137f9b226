/** Checks a trace before a fit, and brings it into the form that the fitter needs: counts, gaps or an excerpt. */
import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { MEGABITS_IN } from '../base/typed-amounts.ts';
import { burstRule, describeBursts, segment } from '../measure/burstiness/bursts.ts';
import type { CutSettings } from '../measure/burstiness/settings.ts';
import { GAPS, isGiven, measured } from '../measure/burstiness/traffic-forms.ts';
import type { Measured } from '../measure/measures.ts';
import { clamp } from '../numeric/bounds.ts';
import { significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { randomStream } from '../numeric/random.ts';
import { binArrivals } from '../trace/binning.ts';
import { runningSum } from '../trace/sample.ts';
import type { FitOptions } from './family.ts';
import { gapsFromCounts } from './streams.ts';

/** The gaps of a fit must span at least this many slots, or they would show nothing of how the slots differ. */
const FEWEST_SLOTS = 20;
/** The values or gaps that a rough fit by likelihood takes. */
const ROUGH_VALUES = 1600;
/** They come from this many stretches of the trace, so that they have about its level. */
const ROUGH_STRETCHES = 16;

/** Refuses a trace that has negative values. */
export function requireNonNegative({ min }: Measured): void {
  if (min < 0)
    throw new InputError(
      `The model gives no negative values, and the trace goes down to ${formatNumber(min)}.`,
    );
}

/**
 * The trace in slots. Gaps are binned at half of the mean gap, to see inside bursts, but into about a million slots
 * at most.
 */
export function asCounts(target: Measured): Measured {
  requireNonNegative(target);
  const { values, quantity, mean, count } = target;
  if (quantity.of !== 'gaps') return target;
  const slot = significant(mean * Math.max(0.5, count / 1e6), 2);
  return measured(binArrivals(runningSum(values), null, slot), { of: 'count', unit: '', slot });
}

/** Refuses a trace that cannot be single arrivals: it must be gaps, or whole numbers from 0 that are no data. */
export function requireArrivals(target: Measured): void {
  requireNonNegative(target);
  const { unit } = target.quantity;
  if (Object.hasOwn(MEGABITS_IN, unit))
    throw new InputError(
      `This fit counts single arrivals, and the trace's values are ${unit}, each of which it would take for an arrival. Fit the counts of arrivals, or choose a family that takes amounts, such as poisson, mmpp or multiscale.`,
    );
  if (target.quantity.of !== 'gaps' && !target.whole)
    throw new InputError("The model counts single arrivals, and the trace's values are not whole numbers.");
}

/** The mean length of fewer bursts is uncertain by over a third. */
const FEWEST_BURSTS = 10;

/** The trace's bursts and silences with the rule that cut them, or an error that says why it has too few. */
export function burstsToFit(target: Measured, settings: CutSettings = {}) {
  requireNonNegative(target);
  const { rule, cellStream } = burstRule(target, settings);
  const bursts = describeBursts(segment(target, rule));
  if (!isGiven(bursts))
    throw new InputError(`This fit starts from the trace's bursts, but ${bursts.reason}.`);
  if (bursts.couples < FEWEST_BURSTS)
    throw new InputError(
      `The trace has ${countOf(bursts.couples, 'whole burst')}, and this fit needs at least ${FEWEST_BURSTS}.`,
    );
  return { bursts, rule, cellStream };
}

/** At most `most` values, in a few unbroken stretches from all over the trace, so that the correlation survives. */
export function excerpt(values: Float64Array, most: number, stretches = 4): Float64Array {
  if (values.length <= most) return values;
  const length = Math.floor(most / stretches);
  const kept = new Float64Array(length * stretches);
  for (let i = 0; i < stretches; i++) {
    const start = Math.floor((i * (values.length - length)) / (stretches - 1));
    kept.set(values.subarray(start, start + length), i * length);
  }
  return kept;
}

/** The values for a fit by likelihood: at most `most`, or far fewer for a rough fit. */
export const valuesToFit = (values: Float64Array, most: number, rough?: boolean) =>
  rough ? excerpt(values, ROUGH_VALUES, ROUGH_STRETCHES) : excerpt(values, most);

interface PreparedGaps extends Measured {
  warnings: string[];
  /** The trace's own mean gap over that of these, which differ if they are an excerpt. */
  stretch: number;
  /** Whether these are all of the trace's gaps, unchanged. */
  complete: boolean;
}

/**
 * The trace as about `limit` gaps at most, all above zero, as a likelihood needs them. Counts are spread at random
 * inside their slots.
 */
export function asGaps(
  target: Measured,
  limit: number,
  { seed, rough }: Pick<FitOptions, 'seed' | 'rough'>,
): PreparedGaps {
  requireArrivals(target);
  const { values, quantity, mean } = target;
  const warnings: string[] = [];
  const fewest = quantity.of === 'gaps' ? 0 : Math.ceil(FEWEST_SLOTS * mean);
  const most = rough ? clamp(fewest, ROUGH_VALUES, limit) : limit;
  let gaps = excerpt(values, most);
  if (quantity.of !== 'gaps') {
    if (mean > limit / FEWEST_SLOTS)
      throw new InputError(
        `A slot holds ${formatNumber(mean)} arrivals on average, and this fit can follow at most ${formatNumber(limit / FEWEST_SLOTS)}. Choose a shorter slot.`,
      );
    const counts = excerpt(values, Math.ceil(most / mean));
    let slot = 0;
    const next = gapsFromCounts(() => counts[slot++], quantity.slot ?? 1, randomStream(seed, 'spread'));
    gaps = Float64Array.from({ length: Math.min(sum(counts), 4 * most) }, next);
    warnings.push(
      "The fit needs gaps, so each slot's arrivals were spread at random inside it. Fit to gaps if the trace has times.",
    );
  }
  const arrivals = quantity.of === 'gaps' ? values.length : sum(values);
  if (gaps.length < arrivals)
    warnings.push(
      `The fit used ${formatNumber(gaps.length)} of ${formatNumber(arrivals)} gaps, and was scaled to the whole trace's rate.`,
    );
  const tick = gaps.reduce((least, gap) => (gap > 0 && gap < least ? gap : least), Infinity);
  if (gaps.length < 10 || tick === Infinity)
    throw new InputError('The trace has fewer than 10 separate arrivals.');
  const ties = gaps.filter((gap) => gap === 0).length;
  if (ties > 0)
    warnings.push(`${formatNumber(ties)} gaps are zero, and were taken for half of the shortest other gap.`);
  const data = measured(ties > 0 ? gaps.map((gap) => gap || tick / 2) : gaps, GAPS);
  const complete = quantity.of === 'gaps' && warnings.length === 0;
  return {
    ...data,
    warnings,
    complete,
    stretch: complete ? 1 : (quantity.of === 'gaps' ? mean : (quantity.slot ?? 1) / mean) / data.mean,
  };
}
