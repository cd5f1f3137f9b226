/** Single arrivals for servers: from counts in slots, from a model's own gaps, or at random. */
import type { Fill } from '../models/family.ts';
import { effortOf, modelMoments, pathOf, type Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { gapsFromCounts, oneByOne } from '../models/streams.ts';
import type { MarkovArrivals } from '../numeric/markov-arrivals.ts';
import { exponential, randomStream } from '../numeric/random.ts';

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

export interface Slots {
  /** The mean work in a slot. */
  mean: number;
  /** The steps of work that making one slot takes. */
  slotSteps: number;
  /** The slots of a seed's path; a trace has only one. */
  path: (seed: number, length: number) => Fill;
}

/** Each arrival comes at a random time inside its slot, which lasts `step` seconds. */
export function arrivalsFromCounts({ mean, path, slotSteps }: Slots, step: number): ArrivalInput {
  return {
    perSecond: mean / step,
    spread: true,
    steps: 2 + slotSteps / mean,
    gaps: (seed, count) =>
      gapsFromCounts(oneByOne(path(seed, (1.2 * count) / mean)), step, randomStream(seed, 'spread')),
  };
}

export function arrivalsFromGaps(gaps: Model): ArrivalInput {
  const { mean, variance } = modelMoments(gaps);
  return {
    perSecond: 1 / mean,
    spread: false,
    steps: effortOf(gaps),
    gapScv: variance / mean ** 2,
    gaps: (seed, count) => oneByOne(pathOf(gaps, seed, count)),
    markov: familyOf(gaps.family).markovian?.(gaps.params) ?? undefined,
  };
}

export const poissonArrivals = (perSecond: number): ArrivalInput => ({
  perSecond,
  spread: false,
  steps: 1,
  gaps(seed) {
    const random = randomStream(seed, 'poisson');
    return () => exponential(random) / perSecond;
  },
  markov: { d0: [[-perSecond]], d1: [[perSecond]] },
});
