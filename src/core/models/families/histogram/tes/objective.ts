import { clamp, logistic } from '../../../../numeric/bounds.ts';
import { sum } from '../../../../numeric/matrix.ts';
import { minimise, type Objective } from '../../../../numeric/minimise.ts';
import type { Distortion } from './schema.ts';
import { correlationTerms, HARMONICS, keptOf } from './terms.ts';

/** A step as the search sees it: on the circle, so that it may straddle ±0.5. */
export interface Arc {
  centre: number;
  width: number;
  probability: number;
}

/** Neighbouring harmonics. At lag s they add Re[(real[s] + i imaginary[s]) f~^s] to the autocorrelation. */
export interface HarmonicBand {
  harmonic: number;
  /** Their share of the variance, which no lag's weight exceeds. */
  share: number;
  /** The part of that which does not change with the lag. */
  steady: number;
  real: Float64Array;
  imaginary: Float64Array;
}

export interface Solution {
  arcs: Arc[];
  /** The root mean square error of the autocorrelation. */
  error: number;
  converged: boolean;
}

/** Narrower steps are hard to grab, and mix so slowly that one path says little about the model. */
const NARROWEST_ARC = 5e-4;

/**
 * The autocorrelation as the search sees it: a fixed `offset` at each lag, which a cycle's means give, plus the bands.
 * The first `exact` harmonics are a band each, and one harmonic stands for each ever wider band of the rest, up to `harmonics`.
 */
export function arcFitter(
  params: Distortion,
  lags: number,
  exact: number,
  harmonics = HARMONICS,
): { bands: HarmonicBand[]; offset: Float64Array } {
  const pooled = [{ harmonic: 0, shares: new Map<number, number>() }];
  const bandOf = new Uint16Array(harmonics + 1);
  for (let first = 1; first <= harmonics;) {
    const end = Math.min(harmonics + 1, first + (first <= exact ? 1 : Math.ceil((3 * first) / exact)));
    bandOf.fill(pooled.length, first, end);
    pooled.push({ harmonic: Math.round(Math.sqrt(first * (end - 1))), shares: new Map() });
    first = end;
  }
  const terms = correlationTerms(params, harmonics);
  terms.shift.forEach((shift, i) => {
    const { shares } = pooled[bandOf[terms.harmonic[i]]];
    shares.set(shift, (shares.get(shift) ?? 0) + terms.share[i] * keptOf(params, terms.harmonic[i]));
  });
  const [means, ...bands] = pooled.map(({ harmonic, shares }): HarmonicBand => {
    const [real, imaginary] = [new Float64Array(lags + 1), new Float64Array(lags + 1)];
    for (const [shift, share] of shares) {
      const [cos, sin] = [Math.cos(2 * Math.PI * shift), -Math.sin(2 * Math.PI * shift)];
      for (let s = 0, x = share, y = 0; s <= lags; s++) {
        real[s] += x;
        imaginary[s] += y;
        const next = x * cos - y * sin;
        y = x * sin + y * cos;
        x = next;
      }
    }
    return { harmonic, share: real[0], steady: shares.get(0) ?? 0, real, imaginary };
  });
  return { bands, offset: means.real };
}

/**
 * Each arc has three unbounded variables: the root of its weight (so that a weight can reach zero and come
 * back), its centre in units of `scale`, and the logit of its width's logarithm.
 */
export function decodeArcs(x: Float64Array, scales: number[]): Arc[] {
  const total = sum(scales.map((_, j) => x[3 * j] ** 2));
  return scales.map((scale, j) => ({
    probability: x[3 * j] ** 2 / total,
    centre: x[3 * j + 1] * scale,
    width: NARROWEST_ARC ** logistic(x[3 * j + 2]),
  }));
}

/** The inverse of `decodeArcs`. A width at either limit moves a little inside it, where its variable is finite. */
export function encodeArcs(arcs: Arc[], scales = arcs.map(({ width }) => clamp(width, 0.01, 0.1))) {
  const x = Float64Array.from(
    arcs.flatMap(({ centre, width, probability }, j) => {
      const share = clamp(Math.log(width) / Math.log(NARROWEST_ARC), 0.005, 0.995);
      return [Math.sqrt(probability), centre / scales[j], Math.log(share / (1 - share))];
    }),
  );
  return { x, scales };
}

/**
 * The mean squared autocorrelation error, with its derivatives in each band's innovation coefficient f:
 * a change df adds Re(pull * df).
 */
