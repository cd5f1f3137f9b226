import { CURVE_IDS, MEASURES, type Curve, type CurveId } from '../measure/measures.ts';
import { moments } from '../measure/moments.ts';
import { forEachCurve, isCurve, type Summary } from '../measure/summary.ts';
import type { Description } from './family.ts';
import { describeModel, simulate, type Model } from './model.ts';
import { familyOf } from './registry.ts';
import { theoryCurves, type Theory } from './theory.ts';

interface CurveRequest {
  model: Model;
  seed: number;
  lags: number;
  pathLength: number;
  /** Where to evaluate each curve. One that is left out takes the grid that suits the model's own path. */
  grids: Partial<Record<CurveId, number[]>>;
  /** The trace's largest value, which may lie beyond the histogram's bins. */
  peak?: number;
  /** Simulates a shorter path, to keep up with the pointer. Curves from theory look the same. */
  draft: boolean;
}

export interface ModelCurve extends Curve {
  source: 'theory' | 'simulation';
}

export interface ModelCurves {
  mean: number;
  variance: number;
  path: number[];
  description: Description;
  /** The share of the values from the end of the histogram's given bins up to the trace's peak. */
  tail: number;
  curves: Record<CurveId, ModelCurve | { reason: string }>;
}

/** Random draws to spend on a simulated path, and the most values to make with them. */
const BUDGET = {
  /** A draft of a model with theory needs its path for little else. */
  histogram: { draws: 8000, values: 2500 },
  draft: { draws: 24_000, values: 10_000 },
  full: { draws: 4_000_000, values: 100_000 },
};
/** A model's own grids are those of a trace this long. */
const PILOT_LENGTH = 10_000;

export function gridsOf({ curves }: Pick<Summary, 'curves'>): CurveRequest['grids'] {
  return forEachCurve((id) => (isCurve(curves[id]) ? curves[id].x : undefined));
}

/** The theory's curve at the given points; null where it has none. */
function closedForm(exact: ReturnType<typeof theoryCurves> | undefined, id: CurveId, x?: number[]) {
  const y = x && exact?.[id](x);
  return y?.every(Number.isFinite) ? y : null;
}

/** The probability of a value from `from` up to and including `to`. */
function shareBetween(below: NonNullable<Theory['below']>, from: number, to: number): number {
  return from <= to ? Math.max(0, below(to + Math.abs(to) * 1e-12) - below(from)) : 0;
}

/**
 * A model's curves from `before`, with those of `ids` that have a closed form renewed for its present parameters.
 * It simulates nothing, and so is quick enough for the thread that draws. Null if none of them has a closed form.
 */
export function renewClosedForms(
  { family: id, params, quantity }: Model,
  before: ModelCurves,
  ids: readonly CurveId[],
): ModelCurves | null {
  const family = familyOf(id);
  const exactBefore = ids.flatMap((each) => {
    const curve = before.curves[each];
    return isCurve(curve) && curve.source === 'theory' ? [[each, curve] as const] : [];
  });
  const theory = exactBefore.length > 0 && family.theory?.(family.draft?.(params) ?? params, quantity, true);
  if (!theory) return null;
  const exact = theoryCurves(theory, quantity);
  const renewed = exactBefore.map(
    ([each, curve]) => [each, { ...curve, y: closedForm(exact, each, curve.x) ?? curve.y }] as const,
  );
  return {
    ...before,
    mean: theory.mean,
    variance: theory.variance,
    curves: { ...before.curves, ...Object.fromEntries(renewed) },
  };
}

/** Every curve of a model: from theory where there is one, otherwise measured on a simulated path. */
export function modelCurves({
  model: own,
  seed,
  lags,
  pathLength,
  grids,
  peak = -Infinity,
  draft,
}: CurveRequest): ModelCurves {
  const family = familyOf(own.family);
  const model = draft && family.draft ? { ...own, params: family.draft(own.params) } : own;
  const { quantity, params } = model;
  const theory = family.theory?.(params, quantity, draft);
  const exact = theory ? theoryCurves(theory, quantity) : undefined;
  const given = { ...grids, acf: Array.from({ length: lags + 1 }, (_, lag) => lag) };
  const closed = forEachCurve((id) => closedForm(exact, id, given[id]));
  // Only a path tells whether values go negative, which takes away two curves.
  const below = theory?.below;
  const theoryAlone =
    draft && below && CURVE_IDS.every((id) => closed[id]) && below(0) * BUDGET.full.values < 1;

  const budget = draft ? (theory ? BUDGET.histogram : BUDGET.draft) : BUDGET.full;
  const affordable = Math.min(budget.values, budget.draws / (family.effort?.(params, quantity) ?? 1));
  const horizon = family.horizon?.(params);
  const wanted = theoryAlone ? (horizon ?? 0) : Math.max(horizon ?? affordable, 2 * lags);
  const values = simulate(model, Math.ceil(Math.max(wanted, pathLength)), seed);
  const measured = (part: Float64Array) => ({ values: part, quantity, ...moments(part) });
  const path = measured(values);
  const pilot = () => measured(values.subarray(0, PILOT_LENGTH));

  const curves = forEachCurve((id): ModelCurves['curves'][CurveId] => {
    const measure = MEASURES[id];
    const reason = measure.whyUnavailable(path);
    // Theory can stand in for a path that is too quiet to measure, but not for one that is no traffic.
    const negative = path.min < 0 && (id === 'peakedness' || id === 'dispersion');
    if (reason && (!given[id] || negative)) return { reason };
    const x = given[id] ?? measure.grid(measure.whyUnavailable(pilot()) ? path : pilot());
    const y = given[id] ? closed[id] : closedForm(exact, id, x);
    if (y) return { x, y, source: 'theory' };
    if (reason) return { reason };
    const estimate = measure.estimate(path, x);
    return estimate.every(Number.isFinite)
      ? { x, y: estimate, source: 'simulation' }
      : { reason: 'the simulated path is too short or too extreme to give it at these scales' };
  });
  const [mean, { variance }] = [theory?.mean ?? family.mean?.(params, quantity) ?? path.mean, theory ?? path];
  // A few families' paths depend on their length, and the one on show must not change when a draft ends.
  const shown = [
    ...(horizon || values.length === pathLength
      ? values.subarray(0, pathLength)
      : simulate(model, pathLength, seed)),
  ];
  const lastEdge = grids.histogram?.at(-1) ?? Infinity;
  const tail = theoryAlone
    ? shareBetween(below, lastEdge, peak)
    : values.reduce((count, value) => count + Number(value >= lastEdge && value <= peak), 0) / values.length;
  return { mean, variance, tail, path: shown, curves, description: describeModel(model, () => values) };
}

/** How far each of a model's curves lies from the trace's, in that measure's own terms. */
export function misfits(summary: Summary, { curves }: ModelCurves): Record<CurveId, number | null> {
  return forEachCurve((id) => {
    const [trace, model] = [summary.curves[id], curves[id]];
    return isCurve(trace) && isCurve(model) ? MEASURES[id].misfit(trace.x, trace.y, model.y) : null;
  });
}
