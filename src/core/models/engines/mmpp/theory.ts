import { mapGapTheory, mapSlotTheory } from '../arrivals/map-theory.ts';
import type { Mmpp } from './schema.ts';
import type { Sizes } from './sizes.ts';
import { markovian } from './structure.ts';

export const slotTheory = (params: Mmpp, slot: number, sizes: Sizes) =>
  mapSlotTheory(markovian(params), slot, sizes);

export const gapTheory = (params: Mmpp) => mapGapTheory(markovian(params));
