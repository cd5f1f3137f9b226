/**
 * Which of a series' swings its users share. One trace cannot prove that, so two rules decide, band by band.
 *
 * 1. What comes back at the same phase of a cycle is shared, since independent users would not keep time.
 * 2. Independent bursts average out: their variance falls from each band to the next slower one. The band in which it
 *    has fallen furthest is the slowest that is all bursts. Slower bands are shared as far as they exceed that fall,
 *    continued.
 *
 * If the share G of a band's variance is shared, the rhythm gets √G of the band. The trace and g - 1 moved copies then
 * have g + g (g - 1) G times its variance, which is g² for the shared part and g for the rest.
 */
import { clamp } from '../../numeric/bounds.ts';
import { bandsOf, type Band } from './bands.ts';

export interface SharedSwings {
  /** The mean with the shared swings. NaN where the series is. */
  level: Float64Array;
  /** Those of the periods at which something came back. */
  periods: number[];
  /** In cells: the scale of the slowest band that is all bursts. */
  burstScale: number;
  /** In cells: the scale of the fastest band with shared swings outside the cycles; null if there is none. */
  swingScale: number | null;
}

/** Chance passes a test once in about 700 times, and a series takes a few dozen tests. */
const STANDARD_ERRORS = 3;
/** The most that bursts' power rises from band to band: 2^(2H - 1), at a Hurst parameter H of 0.9. */
const STEEPEST_RISE = 2 ** 0.8;
/** As a share of the swings that were found. More than this is the bands' noise, which neighbours have in common. */
const MOST_LEAK = 0.25;
/** A band with fewer independent values is too noisy to show where the bursts end. */
const FEWEST_DEGREES = 8;
/** A band with less of the series' mean square than this holds only rounding errors. */
const NEGLIGIBLE = 1e-20;

/**
 * Whether a ratio of two variances, with these degrees of freedom, is more than chance gives. The cube root of a
 * variance is nearly normal, with a relative variance of 2 / (9 degrees).
 */
function beyondChance(ratio: number, degrees: number, otherDegrees: number): boolean {
  const upper = 2 / (9 * Math.max(1, degrees));
  const lower = 2 / (9 * Math.max(1, otherDegrees));
  const root = Math.cbrt(ratio);
  return ((1 - lower) * root - (1 - upper)) / Math.sqrt(upper + lower * root * root) > STANDARD_ERRORS;
}

function sumOfSquares(values: Float64Array): number {
  let total = 0;
  for (let t = 0; t < values.length; t++) total += values[t] * values[t] || 0;
  return total;
}

/**
 * The independent normal values that would give a band's variance as precisely as its own values do. There is one for
 * each swing, and fewer where a few large swings make up the variance: by the factor 2 / (kurtosis - 1).
 */
function degreesOf({ values, scale }: Band, known: number): number {
  const variance = sumOfSquares(values) / known;
  let kurtosis = 0;
  for (let t = 0; t < values.length; t++) kurtosis += ((values[t] * values[t]) / variance) ** 2 / known || 0;
  return (known / scale) * (2 / (Math.max(3, kurtosis) - 1));
}

/** Moves what repeats with a period from a band to the level, and says whether anything did. */
function takeCycle({ values, scale }: Band, period: number, level: Float64Array, known: number): boolean {
  if (scale > period) return false;
  const phases = Math.ceil(period);
  const phaseOf = (t: number) => Math.floor((((t + 0.5) % period) * phases) / period);
  const sums = new Float64Array(phases);
  const counts = new Float64Array(phases);
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    sums[phaseOf(t)] += values[t];
    counts[phaseOf(t)]++;
  }
  const seen = counts.filter((count) => count > 0).length;
  if (known < 1.5 * seen) return false;
  const between = sums.reduce((total, sum, phase) => total + (sum * sum) / (counts[phase] || 1), 0);
  const within = Math.max(sumOfSquares(values) - between, NEGLIGIBLE * between);
  const ratio = between / seen / (within / (known - seen));
  if (!beyondChance(ratio, seen / scale, (known - seen) / scale)) return false;
  const gain = Math.sqrt(1 - 1 / ratio);
  for (let t = 0; t < values.length; t++) {
    const repeated = (gain * sums[phaseOf(t)]) / counts[phaseOf(t)];
    level[t] += repeated;
    values[t] -= repeated;
  }
  return true;
}

