/** Sources of packet trains, from the trains that a trace has between its pairs of nodes. */
import { countOf, formatDuration, formatPercent } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { pairTrains } from '../../../measure/burstiness/pair-trains.ts';
import { isGiven } from '../../../measure/burstiness/traffic-forms.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { dot } from '../../../numeric/matrix.ts';
import { minimiseSmooth } from '../../../numeric/minimise.ts';
import { fitted } from '../../define-family.ts';
import type { Fit } from '../../family.ts';
import { requireArrivals } from '../../fit-data.ts';

export const FEWEST_CARS = 1.001;
export const MOST_PAIRS = 1_000_000;
/** With fewer gaps between trains, their mean is uncertain by over a third. */
const FEWEST_GAPS = 10;
/** A figure of the model's trains that is further than this share from the trace's earns a warning. */
const ROUGH = 0.1;

/** One pair's traffic. */
export interface Train {
  cars: number;
  intercar: number;
  intertrain: number;
}

/** The mean gap between one pair's arrivals. */
export const meanGapOf = ({ cars, intercar, intertrain }: Train) =>
  ((cars - 1) * intercar + intertrain) / cars;

/**
 * The trains that are measured on a pair's traffic when they are cut at a gap T. They differ from the source's own,
 * since some gaps between its trains are shorter than T, and some inside them longer. A gap X is exponential with mean
 * m = intertrain with chance w = 1 / cars, and otherwise with m = intercar, so
 *
 *   P(X ≥ T) = Σ w exp(-T / m)     E[X; X ≥ T] = Σ w (T + m) exp(-T / m)
 */
export function trainsCutAt(train: Train, gap: number): Train {
  const { cars, intercar, intertrain } = train;
  const weights = [(1 - 1 / cars) * Math.exp(-gap / intercar), Math.exp(-gap / intertrain) / cars];
  const ending = weights[0] + weights[1];
  const timeBetween = dot(weights, [gap + intercar, gap + intertrain]);
  return {
    cars: 1 / ending,
    intercar: (meanGapOf(train) - timeBetween) / (1 - ending),
    intertrain: timeBetween / ending,
  };
}

/** The source whose trains, cut at `gap`, come nearest to those `seen`; and the log ratio of the furthest figure. */
function sourceOf(seen: Train, gap: number) {
  const trainAt = ([cars, intercar, intertrain]: Float64Array): Train => ({
    cars: FEWEST_CARS + (seen.cars - 1) * Math.exp(cars),
    intercar: seen.intercar * Math.exp(intercar),
    intertrain: seen.intertrain * Math.exp(intertrain),
  });
  const misses = (x: Float64Array) => {
    const cut = trainsCutAt(trainAt(x), gap);
    return (['cars', 'intercar', 'intertrain'] as const).map((key) => Math.log(cut[key] / seen[key]));
  };
  // Where no source has these figures, the slight pull to the start keeps a parameter from running off.
  const { x } = minimiseSmooth((at) => dot(misses(at), misses(at)) + 1e-4 * dot(at, at), [0, 0, 0]);
  return { train: trainAt(x), miss: Math.max(...misses(x).map(Math.abs)) };
}

export function fitPairTrains(target: Measured, trainGap?: number): Fit<Train & { pairs: number }> {
  requireArrivals(target);
  const found = pairTrains(target, trainGap);
  if (!isGiven(found)) throw new InputError(`Trains cannot be fitted by node pair: ${found.reason}.`);
  const { gap, cars, intercar, intertrain, trains, unaddressed } = found;
  const cutAt = `Cut at gaps of ${formatDuration(gap)}`;
  if (intertrain === null || trains - found.pairs < FEWEST_GAPS)
    throw new InputError(
      `${cutAt}, the pairs have ${countOf(trains - found.pairs, 'gap')} between trains, and the fit needs ${FEWEST_GAPS}. Choose a shorter \`trainGap\`.`,
    );
  if (!intercar)
    throw new InputError(
      `${cutAt}, no train has arrivals at two different times. Choose a longer \`trainGap\`.`,
    );

  const { train, miss } = sourceOf({ cars, intercar, intertrain }, gap);
  const { quantity, mean } = target;
  const rate = quantity.of === 'gaps' ? 1 / mean : mean / (quantity.slot ?? 1);
  // Pairs come and go, so fewer are at work at a time than the trace has in all. Their trains must leave room for a gap.
  const inTrain = (train.cars - 1) * train.intercar;
  const fewest = Math.floor((rate * inTrain) / train.cars) + 1;
  const pairs = Math.max(
    fewest,
    clamp(Math.round(rate * meanGapOf(train)), 1, Math.min(found.pairs, MOST_PAIRS)),
  );
  const params = { ...train, intertrain: (pairs * train.cars) / rate - inTrain, pairs };

  const warnings: string[] = [];
  if (miss > Math.log1p(ROUGH))
    warnings.push(
      `Exponential gaps cannot give the trace's trains: a figure of theirs is off by ${formatPercent(Math.expm1(miss))}.`,
    );
  if (Math.abs(params.intertrain / train.intertrain - 1) > ROUGH)
    warnings.push(
      `The gap between trains was changed from ${formatDuration(train.intertrain)} to ${formatDuration(params.intertrain)}, for ${countOf(pairs, 'pair')} to carry the trace's rate.`,
    );
  if (unaddressed > 0)
    warnings.push(
      `The rate includes ${countOf(unaddressed, 'arrival')} with no address, and the trains do not.`,
    );
  const label = `The trains of ${countOf(found.pairs, 'node pair')}, as ${countOf(pairs, 'equal source')}`;
  return fitted(params, label, { trainGap: gap }, warnings);
}
