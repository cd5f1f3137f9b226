import { countOf, formatChance, formatNumber, formatPercent } from '../base/format.ts';

export function unstable(load: number, consequence: string): string[] {
  if (!(load >= 1)) return [];
  return [`The load is ${formatPercent(load, 3)}, so the queue is unstable: ${consequence}.`];
}

/** A target that allows less than one slot's or arrival's mean work to be lost cannot be told from no loss at all. */
export function unresolved(loss: number, steps: number, inSlots: boolean): string[] {
  if (loss * steps >= 1) return [];
  const need = loss > 0 ? `, which takes at least ${formatNumber(Math.ceil(1 / loss))}` : '';
  return [
    `${countOf(steps, inSlots ? 'slot' : 'arrival')} are too few to resolve a loss of ${formatChance(loss)}${need}. ` +
      'The answer only carries the worst burst that was seen, and longer traffic will need more.',
  ];
}
