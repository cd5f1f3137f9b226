/** A trace, prepared for a queue. */
import { cachedFor } from '../base/cached.ts';
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { moments } from '../measure/moments.ts';
import { withMoments } from '../measure/summary.ts';
import { fitColumns } from '../models/columns.ts';
import { binArrivals, suggestSlot } from '../trace/binning.ts';
import { runningSum, type Sample } from '../trace/sample.ts';
import { checked, counted, isCounts, slotNote, TIMED_NOTE } from './queued-traffic.ts';
import type { TrafficStats } from './resolved-settings.ts';
import { timedTrace, type TimedInput } from './timed-input.ts';

const BINNED_NOTE =
  'The file is large and was binned as it was read, so it is queued in slots, and bursts inside them are unseen.';

/** A trace as a queue sees it: in slots, and as single arrivals where those are known. */
export interface QueuedTrace {
  traffic: TrafficStats;
  values: Float64Array;
  times?: Float64Array;
  sizes?: Float64Array;
  timed?: TimedInput;
}

const bySlot = cachedFor<object, Map<string, QueuedTrace>>(() => new Map());

/**
 * With a `slot`, arrivals are queued in slots, unless `timed` makes it only the unit of their times. Every run of an
 * experiment asks for this, so it is kept.
 */
export function queuedTrace(
  sample: Omit<Sample, 'notes'>,
  slot?: number,
  timed = slot === undefined,
): QueuedTrace {
  const key = JSON.stringify([slot, timed]);
  const trace = bySlot(sample).get(key) ?? prepareForQueue(sample, slot, timed);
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
  const elapsed = new Float64Array(arrivals);
  for (let i = 0; i < arrivals; i++) elapsed[i] = (times[i] - (i > 0 ? times[i - 1] : 0)) / step;
  return {
    input: timedTrace(elapsed, work, perSlot),
    traffic: { mean: size * perSlot, timed: { arrivals, size, largest }, notes: [TIMED_NOTE] },
  };
}

function prepareForQueue(
  sample: Omit<Sample, 'notes'>,
  slot: number | undefined,
  atOwnTimes: boolean,
): QueuedTrace {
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
