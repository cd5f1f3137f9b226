/**
 * Statistics that run along a series. Each takes every `period`-th value, so that a period of 24 hours gives a
 * statistic for each hour of the day. Entry i rests on values i, i - period, i - 2 period, ... and on nothing later.
 * Values that are NaN are passed over, and an entry is NaN until there is a value.
 */

/** A summary of the first `size` entries of an ascending list. */
type Summary = (sorted: Float64Array, size: number) => number;

/** The mean of the middle half, which a spike does not move. Of three values, it is the median. */
export const middleMean: Summary = (sorted, size) => {
  const cut = (size + 1) >> 2;
  let total = 0;
  for (let i = cut; i < size - cut; i++) total += sorted[i];
  return total / (size - 2 * cut);
};

/** What one more value stays below with the chance p, as far as the greatest so far. One value alone tells nothing. */
export function quantileAt(p: number): Summary {
  return (sorted, size) => {
    if (size < 2) return NaN;
    const place = Math.min(size - 1, p * (size + 1) - 1);
    const below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  };
}

/**
 * A summary of the latest `count` values.
 *
 * @example moving(Float64Array.of(1, 9, 2, 3), 1, 3, middleMean) // 1, 5, 2, 3
 */
export function moving(values: Float64Array, period: number, count: number, summary: Summary): Float64Array {
  const result = new Float64Array(values.length);
  const [sorted, latest] = [new Float64Array(count), new Float64Array(count)];
  for (let phase = 0; phase < period; phase++) {
    let seen = 0;
    let current = NaN;
    for (let i = phase; i < values.length; i += period) {
      const value = values[i];
      if (!Number.isNaN(value)) {
        // The new value takes the place of the oldest, and then moves to where it belongs.
        let at = seen < count ? seen : sorted.indexOf(latest[seen % count]);
        latest[seen++ % count] = value;
        const size = Math.min(seen, count);
        for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
        for (; at < size - 1 && sorted[at + 1] < value; at++) sorted[at] = sorted[at + 1];
        sorted[at] = value;
        current = summary(sorted, size);
      }
      result[i] = current;
    }
  }
  return result;
}

/** A mean in which each value weighs 1 - 1 / memory times as much as the next. */
export function fadingMean(values: Float64Array, period: number, memory: number): Float64Array {
  const result = new Float64Array(values.length);
  const kept = 1 - 1 / memory;
  for (let phase = 0; phase < period; phase++) {
    let total = 0;
    let weight = 0;
    for (let i = phase; i < values.length; i += period) {
      if (!Number.isNaN(values[i])) {
        total = kept * total + values[i];
        weight = kept * weight + 1;
      }
      result[i] = total / weight;
    }
  }
  return result;
}

/** The mean of the values that are not NaN; NaN if there are none. */
export const knownMean = (values: Float64Array) => fadingMean(values, 1, Infinity).at(-1) ?? NaN;
