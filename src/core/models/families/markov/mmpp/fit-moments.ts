import { countOf, formatDuration, formatNumber } from '../../../../base/format.ts';
import { InputError } from '../../../../base/input-error.ts';
import type { Progress } from '../../../../base/progress.ts';
import { blockLengths, blockVariance } from '../../../../measure/dispersion.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { moments, thirdCentralMoment } from '../../../../measure/moments.ts';
import { logGrid, significant } from '../../../../numeric/grid.ts';
import { sum, twoStateMoves } from '../../../../numeric/matrix.ts';
import { binArrivals } from '../../../../trace/binning.ts';
import { aggregate, runningSum } from '../../../../trace/sample.ts';
import {
  leastSkew,
  matchDispersion,
  matchThirdMoment,
  saturation,
  twoStates,
  type RateProcess,
} from '../../../engines/mmpp/heffes-lucantoni.ts';
import type { Mmpp } from '../../../engines/mmpp/schema.ts';
import { sizeMoments, UNIT_SIZES, type Sizes } from '../../../engines/mmpp/sizes.ts';
import type { Fit } from '../../../family.ts';

/** A misfit above this, a factor of 1.22 in the IDC, earns a warning. */
const ROUGH_MISFIT = 0.2;
/** Whole values are taken for counts unless another size lowers the misfit by more than this. */
const COUNTS_PREFERENCE = 0.05;

/**
 * The trace's index of dispersion for counts (IDC) at one block length. `noise` is the variance of its logarithm, for
 * independent normal blocks.
 */
interface IdcPoint {
  length: number;
  idc: number;
  noise: number;
}

/** One choice of the method's free inputs. Time is in slots. */
interface IdcMatch {
  sizes: Sizes;
  first: IdcPoint;
  limit: IdcPoint;
  process: Omit<RateProcess, 'skew'>;
  misfit: number;
}

/** No two-state model follows real traffic closer than about 10%, so no scale weighs more than that allows. */
const MODEL_NOISE = 0.1 ** 2;

/**
 * Heffes and Lucantoni match the mean rate, the IDC at a time t1, its limit, and the third moment at a time
 * t2. A trace names neither the times nor the limit, so each pair of scales is tried for t1 and the limit,
 * and the pair that follows the whole IDC curve best is kept.
 */
export function fitMmppByMoments(
  data: Measured,

  progress: Progress,
): Fit<Mmpp>[] {
  if (data.min < 0) {
    throw new InputError(
      `An MMPP gives no negative values, and the trace goes down to ${formatNumber(data.min)}.`,
    );
  }
  const { counts, slot } = binnedCounts(data);
  const { mean } = moments(counts);
  const lengths = blockLengths(counts.length);
  const scales = lengths.map((length, i): IdcPoint => {
    progress((0.8 * i) / lengths.length);
    const noise = 2 / (Math.floor(counts.length / length) - 1);
    return { length, idc: blockVariance(counts, length) / (length * mean), noise };
  });
  const time = (length: number) => (slot === null ? countOf(length, 'slot') : formatDuration(length * slot));

  const match = chooseMatch(data, mean, scales);
  if (!match) throw unreachableIdcError(scales, time);
  const { sizes, first, limit, misfit } = match;
  const third = chooseThirdMoment(match, counts, lengths);
  const { rates, exits } = twoStates(third?.process ?? { ...match.process, skew: leastSkew(match.process) });

  const warnings: string[] = [];
  if (!third) {
    warnings.push(
      "The trace's third moment is below what two states allow with this IDC, so the quiet state was set to no " +
        'arrivals (an IPP). The mean and the IDC still match.',
    );
  }
  if (misfit > ROUGH_MISFIT) {
    warnings.push(
      `Two states give one time scale, and the IDC is off by a factor of ${formatNumber(Math.exp(misfit), 2)} on ` +
        'average. The trace varies on several scales.',
    );
  }
  const perTime = (rate: number) => significant(rate / (slot ?? 1), 6);
  const switching = twoStateMoves(perTime(exits[0]), perTime(exits[1]));
  const params = { rates: [perTime(rates[0]), third ? perTime(rates[1]) : 0], switching, sizes };
  const label =
    `IDC matched at ${time(first.length)}, its limit taken at ${time(limit.length)}` +
    (third ? `, third moment at ${time(third.length)}` : '');
  return [{ params, converged: true, warnings, label, figures: { idcError: misfit } }];
}

