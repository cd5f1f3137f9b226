/** Steady growth or decline. It is taken out before the rules see the history, since all of them would lag behind it. */
import { moments } from '../../measure/moments.ts';
import { clamp } from '../../numeric/bounds.ts';
import { knownMean } from './running.ts';

/** The latest blocks that are looked at: four weeks of days. */
const MOST_BLOCKS = 28;
/** Fewer rises than a week of them agree too easily by chance. */
const FEWEST_RISES = 7;
/** In blocks, where the history does not hold enough weeks. */
const SHORT_SPAN = 3;

/**
 * The rise of some logarithms from one cell to the next, as far as it is steady; 0 for traffic that only wanders.
 * The mean of each `day` is compared with that of a `week` before. Those rises count in full if their mean is twice
 * their standard deviation, and not at all if it is less than once that. Without a day, equal blocks stand in.
 */
export function steadySlope(logs: Float64Array, day?: number, week?: number): number {
  const block = day ?? Math.ceil(logs.length / MOST_BLOCKS);
  const count = Math.min(MOST_BLOCKS, Math.floor(logs.length / block));
  const means = Float64Array.from({ length: count }, (_, i) => {
    const from = logs.length - (count - i) * block;
    return knownMean(logs.subarray(from, from + block));
  });
  const perWeek = week ? Math.round(week / block) : Infinity;
  const span = count >= perWeek + FEWEST_RISES ? perWeek : SHORT_SPAN;
  const rises = means
    .subarray(span)
    .map((mean, i) => mean - means[i])
    .filter(Number.isFinite);
  if (rises.length < FEWEST_RISES) return 0;
  const { mean, variance } = moments(rises);
  const steadiness = clamp(Math.abs(mean) / Math.sqrt(variance) - 1, 0, 1) || 0;
  return (steadiness * mean) / (span * block);
}
