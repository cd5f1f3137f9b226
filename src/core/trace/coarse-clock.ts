/**
 * A log that is stamped in whole seconds shows 50 requests a second as bursts of 50 at one instant. Those bursts are
 * the clock's, so the arrivals of each tick are put at random times inside it, which adds no bursts of its own.
 */
import { formatDuration } from '../base/format.ts';
import { exponential, randomStream } from '../numeric/random.ts';
import { holdsWholeTicks } from './binning.ts';

/** With fewer arrivals than this in a mean tick, chance seldom gives two the same stamp, so those that share one came together. */
const LEAST_PER_TICK = 1e-3;
/** A logger keeps its beat only roughly, so stamps within this share of a tick are the same one. */
const SAME_TICK = 0.01;

function isCoarse(times: Float64Array, tick: number): boolean {
  const span = times[times.length - 1] - times[0];
  if (!(span > 0 && tick * times.length >= LEAST_PER_TICK * span)) return false;
  return times.some((time, i) => i > 0 && time === times[i - 1]);
}

/**
 * The times spread inside their ticks, in the same order and the same on every call; null if the clock is fine enough
 * as it is. The running sums of n + 1 exponential draws, over their total, are n uniform places in rising order.
 */
export function spreadInTicks(times: Float64Array, tick: number | null | undefined) {
  if (!tick || !isCoarse(times, tick)) return null;
  const random = randomStream(1, 'ticks');
  const spread = new Float64Array(times.length);
  for (let first = 0, end = 0; first < times.length; first = end) {
    const start = times[first];
    let total = 0;
    while (end < times.length && times[end] - start <= SAME_TICK * tick)
      spread[end++] = total += exponential(random);
    total += exponential(random);
    const width = end < times.length ? Math.min(tick, times[end] - start) : tick;
    for (let i = first; i < end; i++) spread[i] = start + (width * spread[i]) / total;
  }
  const note =
    `The clock ticks every ${formatDuration(tick)}, so arrivals were spread at random inside their tick. ` +
    'Bursts shorter than that are unseen.';
  return { times: spread, note };
}

/** For a coarse clock whose stamps are counted in slots of the user's choice. */
export function unevenSlotNote(slot: number | null, tick: number | null | undefined): string[] {
  if (!slot || !tick || holdsWholeTicks(slot, tick)) return [];
  return [
    `Slots count the timestamps as written, and ${formatDuration(slot)} is not a whole number of ticks, ` +
      `so they show the clock's beat as bursts. Choose a multiple of ${formatDuration(tick)}.`,
  ];
}
