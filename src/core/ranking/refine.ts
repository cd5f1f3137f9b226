/** Tunes a model's dependence against the capacities that the trace needs. */
import { Matrix, solve } from 'ml-matrix';
import { autocorrelation } from '../measure/autocorrelation.ts';
import { rounded } from '../models/define-family.ts';
import type { Fit } from '../models/family.ts';
import { modelProblems } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { clamp } from '../numeric/bounds.ts';
import { dot, sum } from '../numeric/matrix.ts';
import { capacitiesOf } from '../queue/required-capacity.ts';
import { costOf, type ScoringContext } from './scoring-context.ts';

/** Nanoseconds to spend on one model. */
const BUDGET = 2.2e9;
const STEP = 0.4;
const LAGS = [1, 2, 4, 8, 16, 32];
/** Against a relative error in capacity: an error in the autocorrelation or the mean, and a turn of a knob. */
const WEIGHTS = { acf: 0.15, mean: 0.5, turn: 0.005 };

/** The mean of the middle half, which follows the median and changes smoothly. */
function middleMean(values: number[]): number {
  const cut = values.length >> 2;
  const middle = values.toSorted((a, b) => a - b).slice(cut, values.length - cut);
  return sum(middle) / middle.length;
}

/** By Levenberg and Marquardt, with the same seeds for every trial. Null if there is no knob, or nothing to gain. */
export function refine(id: string, fit: Fit, context: ScoringContext): Fit | null {
  const {
    target,
    traffic: { mean: slotMean },
  } = context;
  const { quantity } = target;
  const knobs = familyOf(id).tuningDirections?.(fit.params) ?? [];
  const { targets, needs, weights } = context.points('tuning');
  if (knobs.length === 0 || targets.length === 0) return null;

  const paths = BUDGET / costOf({ family: id, quantity, params: fit.params }, context);
  const rounds = clamp(Math.floor(paths / (8 * (knobs.length + 2))), 1, 5);
  const count = clamp(Math.floor(paths / (rounds * (knobs.length + 2))), 2, 32);
  const lags = LAGS.filter((lag) => lag < target.count / 8);
  const acfOf = (values: Float64Array) =>
    autocorrelation(values, sum(values) / values.length, lags[lags.length - 1]);
  const traceAcf = acfOf(target.values);
  const paramsAt = (turns: number[]) =>
    rounded(
      knobs.reduce((params, knob, k) => knob(params, turns[k]), fit.params),
      7,
    );

  const residuals = (turns: number[]): number[] | null => {
    const model = { family: id, quantity, params: paramsAt(turns) };
    if (modelProblems(model).length > 0) return null;
    const rows = Array.from({ length: count }, (_, index) => {
      const { values, slots } = context.path(model, 'tuning', index);
      const acf = acfOf(values);
      return [
        ...capacitiesOf(slots, targets, 2e-3, needs).map(
          (need, point) => Math.sqrt(weights[point]) * Math.log((need + 1e-3 * slotMean) / needs[point]),
        ),
        ...lags.map((lag) => (WEIGHTS.acf * ((acf[lag] || 0) - traceAcf[lag])) / Math.sqrt(lags.length)),
        WEIGHTS.mean * (sum(slots) / slots.length / slotMean - 1),
      ];
    });
    return [
      ...rows[0].map((_, i) => middleMean(rows.map((row) => row[i]))),
      ...turns.map((turn) => WEIGHTS.turn * turn),
    ];
  };

  let turns = knobs.map(() => 0);
  let current = residuals(turns);
  for (let round = 0, damping = 1e-5; current && round < rounds; round++) {
    const [from, at]: number[][] = [turns, current];
    const slopes = new Matrix(
      from.map((turn, k) =>
        (residuals(from.with(k, turn + STEP)) ?? at).map((value, i) => (value - at[i]) / STEP),
      ),
    );
    for (let attempt = 0; attempt < 2 && turns === from; attempt++) {
      const move = solve(
        slopes.mmul(slopes.transpose()).add(Matrix.eye(knobs.length).mul(damping)),
        slopes.mmul(Matrix.columnVector(at)),
      ).to1DArray();
      const tried = from.map((turn, k) => turn - clamp(move[k], -1.5, 1.5));
      const next = residuals(tried);
      if (next && dot(next, next) < dot(at, at)) [turns, current] = [tried, next];
      else damping *= 30;
    }
    if (turns === from) break;
  }
  // The figures of merit were those of the parameters before.
  return turns.some(Boolean)
    ? { ...fit, params: paramsAt(turns), label: `${fit.label}, tuned to the queue`, figures: {} }
    : null;
}
