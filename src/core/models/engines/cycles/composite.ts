/**
 * A cycle in which each phase has a histogram: I, P and B frames in a video's group of pictures, or the quiet and the
 * busy hours of a day. Phases that are alike share one. Its index is their "kind".
 */
import { z } from 'zod';
import { between, listOf, wholeBetween } from '../../../base/ranges.ts';
import { sum } from '../../../numeric/matrix.ts';
import { reject } from '../../schema-checks.ts';
import { distributionSchema, marginalMoments } from '../marginal/marginal.ts';
import { MOST_PHASES, phaseAt } from './profile.ts';

/** Enough levels for a day to look smooth, and few enough for a link. */
export const MOST_KINDS = 24;
export const LONGEST_PERIOD = 1e9;

export const compositeSchema = z
  .strictObject({
    /** In values. It need not be whole. */
    period: between(2, LONGEST_PERIOD),
    /** The kind of each of some equal parts of the period. */
    phases: listOf(wholeBetween(0, MOST_KINDS - 1), 2, MOST_PHASES, 'phases'),
    /** By kind. */
    marginals: listOf(distributionSchema, 1, MOST_KINDS, 'histograms'),
  })
  .superRefine((cycle, context) => {
    const { phases, marginals } = cycle;
    const missing = phases.findIndex((kind) => kind >= marginals.length);
    if (missing >= 0) return reject(context, 'There is no histogram of this number.', 'phases', missing);
    const shares = kindShares(cycle);
    const ends = marginals.flatMap(({ cells }, kind) => {
      return cells.length > 0 && shares[kind] > 0 ? [cells[0][0], cells[cells.length - 1][1]] : [];
    });
    if (Math.max(...ends) - Math.min(...ends) < 1e-100)
      reject(context, 'The histograms must hold more than one value.', 'marginals');
  });

export type Composite = z.infer<typeof compositeSchema>;

/** The share of the values that are of each kind. */
export function kindShares({ period, phases, marginals }: Composite): number[] {
  const shares = marginals.map(() => 0);
  // A whole period starts on a value, so phase p begins with the first value whose middle lies in it.
  const start = (phase: number) =>
    Number.isInteger(period)
      ? Math.ceil((phase * period) / phases.length - 0.5)
      : (phase * period) / phases.length;
  phases.forEach((kind, phase) => (shares[kind] += (start(phase + 1) - start(phase)) / period));
  return shares;
}

/** The mean and the variance of all values together, and the mean of each kind. */
export function compositeMoments(cycle: Composite): { mean: number; variance: number; means: number[] } {
  const shares = kindShares(cycle);
  const each = cycle.marginals.map(marginalMoments);
  const mean = sum(each.map((kind, k) => shares[k] * kind.mean));
  const variance = sum(each.map((kind, k) => shares[k] * (kind.variance + (kind.mean - mean) ** 2)));
  return { mean, variance, means: each.map((kind) => kind.mean) };
}

/** One frequency of a cycle, in cycles a value, with the Fourier coefficient there of "the value is of kind k". */
export interface Wave {
  frequency: number;
  real: Float64Array;
  imaginary: Float64Array;
}

/**
 * The waves of a cycle, but for frequency 0. A sequence that is y[k] wherever the kind is k has the coefficient
 * Σ y[k] (real[k] + i imaginary[k]) at each.
 *
 * A short whole period has as many waves as values, and they are exact. Any other is a step function of continuous
 * time, whose series is cut after MOST_PHASES waves on each side: what is left out is finer than a phase.
 */
export function cycleWaves({ period, phases, marginals }: Composite): Wave[] {
  const exact = Number.isInteger(period) && period <= 2 * MOST_PHASES + 1;
  const points = exact ? period : phases.length;
  const kinds = Array.from(
    { length: points },
    (_, t) => phases[exact ? phaseAt(t, period, phases.length) : t],
  );
  const cos = Float64Array.from(kinds, (_, t) => Math.cos((2 * Math.PI * t) / points));
  const sin = Float64Array.from(kinds, (_, t) => Math.sin((2 * Math.PI * t) / points));
  const orders = exact
    ? Array.from({ length: period - 1 }, (_, j) => j + 1)
    : Array.from({ length: MOST_PHASES }, (_, j) => [j + 1, -j - 1]).flat();
  return orders.map((order) => {
    const [real, imaginary] = [new Float64Array(marginals.length), new Float64Array(marginals.length)];
    // Holding each phase's level for its whole length multiplies the coefficient by sin(x) / x.
    const x = (Math.PI * order) / points;
    const size = (exact ? 1 : Math.sin(x) / x) / points;
    const turn = ((order % points) + points) % points;
    for (let t = 0; t < points; t++) {
      real[kinds[t]] += size * cos[(turn * t) % points];
      imaginary[kinds[t]] -= size * sin[(turn * t) % points];
    }
    return { frequency: order / period, real, imaginary };
  });
}
