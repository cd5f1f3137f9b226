import { sum } from '../../../../numeric/matrix.ts';
import { marginalMoments, probabilityBelow } from '../../../engines/marginal/marginal.ts';
import { modalTheory, type Modes } from '../../../modes.ts';
import type { Theory } from '../../../theory.ts';
import { distortionHarmonics, HARMONICS } from './distortion.ts';
import type { Step, Tes } from './schema.ts';

/**
 * The Fourier coefficients of the innovation density, for harmonic v at index v - 1. A step from L to R with
 * probability P adds
 *
 *   P (exp(-s L) - exp(-s R)) / (s (R - L)),   s = 2π i v
 */
function innovationTransform(steps: Step[], count: number): { real: Float64Array; imaginary: Float64Array } {
  const total = sum(steps.map(({ weight }) => weight));
  const real = new Float64Array(count);
  const imaginary = new Float64Array(count);
  for (const { left, right, weight } of steps) {
    const height = weight / total / (right - left);
    for (const [edge, jump] of [
      [left, height],
      [right, -height],
    ]) {
      const [stepCos, stepSin] = [Math.cos(2 * Math.PI * edge), Math.sin(2 * Math.PI * edge)];
      for (let i = 0, cos = stepCos, sin = stepSin; i < count; i++) {
        const size = jump / (2 * Math.PI * (i + 1));
        real[i] -= size * sin;
        imaginary[i] -= size * cos;
        const next = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = next;
      }
    }
  }
  return { real, imaginary };
}

/**
 * The transform formulas (Lu et al., equations 5-4 and 5-5): the autocorrelation at lag s is the sum over
 * harmonics of 2 |D~|^2 Re(f~^s) / variance. For TES-, odd lags take Re(D~^2) in place of |D~|^2, which is the
 * average over even and odd starting steps. That gives Im(D~)^2 the sign (-1)^s, and so the mode -f~.
 */
export function tesTheory({ sign, stitching, steps, marginal }: Tes, draft = false): Theory {
  const { mean, variance } = marginalMoments(marginal);
  // A step passes little of the harmonics whose wavelength is under a fifth of its width.
  const count =
    draft && steps.every(({ left, right }) => right - left >= 20 / HARMONICS) ? HARMONICS / 4 : HARMONICS;
  const { even, odd } = distortionHarmonics(marginal, stitching, count);
  const { real, imaginary } = innovationTransform(steps, count);
  const modes: Modes = { weight: [], real: [], imaginary: [] };
  const add = (share: number, a: number, b: number) => {
    if (share * (Math.abs(a) + Math.abs(b)) < 1e-11) return;
    const size = Math.sqrt(a * a + b * b);
    if (draft && share * size < 1e-6 * (1 - size)) return;
    modes.weight.push(share * variance);
    modes.real.push(a);
    modes.imaginary.push(b);
  };
  for (let i = 0; i < count; i++) {
    add(sign === '+' ? even[i] + odd[i] : even[i], real[i], imaginary[i]);
    if (sign === '-') add(odd[i], -real[i], -imaginary[i]);
  }
  return { ...modalTheory(mean, variance, modes), below: (x) => probabilityBelow(marginal, x) };
}
