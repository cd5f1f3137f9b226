export interface Moments {
  count: number;
  mean: number;
  /** Divides by n - 1; 0 for a single value. */
  variance: number;
  min: number;
  max: number;
  /** Every value is a whole number. */
  whole: boolean;
}

/**
 * Values are tallied in blocks. V8 compiles one long loop before it has seen the code after it, and then throws that
 * work away at the end of every later call, which makes a short series many times slower.
 */
const BLOCK = 1024;

type Tally = Pick<Moments, 'min' | 'max' | 'whole'> & { total: number };

function addTo(tally: Tally, values: Float64Array, from: number, to: number): void {
  let { total, min, max, whole } = tally;
  for (let i = from; i < to; i++) {
    const value = values[i];
    total += value;
    if (value < min) min = value;
    if (value > max) max = value;
    if (whole && value !== Math.floor(value)) whole = false;
  }
  tally.total = total;
  tally.min = min;
  tally.max = max;
  tally.whole = whole;
}

function squaresAbout(mean: number, values: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return squares;
}

/**
 * The count, extremes, mean and sample variance, Σ (x - mean)² / (n - 1), of one or more values. The mean is
 * found first, since Σ x² - n mean² loses its digits when the values are large and their spread is small.
 *
 * @example moments(Float64Array.of(1, 2, 6)).variance // 7
 */
export function moments(values: Float64Array): Moments {
  const count = values.length;
  const tally = { total: 0, min: Infinity, max: -Infinity, whole: true };
  for (let from = 0; from < count; from += BLOCK) addTo(tally, values, from, Math.min(count, from + BLOCK));
  const { total, min, max, whole } = tally;
  // Equal values such as 0.1 do not sum exactly, and would otherwise show a trace of variance.
  if (min === max) return { count, mean: min, variance: 0, min, max, whole };
  const mean = total / count;
  return { count, mean, variance: squaresAbout(mean, values) / (count - 1), min, max, whole };
}

/**
 * The unbiased estimate of E[(x - mean)³] from three or more values; above 0 when the upper tail is the
 * longer.
 *
 *   m3 = n Σ (x - mean)³ / ((n - 1) (n - 2))
 *
 * @example thirdCentralMoment(Float64Array.of(1, 2, 6)) // 27
 */
export function thirdCentralMoment(values: Float64Array): number {
  const { mean, count } = moments(values);
  let cubes = 0;
  for (let i = 0; i < count; i++) cubes += (values[i] - mean) ** 3;
  return (cubes * count) / ((count - 1) * (count - 2));
}
