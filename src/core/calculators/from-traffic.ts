/** What the calculators take from a trace or a model. */
import { InputError } from '../base/input-error.ts';
import { MEGABITS_IN } from '../base/typed-amounts.ts';
import { GAPS, MOST_ARRIVALS } from '../measure/burstiness/traffic-forms.ts';
import { fromArrivalTheory, fromGaps, type ArrivalTheory } from '../measure/holding/continuous.ts';
import { arrivalPeakedness } from '../measure/peakedness.ts';
import { comparableTo } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { nameOf, type TraceOrModel } from '../models/trace-or-model.ts';
import { positivePart } from '../numeric/bounds.ts';
import { logGrid, significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { measuredBandwidths } from '../queue/bandwidth.ts';
import { collect, replayOf } from '../queue/blocks.ts';
import { requireAffordableRuns, slotRun } from '../queue/cost.ts';
import type { ArrivalInput } from '../queue/arrival-input.ts';
import { queueInputOf, steadyLength, type QueueInput } from '../queue/queue-input.ts';
import { resolveSettings, type ResolvedSettings, type TrafficStats } from '../queue/resolved-settings.ts';
import type { Calculator } from './calculator.ts';
import { isExponential, phasesFor, type Law } from './holding-law.ts';
import { withValue } from './inputs.ts';
import type { Question, TakenCurve } from './question.ts';
import { spreadArrivals } from './spread-peakedness.ts';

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

/** The peakedness at any mean and law of the holding times, and the longest mean at which that can be measured. */
function peakednessOf(
  input: QueueInput,
  settings: ResolvedSettings,
): [(holding: number, law: Law) => number, number] {
  const arrivals = input.arrivals();
  const gapsModel = !arrivals.spread && input.model && comparableTo(input.model, GAPS);
  const theory = gapsModel && familyOf(gapsModel.family).theory?.(gapsModel.params, GAPS)?.arrivals;
  /** `unit` is the theory's unit of time, in seconds. */
  const following = (known: ArrivalTheory, unit: number) => (holding: number, law: Law) =>
    fromArrivalTheory(known, phasesFor(law, holding / unit), holding / unit);
  if (theory) return [following(theory, 1), 1e7 / arrivals.perSecond];
  if (arrivals.spread) {
    const length = measuredLength(input, settings, 30);
    const counts = collect(input.path(settings.seed, length), length);
    return [following(spreadArrivals(counts), settings.step), (length * settings.step) / 10];
  }
  const count = Math.min(arrivals.count ?? MOST_ARRIVALS / 5, MOST_ARRIVALS);
  const next = arrivals.gaps(settings.seed, count);
  const gaps = Float64Array.from({ length: count }, () => next());
  const at = (holding: number, law: Law) =>
    isExponential(law)
      ? arrivalPeakedness(gaps, 1 / holding)
      : fromGaps(gaps, phasesFor(law, holding), holding);
  return [at, sum(gaps) / 10];
}

function takeArrivals(offered: OfferedTraffic, question: Question): Question {
  const { law = {} } = question;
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
  // Evenly spaced calls of a fixed length have no variance, which rounding can leave below 0.
  const pointsFor = (own: Law) => x.map((each) => significant(positivePart(at(each, own)), 5));
  const curve = {
    name: nameOf(offered.source),
    x,
    y: pointsFor({}),
    ...(!isExponential(law) && { other: { law, y: pointsFor(law) } }),
  };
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
