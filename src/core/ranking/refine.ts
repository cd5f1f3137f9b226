/** Tunes a model's dependence against the capacities that the trace needs. */
import { autocorrelation } from '../measure/autocorrelation.ts';
import { capacitiesOf } from '../measure/required-capacity.ts';
import { rounded } from '../models/define-family.ts';
import type { Fit } from '../models/family.ts';
import { modelProblems } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { clamp } from '../numeric/bounds.ts';
import { levenbergMarquardt } from '../numeric/levenberg-marquardt.ts';
import { sum } from '../numeric/matrix.ts';
import { costOf, type ScoringContext } from './scoring-context.ts';

/** Nanoseconds to spend on one model: for each 1% of capacity error that there is to gain, and at most. */
const BUDGET = { percent: 1e8, most: 4e8 };
/** In steps along a tuning direction. Simulated needs are rough, so slopes are taken over a long stretch. */
const STEP_LIMITS = { difference: 0.4, longestMove: 1.5 };
/** Where the autocorrelation is held: one lag for each doubling of the time scale. */
const LAGS = [1, 2, 4, 8, 16, 32];
/**
 * What counts as much as a relative error in capacity: errors in the autocorrelation and in the mean, which keep the
 * model like the trace, and the steps taken, which keep a direction that changes nothing from drifting.
 */
const WEIGHTS = { acf: 0.15, mean: 0.5, step: 0.005 };

/** The mean of the middle half, which follows the median and changes smoothly. */
function middleMean(values: number[]): number {
  const cut = values.length >> 2;
  const middle = values.toSorted((a, b) => a - b).slice(cut, values.length - cut);
  return sum(middle) / middle.length;
}

/**
 * Moves a fit along its family's tuning directions, to lower
 *
 *   Σ weight · ln²(the model's need / the trace's need)
 *
 * over the tuning points, plus the penalties of `WEIGHTS`. Every trial uses the same seeds, so that two trials differ
 * by their parameters and not by chance. Null if the family has no such direction, or nothing was gained.
 */
export function refine(
  family: string,
  fit: Fit,
  context: ScoringContext,
  capacityError = Infinity,
): Fit | null {
  const { target, traffic } = context;
  const tuningDirections = familyOf(family).tuningDirections?.(fit.params) ?? [];
  const { targets, needs, weights } = context.points('tuning');
  if (tuningDirections.length === 0 || targets.length === 0) return null;

  // The budget goes first to 4 paths a trial, then to up to 3 rounds, and then to more paths.
  const budget = Math.min(BUDGET.most, 100 * capacityError * BUDGET.percent);
  const affordablePaths = budget / costOf(context.model(family, fit.params), context);
  const trialsPerRound = tuningDirections.length + 2;
  const rounds = clamp(Math.floor(affordablePaths / (4 * trialsPerRound)), 1, 3);
  const pathsPerTrial = clamp(Math.floor(affordablePaths / (rounds * trialsPerRound)), 1, 16);
  const lags = LAGS.filter((lag) => lag < target.count / 8);
  const acfOf = (values: Float64Array) =>
    autocorrelation(values, sum(values) / values.length, lags[lags.length - 1]);
  const traceAcf = acfOf(target.values);
  const paramsAt = (steps: number[]) => {
    const moved = tuningDirections.reduce((params, move, k) => move(params, steps[k]), fit.params);
    return rounded(moved, 7);
  };

  const residuals = (steps: number[]): number[] | null => {
    const model = context.model(family, paramsAt(steps));
    if (modelProblems(model).length > 0) return null;
    const byPath = Array.from({ length: pathsPerTrial }, (_, index) => {
      const { values, slots } = context.path(model, 'tuning', index);
      const acf = acfOf(values);
      // A thousandth of the mean keeps the logarithm finite for a path that needs nothing.
      const own = capacitiesOf(slots, targets, 2e-3).map((need) => need + 1e-3 * traffic.mean);
      return [
        ...own.map((need, point) => Math.sqrt(weights[point]) * Math.log(need / needs[point])),
        ...lags.map((lag) => (WEIGHTS.acf * ((acf[lag] || 0) - traceAcf[lag])) / Math.sqrt(lags.length)),
        WEIGHTS.mean * (sum(slots) / slots.length / traffic.mean - 1),
      ];
    });
    const typical = byPath[0].map((_, i) => middleMean(byPath.map((row) => row[i])));
    return [...typical, ...steps.map((step) => WEIGHTS.step * step)];
  };

  const start = tuningDirections.map(() => 0);
  const steps = levenbergMarquardt(residuals, start, { rounds, ...STEP_LIMITS });
  if (!steps.some(Boolean)) return null;
  // The figures of merit were those of the parameters before.
  return { ...fit, params: paramsAt(steps), label: `${fit.label}, tuned to the queue`, figures: {} };
}
