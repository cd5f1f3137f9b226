/** How well a fitted model predicts the trace, on seeds and operating points that tuning never sees. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { capacitiesOf } from '../measure/required-capacity.ts';
import type { Fit } from '../models/family.ts';
import type { Model } from '../models/model.ts';
import { clamp } from '../numeric/bounds.ts';
import { sum, weightedSum } from '../numeric/matrix.ts';
import { quantileOf } from '../numeric/quantiles.ts';
import type { Check } from './check-fit.ts';
import { costOf, type CurveErrors, type ScoringContext } from './scoring-context.ts';

/** Of the parameters' JSON. With its size columns and its notes, a model file then stays within 12 kB. */
const MOST_BYTES = 9000;
/** The nanoseconds to spend on a model, the paths to queue, and how many of those have their curves measured. */
const EFFORTS = {
  quick: { budget: 4e7, leastPaths: 3, mostPaths: 9, measuredPaths: 1 },
  full: { budget: 5e8, leastPaths: 5, mostPaths: 31, measuredPaths: 5 },
};
/** A model that takes more nanoseconds than this for each value is not simulated. */
const MOST_COST = 4000;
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
  /** A ranking that an earlier version stored has no checks. */
  fit: Fit & { check?: Check };
  /** The mean relative error of the required capacity; null for a trace that cannot be queued. */
  capacityError: number | null;
  errors: CurveErrors;
  parameters: number;
  refined: boolean;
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
  if (cost <= Math.max(MOST_COST * context.target.count, EFFORTS.quick.budget)) return cost;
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
  const { budget, leastPaths, mostPaths, measuredPaths } = EFFORTS[effort];
  const paths = clamp(Math.floor(budget / affordableCost(model, context)), leastPaths, mostPaths);
  const { targets, needs, weights } = context.points('judging');
  const curves: CurveErrors[] = [];
  const ratiosByPath = Array.from({ length: paths }, (_, index) => {
    const { values, slots } = context.path(model, 'judging', index);
    if (index < measuredPaths) curves.push(context.curveErrors(values));
    return capacitiesOf(slots, targets, 1e-3).map((need, point) => need / needs[point]);
  });
  const ratios = targets.map((_, point) => ratiosByPath.map((own) => own[point]));
  const capacityError = weightedSum(weights, ratios, (own) => Math.abs(quantileOf(own, 0.5) - 1));
  // For normal scatter, a median's standard error is 0.93 times the distance between the quartiles, over √n.
  const spread = weightedSum(weights, ratios, (own) => quantileOf(own, 0.75) - quantileOf(own, 0.25));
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
  const luck = WEIGHTS.standardError * (spread / Math.sqrt(paths));
  const score = capacityError + luck + shape + WEIGHTS.size * Math.log2(1 + parameters);
  if (!Number.isFinite(score)) throw new InputError('Its paths are too extreme to compare with the trace.');
  const entry = { family, fit, capacityError, errors, parameters, refined: false, score };
  return targets.length === 0 ? { ...entry, capacityError: null } : entry;
}
