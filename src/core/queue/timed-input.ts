/** Traffic as single arrivals at their own times: a trace's, a model's, or Poisson arrivals to compare with. */
import { GAPS } from '../measure/burstiness/traffic-forms.ts';
import { quantileFunction } from '../models/engines/marginal/marginal.ts';
import { totalSize, UNIT_SIZES, type Sizes } from '../models/engines/mmpp/sizes.ts';
import type { Fill } from '../models/family.ts';
import { effortOf, modelMoments, modelProblems, pathOf, type Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { fillWith } from '../models/streams.ts';
import { exponential, MOST_SEED, randomStream, type Random } from '../numeric/random.ts';
import { cycle, type Steps } from './blocks.ts';
import type { ResolvedSettings } from './resolved-settings.ts';

export interface TimedInput {
  /** The arrivals of the trace, or of a path that stands for it. */
  count: number;
  /** The mean number of arrivals in a slot. */
  perSlot: number;
  /** The steps of work that making one arrival takes. */
  steps: number;
  /** The arrivals of a seed's path; a trace has only one. */
  path(seed: number, length: number): Required<Steps>;
  /** One more independent source: for a trace, the same arrivals from a random place. */
  copy(random: Random, length: number): Required<Steps>;
}

/** A few slots of a model can stand for more arrivals than can be followed one by one, in every run. */
export const MOST_MODEL_ARRIVALS = 2_000_000;

const ones: Fill = (block) => block.fill(1);

/** `work` is absent where arrivals are counted, and `elapsed` is in slots. */
export function timedTrace(
  elapsed: Float64Array,
  work: Float64Array | undefined,
  perSlot: number,
): TimedInput {
  const from = (first: number) => ({
    work: work ? cycle(work, first) : ones,
    elapsed: cycle(elapsed, first),
  });
  return {
    count: elapsed.length,
    perSlot,
    steps: 1,
    path: () => from(0),
    copy(random) {
      // The place is a random time. A random arrival would start most copies inside a burst.
      let [first, wait] = [0, (random() * elapsed.length) / perSlot];
      while (first < elapsed.length - 1 && wait > elapsed[first]) wait -= elapsed[first++];
      const steps = from(first);
      let passed = Math.min(wait, elapsed[first]);
      const shortened: Fill = (block) => {
        steps.elapsed(block);
        block[0] -= passed;
        passed = 0;
      };
      return { ...steps, elapsed: shortened };
    },
  };
}

function generated(count: number, perSlot: number, steps: number, path: TimedInput['path']): TimedInput {
  return {
    count,
    perSlot,
    steps,
    path,
    copy: (random, length) => path(Math.floor(random() * MOST_SEED), length),
  };
}

/** Poisson arrivals for as long as the traffic lasts, with sizes from the trace's distribution or else all alike. */
export function timedPoisson(settings: ResolvedSettings, arrivals: number, size: number): TimedInput {
  const { traffic, arrivalSize, arrivalScv } = settings;
  const perSlot = traffic.mean / arrivalSize;
  const quantile = arrivalScv > 0 && traffic.sizes ? quantileFunction(traffic.sizes.marginal) : null;
  return generated(Math.max(1, Math.round((arrivals * size) / arrivalSize)), perSlot, 3, (seed) => {
    const [times, sizes] = [randomStream(seed, 'poisson'), randomStream(seed, 'sizes')];
    return {
      work: quantile ? fillWith(() => quantile(sizes())) : (block) => block.fill(arrivalSize),
      elapsed(block) {
        for (let i = 0; i < block.length; i++) block[i] = exponential(times) / perSlot;
      },
    };
  });
}

/** The gaps and the sizes of the arrivals that make up a model's slots; null if its family knows only slots. */
export function arrivalsOf(model: Model): { gaps: Model; sizes: Sizes } | null {
  if (model.quantity.of === 'gaps') return { gaps: model, sizes: UNIT_SIZES };
  const family = familyOf(model.family);
  const work = model.quantity.of === 'work' ? family.workArrivals?.(model.params) : undefined;
  const [gaps, sizes] = [
    { ...model, quantity: GAPS, params: work?.gaps ?? model.params },
    work?.sizes ?? UNIT_SIZES,
  ];
  if (!family.arrivals || modelProblems(gaps).length > 0) return null;
  const perSlot = (sizes.mean * (model.quantity.slot ?? 1)) / modelMoments(gaps).mean;
  return Math.abs(modelMoments(model).mean / perSlot - 1) < 1e-6 ? { gaps, sizes } : null;
}

/**
 * A model's own arrivals, as many as its trace had or else as come in `seconds`. Null where they are unknown or too
 * many, and for a model of a series whose values may be anything.
 */
export function timedModel(
  model: Model,
  step: number,
  seconds: number,
): (TimedInput & { size: number }) | null {
  const { quantity, traceLength } = model;
  const inRealTime = quantity.of === 'gaps' || (quantity.of !== 'values' && quantity.slot !== null);
  const own = inRealTime ? arrivalsOf(model) : null;
  if (!own) return null;
  const meanGap = modelMoments(own.gaps).mean;
  const lasts = traceLength ? traceLength * (quantity.slot ?? meanGap) : seconds;
  const count = Math.max(1, Math.round(lasts / meanGap));
  if (quantity.of !== 'gaps' && count > MOST_MODEL_ARRIVALS) return null;
  const input = generated(count, step / meanGap, effortOf(own.gaps), (seed, length) => {
    const gaps = pathOf(own.gaps, seed, length);
    const size = totalSize(own.sizes, randomStream(seed, 'sizes'));
    return {
      work: own.sizes === UNIT_SIZES ? ones : fillWith(() => size(1)),
      elapsed(block) {
        gaps(block);
        for (let i = 0; i < block.length; i++) block[i] = Math.max(0, block[i]) / step;
      },
    };
  });
  return { ...input, size: own.sizes.mean };
}
