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

/** First-order facts about one or more values. */
export function moments(values: Float64Array): Moments {
  const count = values.length;
  let total = 0;
  let min = Infinity;
  let max = -Infinity;
  let whole = true;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    total += value;
    if (value < min) min = value;
    if (value > max) max = value;
    if (whole && value !== Math.floor(value)) whole = false;
  }
  // Equal values such as 0.1 do not sum exactly, and would otherwise show a trace of variance.
  if (min === max) return { count, mean: min, variance: 0, min, max, whole };
  const mean = total / count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (values[i] - mean) ** 2;
  return { count, mean, variance: squares / (count - 1), min, max, whole };
}

/** The unbiased third central moment of three or more values. */
export function thirdCentralMoment(values: Float64Array): number {
  const { mean, count } = moments(values);
  let cubes = 0;
  for (let i = 0; i < count; i++) cubes += (values[i] - mean) ** 3;
  return (cubes * count) / ((count - 1) * (count - 2));
}
