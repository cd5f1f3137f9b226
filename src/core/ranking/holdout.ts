/** How far a model can be trusted for traffic that it has not seen. */
import { InputError } from '../base/input-error.ts';
import { isGiven } from '../measure/burstiness/traffic-forms.ts';
import { sayChanges } from '../measure/burstiness/verdict.ts';
import { capacitiesOf, type LossTarget } from '../measure/required-capacity.ts';
import { stationarity } from '../measure/stationarity/stationarity.ts';
import { modelTarget } from '../measure/summary.ts';
import { fitFamily, type Model } from '../models/model.ts';
import { clamp } from '../numeric/bounds.ts';
import { bandOf, type Band } from '../numeric/quantiles.ts';
import { defaultBuffer } from '../queue/resolved-settings.ts';
import { runningSum } from '../trace/sample.ts';
import { costOf, scoringContextOf, type ScoringContext } from './scoring-context.ts';

/** Nanoseconds to spend on the paths of one band. */
const BUDGET = 5e7;

/** The spread of a model's paths: where 90% of them lie. */
function pathBands(model: Model, context: ScoringContext, targets: LossTarget[]): Band[] {
  const paths = clamp(Math.floor(BUDGET / costOf(model, context)), 7, 31);
  const needsByPath = Array.from({ length: paths }, (_, index) =>
    capacitiesOf(context.path(model, 'judging', index).slots, targets, 1e-4),
  );
  return targets.map((_, point) => bandOf(needsByPath.map((needs) => needs[point])));
}

interface HalfCheck {
  target: LossTarget;
  /** What the model of the first half said, with the spread of its paths. */
  paths: Band;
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
  const before = capacitiesOf(slots.subarray(0, half), targets, 1e-6);
  const after = capacitiesOf(slots.subarray(half), targets, 1e-6);
  return targets.map((each, i) => ({
    target: each,
    paths: paths[i],
    firstHalf: before[i],
    secondHalf: after[i],
  }));
}

export interface HoldoutReport {
  traffic: ScoringContext['traffic'];
  target: LossTarget;
  /** What the whole trace needs. */
  need: number;
  check: HalfCheck | { reason: string };
  warnings: string[];
}

/** The verdict that the measures give too, with what to do about it. */
function stationarityWarnings({ target }: ScoringContext): string[] {
  const found = stationarity(target);
  if (!isGiven(found) || found.steady) return [];
  return [
    [
      ...sayChanges(target, found),
      'Size by a plan for the time ahead, which follows such changes, or record a longer trace.',
    ].join(' '),
  ];
}

/** At the favoured operating point, or at a middling one. Null for a trace that cannot be queued. */
export function holdoutReport(family: string, context: ScoringContext): HoldoutReport | null {
  const { slots, traffic, options } = context;
  if (!slots) return null;
  // The stricter target is taken when it still allows two mean slots of work to be lost.
  const loss = slots.length >= 2000 ? 1e-3 : 1e-2;
  const target = options.favoured ?? { buffer: defaultBuffer(traffic.mean), loss };
  const [need] = capacitiesOf(slots, [target]);
  const base = { traffic, target, need, warnings: stationarityWarnings(context) };
  try {
    return { ...base, check: predictSecondHalf(family, context, [target])[0] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...base, check: { reason: error.message } };
  }
}
