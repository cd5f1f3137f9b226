/** Overflow of a slotted queue with Gaussian input (Neame et al., appendix). `net` is the mean less the capacity. */
import { erfc, normalDensity } from '../../numeric/special.ts';

/**
 * ψ(x) = E max(Z - x, 0), for a normal Z of mean 0 and standard deviation σ.
 *
 * @example meanExcess(0, 1) // 0.399
 */
export function meanExcess(x: number, sigma: number): number {
  return sigma * normalDensity(x / sigma) - (x / 2) * erfc(x / (sigma * Math.SQRT2));
}

/**
 * The chance of a backlog above x, for input with short memory. With m = `net` < 0 and v the limit of Var(n slots) /
 * n,
 *
 *   P(backlog > x) ≈ weight · exp(s* x),   s* = 2 m / v,   weight = -s* ψ(-m) / erf(-m σ / (v √2))
 *
 * This is equation 3, with erf where the paper prints erfc: only erf takes the weight to 1 at full load.
 *
 * @example shortRangeTail(-0.5, 1, 1, 3).overflow // 0.0257
 */
export function shortRangeTail(net: number, sigma: number, varianceRate: number, threshold: number) {
  const sStar = (2 * net) / varianceRate;
  const weight =
    (-sStar * meanExcess(-net, sigma)) / (1 - erfc((-net * sigma) / (varianceRate * Math.SQRT2)));
  return { sStar, weight, overflow: weight * Math.exp(sStar * threshold) };
}

/**
 * The same for long memory, where n slots have the variance σ² n^(2H) and 1/2 < H < 1 (equation 5):
 *
 *   P(backlog > x) ≈ √(2π) ψ(-m) / σ · exp(-|m|^(2H) x^(2-2H) / (2 σ² H^(2H) (1-H)^(2-2H)))
 *
 * @example longRangeTail(-0.5, 1, 0.8, 3).overflow // 0.247
 */
export function longRangeTail(net: number, sigma: number, h: number, threshold: number) {
  const scale = (h / ((1 - h) * -net)) ** (-2 * h) / (2 * sigma ** 2 * (1 - h) ** 2);
  const sStar = -scale * threshold ** (1 - 2 * h);
  const weight = (Math.sqrt(2 * Math.PI) / sigma) * meanExcess(-net, sigma);
  return { sStar, weight, overflow: weight * Math.exp(sStar * threshold) };
}
