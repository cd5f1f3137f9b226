/** On-off sources at a link: the burst-level tail of Anick, Mitra and Sondhi, and the cell-level term beside it. */
import type { OnOffFluid } from '../../models/structure.ts';
import { sum } from '../../numeric/matrix.ts';
import { binomialMass } from '../../numeric/special.ts';

/** One term, weight · exp(-decay · x), of the chance that a backlog exceeds x. */
export interface Mode {
  weight: number;
  decay: number;
}

/**
 * The backlog of n exponential on-off sources in an endless buffer, as modes, slowest first:
 *
 *   P(backlog > x) = Σ weight · exp(-decay · x)
 *
 * There is one mode for each number of active sources that overloads the link. The sums count time in mean on times
 * and rates in peak rates: l is then the rate of turning on, c the capacity, and each decay follows from a root s of
 * a quadratic, taken in whichever form does not cancel. The mean rate must be below the capacity. `most` limits
 * the modes that are returned.
 */
export function fluidModes(
  { sources: n, peak, base, meanOn, meanOff }: OnOffFluid,
  capacity: number,
  most = n,
): Mode[] {
  const [l, c] = [meanOn / meanOff, (capacity - base) / peak];
  const [u, w] = [n / 2 - c, c + l * (n - c)];
  const roots = Array.from({ length: Math.max(0, n - Math.floor(c + 1e-12)) }, (_, k) => {
    const [h, a] = [n / 2 - k, (c - k) * (n - k - c)];
    const d = Math.sqrt(w * w - 4 * l * a);
    return u * h >= 0 && (u !== 0 || h > 0) ? (w * w - 4 * l * h * h) / (w * u + h * d) : (h * d - w * u) / a;
  });
  const decays = roots.map((s) => s + 1 - l);
  return roots.slice(0, most).map((s, k) => {
    const r = (s + Math.sqrt(s * s + 4 * l)) / (2 * l);
    const others = sum(decays.map((decay, j) => (j === k ? 0 : Math.log(Math.abs(1 - decays[k] / decay)))));
    const log =
      n * Math.log(l / (1 + l)) + (k && k * Math.log(r - 1)) + (n - k) * Math.log1p(1 / (l * r)) - others;
    return { weight: Math.exp(log), decay: decays[k] / (peak * meanOn) };
  });
}

export const fluidBacklog = (fluid: OnOffFluid, capacity: number, thresholds: number[]) =>
  backlogOf(fluidModes(fluid, capacity), thresholds);

export function backlogOf(modes: Mode[], thresholds: number[]) {
  const above = (x: number) => sum(modes.map(({ weight, decay }) => weight * Math.exp(-decay * x)));
  return {
    above: thresholds.map(above),
    busy: above(0),
    mean: sum(modes.map(({ weight, decay }) => weight / decay)),
  };
}

/**
 * The chance of more than x cells of work, when n sources of random phase each send a cell in every D = `period`
 * cell times, with n < D (the nD/D/1 queue):
 *
 *   Σ over k > x of Binomial(k; n, (k - x) / D) · (D - n + x) / (D - k + x)
 *
 * @example periodicTail(2, 10, 1.5) // 0.0025
 */
export function periodicTail(n: number, period: number, x: number): number {
  let total = 0;
  for (let k = Math.floor(x) + 1; k <= n; k++)
    total += (binomialMass(k, n, (k - x) / period) * (period - n + x)) / (period - k + x);
  return total;
}

/** The queueing of cells that collide while the link is not overloaded (Lu et al., section 4.2). */
export function cellLevelTail(
  { sources, peak, base, meanOn, meanOff, cell }: OnOffFluid,
  capacity: number,
  threshold: number,
): number {
  const period = (capacity - base) / peak;
  let total = 0;
  for (let on = 1; on <= sources && on < period; on++) {
    const share = binomialMass(on, sources, meanOn / (meanOn + meanOff));
    if (share > 1e-20) total += share * periodicTail(on, period, threshold / cell);
  }
  return total;
}
