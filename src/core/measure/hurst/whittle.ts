import { dot, sum } from '../../numeric/matrix.ts';
import { minimiseScalar } from '../../numeric/minimise.ts';
import type { OrReason } from '../burstiness/traffic-forms.ts';
import {
  curveOf,
  inRange,
  positive,
  TOO_NARROW,
  withInterval,
  type HurstEstimate,
  type Range,
} from './estimate.ts';
import type { Pool } from './periodogram.ts';

export const [LEAST_H, MOST_H] = [0.01, 0.99];

/**
 * The spectral density of fractional Gaussian noise at an angular frequency, up to a factor that depends
 * on H alone. The sum over aliases is cut after a few terms and closed with the integral of the rest.
 */
export function fgnSpectrum(frequency: number, h: number): number {
  const terms = 8;
  const power = 2 * h + 1;
  let total = frequency ** -power;
  for (let k = 1; k <= terms; k++) {
    total += (2 * Math.PI * k + frequency) ** -power + (2 * Math.PI * k - frequency) ** -power;
  }
  const edge = 2 * Math.PI * (terms + 0.5);
  total += ((edge + frequency) ** (-2 * h) + (edge - frequency) ** (-2 * h)) / (4 * Math.PI * h);
  return Math.sin(frequency / 2) ** 2 * total;
}

/**
 * Whittle's estimate under fractional Gaussian noise, with the scale profiled out, from finely pooled
 * ordinates. The interval comes from the Fisher information. `shown` are coarser pools, for the plot.
 */
export function whittle(pools: Pool[], shown: Pool[], range: Range): OrReason<HurstEstimate> {
  const used = pools.filter(({ x }) => inRange(range, x));
  if (used.length < 3) return TOO_NARROW;
  const sizes = used.map(({ size }) => size);
  const count = sum(sizes);
  const logSpectrum = (h: number) => used.map(({ x }) => Math.log(fgnSpectrum((2 * Math.PI) / x, h)));
  const scale = (logs: number[]) => sum(used.map(({ y, size }, i) => size * y * Math.exp(-logs[i]))) / count;
  const deviance = (h: number) => {
    const logs = logSpectrum(h);
    return Math.log(scale(logs)) + dot(sizes, logs) / count;
  };
  const h = minimiseScalar(deviance, LEAST_H, MOST_H, 1e-6);

  const [above, below] = [logSpectrum(h + 1e-4), logSpectrum(h - 1e-4)];
  const scores = above.map((log, i) => (log - below[i]) / 2e-4);
  const centre = dot(sizes, scores) / count;
  const information = sum(scores.map((score, i) => sizes[i] * (score - centre) ** 2));
  const factor = scale(logSpectrum(h));
  const points = positive(shown).toReversed();
  const line = points
    .filter(({ x }) => inRange(range, x))
    .map(({ x }) => ({ x, y: factor * fgnSpectrum((2 * Math.PI) / x, h) }));
  return { ...withInterval(h, information ** -0.5), range, points: curveOf(points), line: curveOf(line) };
}
