/** A trace, a model or the Poisson assumption, as input for a queue. */
import { randomGamma } from 'd3-random';
import { InputError } from '../base/input-error.ts';
import type { Fill } from '../models/family.ts';
import type { Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { fillWith } from '../models/streams.ts';
import type { TraceOrModel } from '../models/trace-or-model.ts';
import { PoissonDraws } from '../numeric/draws.ts';
import { sum } from '../numeric/matrix.ts';
import { MOST_SEED, randomStream, type Random } from '../numeric/random.ts';
import type { Sample } from '../trace/sample.ts';
import { arrivalsFromCounts, arrivalsFromGaps, type ArrivalInput, type Slots } from './arrival-input.ts';
import { collect, cycle, type Steps } from './blocks.ts';
import { modelTraffic, slotsOf } from './queued-model.ts';
import { queuedTrace, type QueuedTrace } from './queued-trace.ts';
import { isCounts, requireTraffic } from './queued-traffic.ts';
import { runLength, type ResolvedSettings } from './resolved-settings.ts';
import { arrivalsOf, MOST_MODEL_ARRIVALS, timedModel, timedPoisson, type TimedInput } from './timed-input.ts';

/** What can be queued: the user's traffic, or Poisson traffic of the same mean to compare with. */
export type Queued<Trace = Sample> = TraceOrModel<Trace> | 'poisson';

export interface QueueInput extends Slots {
  trace?: Float64Array;
  /** Traffic with no bursts, to compare with. */
  baseline?: boolean;
  /** The model in slots, where its family can describe them. */
  model?: Model;
  /** One more independent source: for a trace, the same values from a random place. */
  copy(random: Random, length: number): Fill;
  /** Set where the queue of work takes single arrivals in place of those slots. */
  timed?: TimedInput;
  /** Throws an InputError if single arrivals are unknown. */
  arrivals(): ArrivalInput;
}

/** The slots from which a steady state is estimated: all of a trace, or a long path of a model. */
export const steadyLength = (input: QueueInput, settings: ResolvedSettings) =>
  input.trace?.length ?? runLength(settings);

/** A seed's path as the queue of work takes it: in arrivals where it can, and else in slots. */
export const stepsOf = (input: QueueInput, seed: number, length: number): Steps =>
  input.timed?.path(seed, length) ?? { work: input.path(seed, length) };

/** With a `slot`, arrivals are queued in slots: of that length, unless the traffic has been given its own. */
export const trafficStatsOf = (source: TraceOrModel, slot?: number) =>
  'trace' in source ? queuedTrace(source.trace, slot).traffic : modelTraffic(source.model, slot);

/** A model of arrivals whose slots hold one for each arrival has gaps of its own. */
function asGaps(model: Model): Model | null {
  const own = arrivalsOf(model);
  return own?.sizes.mean === 1 ? own.gaps : null;
}

/** Single arrivals from counts, each at a random time inside its slot. */
function spreadOver(slots: Slots, { traffic, step }: ResolvedSettings): ArrivalInput {
  if (!isCounts(traffic.quantity) || traffic.arrivalRate === null)
    throw new InputError('This queue needs single arrivals. Use counts or gaps, or a trace with times.');
  return arrivalsFromCounts(slots, step);
}

/** A trace in the settings' slots. They differ from its own where it is compared with another trace of gaps. */
function slottedFor(sample: Sample, { traffic, step }: ResolvedSettings): QueuedTrace {
  if (!traffic.timed) return queuedTrace(sample, step);
  const own = queuedTrace(sample);
  return own.traffic.quantity.slot === traffic.quantity.slot ? own : queuedTrace(sample, step, true);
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
  const poisson = new PoissonDraws(random);
  const gamma = randomGamma.source(random);
  return fillWith(() => {
    const arrivals = poisson.count(traffic.mean / arrivalSize);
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
  if (source !== 'poisson' && 'trace' in source) return traceInput(source.trace, settings);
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
      return gaps ? { ...arrivalsFromGaps(gaps), perSecond: spread.perSecond } : spread;
    },
  };
}
