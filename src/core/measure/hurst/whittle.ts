import { dot, sum } from '../../numeric/matrix.ts';
import { minimiseScalar } from '../../numeric/minimise.ts';
import { fitScales, positivePoints, type ScaleRange } from './estimate.ts';
import type { Pool } from './periodogram.ts';

/** Fractional Gaussian noise needs 0 < H < 1, so the search stops just short of 0... */
export const LEAST_H = 0.01;
/** ...and of 1. */
export const MOST_H = 0.99;
/** The pairs of aliases that are summed one by one. Beyond them the terms change slowly enough to integrate. */
const ALIASES = 8;

/**
 * The spectral density of fractional Gaussian noise at an angular frequency ω in (0, π], up to a factor that
 * depends on H alone:
 *
 *   f(ω) = sin²(ω / 2) Σ |ω + 2πk|^-(2H + 1),  over all whole k
 *
 * The sum is cut after a few terms and closed with the integral of the rest. At H = 1/2 it is flat.
 *
 * @example fgnSpectrum(1, 0.5) // 0.25
 */
export function fgnSpectrum(frequency: number, h: number): number {
  const power = 2 * h + 1;
  let total = frequency ** -power;
  for (let k = 1; k <= ALIASES; k++) {
    total += (2 * Math.PI * k + frequency) ** -power + (2 * Math.PI * k - frequency) ** -power;
  }
  const edge = 2 * Math.PI * (ALIASES + 0.5);
  total += ((edge + frequency) ** (-2 * h) + (edge - frequency) ** (-2 * h)) / (4 * Math.PI * h);
  return Math.sin(frequency / 2) ** 2 * total;
}

/**
 * Whittle's estimate: the H whose spectrum f of fractional Gaussian noise makes the periodogram I likeliest.
 * With the scale profiled out, it minimises
 *
 *   ln(mean of I / f) + mean of ln f,  over the frequencies in the range
 *
 * The standard error is 1 / √(Fisher information). `pools` are finely pooled ordinates, and `shown` are
 * coarser ones for the plot.
 */
export function whittle(pools: Pool[], shown: Pool[], range: ScaleRange) {
  return fitScales(pools, range, maximiseLikelihood, positivePoints(shown).toReversed());
}

function maximiseLikelihood(used: Pool[]) {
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
  return { h, error: information ** -0.5, law: (x: number) => factor * fgnSpectrum((2 * Math.PI) / x, h) };
}
