/**
 * The traffic of a share f of the users. Keeping each request with the chance f would be too smooth, since a user's
 * requests stay or go together: the bursts' covariance must fall to f times what it was, and not to f² times.
 *
 * Around a request, other requests come at the rhythm's rate m, plus an excess e(τ) at the lag τ that is its own user's.
 * So two requests τ apart are the same user's with the chance ρ(τ) = e(τ) / (e(τ) + m). The share B that is kept
 * therefore varies at random, with the mean f and the covariance f (1 - f) ρ(τ): it is drawn from Beta(f k, (1 - f) k)
 * with k = m / e(0), and held for a random time. That is exact for Poisson, negative binomial and gamma values.
 */
import { randomBeta, randomBinomial } from 'd3-random';
import { sum } from '../../numeric/matrix.ts';
import { cumulative, locate, type Random } from '../../numeric/random.ts';
import type { Picked } from './moves.ts';

/** How a trace's requests cluster. Lags are in slots for a series, and in cells for arrivals. */
export interface Clustering {
  /** e(0), in the units of the rhythm's level. 0 if there are no bursts. */
  excess: number;
  /** The times for which a share may be held, and the distribution function of the choice. */
  holds: number[];
  chances: Float64Array;
  /** The values count things, each of which stays or goes by itself once the share is drawn. */
  counted: boolean;
}

/** Correlation is followed up to this share of the trace. */
const LONGEST_LAG = 1 / 20;
/** In mean gaps. Arrivals that are closer count as simultaneous. */
const SHORTEST_LAG = 1 / 16;
/** Whole values with a variance below this share of their mean are too smooth to be counts of independent requests. */
const LEAST_COUNT_DISPERSION = 0.5;
/** With a smaller k the share is all but always 0 or 1 anyway, and the draw would underflow. */
const LEAST_CONCENTRATION = 0.05;

/**
 * A value that is drawn anew after each hold has a correlation that falls in straight pieces, and bends at each length
 * of hold by as much as that length is likely. So the holds are the corners of the convex hull under ρ.
 */
function clusteringOf(lags: number[], excesses: number[], level: number, counted: boolean): Clustering {
  const ended = excesses.findIndex((excess) => !(excess > 0));
  const last = ended < 0 ? lags.length - 1 : ended;
  if (last < 1) return { excess: 0, holds: [Infinity], chances: Float64Array.of(1), counted };
  const sameUser = excesses.map((excess, i) => (i < last ? excess / (excess + level) : 0));
  const holds: number[] = [];
  const falls: number[] = [];
  for (let at = 0; at < last;) {
    let [corner, steepest] = [last, 0];
    for (let to = at + 1; to <= last; to++) {
      const fall = (sameUser[at] - sameUser[to]) / (lags[to] - lags[at]);
      if (fall >= steepest) [corner, steepest] = [to, fall];
    }
    holds.push(lags[corner]);
    falls.push(steepest);
    at = corner;
  }
  const chances = cumulative(falls.map((fall, i) => fall - (falls[i + 1] ?? 0)));
  return { excess: excesses[0], holds, chances, counted };
}

export function clusteringOfSeries(values: Float64Array, level: Float64Array): Clustering {
  const bursts = values.map((value, t) => value - level[t]);
  const total = sum(level);
  const lags = [0, 1];
  while (2 * lags[lags.length - 1] <= LONGEST_LAG * values.length) lags.push(2 * lags[lags.length - 1]);
  const excesses = lags.map((lag) => {
    let products = 0;
    for (let t = lag; t < bursts.length; t++) products += bursts[t] * bursts[t - lag];
    return products / total;
  });
  const counted = excesses[0] >= LEAST_COUNT_DISPERSION && values.every(Number.isSafeInteger);
  // At lag 0 each request meets itself. What is left is no less than at lag 1, though noise may make it seem so.
  if (counted) excesses[0] = Math.max(excesses[0] - 1, excesses[1]);
  const levelAtRequest = sum(level.map((value) => value * value)) / total;
  return clusteringOf(lags, excesses, levelAtRequest, counted);
}

const levelAt = (level: Float64Array, place: number) => level[Math.min(level.length - 1, Math.floor(place))];

/** From the pairs of arrivals in ranges of lags that double. `level` is in cells of `step` seconds. */
export function clusteringOfArrivals(times: Float64Array, level: Float64Array, step: number): Clustering {
  const levelAtRequest = sum(times.map((time) => levelAt(level, time / step))) / times.length;
  const lags: number[] = [];
  const excesses: number[] = [];
  let [from, closerPairs] = [0, 0];
  for (let to = SHORTEST_LAG / levelAtRequest; to <= LONGEST_LAG * level.length; to *= 2) {
    let pairs = 0;
    for (let i = 0, j = 0; i < times.length; i++) {
      while (times[i] - times[j] > to * step) j++;
      pairs += i - j;
    }
    lags.push(from && (from + to) / 2);
    excesses.push((pairs - closerPairs) / times.length / (to - from) - levelAtRequest);
    [from, closerPairs] = [to, pairs];
  }
  // A user's requests may keep a least distance, so that the closest pairs show less of the excess than wider ones.
  for (let i = Math.min(excesses.length - 2, -Math.log2(SHORTEST_LAG)); i >= 0; i--)
    excesses[i] = Math.max(excesses[i], excesses[i + 1]);
  return clusteringOf(lags, excesses, levelAtRequest, true);
}

/**
 * The share that is kept at each place, which must be asked for in rising order. If the wanted `share` changes during
 * a hold, as in a ramp, the difference is taken from the users who are left out, or from those who are kept.
 */
export function shareKeeper({ excess, holds, chances }: Clustering, level: Float64Array, random: Random) {
  if (excess === 0) return (_: number, share: number) => share;
  const beta = randomBeta.source(random);
  let [kept, drawnFor, until] = [0, 0, 0];
  return (place: number, share: number) => {
    if (place >= until) {
      while (until <= place) until += holds[locate(chances, random())];
      const concentration = Math.max(LEAST_CONCENTRATION, levelAt(level, place) / excess);
      kept = beta(share * concentration, (1 - share) * concentration)();
      drawnFor = share;
    }
    if (share < drawnFor) return (kept * share) / drawnFor;
    return kept + ((1 - kept) * (share - drawnFor)) / (1 - drawnFor);
  };
}

/** No value rises or falls below 0, and counts stay whole. */
export function thinnedSeries(
  values: Float64Array,
  level: Float64Array,
  clustering: Clustering,
  share: number,
  random: Random,
): Float64Array {
  const keptAt = shareKeeper(clustering, level, random);
  const binomial = randomBinomial.source(random);
  return values.map((value, t) => {
    if (value === 0) return 0;
    return clustering.counted ? binomial(value, keptAt(t, share))() : value * keptAt(t, share);
  });
}

export function thinnedArrivals(
  { times, rows }: Picked,
  level: Float64Array,
  step: number,
  clustering: Clustering,
  share: number,
  random: Random,
): Picked {
  const keptAt = shareKeeper(clustering, level, random);
  const kept = { times: new Float64Array(times.length), rows: new Uint32Array(times.length) };
  let count = 0;
  for (let i = 0; i < times.length; i++) {
    if (keptAt(times[i] / step, share) <= random()) continue;
    kept.times[count] = times[i];
    kept.rows[count++] = rows[i];
  }
  return { times: kept.times.subarray(0, count), rows: kept.rows.subarray(0, count) };
}
