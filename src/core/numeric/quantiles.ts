export interface Band {
  value: number;
  low: number;
  high: number;
}

/**
 * The value below which a share p of the values lies. The k-th least of n values stands at p = k / (n + 1), which is
 * the chance that one more draw falls below it, and places between two values are interpolated.
 *
 * @example quantileOf([4, 1, 2], 0.625) // 3
 */
export function quantileOf(values: number[], p: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = Math.min(sorted.length - 1, Math.max(0, p * (sorted.length + 1) - 1));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** The median, and the band that holds the middle 90% of the values. */
export function bandOf(values: number[]): Band {
  return { value: quantileOf(values, 0.5), low: quantileOf(values, 0.05), high: quantileOf(values, 0.95) };
}
