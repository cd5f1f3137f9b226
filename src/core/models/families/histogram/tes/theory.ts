import { sum } from '../../../../numeric/matrix.ts';
import { kindShares } from '../../../engines/cycles/composite.ts';
import { probabilityBelow } from '../../../engines/marginal/marginal.ts';
import { modalTheory, type Modes } from '../../../modes.ts';
import type { Theory } from '../../../theory.ts';
import type { Step, Tes } from './schema.ts';
import { correlationTerms, HARMONICS, keptOf, tesMoments, type Terms } from './terms.ts';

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

/** The harmonics to start with, and the error in the autocorrelation that leaving out the rest may cause. */
const ACCURACY = { full: { count: HARMONICS, error: 1e-3 }, draft: { count: 128, error: 5e-3 } };
/**
 * What is left out counts as white noise, which shows in the spectrum's floor long before it does in the
 * autocorrelation. So a draft goes on until the steps pass at most this share of a harmonic, or to this harmonic. It
 * need not where noise and jitter already make this share of the variance white.
 */
const DRAFT_FLOOR = { passed: 0.05, count: HARMONICS / 4, white: 0.05 };

/**
 * The terms of as many harmonics as these steps need. Beyond harmonic v, a step of width w passes at most 1 / (π v w)
 * of each, in alternating signs, so that about the square of that is left of their share.
 */
function enoughTerms(params: Tes, draft: boolean): { terms: Terms; count: number } {
  const total = sum(params.steps.map(({ weight }) => weight));
  const { error, count: fewest } = ACCURACY[draft ? 'draft' : 'full'];
  const floorShows = 1 - keptOf(params, 1) < DRAFT_FLOOR.white;
  for (let count = fewest; ; count *= 2) {
    const passed = (power: number) =>
      sum(
        params.steps.map(
          ({ left, right, weight }) =>
            (weight / total) * Math.min(1, (Math.PI * count * (right - left)) ** -power),
        ),
      );
    if (floorShows && count < DRAFT_FLOOR.count && passed(1) > DRAFT_FLOOR.passed) continue;
    const terms = correlationTerms(params, count, draft);
    if (!(terms.leftOut * passed(2) > error)) return { terms, count };
  }
}

/** A wave that never fades is a line in the spectrum. This keeps its side of a band's edge defined. */
const lineRadius = (shift: number) => 1 - 1e-6 * Math.sin(Math.PI * shift) ** 2;

/** The transform formulas (Lu et al., equations 5-4 and 5-5): each of the terms in terms.ts is one damped wave. */
export function tesTheory(params: Tes, draft = false): Theory {
  const { mean, variance } = tesMoments(params);
  const { terms, count } = enoughTerms(params, draft);
  const { real, imaginary } = innovationTransform(params.steps, count);
  const modes: Modes = { weight: [], real: [], imaginary: [] };
  terms.share.forEach((share, i) => {
    const [v, shift] = [terms.harmonic[i], terms.shift[i]];
    const a = v === 0 ? lineRadius(shift) : real[v - 1];
    const b = v === 0 ? 0 : imaginary[v - 1];
    const size = Math.sqrt(a * a + b * b);
    if (share * size < 1e-11 || (draft && share * size < 1e-6 * (v === 0 ? 1 : 1 - size))) return;
    const cos = shift === 0 ? 1 : Math.cos(2 * Math.PI * shift);
    const sin = shift === 0 ? 0 : Math.sin(2 * Math.PI * shift);
    modes.weight.push(share * variance * keptOf(params, v));
    modes.real.push(a * cos + b * sin);
    modes.imaginary.push(b * cos - a * sin);
  });
  const { cycle, marginal } = params;
  const [marginals, shares] = cycle ? [cycle.marginals, kindShares(cycle)] : [[marginal], [1]];
  const below = (x: number) => sum(marginals.map((each, k) => shares[k] * probabilityBelow(each, x)));
  return { ...modalTheory(mean, variance, modes), below };
}
