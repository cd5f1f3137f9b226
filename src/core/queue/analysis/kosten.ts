/**
 * Kosten's fluid queue (Lu et al., section 4.1): bursts start as a Poisson process, and each flows at the peak rate
 * for an exponential time. It is the limit of ever more on-off sources that are each on ever more rarely, and its
 * modes are that limit of those in `fluidModes`.
 */
import type { OnOffFluid } from '../../models/structure.ts';
import { gammaln } from '../../numeric/special.ts';
import type { Mode } from './fluid.ts';

/** The work grows as the square of the bursts that the link carries at once. */
export const MOST_KOSTEN_BURSTS = 1000;
/** The series is summed for so many terms beyond twice the capacity, and its rest is integrated at so many points. */
const TERMS = 400;
const TAIL_POINTS = 40;

/**
 * The backlog of an endless buffer, for the same bursts and mean rate as the sources have. With time in mean on times
 * and rates in peak rates, let λ bursts start in a unit of time, c > λ be the capacity and m = floor(c) + 1. For each
 * k = 0, 1, 2, … every root s of
 *
 *   (c - k) s² + (c + λ) s + λ = 0
 *
 * with θ = 1 + s > 0 is a mode that decays at the rate θ: one for k < m, and two from there on. Its weight is
 *
 *   (λ θ)^k |s|^(2m - 1 - 2k) exp(-λ θ / s²) / (G Π |1 - θ / θ_j|),  over the other modes with j < m
 *
 *   G = (m - 1)! / (m - 1 - k)!  for k < m,   and (m - 1)! (k - m)! k |1 - θ / θ'| / s²  from there on
 *
 * where θ' is the other mode of that k. All weights are positive. They fall only as k^(-3/2), so the far ones are
 * integrated over t = 1 / √k, in which they are smooth.
 */
export function kostenModes({ sources, peak, base, meanOn, meanOff }: OnOffFluid, capacity: number): Mode[] {
  const [load, c] = [(sources * meanOn) / (meanOn + meanOff), (capacity - base) / peak];
  const m = Math.floor(c + 1e-12) + 1;
  const rootsOf = (k: number) => {
    const wide = c + load + Math.sqrt((c - load) ** 2 + 4 * load * k);
    return [(-2 * load) / wide, wide / (2 * (k - c))];
  };
  const single = Array.from({ length: m }, (_, k) => rootsOf(k)[0]);
  // Two negative roots are close at a light load, so their distance comes from the quadratic, without subtracting them.
  const apart = (k: number, s: number, j: number, other: number) =>
    Math.abs(s > 0 ? s - other : ((k - j) * s * other) / (c + load + load / s + load / other));
  /** `logG` leaves out the (m - 1)!, and `terms` is how many terms of the series the mode stands for. */
  const mode = (k: number, s: number, logG: number, terms: number): Mode => {
    const decay = 1 + s;
    const others = single.reduce(
      (total, other, j) => (j === k ? total : total + Math.log(apart(k, s, j, other) / (1 + other))),
      0,
    );
    const own =
      k * Math.log(load * decay) + (2 * m - 1 - 2 * k) * Math.log(Math.abs(s)) - (load * decay) / s ** 2;
    return { weight: terms * Math.exp(own - others - logG - gammaln(m)), decay: decay / (peak * meanOn) };
  };
  const pair = (k: number, terms: number) =>
    rootsOf(k).map((s, side, both) => {
      const other = both[1 - side];
      const partner = Math.abs(other - s) / (1 + other);
      return mode(k, s, gammaln(k - m + 1) + Math.log((k * partner) / s ** 2), terms);
    });
  const summed = m + TERMS;
  const edge = m + summed - 0.5;
  const midpoints = Array.from({ length: TAIL_POINTS }, (_, i) => (i + 0.5) / TAIL_POINTS);
  return [
    ...single.map((s, k) => mode(k, s, -gammaln(m - k), 1)),
    ...Array.from({ length: summed }, (_, i) => pair(m + i, 1)).flat(),
    ...midpoints.flatMap((t) => pair(edge / t ** 2, (2 * edge) / t ** 3 / TAIL_POINTS)),
  ];
}
