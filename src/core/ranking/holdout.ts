/** How far a model can be trusted for traffic that it has not seen. */
import { InputError } from '../base/input-error.ts';
import { isGiven } from '../measure/burstiness/traffic-forms.ts';
import { sayChanges } from '../measure/burstiness/verdict.ts';
import { capacitiesOf, type LossTarget } from '../measure/required-capacity.ts';
import { stationarity } from '../measure/stationarity/stationarity.ts';
import { modelTarget } from '../measure/summary.ts';
import { fitFamily, type Model } from '../models/model.ts';
import { clamp } from '../numeric/bounds.ts';
import { sum } from '../numeric/matrix.ts';
import { bandOf, type Band } from '../queue/quantiles.ts';
import { defaultBuffer } from '../queue/resolved-settings.ts';
import { runningSum } from '../trace/sample.ts';
import { costOf, scoringContextOf, type ScoringContext } from './scoring-context.ts';

/** The known stretch is cut into this many parts: more would be too short to hold its slow swings. */
const PARTS = 4;
/** The 95% point of Student's t with PARTS - 1 degrees of freedom, for a band that holds 90%. */
const STUDENT_T = 2.353;
/** Nanoseconds to spend on the paths of one band. */
const BUDGET = 3e8;

/** The model's own band: where 90% of its paths lie. */
function pathBands(model: Model, context: ScoringContext, targets: LossTarget[]): Band[] {
  const paths = clamp(Math.floor(BUDGET / costOf(model, context)), 7, 31);
  const needsByPath = Array.from({ length: paths }, (_, index) =>
    capacitiesOf(context.path(model, 'judging', index).slots, targets, 1e-4),
  );
  return targets.map((_, point) => bandOf(needsByPath.map((needs) => needs[point])));
}

/**
 * A model's paths share its parameters, but the next stretch of real traffic will not. How much the need differs
 * among the parts of the known stretch measures that, and gives a prediction interval for one more part. Long memory
 * keeps a longer stretch from varying much less, so that width is added, on a logarithmic scale, to the model's own:
 *
 *   ln(high / value) = √(ln²(own high / value) + t² s² (1 + 1 / PARTS))
 *
 * where s² is the variance of the logarithms of the parts' needs, and likewise for the low end.
 */
function widened(bands: Band[], slots: Float64Array, targets: LossTarget[]): Band[] {
  const length = Math.floor(slots.length / PARTS);
  // An empty part needs nothing, which has no logarithm.
  const floor = (0.05 * sum(slots)) / slots.length;
  const parts = Array.from({ length: PARTS }, (_, i) =>
    capacitiesOf(slots.subarray(i * length, (i + 1) * length), targets, 1e-4),
  );
  return bands.map(({ value, low, high }, point) => {
    const logs = parts.map((needs) => Math.log(Math.max(floor, needs[point])));
    const variance = sum(logs.map((log) => (log - sum(logs) / PARTS) ** 2)) / (PARTS - 1);
    const reach = (end: number) =>
      Math.exp(Math.hypot(Math.log(end / value) || 0, STUDENT_T * Math.sqrt(variance * (1 + 1 / PARTS))));
    return { value, low: value / reach(low), high: value * reach(high) };
  });
}

interface HalfCheck {
  target: LossTarget;
  /** What the model of the first half said: with the band of its own paths, and widened. */
  paths: Band;
  predicted: Band;
  firstHalf: number;
  secondHalf: number;
}

/** Fits a family to the first half alone, and predicts what the second needs. */
export function predictSecondHalf(
  family: string,
  context: ScoringContext,
  targets: LossTarget[],
): HalfCheck[] {
  const { target, options, slots } = context;
  if (!slots) throw new InputError('The trace has negative values, which cannot be queued.');
  const half = Math.floor(slots.length / 2);
  // Gaps are halved in time, and their model is queued in the whole trace's slots.
  const slot = target.quantity.of === 'gaps' ? (context.traffic.quantity.slot ?? 1) : undefined;
  const cut = slot ? runningSum(target.values).findIndex((time) => time >= half * slot) : half;
  const omitted = target.omitted?.filter(({ before }) => before < cut);
  const first = modelTarget({
    values: target.values.subarray(0, cut),
    quantity: target.quantity,
    omitted,
    notes: [],
  });
  const own = scoringContextOf(first, { ...options, favoured: undefined }, slot);
  const [{ params }] = fitFamily(family, first, options);
  const paths = pathBands(own.model(family, params), own, targets);
  const predicted = widened(paths, slots.subarray(0, half), targets);
  const before = capacitiesOf(slots.subarray(0, half), targets, 1e-6);
  const after = capacitiesOf(slots.subarray(half), targets, 1e-6);
  return targets.map((each, i) => ({
    target: each,
    paths: paths[i],
    predicted: predicted[i],
    firstHalf: before[i],
    secondHalf: after[i],
  }));
}

export interface HoldoutReport {
  traffic: ScoringContext['traffic'];
  target: LossTarget;
  /** What the whole trace needs, and the band for another stretch as long. */
  need: number;
  next: Band;
  check: HalfCheck | { reason: string };
  warnings: string[];
}

/** The verdict that the measures give too, with what to do about it. */
function stationarityWarnings({ target }: ScoringContext): string[] {
  const found = stationarity(target);
  if (!isGiven(found) || found.steady) return [];
  return [
    [...sayChanges(target, found), 'Size for the upper end of the band, or record a longer trace.'].join(' '),
  ];
}

/** At the favoured operating point, or at a middling one. Null for a trace that cannot be queued. */
export function holdoutReport(model: Model, context: ScoringContext): HoldoutReport | null {
  const { slots, traffic, options } = context;
  if (!slots) return null;
  // The stricter target is taken when it still allows two mean slots of work to be lost.
  const loss = slots.length >= 2000 ? 1e-3 : 1e-2;
  const target = options.favoured ?? { buffer: defaultBuffer(traffic.mean), loss };
  const [next] = widened(pathBands(model, context, [target]), slots, [target]);
  const [need] = capacitiesOf(slots, [target]);
  const base = { traffic, target, need, next, warnings: stationarityWarnings(context) };
  try {
    return { ...base, check: predictSecondHalf(model.family, context, [target])[0] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...base, check: { reason: error.message } };
  }
}
