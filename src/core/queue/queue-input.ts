/** A trace, a model or the Poisson assumption, as input for a queue. */
import { randomGamma, randomPoisson } from 'd3-random';
import { cachedFor } from '../base/cached.ts';
import { countOf, formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Quantity } from '../base/quantity.ts';
import { moments } from '../measure/moments.ts';
import { withMoments } from '../measure/summary.ts';
import { fitColumns } from '../models/columns.ts';
import type { Fill } from '../models/family.ts';
import { comparableTo, effortOf, modelMoments, pathOf, type Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { advancing, countsFromGaps, fillWith, gapsFromCounts, oneByOne } from '../models/streams.ts';
import type { TraceOrModel } from '../models/trace-or-model.ts';
import { clamp } from '../numeric/bounds.ts';
import type { MarkovArrivals } from '../numeric/markov-arrivals.ts';
import { sum } from '../numeric/matrix.ts';
import { MOST_SEED, randomStream, type Random } from '../numeric/random.ts';
import { binArrivals, suggestSlot } from '../trace/binning.ts';
import { runningSum, type Sample } from '../trace/sample.ts';
import { collect, cycle, type Steps } from './blocks.ts';
import { runLength, type ResolvedSettings, type TrafficStats } from './resolved-settings.ts';
import {
  arrivalsOf,
  MOST_MODEL_ARRIVALS,
  timedModel,
  timedPoisson,
  timedTrace,
  type TimedInput,
} from './timed-input.ts';

/** What can be queued: the user's traffic, or Poisson traffic of the same mean to compare with. */
export type Queued<Trace = Sample> = TraceOrModel<Trace> | 'poisson';

/** A trace as a queue sees it: in slots, and as single arrivals where those are known. */
interface SlottedTrace {
  traffic: TrafficStats;
  values: Float64Array;
  times?: Float64Array;
  sizes?: Float64Array;
  timed?: TimedInput;
}

export interface ArrivalInput {
  /** The mean rate of arrivals. Where the length of a slot is unknown, it counts as a second. */
  perSecond: number;
  /** How many arrivals a trace has. */
  count?: number;
  gaps(seed: number, count: number): () => number;
  sizes?: Float64Array;
  markov?: MarkovArrivals;
  /** The variance of a model's own gaps, over their squared mean. */
  gapScv?: number;
  /** Whether the times inside each slot are made up. */
  spread: boolean;
  /** The steps of work that making one arrival takes. */
  steps: number;
}

export interface QueueInput {
  /** The mean work in a slot. */
  mean: number;
  /** The steps of work that making one slot takes. */
  slotSteps: number;
  trace?: Float64Array;
  /** Traffic with no bursts, to compare with. */
  baseline?: boolean;
  /** The model in slots, where its family can describe them. */
  model?: Model;
  /** The slots of a seed's path; a trace has only one. */
  path(seed: number, length: number): Fill;
  /** One more independent source: for a trace, the same values from a random place. */
  copy(random: Random, length: number): Fill;
  /** Set where the queue of work takes single arrivals in place of those slots. */
  timed?: TimedInput;
  /** Throws an InputError if single arrivals are unknown. */
  arrivals(): ArrivalInput;
}

type Slots = Pick<QueueInput, 'mean' | 'path' | 'slotSteps'>;

/** How long a model's paths are when it does not remember a trace. */
export const DEFAULT_PATH_LENGTH = 20_000;
/** Where its arrivals are queued one by one, a busy model's paths are cut to about so many, but not below so many slots. */
const ASSUMED_ARRIVALS = 500_000;
const FEWEST_ASSUMED_SLOTS = 1000;

/** The slots from which a steady state is estimated: all of a trace, or a long path of a model. */
export const steadyLength = (input: QueueInput, settings: ResolvedSettings) =>
  input.trace?.length ?? runLength(settings);

/** A seed's path as the queue of work takes it: in arrivals where it can, and else in slots. */
export const stepsOf = (input: QueueInput, seed: number, length: number): Steps =>
  input.timed?.path(seed, length) ?? { work: input.path(seed, length) };

export const isCounts = ({ of, unit }: Quantity) =>
  of === 'count' || (of === 'values' && !/^(bytes|bits)$/.test(unit));
const counted = (slot: number): Quantity => ({ of: 'count', unit: '', slot });
const slotNote = (slot: number) =>
  `Arrivals were queued in slots of ${formatDuration(slot)}, so bursts inside a slot are unseen. Give no slot to queue them at their own times.`;
const TOO_MANY_NOTE = `A path has more than ${countOf(MOST_MODEL_ARRIVALS, 'arrival')}, so the model was queued in its slots.`;
const BINNED_NOTE =
  'The file is large and was binned as it was read, so it is queued in slots, and bursts inside them are unseen.';
const TIMED_NOTE = 'Arrivals are queued at their own times, whatever the slot.';

function requireTraffic(mean: number, what = 'mean'): void {
  if (!(mean > 0))
    throw new InputError(`The ${what} is ${formatNumber(mean)}, so there is no traffic to queue.`);
}

function checked(traffic: TrafficStats): TrafficStats {
  if (traffic.quantity.of === 'sizes')
    throw new InputError(
      'Sizes have no time, so they cannot be queued. Choose work per slot, counts or gaps.',
    );
  requireTraffic(traffic.mean);
  return traffic;
}

const bySlot = cachedFor<object, Map<string, SlottedTrace>>(() => new Map());

/**
 * With a `slot`, arrivals are queued in slots, unless `timed` makes it only the unit of their times. Every run of an
 * experiment asks for this, so it is kept.
 */
export function slottedTrace(sample: Omit<Sample, 'notes'>, slot?: number, timed = slot === undefined): SlottedTrace {
  const key = JSON.stringify([slot, timed]);
  const trace = bySlot(sample).get(key) ?? putInSlots(sample, slot, timed);
  bySlot(sample).set(key, trace);
  return trace;
}

function requireNoNegatives(least: number): void {
  if (least < 0)
    throw new InputError(
      `The trace has negative values, such as ${formatNumber(least)}, which cannot be queued.`,
    );
}

/** All of a trace's arrivals, with those after its last whole slot. `work` is absent where they are counted. */
function asTimed(times: Float64Array, work: Float64Array | undefined, step: number) {
  const arrivals = times.length;
  const { mean: size, min, max: largest } = work ? moments(work) : { mean: 1, min: 1, max: 1 };
  requireNoNegatives(min);
  const perSlot = (arrivals * step) / times[arrivals - 1];
  const elapsed = times.map((time, i) => (time - (i > 0 ? times[i - 1] : 0)) / step);
  return {
    input: timedTrace(elapsed, work, perSlot),
    traffic: { mean: size * perSlot, timed: { arrivals, size, largest }, notes: [TIMED_NOTE] },
  };
}

function putInSlots(sample: Omit<Sample, 'notes'>, slot: number | undefined, atOwnTimes: boolean): SlottedTrace {
  const { of } = sample.quantity;
  const times = sample.times ?? (of === 'gaps' ? runningSum(sample.values) : undefined);
  const duration = times?.at(-1) ?? 0;
  if (times && !(duration > 0))
    throw new InputError('All arrivals have the same time, so they fill no slot.');
  const [column] = sample.columns ?? [];
  const work = times && of === 'work' ? column?.values.map((size) => size || 0) : undefined;
  // The times of the arrivals, if the queue is free to take them or to put them in other slots.
  const free = !sample.slotGiven && (of === 'gaps' || of === 'count' || work) ? times : undefined;
  const own = sample.quantity.slot;
  const step = slot ?? own ?? suggestSlot(times?.length ?? 0, duration, sample.clock?.resolution);
  const [values, quantity] =
    free && step !== own
      ? [
          binArrivals(free, work ?? null, step),
          of === 'gaps' ? counted(step) : { ...sample.quantity, slot: step },
        ]
      : [sample.values, sample.quantity];
  const { mean, variance, min, count, whole } = withMoments({ values, quantity });
  requireNoNegatives(min);
  const [sizes = null] = column ? fitColumns([column]) : [];
  const spreadable = isCounts(quantity) && whole;
  const arrivalRate = times ? (times.length - 1) / duration : spreadable ? mean / (quantity.slot ?? 1) : null;
  const notes = times && quantity.slot ? [slotNote(quantity.slot)] : sample.binned ? [BINNED_NOTE] : [];
  const timed = free && atOwnTimes ? asTimed(free, work, step) : undefined;
  const deviation = Math.sqrt(variance);
  return {
    traffic: checked({ quantity, mean, deviation, count, arrivalRate, sizes, notes, ...timed?.traffic }),
    values,
    times,
    sizes: times && sizes ? column.values : undefined,
    timed: timed?.input,
  };
}

/** With a `slot`, arrivals are queued in slots: of that length, unless the traffic has been given its own. */
export const trafficStatsOf = (source: TraceOrModel, slot?: number) =>
  'trace' in source ? slottedTrace(source.trace, slot).traffic : modelTraffic(source.model, slot);

function modelTraffic(model: Model, slot?: number): TrafficStats {
  const traffic = modelInSlots(model, slot);
  const step = traffic.quantity.slot ?? 1;
  const own = timedModel({ ...model, traceLength: 1 }, step, 0);
  if (!own) return traffic;
  if (slot !== undefined) return { ...traffic, notes: [slotNote(step)] };
  const assumedSlots = clamp(
    Math.ceil(ASSUMED_ARRIVALS / own.perSlot),
    FEWEST_ASSUMED_SLOTS,
    DEFAULT_PATH_LENGTH,
  );
  const gaps = model.quantity.of === 'gaps';
  const traceLength = model.traceLength ?? (gaps ? DEFAULT_PATH_LENGTH : assumedSlots);
  const timed = timedModel({ ...model, traceLength }, step, 0);
  if (!timed) return { ...traffic, notes: [TOO_MANY_NOTE] };
  const { count: arrivals, size } = timed;
  const count = gaps ? traffic.count : traceLength;
  return { ...traffic, count, timed: { arrivals, size, largest: size }, notes: [TIMED_NOTE] };
}

function modelInSlots(model: Model, slot?: number): TrafficStats {
  const count = model.traceLength ?? DEFAULT_PATH_LENGTH;
  const { mean, variance } = modelMoments(model);
  const sizes = model.columns?.[0] ?? null;
  const { quantity } = model;
  if (quantity.of !== 'gaps') {
    const arrivalRate = isCounts(quantity) ? mean / (quantity.slot ?? 1) : null;
    return checked({ quantity, mean, deviation: Math.sqrt(variance), count, arrivalRate, sizes, notes: [] });
  }
  requireTraffic(mean, 'mean gap');
  const step = slot ?? suggestSlot(count, mean * count);
  const slots = Math.max(20, Math.floor((count * mean) / step));
  // The variance of a slot comes from a trial path of at most 5,000 slots and about a million arrivals. If that is
  // under 20 slots, the trial has shorter ones, and their variances are added up.
  const trialStep = Math.min(step, 50_000 * mean);
  const pilot = Math.ceil(Math.min(5000, (1e6 * mean) / trialStep));
  const trial = collect(slotsOf(model, counted(trialStep)).path(0, pilot), pilot);
  const spread = (moments(trial).variance * step) / trialStep;
  return checked({
    quantity: counted(step),
    mean: step / mean,
    deviation: Math.sqrt(spread),
    count: slots,
    arrivalRate: 1 / mean,
    sizes,
    notes: [],
  });
}

/** A model's work in each slot. A model of gaps is asked for a fifth more arrivals than the slots hold on average. */
function slotsOf(own: Model, quantity: Quantity): Slots & Pick<QueueInput, 'model'> {
  const model = comparableTo(own, quantity) ?? (own.quantity.of === 'gaps' ? null : own);
  if (model)
    return {
      model,
      mean: modelMoments(model).mean,
      slotSteps: effortOf(model),
      path: (seed, length) => pathOf(model, seed, length),
    };
  const slot = quantity.slot ?? 1;
  const mean = slot / modelMoments(own).mean;
  return {
    mean,
    slotSteps: 1 + mean * effortOf(own),
    path(seed, length) {
      const gap = advancing(oneByOne(pathOf(own, seed, 1.2 * length * mean)), slot / mean);
      return fillWith(countsFromGaps(gap, slot));
    },
  };
}

/** A model of arrivals whose slots hold one for each arrival has gaps of its own. */
function asGaps(model: Model): Model | null {
  const own = arrivalsOf(model);
  return own?.sizes.mean === 1 ? own.gaps : null;
}

/** Single arrivals from counts, each at a random time inside its slot. */
function spreadOver({ mean, path, slotSteps }: Slots, { traffic, step }: ResolvedSettings): ArrivalInput {
  if (!isCounts(traffic.quantity) || traffic.arrivalRate === null)
    throw new InputError('This queue needs single arrivals. Use counts or gaps, or a trace with times.');
  return {
    perSecond: mean / step,
    spread: true,
    steps: 2 + slotSteps / mean,
    gaps: (seed, count) =>
      gapsFromCounts(oneByOne(path(seed, (1.2 * count) / mean)), step, randomStream(seed, 'spread')),
  };
}

/** A trace in the settings' slots. They differ from its own where it is compared with another trace of gaps. */
function slottedFor(sample: Sample, { traffic, step }: ResolvedSettings): SlottedTrace {
  if (!traffic.timed) return slottedTrace(sample, step);
  const own = slottedTrace(sample);
  return own.traffic.quantity.slot === traffic.quantity.slot ? own : slottedTrace(sample, step, true);
}

function traceInput(sample: Sample, settings: ResolvedSettings): QueueInput {
  const { traffic, values, times, sizes, timed } = slottedFor(sample, settings);
  const slots = { mean: traffic.mean, slotSteps: 1, path: () => cycle(values) };
  return {
    ...slots,
    trace: values,
    timed,
    copy: (random) => cycle(values, Math.floor(random() * values.length)),
    arrivals() {
      if (!times) return { ...spreadOver(slots, settings), count: sum(values) };
      const gaps = () => {
        let next = 0;
        return () => times[next] - times[Math.max(0, next++ - 1)];
      };
      const perSecond = (times.length - 1) / times[times.length - 1];
      return { perSecond, count: times.length, gaps, sizes, spread: false, steps: 1 };
    },
  };
}

/** Poisson arrivals whose sizes are fixed or gamma distributed. A sum of gamma sizes is one gamma draw. */
function poissonPath({ traffic, arrivalSize, arrivalScv }: ResolvedSettings, seed: number): Fill {
  const random = randomStream(seed, 'poisson');
  const count = randomPoisson.source(random)(traffic.mean / arrivalSize);
  const gamma = randomGamma.source(random);
  return fillWith(() => {
    const arrivals = count();
    if (!arrivals || !arrivalScv) return arrivals * arrivalSize;
    return gamma(arrivals / arrivalScv, arrivalSize * arrivalScv)();
  });
}

/** A model, and the Poisson assumption, are queued as the traffic is that they are compared with, where they can be. */
export function timedInputOf(source: Exclude<Queued, { trace: Sample }>, settings: ResolvedSettings) {
  const { traffic, step } = settings;
  if (!traffic.timed) return undefined;
  const { arrivals, size } = traffic.timed;
  if (source !== 'poisson')
    return timedModel(source.model, step, (arrivals * size * step) / traffic.mean) ?? undefined;
  const poisson = timedPoisson(settings, arrivals, size);
  if (poisson.count <= Math.max(2 * arrivals, MOST_MODEL_ARRIVALS)) return poisson;
  return undefined;
}

export const queuedInSlots = (source: Queued<unknown>, settings: ResolvedSettings) =>
  !(source !== 'poisson' && 'trace' in source ? settings.traffic.timed : timedInputOf(source, settings));

export function queueInputOf(source: Queued, settings: ResolvedSettings): QueueInput {
  if (source !== 'poisson' && 'trace' in source)
    return traceInput(source.trace, settings);
  const slots =
    source === 'poisson'
      ? { mean: settings.traffic.mean, slotSteps: 8, path: (seed: number) => poissonPath(settings, seed) }
      : slotsOf(source.model, settings.traffic.quantity);
  requireTraffic(slots.mean);
  const model = 'model' in slots ? slots.model : undefined;
  const horizon = model && familyOf(model.family).horizon?.(model.params);
  let shared: Float64Array | undefined;
  return {
    ...slots,
    baseline: source === 'poisson',
    timed: timedInputOf(source, settings),
    copy(random, length) {
      const fresh = (count: number) => slots.path(Math.floor(random() * MOST_SEED), count);
      if (!horizon) return fresh(length);
      shared ??= collect(fresh(horizon), horizon);
      return cycle(shared, Math.floor(random() * horizon));
    },
    arrivals() {
      const spread = spreadOver(slots, settings);
      const gaps = source === 'poisson' ? null : asGaps(source.model);
      if (!gaps) return spread;
      const { mean, variance } = modelMoments(gaps);
      return {
        perSecond: spread.perSecond,
        spread: false,
        steps: effortOf(gaps),
        gapScv: variance / mean ** 2,
        gaps: (seed, count) => oneByOne(pathOf(gaps, seed, count)),
        markov: familyOf(gaps.family).markovian?.(gaps.params) ?? undefined,
      };
    },
  };
}
