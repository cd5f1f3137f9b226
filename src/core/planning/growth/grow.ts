/**
 * A trace with more users, or fewer. They share its rhythm (rhythm.ts), and their bursts are their own. So 2.5 times
 * the users are the trace itself, a copy that is moved in time (moves.ts), and a moved copy of half its users
 * (thinning.ts). docs/growth.md has the method and its accuracy.
 */
import { cachedFor } from '../../base/cached.ts';
import { countOf, formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { moments, thirdCentralMoment } from '../../measure/moments.ts';
import { clamp } from '../../numeric/bounds.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { binArrivals } from '../../trace/binning.ts';
import { gapsBetween, runningSum, type Sample } from '../../trace/sample.ts';
import { mapDetails } from '../../trace/trace.ts';
import { MOST_GROWN_ARRIVALS } from './factor.ts';
import { addMovedSeries, merged, movedArrivals, type Picked } from './moves.ts';
import { rhythmOfArrivals, rhythmOfSeries, type Rhythm } from './rhythm.ts';
import { clusteringOfArrivals, clusteringOfSeries, thinnedArrivals, thinnedSeries } from './thinning.ts';

/** Once a sum of copies is less skewed than this, it is so nearly normal that scaling it stands for adding more. */
const NORMAL_SKEWNESS = 0.2;
const FEWEST_COPIES = 16;

/** The times of a sample that is grown arrival by arrival. */
export const timesToGrow = cachedFor(({ times, values, quantity: { of } }: Sample) => {
  if (of === 'values') return undefined;
  return times ?? (of === 'gaps' ? runningSum(values) : undefined);
});

function requireGrowable(sample: Sample): void {
  const times = timesToGrow(sample);
  if (times) {
    if (!(times[times.length - 1] > 0))
      throw new InputError('All arrivals have the same time, so there is no other time to move them to.');
  } else if (sample.quantity.of === 'sizes') {
    throw new InputError('Sizes have no time, so they cannot grow. Choose work per slot, counts or gaps.');
  } else {
    const { min, count } = moments(sample.values);
    if (count === 0) throw new InputError('The trace has no values, so there is no traffic to grow.');
    if (min < 0)
      throw new InputError(`The trace has negative values, such as ${formatNumber(min)}, which cannot grow.`);
  }
}

/** What the users of a sample are taken to share. */
export const rhythmOf = cachedFor((sample: Sample): Rhythm => {
  requireGrowable(sample);
  const times = timesToGrow(sample);
  return times ? rhythmOfArrivals(times) : rhythmOfSeries(sample);
});

const clusteringOf = cachedFor((sample: Sample) => {
  const times = timesToGrow(sample);
  const { level, duration } = rhythmOf(sample);
  return times
    ? clusteringOfArrivals(times, level, duration / level.length)
    : clusteringOfSeries(sample.values, level);
});

/** The most copies of a series that are worth adding. The skewness of a sum of k copies is that of one over √k. */
const enoughCopies = cachedFor((sample: Sample) => {
  const { level } = rhythmOf(sample);
  const bursts = sample.values.map((value, t) => value - level[t]);
  const skewness = thirdCentralMoment(bursts) / moments(bursts).variance ** 1.5 || 0;
  return Math.max(FEWEST_COPIES, Math.ceil((skewness / NORMAL_SKEWNESS) ** 2));
});

/** The copies that are added to a series. */
export const copiesOf = (sample: Sample, growth: number) => clamp(growth - 1, 0, enoughCopies(sample));

/** Each copy has a stream of its own, so that a larger growth keeps the copies of a smaller one. */
const streamOf = (seed: number, copy: number) => randomStream(seed, `copy ${copy}`);

/** Rounds each value up or down at random, so that its mean is kept. */
export function roundedAtRandom(values: Float64Array, seed: number): Float64Array {
  const random = randomStream(seed, 'rounding');
  return values.map((value) => Math.floor(value + random()));
}

function grownValues(sample: Sample, growth: number, seed: number): Float64Array {
  const { values } = sample;
  const { level } = rhythmOf(sample);
  const part = (share: number) =>
    thinnedSeries(values, level, clusteringOf(sample), share, randomStream(seed, 'thinning'));
  if (growth < 1) return part(growth);

  const copies = copiesOf(sample, growth);
  const added = new Float64Array(values.length);
  for (let copy = 0; copy < copies; copy++)
    addMovedSeries(added, copies - copy < 1 ? part(copies - copy) : values, level, streamOf(seed, copy));
  // Copies read some places twice and others never, which must not change the mean.
  const toMean = (copies * sum(values)) / sum(added);
  if (!Number.isFinite(toMean)) return values;
  const burstFactor = Math.sqrt((growth - 1) / copies);
  return values.map((value, t) => {
    const bursts = added[t] * toMean - copies * level[t];
    return value + Math.max(0, (growth - 1) * level[t] + burstFactor * bursts);
  });
}

/** Throws an InputError if so many arrivals cannot be held. */
export function requireRoomFor(arrivals: number, growth: number): void {
  if (arrivals * growth <= MOST_GROWN_ARRIVALS) return;
  throw new InputError(
    `${formatNumber(growth)} times the users make ${countOf(Math.round(arrivals * growth), 'arrival')}, and the limit is ` +
      `${formatNumber(MOST_GROWN_ARRIVALS)}. Reduce \`growth\`, take a shorter stretch, or for a loss give a \`slot\`.`,
  );
}

export const inOrder = (times: Float64Array): Picked => ({
  times,
  rows: new Uint32Array(times.length).map((_, row) => row),
});

/** `times` are the sample's own. */
export function grownArrivals(sample: Sample, times: Float64Array, growth: number, seed: number): Picked {
  requireRoomFor(times.length, growth);
  const { level, duration } = rhythmOf(sample);
  const step = duration / level.length;
  const own = inOrder(times);
  const part = (share: number) =>
    thinnedArrivals(own, level, step, clusteringOf(sample), share, randomStream(seed, 'thinning'));
  if (growth < 1) return part(growth);
  const copies = Array.from({ length: Math.ceil(growth - 1) }, (_, copy) => {
    const left = growth - 1 - copy;
    return movedArrivals(left < 1 ? part(left) : own, level, step, streamOf(seed, copy));
  });
  return merged([own, ...copies]);
}

/** A column's entries for the picked arrivals. */
export function entriesAt(values: Float64Array, rows: Uint32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

function withArrivals(sample: Sample, { times, rows }: Picked): Sample {
  const pickRows = <Column extends { values: Float64Array }>(column: Column) => ({
    ...column,
    values: entriesAt(column.values, rows),
  });
  // Without times of its own, a sample's columns are only a selection, which stands for the new arrivals too.
  const columns = sample.times ? sample.columns?.map(pickRows) : sample.columns;
  const details = sample.details && mapDetails(sample.details, (values) => entriesAt(values, rows));
  const { of, slot } = sample.quantity;
  const sizes = columns?.[0]?.values ?? new Float64Array(0);
  let values = sample.values;
  if (of === 'gaps') values = gapsBetween(times);
  else if (of === 'sizes') values = sizes.filter((size) => !Number.isNaN(size));
  else if (slot && values.length > 0)
    values = binArrivals(times, of === 'work' ? sizes : null, slot, values.length * slot);
  return { ...sample, values, times, ...(columns && { columns }), ...(details && { details }) };
}

/**
 * One random path of `growth` times a sample's users, on the same clock and of the same length. Each arrival keeps its
 * columns and details, and whole values stay whole. A small growth of a short trace may leave no traffic at all.
 *
 * @example grow(sample, 1, 1) === sample // true
 */
export function grow(sample: Sample, growth: number, seed: number): Sample {
  if (growth === 1) return sample;
  const times = timesToGrow(sample);
  if (times) return withArrivals(sample, grownArrivals(sample, times, growth, seed));
  const values = grownValues(sample, growth, seed);
  const whole = sample.values.every(Number.isSafeInteger);
  return { ...sample, values: whole ? roundedAtRandom(values, seed) : values };
}
