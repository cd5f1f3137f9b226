/**
 * A test for a cycle whose period is known, such as a day. A search over all periods must set its bar high, and heavy
 * tails raise the noise under it. This test looks at a few frequencies of the values' ranks, and so sees far weaker cycles.
 */
import { squaredTransform } from '../../numeric/fft.ts';
import { sum } from '../../numeric/matrix.ts';
import { fitLine } from '../../numeric/regression.ts';
import { gammaAbove } from '../../numeric/special.ts';

/** The means of this many parts of each cycle are tested. They hold its first harmonics, and bound the work. */
const MOST_PARTS = 48;
/** A smooth swing lies in the first harmonic, and working hours or a nightly job spread over more. Each is tried. */
const HARMONICS = [1, 3, 6];
/** The chance with which noise passes one of those tries. */
const FALSE_ALARM = 5e-4;

/** Each value's rank as a share from -1/2 to 1/2. Equal values share their mean rank. */
export function centredRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const countBelow = (value: number, orEqual: boolean) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return values.map(
    (value) => (countBelow(value, false) + countBelow(value, true)) / (2 * values.length) - 0.5,
  );
}

/** The mean in each part of each whole cycle, or 0 where nothing is known. */
function partMeans(values: Float64Array, timeOf: (index: number) => number, period: number) {
  const parts = Math.min(MOST_PARTS, Math.floor(period));
  const cycles = Math.floor((timeOf(values.length - 1) + 1) / period);
  const [sums, counts] = [new Float64Array(parts * cycles), new Float64Array(parts * cycles)];
  for (let t = 0; t < values.length; t++) {
    const part = Math.floor(((timeOf(t) + 0.5) * parts) / period);
    if (part >= sums.length) break;
    sums[part] += values[t];
    counts[part]++;
  }
  return { means: sums.map((total, part) => total / (counts[part] || 1)), parts, cycles };
}

/**
 * Whether centred `ranks` repeat every `period` slots. Over K whole cycles, a cycle has power only at the frequencies
 * K, 2K, ..., and those between show the noise, however it is correlated. Once the spectrum's slope is divided out,
 * the ratio F of a harmonic to the mean of its m neighbours has Fisher's distribution, so that under noise
 *
 *   m ln(1 + F / m)
 *
 * is a unit exponential, and its sum over the first few harmonics has a gamma distribution.
 */
export function repeatsEvery(
  period: number,
  ranks: Float64Array,
  timeOf: (index: number) => number,
): boolean {
  const { means, parts, cycles } = partMeans(ranks, timeOf, period);
  const harmonics = Math.min(Math.max(...HARMONICS), (parts - 1) >> 1);
  const power = squaredTransform(means);
  const last = Math.min((harmonics + 1) * cycles, means.length >> 1);
  const between = Array.from({ length: last }, (_, j) => j).filter((j) => j % cycles > 0);
  // A series that repeats exactly has no noise but rounding.
  const floor = 1e-12 * sum(power);
  const { slope } = fitLine(
    between.map(Math.log),
    between.map((j) => Math.log(power[j] + floor)),
  );
  const levelled = (j: number) => (power[j] + floor) / j ** slope;
  const evidence = Array.from({ length: harmonics }, (_, i) => {
    const line = (i + 1) * cycles;
    const noise = between.filter((j) => Math.abs(j - line) < cycles).map(levelled);
    return noise.length * Math.log1p(levelled(line) / sum(noise));
  });
  return HARMONICS.some((most) => {
    const tried = evidence.slice(0, most);
    return gammaAbove(sum(tried), tried.length) < FALSE_ALARM;
  });
}
