/** How well a fitted model predicts the trace, on seeds and operating points that tuning never sees. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { capacitiesOf } from '../measure/required-capacity.ts';
import type { Fit } from '../models/family.ts';
import type { Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { clamp } from '../numeric/bounds.ts';
import { sum, weightedSum } from '../numeric/matrix.ts';
import { quantileOf } from '../numeric/quantiles.ts';
import type { Check } from './check-fit.ts';
import { costOf, type CurveErrors, type ScoringContext } from './scoring-context.ts';

/** Of the parameters' JSON. With its size columns and its notes, a model file then stays within 12 kB. */
const MOST_BYTES = 9000;
interface Effort {
  /** The nanoseconds to spend on a model. */
  budget: number;
  leastPaths: number;
  mostPaths: number;
  /** The least share of the trace's length that a path may be cut to. */
  leastShare: number;
  /** How many paths have their curves measured. */
  measured: number;
  /** Of a path's required capacities, as a fraction of its mean. */
  precision: number;
  /** No further path is made once the capacity error's standard error is below this share of it. */
  doubt: number;
}

/** How much work goes into a score. */
const EFFORTS = {
  rough: {
    budget: 2.5e7,
    leastPaths: 1,
    mostPaths: 9,
    leastShare: 0.25,
    measured: 1,
    precision: 1e-2,
    doubt: 0.12,
  },
  full: {
    budget: 1e8,
    leastPaths: 3,
    mostPaths: 31,
    leastShare: 1,
    measured: 3,
    precision: 1e-3,
    doubt: 0.04,
  },
} satisfies Record<string, Effort>;
/** The fewest paths whose scatter can be judged. Paths are cut so that the budget pays for as many. */
const ENOUGH_PATHS = 3;
/** A standard error of the capacity error that is small enough, however small that error is. */
const LEAST_DOUBT = 0.003;
/** A model is not simulated if a path takes more nanoseconds than these, both for each value and in all. */
const MOST_COST = { value: 4000, path: 4e7 };
/** What each fault adds to the score, in which a capacity error of 1% is 0.01. They are judgements, not fitted. */
const WEIGHTS = {
  /** A model whose paths scatter may owe a small error to luck. */
  standardError: 0.5,
  /** The curves part models that size alike, and rank alone a trace that cannot be queued. */
  histogram: 0.05,
  acf: 0.1,
  /** Its error is the logarithm of a ratio, and so has no upper bound. */
  peakedness: 0.01,
  /** For each doubling of the parameters: of two models that are as good, the smaller wins. */
  size: 0.0005,
};

export interface RankedModel {
  family: string;
  /** A rough fit has no check, and nor has a ranking that an earlier version stored. */
  fit: Fit & { check?: Check };
  /** The mean relative error of the required capacity; null for a trace that cannot be queued. */
  capacityError: number | null;
  errors: CurveErrors;
  parameters: number;
  refined: boolean;
  /** It went no further than the first round, so its figures are those of a rough fit on a few short paths. */
  rough?: boolean;
  /** What the ranking sorts by. */
  score: number;
}

/** The numbers other than 0 in a model's parameters. */
function numbersIn(value: unknown): number {
  if (typeof value === 'number') return Number(value !== 0);
  return typeof value === 'object' && value ? sum(Object.values(value).map(numbersIn)) : 0;
}

/** The nanoseconds that a path takes. Throws for a model that is too slow to rank. */
export function affordableCost(model: Model, context: ScoringContext): number {
  const cost = costOf(model, context);
  if (cost <= Math.max(MOST_COST.value * context.target.count, MOST_COST.path)) return cost;
  throw new InputError(
    'It follows every arrival, and this trace has too many in a slot to simulate it in time.',
  );
}

/**
 * Scores a fit; lower is better. With r the median, over the model's paths, of its need over the trace's,
 *
 *   capacity error = Σ weight · |r - 1|
 *
 * over the judging points. The score is that error plus the terms of `WEIGHTS`.
 */
export function scoreModel(
  family: string,
  fit: Fit,
  context: ScoringContext,
  effort: keyof typeof EFFORTS,
): RankedModel {
  const model = context.model(family, fit.params);
  const bytes = JSON.stringify(fit.params).length;
  if (bytes > MOST_BYTES)
    throw new InputError(
      `Its parameters take ${formatNumber(bytes)} bytes, which is too much for a summary.`,
    );
  const { budget, leastPaths, mostPaths, leastShare, measured, precision, doubt } = EFFORTS[effort];
  const affordable = budget / affordableCost(model, context);
  // A path that is made in whole stretches costs no less for being cut.
  const share = familyOf(family).horizon ? 1 : clamp(affordable / ENOUGH_PATHS, leastShare, 1);
  const most = clamp(Math.round(affordable / share), leastPaths, mostPaths);
  const { targets, needs, weights } = context.points('judging');
  const curves: CurveErrors[] = [];
  const ratios = targets.map((): number[] => []);
  let [paths, capacityError, standardError] = [0, 0, 0];
  while (
    paths < most &&
    (paths < ENOUGH_PATHS || standardError > Math.max(LEAST_DOUBT, doubt * capacityError))
  ) {
    const { values, slots } = context.path(model, 'judging', paths++, share);
    if (paths <= measured) curves.push(context.curveErrors(values));
    const own = capacitiesOf(slots, targets, precision);
    own.forEach((need, point) => ratios[point].push(need / needs[point]));
    // For normal scatter, a median's standard error is 0.93 times the distance between the quartiles, over √n.
    const spread = weightedSum(weights, ratios, (each) => quantileOf(each, 0.75) - quantileOf(each, 0.25));
    standardError = spread / Math.sqrt(paths);
    capacityError = weightedSum(weights, ratios, (each) => Math.abs(quantileOf(each, 0.5) - 1));
  }
  const typical = (id: keyof CurveErrors) => {
    const known = curves.flatMap((errors) => errors[id] ?? []);
    return known.length > 0 ? quantileOf(known, 0.5) : null;
  };
  const errors = { histogram: typical('histogram'), acf: typical('acf'), peakedness: typical('peakedness') };
  const parameters = numbersIn(fit.params);
  const shape =
    WEIGHTS.histogram * (errors.histogram ?? 1) +
    WEIGHTS.acf * (errors.acf ?? 1) +
    WEIGHTS.peakedness * (errors.peakedness ?? 0);
  const luck = WEIGHTS.standardError * standardError;
  const score = capacityError + luck + shape + WEIGHTS.size * Math.log2(1 + parameters);
  if (!Number.isFinite(score)) throw new InputError('Its paths are too extreme to compare with the trace.');
  const entry = { family, fit, capacityError, errors, parameters, refined: false, score };
  return targets.length === 0 ? { ...entry, capacityError: null } : entry;
}
