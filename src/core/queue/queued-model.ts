/** A model's traffic, as a queue is set up for it and takes it in slots. */
import { countOf } from '../base/format.ts';
import type { Quantity } from '../base/quantity.ts';
import { moments } from '../measure/moments.ts';
import { comparableTo, effortOf, modelMoments, pathOf, type Model } from '../models/model.ts';
import { advancing, countsFromGaps, fillWith, oneByOne } from '../models/streams.ts';
import { clamp } from '../numeric/bounds.ts';
import { suggestSlot } from '../trace/binning.ts';
import type { Slots } from './arrival-input.ts';
import { collect } from './blocks.ts';
import type { QueueInput } from './queue-input.ts';
import { checked, counted, isCounts, requireTraffic, slotNote, TIMED_NOTE } from './queued-traffic.ts';
import type { TrafficStats } from './resolved-settings.ts';
import { MOST_MODEL_ARRIVALS, timedModel } from './timed-input.ts';

const TOO_MANY_NOTE = `A path has more than ${countOf(MOST_MODEL_ARRIVALS, 'arrival')}, so the model was queued in its slots.`;

/** How long a model's paths are when it does not remember a trace. */
export const DEFAULT_PATH_LENGTH = 20_000;
/** Where its arrivals are queued one by one, a busy model's paths are cut to about so many, but not below so many slots. */
const ASSUMED_ARRIVALS = 500_000;
const FEWEST_ASSUMED_SLOTS = 1000;

export function modelTraffic(model: Model, slot?: number): TrafficStats {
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
export function slotsOf(own: Model, quantity: Quantity): Slots & Pick<QueueInput, 'model'> {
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
