/**
 * Peakedness in continuous time for any holding time (Jagerman et al., equations 33 and 34). With G(t) the
 * probability of holding longer than t, 1/μ the mean holding time, λ the arrival rate and M(t) the expected
 * number of further arrivals within t of one:
 *
 *   ψ(t) = ∫ G(u) G(t + u) du        z = 1 - λ/μ + 2μ ∫ ψ(t) dM(t)
 *
 * ψ(t) is how long two arrivals t apart hold servers together, on average. For phases it is a sum of Poisson
 * weights. Times are in seconds, and null phases mean a fixed holding time.
 */
import { sum } from '../../numeric/matrix.ts';
import { MEMORY_IN_HOLDINGS } from '../peakedness.ts';
import type { Phases } from './laws.ts';

/** What a model knows about the density h(t) of further arrivals t after one, less the mean rate. */
export interface ArrivalTheory {
  /** The integral of h(t) exp(-rate t) (rate t)^order / order!. At order 0 it is z_exp(rate) - 1. */
  transform: (rate: number, order: number) => number;
  /** The IDC of a window of t seconds. */
  dispersion: (t: number) => number;
}

/** ψ(t) is the sum, over terms and orders j, of weights[j] exp(-rate t) (rate t)^j / j!. */
interface OverlapTerm {
  rate: number;
  weights: number[];
}

/** For an Erlang time, or for one or two phases of different means. */
function correlationTerms({ means, start, onward }: Phases): OverlapTerm[] {
  const rates = means.map((mean) => 1 / mean);
  if (rates.every((rate) => rate === rates[0])) {
    // The survival is the sum of the first k Poisson weights, and two weights overlap by a negative binomial term.
    const overlap = (a: number, b: number) =>
      means.slice(0, a).reduce((p, _, i) => (p * (b + i + 1)) / (2 * (i + 1)), 0.5 ** (b + 1));
    const weights = means.map(
      (_, j) => sum(means.flatMap((__, a) => means.slice(j).map((___, b) => overlap(a, b)))) * means[0],
    );
    return [{ rate: rates[0], weights }];
  }
  const passed = (start[0] * onward[0] * rates[0]) / (rates[0] - rates[1]);
  const shares = [start[0] - passed, start[1] + passed];
  return rates.map((rate, i) => ({
    rate,
    weights: [shares[i] * sum(shares.map((share, l) => share / (rate + rates[l])))],
  }));
}

/** μ ψ(0), the integral of the squared survival at mean 1: a half for exponential times, 1 for fixed ones. */
export function concentration(phases: Phases | null, mean: number): number {
  return phases ? sum(correlationTerms(phases).map(({ weights }) => weights[0])) / mean : 1;
}

/**
 * Changes the peakedness from exponential holding times to others, where it has levelled off (equation 47):
 *
 *   z = 1 + 2 c (z_exponential - 1),  with c the `concentration` of the new law
 *
 * @example changeHolding(3, 1) // 5
 */
export function changeHolding(exponential: number, toConcentration: number): number {
  return 1 + 2 * toConcentration * (exponential - 1);
}

/**
 * A model's exact peakedness. For a fixed holding time it is the index of dispersion for counts in that
 * window.
 */
export function fromArrivalTheory(theory: ArrivalTheory, phases: Phases | null, holding: number): number {
  if (!phases) return theory.dispersion(holding);
  const parts = correlationTerms(phases).flatMap(({ rate, weights }) =>
    weights.map((weight, j) => weight * theory.transform(rate, j)),
  );
  return 1 + (2 * sum(parts)) / holding;
}

/**
 * From the gaps of a trace that is taken as periodic. The integral over dM becomes the sum of ψ over all
 * pairs of arrivals, divided by the number of arrivals.
 *
 * @example fromGaps(Float64Array.of(1, 1, 1), null, 1.5) // 0.167
 */
export function fromGaps(gaps: Float64Array, phases: Phases | null, holding: number): number {
  const pairs = phases
    ? sum(correlationTerms(phases).map((term) => termPairs(gaps, term)))
    : windowPairs(gaps, holding);
  return 1 + (2 * pairs) / (holding * gaps.length) - (holding * gaps.length) / sum(gaps);
}

/** The sum of one term of ψ over the distances from each arrival to all earlier ones. */
function termPairs(gaps: Float64Array, { rate, weights }: OverlapTerm): number {
  const n = gaps.length;
  const orders = weights.length;
  const earlier = new Float64Array(orders);
  const shift = new Float64Array(orders);
  let first = 0;
  for (let reach = 0; reach * rate < MEMORY_IN_HOLDINGS + 3 * orders;) reach += gaps[n - 1 - (-first-- % n)];
  let total = 0;
  for (let i = first; i < n; i++) {
    const x = rate * gaps[i < 0 ? n - 1 - ((-i - 1) % n) : i];
    shift[0] = Math.exp(-x);
    for (let j = 1; j < orders; j++) shift[j] = (shift[j - 1] * x) / j;
    for (let j = orders - 1; j >= 0; j--) {
      let moved = 0;
      for (let l = 0; l <= j; l++) moved += earlier[l] * shift[j - l];
      earlier[j] = moved;
      if (i >= 0) total += weights[j] * moved;
    }
    earlier[0]++;
  }
  return total;
}

/** The same for a fixed holding time, whose ψ falls in a straight line to zero. */
function windowPairs(gaps: Float64Array, holding: number): number {
  const n = gaps.length;
  const gap = (i: number) => gaps[i < 0 ? n - 1 - ((-i - 1) % n) : i];
  let oldest = 0;
  for (let reach = 0; reach < holding;) reach += gap(--oldest);
  let [total, distances, span, held] = [0, 0, 0, 1];
  for (let i = oldest--; i < n; i++) {
    span += gap(i);
    distances += held * gap(i);
    for (; held > 0 && span >= holding; held--) {
      distances -= span;
      span -= gap(++oldest);
    }
    if (held === 0) distances = span = 0;
    if (i >= 0) total += held * holding - distances;
    held++;
  }
  return total;
}
