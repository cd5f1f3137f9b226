/** How far a model can be trusted for traffic that it has not seen. */
import { formatPercent } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { modelTarget } from '../measure/summary.ts';
import { fitFamily, type Model } from '../models/model.ts';
import { clamp } from '../numeric/bounds.ts';
import { sum } from '../numeric/matrix.ts';
import { quantileOf } from '../queue/experiment.ts';
import { capacitiesOf, type LossTarget } from '../queue/required-capacity.ts';
import { defaultBuffer, type TrafficStats } from '../queue/resolved-settings.ts';
import { runningSum } from '../trace/sample.ts';
import { costOf, scoringContextOf, type ScoringContext } from './scoring-context.ts';

export interface Band {
  value: number;
  low: number;
  high: number;
}

/** The known stretch is cut into this many parts. This is the 95% point of Student's t for them. */
const [PARTS, STUDENT] = [4, 2.353];

/** The model's own band: where 90% of its paths lie. */
function pathBands(model: Model, context: ScoringContext, targets: LossTarget[]): Band[] {
  const count = clamp(Math.floor(3e8 / costOf(model, context)), 7, 31);
  const rows = Array.from({ length: count }, (_, index) =>
    capacitiesOf(context.path(model, 'judging', index).slots, targets, 1e-4),
  );
  return targets.map((_, point) => {
    const sorted = rows.map((row) => row[point]).sort((a, b) => a - b);
    return { value: quantileOf(sorted, 0.5), low: quantileOf(sorted, 0.05), high: quantileOf(sorted, 0.95) };
  });
}

/**
 * A model's paths share its parameters, but the next stretch of real traffic will not. How much the need differs
 * among the parts of the known stretch measures that, and gives a prediction interval for one more part. Long memory
 * keeps a longer stretch from varying much less, so that width is added, on a logarithmic scale, to the model's own.
 */
function widened(bands: Band[], slots: Float64Array, targets: LossTarget[]): Band[] {
  const length = Math.floor(slots.length / PARTS);
  const floor = (0.05 * sum(slots)) / slots.length;
  const parts = Array.from({ length: PARTS }, (_, i) =>
    capacitiesOf(slots.subarray(i * length, (i + 1) * length), targets, 1e-4),
  );
  return bands.map(({ value, low, high }, point) => {
    const logs = parts.map((needs) => Math.log(Math.max(floor, needs[point])));
    const variance = sum(logs.map((log) => (log - sum(logs) / PARTS) ** 2)) / (PARTS - 1);
    const reach = (end: number) =>
      Math.exp(Math.hypot(Math.log(end / value) || 0, STUDENT * Math.sqrt(variance * (1 + 1 / PARTS))));
    return { value, low: value / reach(low), high: value * reach(high) };
  });
}

export interface HalfCheck {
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
  const first = modelTarget({ values: target.values.subarray(0, cut), quantity: target.quantity, notes: [] });
  const own = scoringContextOf(first, { ...options, favoured: undefined }, slot);
  const [{ params }] = fitFamily(family, first, options);
  const paths = pathBands({ family, quantity: target.quantity, params }, own, targets);
  const predicted = widened(paths, slots.subarray(0, half), targets);
  const [before, after] = [slots.subarray(0, half), slots.subarray(half)].map((part) =>
    capacitiesOf(part, targets, 1e-6),
  );
  return targets.map((each, i) => ({
    target: each,
    paths: paths[i],
    predicted: predicted[i],
    firstHalf: before[i],
    secondHalf: after[i],
  }));
}

export interface HoldoutReport {
  traffic: Pick<TrafficStats, 'quantity' | 'mean'>;
  target: LossTarget;
  /** What the whole trace needs, and the band for another stretch as long. */
  need: number;
  next: Band;
  check: HalfCheck | { reason: string };
  warnings: string[];
}

/** The halves may differ by this factor, over a spread of operating points, before that is called drift. */
const MOST_DRIFT = 1.3;

/** At the favoured operating point, or at a middling one. Null for a trace that cannot be queued. */
export function holdoutReport(model: Model, context: ScoringContext): HoldoutReport | null {
  const { slots, traffic, options } = context;
  if (!slots) return null;
  const target = options.favoured ?? {
    buffer: defaultBuffer(traffic.mean),
    loss: slots.length >= 2000 ? 1e-3 : 1e-2,
  };
  const [next] = widened(pathBands(model, context, [target]), slots, [target]);
  const base = { traffic, target, need: capacitiesOf(slots, [target])[0], next };
  try {
    const [check, ...spread] = predictSecondHalf(model.family, context, [
      target,
      ...context.points('judging').targets,
    ]);
    const changes = spread
      .map(({ firstHalf, secondHalf }) => Math.log(secondHalf / firstHalf))
      .filter(Number.isFinite);
    const drift = Math.exp(sum(changes.map(Math.abs)) / changes.length);
    const warnings = !(drift <= MOST_DRIFT)
      ? [
          `The two halves of the trace need capacities that differ by ${changes.length > 0 ? formatPercent(drift - 1) : 'any factor'} on average. It drifts too much, or its large bursts are too rare, for any stationary model to predict it closely. Size for the upper end of the band, or record a longer trace.`,
        ]
      : [];
    return { ...base, check, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...base, check: { reason: error.message }, warnings: [] };
  }
}
