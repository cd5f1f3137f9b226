/** A loss goal, put to some traffic at any growth. `size` asks it once, and the growth curve at each of its points. */
import { formatAmount, type Estimate } from '../core/base/amounts.ts';
import type { Progress } from '../core/base/progress.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { runsFor } from '../core/planning/growth/factor.ts';
import type { Remarks } from '../core/planning/growth/words.ts';
import { estimate } from '../core/queue/experiment.ts';
import type { Variant } from '../core/queue/experiments/sizing.ts';
import type { Queued } from '../core/queue/queue-input.ts';
import { replicationsOf } from '../core/queue/replications.ts';
import { resolveSettings, type ResolvedSettings } from '../core/queue/resolved-settings.ts';
import type { NeedByGrowth } from './allowed-growth.ts';
import { OptionError } from './option-error.ts';
import { each, one, type Steps } from './run.ts';
import type { SizeOptions } from './types.ts';

export interface CapacityQuestion {
  /** For the traffic as it is. */
  settings: ResolvedSettings;
  notes: string[];
  assumed: string[];
  /** The single arrivals of a path; null where it is in slots. */
  arrivals: number | null;
  runsAt(growth: number): number;
  /** Refuses what would take too long, and otherwise says what the growth rests on. */
  assess(queued: TraceOrModel<object>, growth: number): Steps<Remarks>;
  need(queued: TraceOrModel<object>, growth: number, progress?: Progress, runs?: number): Steps<Estimate>;
  /** The need for each of several targets, on the same paths. */
  needs(growth: number, variants: Variant[], progress?: Progress): Steps<Estimate[]>;
  /** The need if every value were multiplied by the growth. */
  together(growth: number, runs?: number): Steps<Estimate>;
}

/** A path's own mean differs a little from the traffic's. */
const SURELY_BELOW = 0.95;

/** The target of the settings themselves. */
const AS_SET: Variant[] = [{}];

/** For each target, the median of the capacities that the runs need. */
const mediansOf = (runs: number[][]) =>
  runs[0].map((_, target) =>
    estimate(
      runs.map((run) => run[target]),
      'median',
      'perSlot',
      0,
    ),
  );

function* medianCapacities(
  queued: Queued<object>,
  settings: ResolvedSettings,
  variants: Variant[],
  progress?: Progress,
): Steps<Estimate[]> {
  const paths = replicationsOf(queued, 'sizing', settings);
  return mediansOf(
    yield* each(
      'replicateCapacities',
      queued,
      Array.from({ length: paths }, (_, index) => [settings, index, variants]),
      (_, finished) => progress?.(finished / paths),
    ),
  );
}

/** What traffic needs as it is, over all its paths. */
export function* medianCapacity(
  queued: Queued<object>,
  settings: ResolvedSettings,
  progress?: Progress,
): Steps<Estimate> {
  return (yield* medianCapacities(queued, settings, AS_SET, progress))[0];
}

export function* capacityQuestion(
  source: TraceOrModel<object>,
  options: Omit<SizeOptions, 'growth'>,
): Steps<CapacityQuestion> {
  const { seed = DEFAULT_SEED, slot, ...given } = options;
  const { length } = given;
  if ('trace' in source && length)
    throw new OptionError('`length` is for a model. Cut a trace with `from` and `to`.');
  const { traffic, notes, assumed } = yield* one('describeTraffic', source, { slot, length });
  const settings = resolveSettings(traffic, given, seed);
  const arrivals = traffic.timed ? (length ?? traffic.timed.arrivals) : null;
  const runsAt = (growth: number) =>
    growth === 1
      ? settings.replications
      : (given.replications ??
        runsFor(arrivals ? arrivals * Math.max(1, growth) : (length ?? traffic.count)));

  function* needsOf(
    queued: TraceOrModel<object>,
    growth: number,
    variants: Variant[],
    progress?: Progress,
    runs = runsAt(growth),
  ): Steps<Estimate[]> {
    if (growth === 1) return yield* medianCapacities(queued, settings, variants, progress);
    return mediansOf(
      yield* each(
        'grownCapacities',
        queued,
        Array.from({ length: runs }, (_, index) => [settings, growth, index, variants]),
        (_, finished) => progress?.(finished / runs),
      ),
    );
  }

  return {
    settings,
    notes,
    assumed,
    arrivals,
    runsAt,

    *assess(queued, growth) {
      yield* one('checkCapacityCost', queued, settings);
      if (growth === 1) return { notes: [], warnings: [] };
      return yield* one('assessGrowth', queued, settings, growth, runsAt(growth));
    },

    *need(queued, growth, progress, runs) {
      return (yield* needsOf(queued, growth, AS_SET, progress, runs))[0];
    },

    needs: (growth, variants, progress) => needsOf(source, growth, variants, progress),

    *together(growth, runs = settings.replications) {
      // With every value multiplied by g, a buffer B is to the traffic what B / g was before.
      const smaller = { ...settings, buffer: settings.buffer / growth, replications: runs };
      const { value } = yield* medianCapacity(source, smaller);
      return { value: value === null ? null : growth * value, low: null, high: null };
    },
  };
}

/** A buffer that swallows much of a path gives a capacity that would not last, so the need is at least the rate that is carried. */
export function capacityByGrowth(source: TraceOrModel<object>, question: CapacityQuestion): NeedByGrowth {
  const { traffic, loss } = question.settings;
  return {
    *need(growth, runs) {
      yield* question.assess(source, growth);
      const { value } = yield* question.need(source, growth, undefined, runs);
      const carried = growth * traffic.mean * (1 - loss);
      return value === null ? Infinity : value < SURELY_BELOW * carried ? carried : value;
    },
    arrivals: question.arrivals,
    inServers: false,
    inWords: (capacity) => formatAmount('perSlot', capacity, { traffic }),
  };
}
