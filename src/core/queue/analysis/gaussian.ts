/** Overflow of a slotted queue with Gaussian input (Neame et al., appendix). `net` is the mean less the capacity. */
import { erfc, normalDensity } from '../../numeric/special.ts';

/** E max(Z - x, 0) for a centred normal Z. */
export function meanExcess(x: number, sigma: number): number {
  return sigma * normalDensity(x / sigma) - (x / 2) * erfc(x / (sigma * Math.SQRT2));
}

/** Equation 3, with erf in the weight where the paper prints erfc. `rate` is the asymptotic variance rate. */
export function shortRangeTail(net: number, sigma: number, rate: number, threshold: number) {
  const sStar = (2 * net) / rate;
  const weight = (-sStar * meanExcess(-net, sigma)) / (1 - erfc((-net * sigma) / (rate * Math.SQRT2)));
  return { sStar, weight, overflow: weight * Math.exp(sStar * threshold) };
}

/** Equation 5, which assumes that n slots have the variance sigma^2 n^(2H). */
export function longRangeTail(net: number, sigma: number, h: number, threshold: number) {
  const scale = (h / ((1 - h) * -net)) ** (-2 * h) / (2 * sigma ** 2 * (1 - h) ** 2);
  const sStar = -scale * threshold ** (1 - 2 * h);
  const weight = (Math.sqrt(2 * Math.PI) / sigma) * meanExcess(-net, sigma);
  return { sStar, weight, overflow: weight * Math.exp(sStar * threshold) };
}
