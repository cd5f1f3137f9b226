/**
 * The paper's one-pass measurement (Molnar and Miklos, section 3.1): simulate an infinite server group from
 * empty, and measure after a warm-up. Beside each is the exact filter over the same stretch.
 */
import { randomBinomial } from 'd3-random';
import { exponential, type Random } from '../../numeric/random.ts';

/**
 * Var[L] / E[L] for the number L of busy servers. The counts are whole, and a server ends each slot with
 * probability `mu`.
 */
export function simulateSlots(counts: Float64Array, mu: number, warmUp: number, random: Random): number {
  const binomial = randomBinomial.source(random);
  let [busy, mean, squares] = [0, 0, 0];
  for (let t = 0; t < counts.length; t++) {
    busy += counts[t] - (busy && binomial(busy, mu)());
    if (t < warmUp) continue;
    const deviation = busy - mean;
    mean += deviation / (t - warmUp + 1);
    squares += deviation * (busy - mean);
  }
  return squares / (counts.length - warmUp) / mean;
}

/**
 * What `simulateSlots` tends to over many runs. Given the counts, the busy servers have a mean Y (`busy`)
 * and a variance S (`spread`):
 *
 *   S[t] = (1 - mu)² S[t - 1] + mu (1 - mu) Y[t - 1]        Y[t] = (1 - mu) Y[t - 1] + counts[t]
 *   z = (Var[Y] + E[S]) / E[Y]
 */
export function filterSlots(counts: Float64Array, mu: number, warmUp: number): number {
  let [busy, spread, spreads, mean, squares] = [0, 0, 0, 0, 0];
  for (let t = 0; t < counts.length; t++) {
    spread = (1 - mu) * ((1 - mu) * spread + mu * busy);
    busy = (1 - mu) * busy + counts[t];
    if (t < warmUp) continue;
    const deviation = busy - mean;
    mean += deviation / (t - warmUp + 1);
    squares += deviation * (busy - mean);
    spreads += spread;
  }
  return (squares + spreads) / (counts.length - warmUp) / mean;
}

/** Calls `pass` for each stretch between arrivals up to `to`, saying whether it is measured, and `arrive` at each. */
function walk(
  times: Float64Array,
  from: number,
  to: number,
  pass: (length: number, measured: boolean) => void,
  arrive: () => void,
): void {
  let now = Math.min(times[0], from);
  for (let i = 0; i <= times.length; i++) {
    const next = Math.min(times[i] ?? to, to);
    if (now < from) pass(Math.min(next, from) - now, false);
    if (next > from) pass(next - Math.max(now, from), true);
    now = next;
    arrive();
  }
}

/** For arrival times with exponential holding times, averaged over the time from `from` to `to`. */
export function simulateArrivals(
  times: Float64Array,
  mu: number,
  from: number,
  to: number,
  random: Random,
): number {
  let [busy, area, squares] = [0, 0, 0];
  const pass = (length: number, measured: boolean) => {
    for (let left = length; left > 0 && busy > 0;) {
      const stay = exponential(random) / (mu * busy);
      if (measured) area += busy * Math.min(stay, left);
      if (measured) squares += busy * busy * Math.min(stay, left);
      if ((left -= stay) > 0) busy--;
    }
  };
  walk(times, from, to, pass, () => busy++);
  return squares / area - area / (to - from);
}

/**
 * What `simulateArrivals` tends to over many runs. Y (`busy`) decays at the rate mu and Y2 (`squared`) at 2
 * mu, and both rise by 1 at an arrival. The busy servers have the mean Y and the variance Y - Y2, so over a
 * time T
 *
 *   z = 1 + ∫ (Y² - Y2) dt / ∫ Y dt - ∫ Y dt / T
 */
export function filterArrivals(times: Float64Array, mu: number, from: number, to: number): number {
  let [busy, squared, area, excess] = [0, 0, 0, 0];
  const pass = (length: number, measured: boolean) => {
    const ended = -Math.expm1(-mu * length);
    if (measured) area += (busy * ended) / mu;
    if (measured) excess += ((busy * busy - squared) * ended * (2 - ended)) / (2 * mu);
    busy *= 1 - ended;
    squared *= (1 - ended) ** 2;
  };
  walk(times, from, to, pass, () => {
    busy++;
    squared++;
  });
  return 1 + excess / area - area / (to - from);
}