function bandError(bands: HarmonicBand[], target: Float64Array, f: Float64Array, pull: Float64Array): number {
  const lags = target.length - 1;
  const residual = target.map((value) => -value);
  const reach = new Int32Array(bands.length);
  for (let b = 0; b < bands.length; b++) {
    const { share, real, imaginary } = bands[b];
    const re = f[2 * b];
    const im = f[2 * b + 1];
    let s = 1;
    for (let x = re, y = im; s <= lags && (Math.abs(x) + Math.abs(y)) * share > 1e-9; s++) {
      residual[s] += real[s] * x - imaginary[s] * y;
      const next = x * re - y * im;
      y = x * im + y * re;
      x = next;
    }
    reach[b] = Math.min(s, lags);
  }
  for (let b = 0; b < bands.length; b++) {
    const { real, imaginary } = bands[b];
    const re = f[2 * b];
    const im = f[2 * b + 1];
    let x = 0;
    let y = 0;
    for (let s = reach[b]; s >= 1; s--) {
      const next = x * re - y * im + s * residual[s] * real[s];
      y = x * im + y * re + s * residual[s] * imaginary[s];
      x = next;
    }
    pull[2 * b] = (2 * x) / lags;
    pull[2 * b + 1] = (2 * y) / lags;
  }
  let squares = 0;
  for (let s = 1; s <= lags; s++) squares += residual[s] ** 2;
  return squares / lags;
}

/** The search's objective over the encoded arcs, with its analytic gradient. */
export function arcObjective(
  bands: HarmonicBand[],
  target: Float64Array,
  scales: number[],
  moveArcs: boolean,
): Objective {
  const count = bands.length;
  const f = new Float64Array(2 * count);
  const pull = new Float64Array(2 * count);
  // For each arc and band, its coefficient is (cos - i sin) * sinc, and `bend` is width * d(sinc)/d(width).
  const tables = scales.map(() => new Float64Array(4 * count));
  let tabulated = false;

  return (x, gradient) => {
    const arcs = decodeArcs(x, scales);
    f.fill(0);
    arcs.forEach(({ centre, width, probability }, j) => {
      const table = tables[j];
      for (let b = 0; b < count; b++) {
        if (moveArcs || !tabulated) {
          const angle = Math.PI * bands[b].harmonic;
          table[4 * b] = Math.cos(2 * angle * centre);
          table[4 * b + 1] = Math.sin(2 * angle * centre);
          table[4 * b + 2] = Math.sin(angle * width) / (angle * width);
          table[4 * b + 3] = Math.cos(angle * width) - table[4 * b + 2];
        }
        f[2 * b] += probability * table[4 * b] * table[4 * b + 2];
        f[2 * b + 1] -= probability * table[4 * b + 1] * table[4 * b + 2];
      }
    });
    tabulated = true;
    const error = bandError(bands, target, f, pull);

    let average = 0;
    let total = 0;
    arcs.forEach(({ probability }, j) => {
      const table = tables[j];
      let [byProbability, byCentre, byLogWidth] = [0, 0, 0];
      for (let b = 0; b < count; b++) {
        const along = pull[2 * b] * table[4 * b] + pull[2 * b + 1] * table[4 * b + 1];
        const across = pull[2 * b + 1] * table[4 * b] - pull[2 * b] * table[4 * b + 1];
        byProbability += along * table[4 * b + 2];
        byCentre += across * table[4 * b + 2] * 2 * Math.PI * bands[b].harmonic;
        byLogWidth += along * table[4 * b + 3];
      }
      const share = logistic(x[3 * j + 2]);
      gradient[3 * j] = byProbability;
      gradient[3 * j + 1] = moveArcs ? probability * byCentre * scales[j] : 0;
      gradient[3 * j + 2] = moveArcs
        ? probability * byLogWidth * Math.log(NARROWEST_ARC) * share * (1 - share)
        : 0;
      average += probability * byProbability;
      total += x[3 * j] ** 2;
    });
    for (let j = 0; j < arcs.length; j++)
      gradient[3 * j] = ((gradient[3 * j] - average) * 2 * x[3 * j]) / total;
    return error;
  };
}

/** Improves the probabilities of some arcs, and with `moveArcs` their centres and widths too. */
export function optimiseArcs(
  bands: HarmonicBand[],
  target: Float64Array,
  arcs: Arc[],
  moveArcs: boolean,
  iterations: number,
): Solution {
  const { x: start, scales } = encodeArcs(arcs);
  const found = minimise(arcObjective(bands, target, scales, moveArcs), start, iterations, 1e-3);
  // An error this small is far inside the sampling error of any trace, however slowly it still falls.
  const error = Math.sqrt(found.value);
  return { arcs: decodeArcs(found.x, scales), error, converged: found.converged || error < 1e-3 };
}