/** The method works on counts, so gaps are binned, finely enough to see inside bursts. */
function binnedCounts({ values, quantity, mean, count }: Measured): {
  counts: Float64Array;
  slot: number | null;
} {
  if (quantity.of !== 'gaps') return { counts: values, slot: quantity.slot };
  const slot = significant(mean * Math.max(0.25, count / 4e6), 2);
  return { counts: binArrivals(runningSum(values), null, slot), slot };
}

/**
 * Work in bytes is far more variable than a Poisson count of bytes, so the size of an arrival is searched
 * too. Whole values of unknown meaning are taken for counts unless another size is clearly better.
 */
function chooseMatch({ quantity, whole }: Measured, mean: number, scales: IdcPoint[]): IdcMatch | null {
  const asCounts = bestMatch(mean, scales, [UNIT_SIZES]);
  if (quantity.of === 'count' || quantity.of === 'gaps') return asCounts;
  const choices = [...logGrid(0.001, 0.4, 3), 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98]
    .map((share) => significant((share * scales[0].idc) / 2, 3))
    .map((size): Sizes =>
      whole ? { law: 'geometric', mean: Math.max(1, size) } : { law: 'exponential', mean: size },
    );
  const sized = bestMatch(mean, scales, choices);
  const countsWillDo =
    whole &&
    quantity.of === 'values' &&
    asCounts &&
    asCounts.misfit < (sized?.misfit ?? Infinity) + COUNTS_PREFERENCE;
  return countsWillDo ? asCounts : sized;
}

/**
 * Of all sizes and pairs of scales, the match with the least weighted root mean square of ln(model's IDC / trace's
 * IDC).
 */
function bestMatch(mean: number, scales: IdcPoint[], choices: Sizes[]): IdcMatch | null {
  const usable = scales.filter(({ idc }) => idc > 0);
  const weights = usable.map(({ noise }) => 1 / (noise + MODEL_NOISE));
  let best: IdcMatch | null = null;
  for (const sizes of choices) {
    const floor = sizeMoments(sizes).second;
    const ofCounts = ({ idc }: IdcPoint) => 1 + (idc - floor) / sizes.mean;
    for (const first of usable) {
      for (const limit of usable) {
        if (!(first.length < limit.length && floor < first.idc && first.idc < limit.idc)) continue;
        // A rise within sampling error is no evidence of modulation.
        if (Math.log(limit.idc / Math.max(floor, scales[0].idc)) < 3 * Math.sqrt(limit.noise)) continue;
        const process = matchDispersion(mean / sizes.mean, first.length, ofCounts(first), ofCounts(limit));
        const errors = usable.map(({ length, idc }, i) => {
          const model = floor + (limit.idc - floor) * saturation(process.decay * length);
          return weights[i] * Math.log(model / idc) ** 2;
        });
        const misfit = Math.sqrt(sum(errors) / sum(weights));
        if (!best || misfit < best.misfit) best = { sizes, first, limit, process, misfit };
      }
    }
  }
  return best;
}

/** The third moment says most about the states at about their own time scale; the nearest feasible one is used. */
function chooseThirdMoment({ process, sizes }: IdcMatch, counts: Float64Array, lengths: number[]) {
  const distance = (length: number) => Math.abs(Math.log(2 * length * process.decay));
  for (const length of lengths.toSorted((a, b) => distance(a) - distance(b)).slice(0, 5)) {
    const moment = thirdCentralMoment(aggregate(counts, length));
    const matched = matchThirdMoment(process, length, moment, sizes);
    if (matched.skew > leastSkew(process) + 1e-9 * process.mean) return { process: matched, length };
  }
  return null;
}

function unreachableIdcError(scales: IdcPoint[], time: (length: number) => string): InputError {
  const [first, last] = [scales[0], scales[scales.length - 1]];
  return new InputError(
    `No MMPP can reach this trace's IDC, which goes from ${formatNumber(first.idc)} at ${time(first.length)} to ` +
      `${formatNumber(last.idc)} at ${time(last.length)}. An MMPP needs an IDC that is above 1 and rises with the ` +
      'time scale by more than sampling error. TES can describe smooth or uncorrelated traffic.',
  );
}
