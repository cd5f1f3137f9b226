/**
 * A number rounded to some significant digits, which keeps links and model files short.
 *
 * @example significant(1234.5, 3) // 1230
 */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/**
 * Points from `low` to `high`, both above 0, evenly spaced in the logarithm, to three digits and without repeats.
 *
 * @example logGrid(1, 100, 2) // [1, 3.16, 10, 31.6, 100]
 */
export function logGrid(low: number, high: number, perDecade: number): number[] {
  const steps = Math.max(1, Math.round(perDecade * Math.log10(high / low)));
  const points = Array.from({ length: steps + 1 }, (_, i) =>
    significant(low * (high / low) ** (i / steps), 3),
  );
  return [...new Set(points)];
}

/**
 * Whole numbers from 1 to at most `high`, about evenly spaced in the logarithm.
 *
 * @example wholeLogGrid(100, 2) // [1, 3, 10, 32, 100]
 */
export function wholeLogGrid(high: number, perDecade: number): number[] {
  return [
    ...new Set(logGrid(1, high, perDecade).map((point) => Math.min(Math.round(point), Math.floor(high)))),
  ];
}

/**
 * The least of 1, 2 or 5 times a power of ten that is at least `size`.
 *
 * @example roundStep(0.03) // 0.05
 */
export function roundStep(size: number): number {
  const power = Math.floor(Math.log10(size));
  const steps = [1, 2, 5, 10].map((lead) => Number(`${lead}e${power}`));
  return steps.find((step) => step >= size * (1 - 1e-12)) ?? steps[3];
}
