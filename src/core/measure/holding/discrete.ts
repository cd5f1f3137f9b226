/**
 * Peakedness in slots for any holding time (Molnar and Miklos, equation 6). A phase lasts a geometric number
 * of slots, at least one. With F[s] the probability of holding longer than s slots, everything follows from
 * its autocorrelation rho[s] = Σ F[t] F[t + s]. For counts of mean m and autocovariance k, and a mean holding
 * time of 1/mu slots:
 *
 *   z = (mu / m) Σ rho[|s|] k[|s|] + (1 - mu rho[0]),  over all whole s
 *
 * Null phases mean a fixed holding time, which must be a whole number of slots.
 */
import { dot } from '../../numeric/matrix.ts';
import type { Phases } from './laws.ts';

/** `excess` is 1 - mu rho[0]: what the randomness of the holding times adds to z. */
interface SlotPeakedness {
  z: number;
  excess: number;
}

/** Moves the expected number of holders in each phase on by one slot, and returns their total. */
function stepper({ means, onward, start }: Phases) {
  const leave = Float64Array.from(means, (mean) => 1 / mean);
  const [next, enter] = [Float64Array.from(onward), Float64Array.from(start)];
  const held = new Float64Array(means.length);
  return (arrivals: number): number => {
    let total = 0;
    for (let i = 0, passed = 0; i < held.length; i++) {
      const left = held[i] * leave[i];
      total += held[i] += passed - left + arrivals * enter[i];
      passed = left * next[i];
    }
    return total;
  };
}

/** F[s], until it is negligible. */
export function survival(phases: Phases | null, mean: number): Float64Array {
  if (!phases) return new Float64Array(mean).fill(1);
  const step = stepper(phases);
  const terms = [step(1)];
  while (terms[terms.length - 1] > 1e-12) terms.push(step(0));
  return Float64Array.from(terms);
}

/** From counts, taken as periodic: the busy servers' mean is the counts filtered by F. */
export function fromCounts(
  counts: Float64Array,
  mean: number,
  phases: Phases | null,
  holding: number,
): SlotPeakedness {
  const n = counts.length;
  const tail = survival(phases, holding);
  const excess = 1 - dot(tail, tail) / holding;
  const before = (lag: number) => counts[n - 1 - ((lag - 1) % n)] - mean;
  let squares = 0;
  if (phases) {
    const step = stepper(phases);
    for (let lag = tail.length; lag >= 1; lag--) step(before(lag));
    for (let t = 0; t < n; t++) squares += step(counts[t] - mean) ** 2;
  } else {
    let busy = 0;
    for (let lag = holding; lag >= 1; lag--) busy += before(lag);
    for (let t = 0; t < n; t++) {
      busy += counts[t] - mean - (t >= holding ? counts[t - holding] - mean : before(holding - t));
      squares += busy * busy;
    }
  }
  return { z: squares / n / (mean * holding) + excess, excess };
}

/**
 * From an autocovariance k, for the survival F of any holding time. `filter` must convolve a sequence with F,
 * one value a call; without it that takes a time quadratic in F's length.
 */
export function fromAutocovariance(
  k: Float64Array,
  mean: number,
  tail: Float64Array,
  filter?: (value: number) => number,
): SlotPeakedness {
  const holding = tail.reduce((total, each) => total + each);
  // rho[s] is F convolved with its own reverse, so the reversed F goes through the filter.
  const rho = new Float64Array(tail.length);
  for (let s = tail.length - 1; s >= 0; s--) rho[s] = filter ? filter(tail[s]) : dot(tail.subarray(s), tail);
  let variance = rho[0] * k[0];
  for (let s = 1; s < Math.min(k.length, rho.length); s++) variance += 2 * rho[s] * k[s];
  const excess = 1 - rho[0] / holding;
  return { z: variance / (mean * holding) + excess, excess };
}

/** From a model's autocovariance k, with the filter that suits the phases. */
export function fromTheory(
  k: Float64Array,
  mean: number,
  phases: Phases | null,
  holding: number,
): SlotPeakedness {
  let total = 0;
  return fromAutocovariance(
    k,
    mean,
    survival(phases, holding),
    phases ? stepper(phases) : (value) => (total += value),
  );
}

/**
 * The modified peakedness, in which a slot's arrivals share one holding time (equation 5):
 *
 *   z + (E[x²] / E[x] - 1) (1 - mu rho[0]),  with x the count in a slot
 */
export function modified({ z, excess }: SlotPeakedness, mean: number, variance: number): number {
  return z + (variance / mean + mean - 1) * excess;
}

/**
 * The peakedness for geometric holding times of mean 1/mu slots that an index of dispersion for counts (IDC)
 * implies (equation 8):
 *
 *   z = 1 + (mu² Σ t IDC(t) (1 - mu)^(t - 1) - 1) / (2 - mu),  over t from 1
 *
 * The IDC is interpolated on logarithmic axes, and stays at its last value beyond them.
 *
 * @example fromDispersion([1], [3], 2) // 2.333
 */
export function fromDispersion(lengths: number[], idc: number[], holding: number): number {
  const mu = 1 / holding;
  let total = 0;
  for (let t = 1, at = 0, power = 1; t * power > 1e-12; t++, power *= 1 - mu) {
    while (at < lengths.length - 1 && lengths[at + 1] <= t) at++;
    const share =
      at < lengths.length - 1 ? Math.log(t / lengths[at]) / Math.log(lengths[at + 1] / lengths[at]) : 0;
    total += t * power * (share ? idc[at] ** (1 - share) * idc[at + 1] ** share : idc[at]);
  }
  return 1 + (mu * mu * total - 1) / (2 - mu);
}