/**
 * A smooth swing leaks about a tenth of itself into neighbouring bands, too faintly for their own tests. So the level's
 * swings are stretched by as much of their shape as a regression finds in the bands that were left out.
 */
function addLeaks(level: Float64Array, mean: number, leftOut: Band[]): void {
  const swings = level.map((value) => value - mean);
  let products = 0;
  for (const { values } of leftOut)
    for (let t = 0; t < values.length; t++) products += values[t] * swings[t] || 0;
  const leak = clamp(products / sumOfSquares(swings) || 0, 0, MOST_LEAK);
  for (let t = 0; t < level.length; t++) level[t] += leak * swings[t];
}

/** The index of the band whose variance lies furthest below that of a faster one, allowing for its error. */
function slowestBurstBand(bands: Band[], powers: number[], known: number, longestBurst: number): number {
  let slowest = 0;
  let peak = 0;
  let deepest = 1;
  bands.forEach(({ scale }, j) => {
    if (scale > longestBurst || known / scale < FEWEST_DEGREES) return;
    const variance = powers[j] / scale;
    peak = Math.max(peak, variance);
    const depth = (variance / peak) * (1 + Math.sqrt((2 * scale) / known));
    if (depth >= deepest) return;
    slowest = j;
    deepest = depth;
  });
  return slowest;
}

/**
 * `periods` are the cycles to try, the shortest first. Bands faster than `shortestSwing` are all bursts, and those
 * slower than `longestBurst` never are. All three are in cells.
 */
export function sharedSwings(
  series: Float64Array,
  periods: number[],
  shortestSwing: number,
  longestBurst: number,
): SharedSwings {
  const values = series.filter((value) => !Number.isNaN(value));
  const known = values.length;
  const mean = values.reduce((total, value) => total + value, 0) / known;
  const level = series.map((value) => (Number.isNaN(value) ? NaN : mean));
  const noise = NEGLIGIBLE * sumOfSquares(values);
  const bands = bandsOf(series);
  const shared = new Set<Band>();
  const repeating = periods.filter((period) => {
    const taken = bands.filter(
      (band) => sumOfSquares(band.values) > noise && takeCycle(band, period, level, known),
    );
    for (const band of taken) shared.add(band);
    return taken.length > 0;
  });

  // Independent values have the same power in every band.
  const powers = bands.map((band) => (sumOfSquares(band.values) + noise) / known / band.whiteVariance);
  const surelyBursts = bands.findLastIndex(({ scale }) => scale <= Math.min(shortestSwing, known / 4));
  const last = Math.max(surelyBursts, slowestBurstBand(bands, powers, known, longestBurst));
  const burstScale = bands[last]?.scale ?? 1;
  const before = Math.max(0, last - 3);
  const rise =
    last > 0 ? clamp((powers[last] / powers[before]) ** (1 / (last - before)), 1, STEEPEST_RISE) : 1;
  const burstDegrees = bands[last] && degreesOf(bands[last], known);
  let swingScale: number | null = null;
  for (let j = last + 1; j < bands.length; j++) {
    const { values: swings, scale } = bands[j];
    // Over longer times than a burst can last, bursts are independent, and their power rises no further.
    const rising = Math.log2(clamp(2 * longestBurst, burstScale, scale) / burstScale);
    const ratio = powers[j] / (powers[last] * rise ** rising);
    if (!beyondChance(ratio, degreesOf(bands[j], known), burstDegrees)) continue;
    swingScale ??= scale;
    shared.add(bands[j]);
    const gain = Math.sqrt(1 - 1 / ratio);
    for (let t = 0; t < level.length; t++) level[t] += gain * swings[t];
  }
  addLeaks(
    level,
    mean,
    bands.filter((band) => !shared.has(band)),
  );
  return { level, periods: repeating, burstScale, swingScale };
}
