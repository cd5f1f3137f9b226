/**
 * Which arrivals of a batch get the large values of a trait. Each gets a score: chance, part of which lasts in time,
 * plus pulls from the local rate and from earlier traits. Only the scores' order counts, so however the model's bursts
 * differ from the trace's, a batch holds each value as often as the trace did.
 */
import { sum } from '../../numeric/matrix.ts';
import { normal } from '../../numeric/normal.ts';
import { cumulative, exponential, locate, type Random } from '../../numeric/random.ts';
import { BAND_ENDS, MEMORY_GAPS, type Dependence, type Trait } from './schema.ts';

/** A trait over a batch: each arrival's rank from 0 to 1, and the band or the kind that this falls into. */
export interface Ranked {
  ranks: Float64Array;
  bands: Uint8Array;
}

const SIZE_ENDS = Float64Array.from(BAND_ENDS);

export const bandEndsOf = (trait: Trait | { counts?: number[] }) =>
  'counts' in trait && trait.counts ? cumulative(trait.counts) : SIZE_ENDS;

export function banded(ranks: Float64Array, ends: Float64Array = SIZE_ENDS): Ranked {
  const bands = new Uint8Array(ranks.length);
  for (let i = 0; i < ranks.length; i++) bands[i] = locate(ends, ranks[i]);
  return { ranks, bands };
}

/**
 * Replaces n scores by ranks, one in each n-th of 0 to 1. It counts them into 2n cells instead of sorting, and those
 * in one cell take their turns from a random one.
 */
function intoRanks(scores: Float64Array, random: Random): Float64Array {
  const { length } = scores;
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < length; i++) {
    if (scores[i] < low) low = scores[i];
    if (scores[i] > high) high = scores[i];
  }
  const perUnit = high > low ? (2 * length) / (high - low) : 0;
  const before = new Int32Array(2 * length + 2);
  for (let i = 0; i < length; i++) before[((scores[i] - low) * perUnit + 1) | 0]++;
  for (let cell = 1; cell < before.length; cell++) before[cell] += before[cell - 1];
  const offset = random();
  for (let turn = 0, i = Math.floor(random() * length); turn < length; turn++, i = i + 1 < length ? i + 1 : 0)
    scores[i] = (before[(((scores[i] - low) * perUnit + 1) | 0) - 1]++ + offset) / length;
  return scores;
}

/** The band of each arrival's local rate: the arrivals, or their `weights`, within `window` seconds to either side. */
export function rateBands(
  times: Float64Array,
  window: number,
  random: Random,
  weights?: Float64Array,
): Uint8Array {
  const { length } = times;
  const rates = new Float64Array(length);
  const unit = (weights && sum(weights) / length) || 1;
  for (let i = 0, from = 0, to = 0, total = 0; i < length; i++) {
    const [start, end] = [times[i] - window, times[i] + window];
    for (; to < length && times[to] <= end; to++) total += weights ? weights[to] / unit : 1;
    for (; times[from] < start; from++) total -= weights ? weights[from] / unit : 1;
    // The window is cut short at the batch's ends, and chance settles the order of equal counts.
    const covered = Math.max(window, Math.min(end, times[length - 1]) - Math.max(start, times[0]));
    rates[i] = Math.sqrt(((Math.max(0, total) + random()) * window) / covered);
  }
  return banded(intoRanks(rates, random)).bands;
}

export interface Batch {
  times: Float64Array;
  /** The trace's mean gap, on the clock of `times`. */
  gap: number;
  /** The traits before this one. */
  earlier: Ranked[];
  /** The bands of the local rate, over this trait's window. */
  rates: Uint8Array | undefined;
}

/** Chance that lasts is a normal level that is drawn anew at random times, so its correlation is exp(-lag / lasts). */
function scoresOf(
  { links, rate, memory }: Dependence,
  { times, gap, earlier, rates }: Batch,
  random: Random,
) {
  const { length } = times;
  const scores = new Float64Array(length);
  const fresh = Math.sqrt(Math.max(1e-4, 1 - sum(memory)));
  for (let i = 0; i < length; i++)
    scores[i] = fresh * normal(random) + (rate && rates ? rate.pulls[rates[i]] : 0);
  memory.forEach((share, scale) => {
    for (let i = 0, level = 0, until = -Infinity; share > 0 && i < length; i++) {
      if (times[i] >= until) {
        level = Math.sqrt(share) * normal(random);
        until = times[i] + MEMORY_GAPS[scale] * gap * exponential(random);
      }
      scores[i] += level;
    }
  });
  links.forEach((link, trait) => {
    const { ranks } = earlier[trait];
    for (let i = 0; link !== 0 && i < length; i++) scores[i] += link * (ranks[i] - 0.5);
  });
  return scores;
}

export function drawRanks(trait: Trait, batch: Batch, random: Random): Ranked {
  const ranks = intoRanks(scoresOf(trait, batch, random), random);
  const ends = bandEndsOf(trait);
  if (!trait.given) return banded(ranks, ends);
  // So far the rank is among the arrivals in one band of the given trait. That band's row makes it one among all.
  const rows = trait.given.table.map((row) => cumulative(row));
  const { bands } = batch.earlier[trait.given.trait];
  for (let i = 0; i < ranks.length; i++) {
    const row = rows[bands[i]];
    const band = locate(row, ranks[i]);
    const below = band > 0 ? row[band - 1] : 0;
    const start = band > 0 ? ends[band - 1] : 0;
    ranks[i] = start + ((ends[band] - start) * (ranks[i] - below)) / (row[band] - below);
  }
  // Evening kinds out again could give a path a method that it never had.
  return banded('counts' in trait ? ranks : intoRanks(ranks, random), ends);
}
