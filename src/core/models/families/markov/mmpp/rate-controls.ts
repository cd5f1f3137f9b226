import type { Quantity } from '../../../../base/quantity.ts';
import { sum } from '../../../../numeric/matrix.ts';
import { decadesAround, logarithmic } from '../../../controls.ts';
import { timeUnit } from '../../../define-family.ts';
import { timePerValue } from '../../../engines/mmpp/behaviour.ts';
import { longRun, type Mmpp } from '../../../engines/mmpp/schema.ts';
import type { NumberControl } from '../../../family.ts';

const decade = (value: number) => 10 ** Math.round(Math.log10(value));

/** The usual range, or a wider one for a rate that lies outside it. */
function reaching([low, high]: [number, number], rate: number): [number, number] {
  if (rate === 0 || (rate >= low && rate <= high)) return [low, high];
  const [below, above] = decadesAround(rate);
  return [Math.min(low, below), Math.max(high, above)];
}

/** The sliders for any state or arrow of a Markov-modulated Poisson process. States count from 0. */
export function rateControls(params: Mmpp, quantity: Quantity) {
  const { rates, switching } = params;
  const [meanRate, perStep] = [decade(longRun(params).rate), decade(1 / timePerValue(params, quantity))];
  const unit = `/${timeUnit(quantity)}`;
  const switchingRange = (rate: number) => reaching([perStep / 1e4, perStep * 10], rate);
  return {
    arrivals: (i: number): NumberControl => ({
      ...logarithmic(
        `rates.${i}`,
        `Arrivals in state ${i + 1}`,
        reaching([meanRate / 100, meanRate * 100], rates[i]),
        `The Poisson rate while in state ${i + 1}.`,
        unit,
      ),
      zero: true,
    }),
    /** The sum of the state's row, which with two states is one parameter. */
    leaving: (i: number) =>
      logarithmic(
        rates.length === 2 ? `switching.${i}.${1 - i}` : `switching.${i}`,
        `Leaving state ${i + 1}`,
        switchingRange(sum(switching[i])),
        `A stay in state ${i + 1} lasts one over this rate, on average.`,
        unit,
      ),
    arrow: (from: number, to: number): NumberControl => ({
      ...logarithmic(
        `switching.${from}.${to}`,
        `From state ${from + 1} to ${to + 1}`,
        switchingRange(switching[from][to]),
        'The rate of this change of state. The left end removes the arrow.',
        unit,
      ),
      zero: true,
    }),
  };
}
