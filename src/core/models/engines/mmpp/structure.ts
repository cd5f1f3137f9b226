import { arrivalCumulant, type MarkovArrivals } from '../../../numeric/markov-arrivals.ts';
import { sum } from '../../../numeric/matrix.ts';
import { slotKernel, type Structure } from '../../structure.ts';
import type { Mmpp } from './schema.ts';
import { sizeGenerating, sizeMoments, type Sizes } from './sizes.ts';

/** An MMPP as a Markovian arrival process: D1 = diag(rates), and D0 is the chain's generator less D1. */
export function markovian({ rates, switching }: Pick<Mmpp, 'rates' | 'switching'>): MarkovArrivals {
  return {
    d0: switching.map((row, i) => row.with(i, -sum(row) - rates[i])),
    d1: switching.map((row, i) => row.map((_, j) => (i === j ? rates[i] : 0))),
  };
}

/**
 * What queueing formulas need of a Markovian arrival process whose arrivals have these sizes, in slots of this
 * length.
 */
export function arrivalStructure(process: MarkovArrivals, slot: number, sizes: Sizes): Structure {
  const scv = Math.max(0, sizeMoments(sizes).second / sizes.mean - 1);
  return {
    modulated: () => slotKernel(process, slot, { mean: sizes.mean, scv }),
    cumulant(theta) {
      const factor = sizeGenerating(sizes, theta);
      return Number.isFinite(factor) ? slot * arrivalCumulant(process, factor) : Infinity;
    },
  };
}

/** At the burst level, two states are one on-off source over the lower rate. */
export function mmppStructure(params: Mmpp, slot: number, sizes: Sizes): Structure {
  const { rates, switching } = params;
  const structure = arrivalStructure(markovian(params), slot, sizes);
  if (rates.length > 2 || rates[0] === rates[1]) return structure;
  const [on, off] = rates[0] > rates[1] ? [0, 1] : [1, 0];
  const fluid = {
    sources: 1,
    peak: (rates[on] - rates[off]) * slot * sizes.mean,
    base: rates[off] * slot * sizes.mean,
    meanOn: 1 / (switching[on][off] * slot),
    meanOff: 1 / (switching[off][on] * slot),
    cell: 0,
  };
  return { ...structure, fluid };
}
