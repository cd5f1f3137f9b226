/**
 * The part of TES's autocorrelation that does not depend on the steps. With f~(v) the Fourier coefficient of the
 * innovation density at harmonic v, the autocorrelation at lag s is a sum of terms,
 *
 *   Σ share · Re[(f~(harmonic) · exp(-2π i shift))^s]
 *
 * TES+ has one term for each harmonic, with the share 2 |D~|² / variance and no shift (Lu et al., equation 5-4).
 * TES- conjugates D~ at every second value, which shifts the share of its imaginary part by half a cycle.
 * With a cycle, D~ changes with the phase, so each harmonic has a term at each of the cycle's frequencies. The phases'
 * means give terms of harmonic 0, which never fade, since f~(0) = 1.
 */
import { sum } from '../../../../numeric/matrix.ts';
import { memo } from '../../../../numeric/memo.ts';
import { randomStream } from '../../../../numeric/random.ts';
import {
  compositeMoments,
  cycleWaves,
  kindShares,
  type Composite,
  type Wave,
} from '../../../engines/cycles/composite.ts';
import { marginalMoments } from '../../../engines/marginal/marginal.ts';
import { distortionCoefficients } from './distortion.ts';
import type { Distortion } from './schema.ts';

/** The harmonics whose unshifted terms are all kept. Only the narrowest steps need more. */
export const HARMONICS = 4096;

/** Other terms are pooled until they hold this share of the variance, which keeps their number down. */
const GRAIN = { full: 2e-5, draft: 2e-4 };
/** Each pool of a cycle is shared out among all its waves, so with more than these a draft takes larger pools. */
const WAVES_FOR_A_GRAIN = 64;

export interface Terms {
  harmonic: number[];
  /** In cycles a value. */
  shift: number[];
  share: number[];
  /** The share of the variance in the harmonics that were not computed. */
  leftOut: number;
}

export const tesMoments = ({ marginal, cycle }: Distortion) =>
  cycle ? compositeMoments(cycle) : marginalMoments(marginal);

/** Gives back all the shares that it has been given, whenever they pass about `grain`, and else 0. */
function pooler(grain: number): (share: number) => number {
  // Pooling at even intervals could pick just the harmonics at which a step's coefficient has one sign.
  const random = randomStream(0, 'tes-terms');
  let [held, limit] = [0, grain];
  return (share) => {
    held += share;
    if (held < limit) return 0;
    const given = held;
    [held, limit] = [0, grain * (0.5 + random())];
    return given;
  };
}

/** The squared size of a wave's coefficient, in a sequence that is a[k] + i b[k] wherever the kind is k. */
function power({ real, imaginary }: Wave, a: ArrayLike<number>, b: ArrayLike<number>): number {
  let [x, y] = [0, 0];
  for (let k = 0; k < real.length; k++) {
    x += a[k] * real[k] - b[k] * imaginary[k];
    y += a[k] * imaginary[k] + b[k] * real[k];
  }
  return x * x + y * y;
}

// Neither the stitching nor a histogram changes these.
const recentWaves = memo<Wave[]>(4);
const wavesOf = (cycle: Composite) =>
  recentWaves([cycle.period, cycle.phases, cycle.marginals.length], () => cycleWaves(cycle));

function computeTerms(params: Distortion, count: number, draft: boolean): Terms {
  const { sign, stitching, marginal, cycle } = params;
  const { mean, variance } = tesMoments(params);
  const unit = Math.sqrt(variance);
  const marginals = cycle?.marginals ?? [marginal];
  const [shares, waves] = cycle ? [kindShares(cycle), wavesOf(cycle)] : [[1], []];
  const kinds = marginals.map((each) => distortionCoefficients(each, stitching, unit, count));
  const grain = GRAIN[draft ? 'draft' : 'full'];
  const cyclicGrain = draft ? grain * Math.max(1, waves.length / WAVES_FOR_A_GRAIN) : grain;
  const zeros = new Float64Array(kinds.length);

  const terms: Terms = { harmonic: [], shift: [], share: [], leftOut: 1 };
  const add = (harmonic: number, shift: number, share: number) => {
    if (share <= 0) return;
    terms.harmonic.push(harmonic);
    terms.shift.push(shift);
    terms.share.push(share);
  };
  const levels = marginals.map((each) => (marginalMoments(each).mean - mean) / unit);
  for (const wave of waves) add(0, wave.frequency, power(wave, levels, zeros));
  terms.leftOut -= sum(levels.map((level, k) => shares[k] * level * level));

  const [real, imaginary] = [zeros.slice(), zeros.slice()];
  const parts =
    sign === '+'
      ? [{ a: real, b: imaginary, shift: 0 }]
      : [
          { a: real, b: zeros, shift: 0 },
          { a: imaginary, b: zeros, shift: 0.5 },
        ];
  for (const { a, b, shift } of parts) {
    // Pooling across waves moves variance to another frequency, which the spectrum shows, so even a draft does it finely.
    const [poolHigh, poolCyclic, poolWaves] = [pooler(grain), pooler(cyclicGrain), pooler(GRAIN.full)];
    for (let v = 1; v <= count; v++) {
      let [x, y, all] = [0, 0, 0];
      for (let k = 0; k < kinds.length; k++) {
        real[k] = kinds[k].real[v - 1];
        imaginary[k] = kinds[k].imaginary[v - 1];
        x += shares[k] * a[k];
        y += shares[k] * b[k];
        all += 2 * shares[k] * (a[k] * a[k] + b[k] * b[k]);
      }
      terms.leftOut -= all;
      const steady = 2 * (x * x + y * y);
      add(v, shift, v <= HARMONICS ? steady : poolHigh(steady));
      const cyclic = all - steady;
      const pooled = cycle && cyclic > 1e-9 * all ? poolCyclic(cyclic) : 0;
      if (pooled === 0) continue;
      for (const wave of waves)
        add(v, shift + wave.frequency, poolWaves((2 * power(wave, a, b) * pooled) / cyclic));
    }
  }
  return terms;
}

// Dragging a step changes none of this.
const recent = memo<Terms>(16);

/**
 * What noise and jitter leave of the terms of harmonic v. Two values are correlated through the walk only if both
 * follow it, and each one's jitter passes sinc(π v jitter) of the harmonic.
 */
export function keptOf({ noise = 0, jitter = 0 }: Distortion, v: number): number {
  const angle = Math.PI * v * jitter;
  return v === 0 ? 1 : ((1 - noise) * (angle === 0 ? 1 : Math.sin(angle) / angle)) ** 2;
}

/** The terms of the first `count` harmonics, before noise and jitter. */
export function correlationTerms(params: Distortion, count = HARMONICS, draft = false): Terms {
  const { sign, stitching, marginal, cycle } = params;
  return recent([sign, stitching, count, draft, cycle ?? marginal], () => computeTerms(params, count, draft));
}
