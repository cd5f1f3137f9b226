/** What a Markov-modulated Poisson process (MMPP) does, apart from how it is edited and fitted. */
import { formatNumber } from '../../../base/format.ts';
import type { Quantity } from '../../../base/quantity.ts';
import type { Random } from '../../../numeric/random.ts';
import { choice, logAround } from '../../controls.ts';
import type { Control, Problem } from '../../family.ts';
import { mapGapTheory, mapSlotTheory } from '../arrivals/map-theory.ts';
import { gapGenerator, slotGenerator } from './generator.ts';
import { longRun, type Mmpp } from './schema.ts';
import { SIZE_LAWS, UNIT_SIZES, type Sizes } from './sizes.ts';
import { markovian, mmppStructure } from './structure.ts';

/** Simulation follows every change of state, and faster switching is Poisson traffic to the eye anyway. */
const MOST_SWITCHES = 1000;
/** Beyond this, counts are no longer whole in a double. */
const MOST_ARRIVALS = 1e15;

/** Whether a slot's value adds up the sizes of its arrivals, instead of counting them. */
export const hasSize = ({ of }: Quantity) => of === 'work' || of === 'values';
const sizeOf = ({ sizes }: Mmpp, quantity: Quantity) => (hasSize(quantity) ? sizes : UNIT_SIZES);

/** The mean time that one value covers. */
export function timePerValue(params: Mmpp, quantity: Quantity): number {
  return quantity.of === 'gaps' ? 1 / longRun(params).rate : (quantity.slot ?? 1);
}

function problems(params: Mmpp, quantity: Quantity): Problem[] {
  const step = timePerValue(params, quantity);
  const switches = longRun(params).switchRate * step;
  if (switches > MOST_SWITCHES) {
    const per = quantity.of === 'gaps' ? 'between arrivals' : 'a slot';
    const message = `The state would change ${formatNumber(switches)} times ${per}; the most is ${formatNumber(MOST_SWITCHES)}.`;
    return [{ path: ['switching'], message }];
  }
  const tooBusy = quantity.of !== 'gaps' && Math.max(...params.rates) * step > MOST_ARRIVALS;
  return tooBusy ? [{ path: ['rates'], message: 'A slot can hold at most 1e15 arrivals.' }] : [];
}

export function sizeControls({ law, mean }: Sizes, quantity: Quantity): Control[] {
  if (!hasSize(quantity)) return [];
  const help = "What one arrival adds to a slot's value, on average.";
  return [
    logAround('sizes.mean', 'Mean size', mean, help, quantity.unit, law === 'geometric' ? 1 : 0),
    choice('sizes.law', 'Sizes', SIZE_LAWS, 'Geometric sizes are whole numbers; exponential ones are not.'),
  ];
}

/** The members that every family of MMPPs shares. */
export const mmppBehaviour = {
  arrivals: true,
  workArrivals: (params: Mmpp) => ({ gaps: params, sizes: params.sizes }),
  problems,
  generator: (params: Mmpp, quantity: Quantity, random: Random) =>
    quantity.of === 'gaps'
      ? gapGenerator(params, random)
      : slotGenerator(params, quantity.slot ?? 1, sizeOf(params, quantity), random),
  effort: (params: Mmpp, quantity: Quantity) =>
    8 + 2 * longRun(params).switchRate * timePerValue(params, quantity),
  theory: (params: Mmpp, quantity: Quantity) =>
    quantity.of === 'gaps'
      ? mapGapTheory(markovian(params))
      : mapSlotTheory(markovian(params), quantity.slot ?? 1, sizeOf(params, quantity)),
  markovian,
  structure: (params: Mmpp, quantity: Quantity) =>
    mmppStructure(params, quantity.slot ?? 1, sizeOf(params, quantity)),
};
