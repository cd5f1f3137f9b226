/** The required capacity of grown traffic, run by run. */
import { cachedFor } from '../../base/cached.ts';
import { requiredCapacities } from '../../measure/required-capacity.ts';
import { totalSize } from '../../models/engines/mmpp/sizes.ts';
import { effortOf, modelMoments } from '../../models/model.ts';
import type { TraceOrModel } from '../../models/trace-or-model.ts';
import { randomStream } from '../../numeric/random.ts';
import { requireAffordableRuns } from '../../queue/cost.ts';
import { capacityRun, lengthOf, targetsOf, type Variant } from '../../queue/experiments/sizing.ts';
import { queueInputOf } from '../../queue/queue-input.ts';
import { queuedTrace } from '../../queue/queued-trace.ts';
import { seedOf } from '../../queue/replications.ts';
import type { ResolvedSettings } from '../../queue/resolved-settings.ts';
import { arrivalsOf } from '../../queue/timed-input.ts';
import { binArrivals } from '../../trace/binning.ts';
import type { Sample } from '../../trace/sample.ts';
import { growModel } from './grow-model.ts';
import { copiesOf, entriesAt, grow, grownArrivals, requireRoomFor, timesToGrow } from './grow.ts';
import { remarksOnGrowth, type Remarks } from './words.ts';

/** What a queue is given: the work of each slot, or of each arrival with the slots that passed before it. */
interface Path {
  work: Float64Array;
  elapsed?: Float64Array;
}

/** A share of the mean. Runs differ by far more. */
const PRECISION = 1e-6;

const seriesBySlot = cachedFor<Sample, Map<number, Sample>>(() => new Map());

/** What is grown. Arrivals that are queued in slots are grown in slots, where the work does not rise with their number. */
function asQueued(sample: Sample, { traffic, step }: ResolvedSettings): Sample {
  if (traffic.timed || !timesToGrow(sample)) return sample;
  const series = seriesBySlot(sample).get(step) ?? {
    values: queuedTrace(sample, step).values,
    quantity: traffic.quantity,
    clock: sample.clock,
    notes: [],
  };
  seriesBySlot(sample).set(step, series);
  return series;
}

function elapsedBefore(times: Float64Array, step: number): Float64Array {
  const elapsed = new Float64Array(times.length);
  for (let i = 1; i < times.length; i++) elapsed[i] = (times[i] - times[i - 1]) / step;
  return elapsed;
}

function tracePath(sample: Sample, settings: ResolvedSettings, growth: number, seed: number): Path {
  const own = timesToGrow(sample);
  if (!own) return { work: grow(sample, growth, seed).values };
  const { times, rows } = grownArrivals(sample, own, growth, seed);
  const sizes = sample.quantity.of === 'work' ? sample.columns?.[0].values : undefined;
  return {
    work: sizes ? entriesAt(sizes, rows).map((size) => size || 0) : new Float64Array(rows.length).fill(1),
    elapsed: elapsedBefore(times, settings.step),
  };
}

/** The model that is grown, the values in one of its paths, and how the queue takes such a path. */
function modelPlan(source: Extract<TraceOrModel, { model: unknown }>, settings: ResolvedSettings) {
  const { step } = settings;
  const input = queueInputOf(source, settings);
  const length = lengthOf(settings, input);
  const own = input.timed && arrivalsOf(source.model);
  if (own) {
    const queued = ({ times = new Float64Array(0) }: Sample, seed: number): Path => {
      const size = totalSize(own.sizes, randomStream(seed, 'sizes'));
      return { work: times.map(() => size(1)), elapsed: elapsedBefore(times, step) };
    };
    return { model: own.gaps, length, queued };
  }
  if (input.model)
    return { model: input.model, length, queued: ({ values }: Sample): Path => ({ work: values }) };
  const queued = ({ times = new Float64Array(0) }: Sample): Path => ({
    work: binArrivals(times, null, step, length * step),
  });
  return { model: source.model, length: (length * step) / modelMoments(source.model).mean, queued };
}

function grownPath(source: TraceOrModel, settings: ResolvedSettings, growth: number, seed: number): Path {
  if ('trace' in source) return tracePath(asQueued(source.trace, settings), settings, growth, seed);
  const { model, length, queued } = modelPlan(source, settings);
  return queued(growModel(model, growth, seed, length), seed);
}

/** The capacity for each slot that one run needs, for each target. The `settings` are those of the traffic as it is. */
export function grownCapacities(
  source: TraceOrModel,
  settings: ResolvedSettings,
  growth: number,
  index: number,
  variants: Variant[],
): number[] {
  const { work, elapsed } = grownPath(source, settings, growth, seedOf(settings, index));
  return requiredCapacities((visit) => visit(work, elapsed), targetsOf(settings, variants), PRECISION);
}

/** Steps for each grown arrival: moving it, and merging it with the other copies. */
const STEPS_TO_PLACE = 8;

/** Refuses runs that would take too long or not fit in memory, and otherwise says what they rest on. */
export function assessGrowth(
  source: TraceOrModel,
  settings: ResolvedSettings,
  growth: number,
  runs: number,
): Remarks {
  const run = capacityRun(queueInputOf(source, settings), settings);
  /** In slots, each step of a run also takes `adding` steps to add up the copies. */
  const requireAffordable = (adding: number) => {
    if (run.unit === 'arrival') requireRoomFor(run.count, growth);
    const grown =
      run.unit === 'arrival'
        ? { ...run, count: run.count * Math.max(1, growth), stepsEach: run.stepsEach + STEPS_TO_PLACE }
        : { ...run, stepsEach: run.stepsEach + adding };
    requireAffordableRuns(runs, grown, 'Reduce `growth` or `replications`, or take a shorter stretch.');
  };
  if ('trace' in source) {
    const trace = asQueued(source.trace, settings);
    requireAffordable(timesToGrow(trace) ? 0 : copiesOf(trace, growth));
    return remarksOnGrowth({ trace }, growth);
  }
  const { model, length } = modelPlan(source, settings);
  requireAffordable((Math.ceil(growth) * effortOf(model) * length) / run.count);
  return remarksOnGrowth({ model }, growth);
}
