/**
 * How one trait depends on the earlier ones, on the local rate and on time. The pulls are found by trial: values are
 * drawn for the trace's own times, measured as the trace's were, and each pull is moved by what its figure lacks.
 */
import { clamp } from '../../numeric/bounds.ts';
import { significant } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { leastBy } from '../../numeric/minimise.ts';
import type { Random } from '../../numeric/random.ts';
import { bandEndsOf, banded, drawRanks, rateBands, type Ranked } from './ranks.ts';
import { BAND_ENDS, bandsOf, MEMORY_GAPS, type Dependence, type Trait } from './schema.ts';

/** How much of each trial's correction is taken. Ever less, so that the trials' own noise averages out. */
const GAINS = [1, 1.2, 1.2, 1.2, 1.2, 1, 0.8, 0.6, 0.45, 0.35, 0.3, 0.25];
/** A dependence is kept from this many standard errors. */
const SIGNIFICANT = 3;
/** Values are measured as if none were above this quantile, so that a few giants do not decide a figure. */
const TOP = 0.995;
/** A window or a memory is tried only if the trace holds it this many times. */
const FEWEST_STRETCHES = 12;
/** The windows of the local rate that are tried, in mean gaps to either side. */
const WINDOW_GAPS = [1, 3, 9, 27, 81, 243, 729];
/** A table's row sums to about this. */
const ROW_TOTAL = 500;
const MOST_PULL = 8;

/** A trait with its value for each arrival, or the number of its kind. None is missing. */
export interface Observed {
  trait: Trait;
  values: Float64Array;
}

/** Equal values take their ranks at random. */
function rankedValues({ trait, values }: Observed, random: Random): Ranked {
  const ends = bandEndsOf(trait);
  if ('counts' in trait) {
    const ranks = values.map(
      (kind) => ends[kind] - random() * (ends[kind] - (kind > 0 ? ends[kind - 1] : 0)),
    );
    return { ranks, bands: Uint8Array.from(values) };
  }
  const sorted = values.toSorted();
  const runs = new Map<number, [number, number]>();
  sorted.forEach((value, i) => runs.set(value, [runs.get(value)?.[0] ?? i, i + 1]));
  return banded(
    values.map((value) => {
      const [from, to] = runs.get(value) ?? [0, 0];
      return (from + random() * (to - from)) / values.length;
    }),
  );
}

/** For each trait, the table against the earlier one that tells most about it, if any does by the G-test. */
export function fitTables(observed: Observed[], random: Random): Dependence['given'][] {
  const bands = observed.map((each) => rankedValues(each, random).bands);
  return observed.map(({ trait, values }, own) => {
    const tried = observed.slice(0, own).map((earlier, other) => {
      const counts = Array.from({ length: bandsOf(earlier.trait) }, () =>
        new Array<number>(bandsOf(trait)).fill(0),
      );
      bands[own].forEach((band, i) => counts[bands[other][i]][band]++);
      const totals = counts[0].map((_, band) => sum(counts.map((row) => row[band])));
      const terms = counts.flatMap((row) =>
        row.map(
          (count, band) => count && 2 * count * Math.log((count * values.length) / (sum(row) * totals[band])),
        ),
      );
      const freedom = (counts.length - 1) * (totals.length - 1);
      const table = counts
        .map((row) => (sum(row) > 0 ? row : totals))
        .map((row) => row.map((count) => Math.round(count * Math.min(1, ROW_TOTAL / sum(row)))));
      return { trait: other, table, evidence: sum(terms) - freedom - SIGNIFICANT * Math.sqrt(2 * freedom) };
    });
    const telling = tried.filter(({ evidence }) => evidence > 1e-6);
    if (telling.length === 0) return undefined;
    const best = leastBy(telling, ({ evidence }) => -evidence);
    return { trait: best.trait, table: best.table };
  });
}

/** With mean 0 and variance 1; all 0 for a constant. */
function standardised(values: Float64Array): Float64Array {
  const mean = sum(values) / values.length;
  let squares = 0;
  for (const value of values) squares += (value - mean) ** 2;
  const spread = Math.sqrt(squares / values.length);
  return values.map((value) => (spread > 1e-9 * Math.abs(mean) ? (value - mean) / spread : 0));
}

function meansByBand(scores: Float64Array, bands: Uint8Array) {
  const [totals, counts] = [BAND_ENDS.map(() => 0), BAND_ENDS.map(() => 0)];
  for (let i = 0; i < scores.length; i++) {
    totals[bands[i]] += scores[i];
    counts[bands[i]]++;
  }
  const means = totals.map((total, band) => total / (counts[band] || 1));
  return { means, explained: sum(means.map((mean, band) => mean * totals[band])) };
}

