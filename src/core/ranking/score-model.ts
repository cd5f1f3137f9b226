/** How well a fitted model predicts the trace, on seeds and operating points that tuning never sees. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Fit } from '../models/family.ts';
import type { Model } from '../models/model.ts';
import { clamp } from '../numeric/bounds.ts';
import { dot, sum } from '../numeric/matrix.ts';
import { quantileOf } from '../queue/experiment.ts';
import { capacitiesOf } from '../queue/required-capacity.ts';
import { costOf, medianOf, type CurveErrors, type ScoringContext } from './scoring-context.ts';

/** Of the parameters' JSON. With its size columns and its notes, a model file then stays within 12 kB. */
const MOST_BYTES = 9000;
/** Nanoseconds to spend on one model: at first, and as a finalist. */
const BUDGET = { quick: 4e7, full: 5e8 };
/** A model that takes longer than this for each value is not simulated. */
const MOST_COST = 4000;

export interface RankedModel {
  family: string;
  fit: Fit;
  /** The mean relative error of the required capacity; null for a trace that cannot be queued. */
  capacityError: number | null;
  errors: CurveErrors;
  /** The needs at the stricter loss target. */
  curve: {
    traffic: ScoringContext['traffic'];
    loss: number;
    buffers: number[];
    trace: number[];
    model: number[];
  } | null;
  parameters: number;
  refined: boolean;
  /** What the ranking sorts by. */
  score: number;
}

function numbersIn(value: unknown): number {
  if (typeof value === 'number') return Number(value !== 0);
  return typeof value === 'object' && value ? sum(Object.values(value).map(numbersIn)) : 0;
}

export function affordableCost(model: Model, context: ScoringContext): number {
  const cost = costOf(model, context);
  if (cost <= Math.max(MOST_COST * context.target.count, BUDGET.quick)) return cost;
  throw new InputError(
    'It follows every arrival, and this trace has too many in a slot to simulate it in time.',
  );
}

export function scoreModel(
  family: string,
  fit: Fit,
  context: ScoringContext,
  effort: keyof typeof BUDGET,
): RankedModel {
  const { target } = context;
  const model: Model = { family, quantity: target.quantity, params: fit.params };
  const bytes = JSON.stringify(fit.params).length;
  if (bytes > MOST_BYTES)
    throw new InputError(
      `Its parameters take ${formatNumber(bytes)} bytes, which is too much for a summary.`,
    );
  const cost = affordableCost(model, context);

  const { targets, needs, weights } = context.points('judging');
  const count =
    effort === 'quick'
      ? clamp(Math.floor(BUDGET.quick / cost), 3, 9)
      : clamp(Math.floor(BUDGET.full / cost), 5, 31);
  const curves: CurveErrors[] = [];
  const ratios = Array.from({ length: count }, (_, index) => {
    const { values, slots } = context.path(model, 'judging', index);
    if (index < (effort === 'quick' ? 1 : 5)) curves.push(context.curveErrors(values));
    return capacitiesOf(slots, targets, 1e-3, needs).map((need, point) => need / needs[point]);
  });
  const byPoint = targets.map((_, point) => ratios.map((own) => own[point]).sort((a, b) => a - b));
  const capacityError =
    targets.length > 0
      ? dot(
          weights,
          byPoint.map((sorted) => Math.abs(quantileOf(sorted, 0.5) - 1)),
        )
      : null;
  // The standard error of a median, from the quartiles. A model that scatters may owe a small error to luck.
  const doubt =
    dot(
      weights,
      byPoint.map((sorted) => quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)),
    ) / Math.sqrt(count);
  const typical = (id: keyof CurveErrors) => {
    const known = curves.flatMap((errors) => errors[id] ?? []);
    return known.length > 0 ? medianOf(known) : null;
  };
  const errors = { histogram: typical('histogram'), acf: typical('acf'), peakedness: typical('peakedness') };
  const parameters = numbersIn(fit.params);
  const shape = 0.05 * (errors.histogram ?? 1) + 0.1 * (errors.acf ?? 1) + 0.01 * (errors.peakedness ?? 0);
  const score = (capacityError ?? 0) + doubt / 2 + shape + 0.0005 * Math.log2(1 + parameters);
  if (!Number.isFinite(score)) throw new InputError('Its paths are too extreme to compare with the trace.');
  const shown = targets.flatMap((point, i) =>
    point !== context.options.favoured && point.loss === targets[1].loss ? [i] : [],
  );
  const curve =
    capacityError === null
      ? null
      : {
          traffic: context.traffic,
          loss: targets[1].loss,
          buffers: shown.map((i) => targets[i].buffer),
          trace: shown.map((i) => needs[i]),
          model: shown.map((i) => needs[i] * quantileOf(byPoint[i], 0.5)),
        };
  return { family, fit, capacityError, errors, curve, parameters, refined: false, score };
}
