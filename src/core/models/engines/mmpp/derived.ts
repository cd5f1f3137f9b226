/** Families whose parameters stand for an MMPP. */
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { timeUnit } from '../../define-family.ts';
import type { Family } from '../../family.ts';
import { mmppBehaviour } from './behaviour.ts';
import type { Mmpp } from './schema.ts';
import { UNIT_SIZES } from './sizes.ts';

/** The MMPP with these arrival rates and these rates of leaving each state, or why there is none. */
export function twoStateMmpp(rates: number[], exits: number[]): Mmpp | string {
  const usable =
    exits.every((rate) => rate > 1e-15 && rate < 1e15) && rates.every((rate) => rate >= 0 && rate < 1e15);
  if (!usable) return "The MMPP's rates would lie outside 1e-15 to 1e15.";
  return { rates, switching: twoStateMoves(exits[0], exits[1]), sizes: UNIT_SIZES };
}

type MmppBehaviour<P> = Required<
  Pick<Family<P>, Exclude<keyof typeof mmppBehaviour, 'workArrivals'> | 'describe'>
>;

/** `mmppBehaviour` for a family with parameters of its own. `derive` gives the MMPP, or why there is none. */
export function derivedMmpp<P>(derive: (params: P) => Mmpp | string): MmppBehaviour<P> {
  const mmppOf = (params: P) => {
    const result = derive(params);
    if (typeof result === 'string') throw new InputError(result);
    return result;
  };
  return {
    arrivals: true,
    problems(params, quantity) {
      const result = derive(params);
      return typeof result === 'string'
        ? [{ path: [], message: result }]
        : mmppBehaviour.problems(result, quantity);
    },
    generator: (params, quantity, random) => mmppBehaviour.generator(mmppOf(params), quantity, random),
    effort: (params, quantity) => mmppBehaviour.effort(mmppOf(params), quantity),
    theory: (params, quantity) => mmppBehaviour.theory(mmppOf(params), quantity),
    markovian: (params) => mmppBehaviour.markovian(mmppOf(params)),
    structure: (params, quantity) => mmppBehaviour.structure(mmppOf(params), quantity),
    describe(params, quantity) {
      const [{ rates, switching }, unit] = [mmppOf(params), timeUnit(quantity)];
      const facts = rates.map((rate, i): [string, string] => [
        `State ${i + 1}`,
        `${formatNumber(rate, 4)} arrivals/${unit}, left at ${formatNumber(sum(switching[i]), 4)}/${unit}`,
      ]);
      return { facts: rates.length === 2 ? facts : [], notes: [] };
    },
  };
}
