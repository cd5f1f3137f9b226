/** Takes a second trace in the quantity of a first, so that both can be drawn on the same axes. */
import { describeQuantity, isSlotted, type Quantity } from '../base/quantity.ts';
import { keysOf, pick } from '../base/records.ts';
import { significant } from '../numeric/grid.ts';
import type { SampleOptions } from './sample.ts';

const isData = ({ unit }: Quantity) => unit === 'bytes' || unit === 'bits';

/**
 * A trace's own window and unit, with the quantity and slot of `main`, each of whose values is a sum of `sum`.
 * Beside a series of bytes, arrivals give their bytes; beside any other series they are counted.
 */
export function choiceToMatch(
  { from, to, unit }: SampleOptions,
  main: Quantity,
  sum?: number,
): SampleOptions {
  const besideSeries = isData(main) ? 'work' : undefined;
  const slot = main.slot === null ? undefined : significant(main.slot / (sum ?? 1), 12);
  const choice = { from, to, unit, of: main.of === 'values' ? besideSeries : main.of, slot, sum };
  // What is not given is left out, so that it does not hide what the file says.
  return pick(choice, keysOf(choice));
}

/**
 * Why values that were taken with `choiceToMatch` still do not compare, or else what they had to borrow from the
 * main trace. `timed` says whether their file has times of its own.
 */
export function compareQuantities(
  own: Quantity,
  main: Quantity,
  timed: boolean,
): { mismatch?: string; borrowed: string[] } {
  const refuse = (mismatch: string) => ({ mismatch, borrowed: [] });
  const unitsDiffer = own.unit !== '' && main.unit !== '' && own.unit !== main.unit;
  const dataBesideCounts = main.of === 'count' && isData(own);
  if (unitsDiffer || dataBesideCounts || isSlotted(own) !== isSlotted(main))
    return refuse(`It gives ${describeQuantity(own)}, and the main trace ${describeQuantity(main)}.`);
  if (own.slot !== null && main.slot === null)
    return refuse('It has times and the main trace has none. Give the main trace a `slot`.');

  const borrowed = [];
  if (!timed && main.slot !== null)
    borrowed.push("Its file has no times, so its values are taken to lie as far apart as the main trace's.");
  if (own.unit === '' && own.of !== 'count' && main.unit !== '')
    borrowed.push(`Its file names no unit, so its values are taken to be ${main.unit}.`);
  if (main.unit === '' && main.of !== 'count' && own.unit !== '')
    borrowed.push(`It is in ${own.unit}, and the main trace, which names no unit, is taken to be so too.`);
  return { borrowed };
}