/** The mean product of the scores of two arrivals in the same stretch of `width` seconds, and its standard error. */
function likeness(scores: Float64Array, times: Float64Array, width: number) {
  let [products, pairs] = [0, 0];
  for (let from = 0, to = 0; from < times.length; from = to) {
    const end = (Math.floor(times[from] / width) + 1) * width;
    let total = 0;
    do {
      products += total * scores[to];
      total += scores[to++];
    } while (to < times.length && times[to] < end);
    pairs += ((to - from) * (to - from - 1)) / 2;
  }
  return { value: products / (pairs || 1), error: 1 / Math.sqrt(pairs) };
}

function meanProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total / a.length;
}

const rounded = (value: number) => Math.round(1000 * value) / 1000 + 0;

/** The traits with their pulls and memory. The local rate is one of `work` where that is given. */
export function fitPulls(
  observed: Observed[],
  times: Float64Array,
  gap: number,
  random: Random,
  work?: Float64Array,
) {
  const { length } = times;
  const affords = (gaps: number) => FEWEST_STRETCHES * gaps * gap <= times[length - 1] - times[0];
  const windows = WINDOW_GAPS.filter((gaps) => affords(2 * gaps)).map((gaps) => {
    const window = significant(gaps * gap, 3);
    return { window, bands: rateBands(times, window, random, work) };
  });
  const earlier: Ranked[] = [];
  const [realScores, drawnScores]: Float64Array[][] = [[], []];

  return observed.map(({ trait: start, values }): Trait => {
    const sorted = values.toSorted();
    const top = sorted[Math.floor(TOP * length)];
    const real = standardised(values.map((value) => Math.min(value, top)));
    const ladder = real.toSorted();
    const scoresOf = ({ ranks }: Ranked) =>
      ranks.map((rank) => ladder[Math.min(length - 1, Math.floor(rank * length))]);

    // By chance, the bands explain a chi-squared amount with one degree of freedom less than there are bands.
    const byChance = BAND_ENDS.length - 1 + SIGNIFICANT * Math.sqrt(2 * (BAND_ENDS.length - 1));
    const telling = windows
      .map((each) => ({ ...each, ...meansByBand(real, each.bands) }))
      .filter(({ explained }) => explained > byChance);
    const local = telling.length > 0 ? leastBy(telling, ({ explained }) => -explained) : undefined;
    const figuresOf = (scores: Float64Array, others: Float64Array[]) => {
      const means = local ? meansByBand(scores, local.bands).means : [];
      const rest = local ? scores.map((score, i) => score - means[local.bands[i]]) : scores;
      return {
        means,
        lasting: MEMORY_GAPS.map((gaps) => likeness(rest, times, gaps * gap)),
        products: others.map((other) => meanProduct(scores, other)),
      };
    };
    const wanted = figuresOf(real, realScores);
    const lasts = wanted.lasting.map(
      ({ value, error }, scale) => affords(MEMORY_GAPS[scale]) && value > SIGNIFICANT * error,
    );
    const linked = wanted.products.map((product) => Math.abs(product) > SIGNIFICANT / Math.sqrt(length));

    let { links, memory } = start;
    let pulls = BAND_ENDS.map(() => 0);
    const current = () => ({
      ...start,
      links,
      memory,
      ...(local && { rate: { window: local.window, pulls } }),
    });
    const draw = () => drawRanks(current(), { times, gap, earlier, rates: local?.bands }, random);
    for (const gain of local || lasts.includes(true) || linked.includes(true) ? GAINS : []) {
      const found = figuresOf(scoresOf(draw()), drawnScores);
      const moved = (pull: number, lack: number) => rounded(clamp(pull + gain * lack, -MOST_PULL, MOST_PULL));
      if (local) pulls = pulls.map((pull, band) => moved(pull, wanted.means[band] - found.means[band]));
      // A rank has the standard deviation 1 / √12.
      links = links.map((link, i) => moved(link, Math.sqrt(12) * (wanted.products[i] - found.products[i])));
      // What lasts longer also shows in the shorter stretches, so each scale makes up only the rest.
      const lacks = lasts.map((kept, scale) =>
        kept ? wanted.lasting[scale].value - found.lasting[scale].value : 0,
      );
      const shares = memory.map((share, scale) =>
        lasts[scale] ? Math.max(0, moved(share, lacks[scale] - (lacks.at(scale + 1) ?? 0))) : 0,
      );
      memory = shares.map((share) => rounded(share / Math.max(1, sum(shares))));
    }
    const drawn = draw();
    earlier.push(drawn);
    realScores.push(real);
    drawnScores.push(scoresOf(drawn));
    return current();
  });
}
