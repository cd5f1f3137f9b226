/** What the calculators take from a trace or a model. */
import { InputError } from '../base/input-error.ts';
import { MEGABITS_IN } from '../base/typed-amounts.ts';
import { GAPS, MOST_ARRIVALS } from '../measure/burstiness/traffic-forms.ts';
import { arrivalPeakedness } from '../measure/peakedness.ts';
import { comparableTo } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { nameOf, type TraceOrModel } from '../models/trace-or-model.ts';
import { logGrid, significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { measuredBandwidths } from '../queue/bandwidth.ts';
import { collect, replayOf } from '../queue/blocks.ts';
import { requireAffordableRuns, slotRun } from '../queue/cost.ts';
import { queueInputOf, steadyLength, type ArrivalInput, type QueueInput } from '../queue/queue-input.ts';
import { resolveSettings, type ResolvedSettings, type TrafficStats } from '../queue/resolved-settings.ts';
import type { Calculator } from './calculator.ts';
import { withValue } from './inputs.ts';
import type { Question, TakenCurve } from './question.ts';

/** The traffic that is offered to a calculator's servers or link. */
export interface OfferedTraffic {
  source: TraceOrModel;
  traffic: TrafficStats;
  seed: number;
}

export function queueInputFor({ source, traffic, seed }: OfferedTraffic) {
  if (traffic.quantity.slot === null)
    throw new InputError(
      'The calculators work in real time, and the length of a slot is unknown. Give the trace its slot, such as 5 min.',
    );
  const settings = resolveSettings(traffic, {}, seed);
  return { input: queueInputOf(source, settings), settings };
}

/** The most slots of a model's path that a curve is measured on. They are held in memory. */
const MOST_MEASURED = 10_000_000;

/** The slots to measure a curve on, at `stepsEach` for each: all of a trace, or a long path of a model. */
function measuredLength(input: QueueInput, settings: ResolvedSettings, stepsEach: number): number {
  const length = input.trace?.length ?? Math.min(steadyLength(input, settings), MOST_MEASURED);
  requireAffordableRuns(1, slotRun(input, length, stepsEach), 'Use a shorter trace, or a simpler model.');
  return length;
}

/**
 * The peakedness z of arrivals that are spread at random inside their slots: the variance over the mean of the busy
 * servers, in an endless group with exponential holding times. `mu` is the length of a slot over the mean holding
 * time.
 *
 * Two calls that arrive a time t apart are both in service for exp(-μ t) / (2 μ) on average. Summing that over all
 * pairs of calls gives, with m the mean count and c(k) the counts' autocovariance at lag k,
 *
 *   z = 1 + ((c(0) - m) · inside + Σ over k ≥ 1 of c(k) exp(-μ (k - 1)) · across) / m
 *
 *   inside = (μ - 1 + exp(-μ)) / μ²     half the mean of exp(-μ t), for two calls in one slot
 *   across = ((1 - exp(-μ)) / μ)²       its mean for two calls in neighbouring slots
 *
 * Poisson counts have c(0) = m and no correlation, so z = 1. The counts are taken as periodic, which lets one
 * exponentially weighted sum of the earlier slots stand for every lag.
 *
 * @example spreadPeakedness(Float64Array.of(0, 8, 0, 8), 1) // 0.935
 */
export function spreadPeakedness(counts: Float64Array, mu: number): number {
  const [n, mean, stay] = [counts.length, sum(counts) / counts.length, Math.exp(-mu)];
  let earlier = counts.reduce((level, count) => stay * level + count - mean, 0) / -Math.expm1(-mu * n);
  let [same, apart] = [0, 0];
  for (const count of counts) {
    same += (count - mean) ** 2 - count;
    apart += (count - mean) * earlier;
    earlier = stay * earlier + count - mean;
  }
  // For a small μ the formula cancels, and its series takes over.
  const inside = mu < 1e-4 ? 0.5 - mu / 6 : (mu + Math.expm1(-mu)) / mu ** 2;
  return 1 + (same * inside + apart * (Math.expm1(-mu) / mu) ** 2) / (n * mean);
}

/** The peakedness at any holding time, and the longest at which that can be measured. */
function peakednessOf(input: QueueInput, settings: ResolvedSettings): [(holding: number) => number, number] {
  const arrivals = input.arrivals();
  const gapsModel = !arrivals.spread && input.model && comparableTo(input.model, GAPS);
  const theory = gapsModel && familyOf(gapsModel.family).theory?.(gapsModel.params, GAPS)?.arrivals;
  if (theory) return [(holding) => 1 + theory.transform(1 / holding, 0), 1e7 / arrivals.perSecond];
  if (arrivals.spread) {
    const length = measuredLength(input, settings, 30);
    const counts = collect(input.path(settings.seed, length), length);
    return [(holding) => spreadPeakedness(counts, settings.step / holding), (length * settings.step) / 10];
  }
  const count = Math.min(arrivals.count ?? MOST_ARRIVALS / 5, MOST_ARRIVALS);
  const next = arrivals.gaps(settings.seed, count);
  const gaps = Float64Array.from({ length: count }, () => next());
  return [(holding) => arrivalPeakedness(gaps, 1 / holding), sum(gaps) / 10];
}

function takeArrivals(offered: OfferedTraffic, question: Question): Question {
  const { holding } = question.values;
  if (holding === undefined)
    throw new InputError('Give a holding time first: the load and the peakedness depend on it.');
  const { input, settings } = queueInputFor(offered);
  const { perSecond } = callsIn(input, settings);
  const [at, longest] = peakednessOf(input, settings);
  if (holding > longest * (1 + 1e-9))
    throw new InputError(
      `The traffic is too short for that holding time, which can be at most ${significant(longest, 3)} s here.`,
    );
  const grid = logGrid(Math.min(0.1 / perSecond, longest / 10), longest, 5);
  const x = [...new Set([...grid, holding])].sort((a, b) => a - b);
  const curve = { name: nameOf(offered.source), x, y: x.map((each) => significant(at(each), 5)) };
  return { ...withValue(question, 'rate', significant(perSecond, 7)), curve };
}

/** The Mbit in one unit of the traffic's values. */
export function megabitsPerUnit({ quantity }: TrafficStats): number {
  const factor = MEGABITS_IN[quantity.unit];
  if (factor) return factor;
  throw new InputError('A link carries data, so this needs work per slot, with bytes or bits as its unit.');
}

/** The source's single arrivals. */
export function callsIn(input: QueueInput, settings: ResolvedSettings): ArrivalInput {
  if (settings.traffic.arrivalRate !== null) return input.arrivals();
  throw new InputError(
    'This traffic is an amount of work, and does not say when calls arrive. Open a trace of times or of whole counts, or the example "Call centre".',
  );
}

/**
 * Effective bandwidth in Mbit/s against decay per Mbit. The curve starts at the mean rate, at a decay of nearly 0.
 */
function takeBandwidth(offered: OfferedTraffic): TakenCurve {
  const { input, settings } = queueInputFor(offered);
  const length = measuredLength(input, settings, 60);
  const thetas = logGrid(1e-6 / input.mean, 1e3 / input.mean, 6);
  const { model } = input;
  const cumulant = model && familyOf(model.family).structure?.(model.params, model.quantity).cumulant;
  const path = () => input.path(settings.seed, length);
  const perSlot = cumulant
    ? thetas.map((theta) => Math.min(1e30, cumulant(theta) / theta))
    : measuredBandwidths(
        replayOf(() => ({ work: path() }), length),
        length,
        thetas,
      );
  const factor = megabitsPerUnit(offered.traffic);
  const perSecond = (each: number) => significant((Math.max(input.mean, each) * factor) / settings.step, 5);
  const x = [1e-30, ...thetas.map((theta) => significant(theta / factor, 4))];
  return { name: nameOf(offered.source), x, y: [input.mean, ...perSlot].map(perSecond) };
}

/** The question, with its traffic replaced by the source's. */
export function takeTraffic({ takes, label }: Calculator, question: Question, offered: OfferedTraffic) {
  if (!takes) throw new InputError(`${label} counts its own sources, so it takes no trace.`);
  const taken: Question =
    takes.what === 'arrivals'
      ? takeArrivals(offered, question)
      : { ...question, curve: takeBandwidth(offered) };
  return takes.replaces.includes(taken.unknown ?? '') ? { ...taken, unknown: undefined } : taken;
}
