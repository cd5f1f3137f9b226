/** Keeps counts whole in the families whose values are otherwise any real number. */
import { z } from 'zod';
import type { Quantity } from '../base/quantity.ts';
import { sum } from '../numeric/matrix.ts';
import { randomStream } from '../numeric/random.ts';
import { choice, enumOf } from './controls.ts';
import type { Family } from './family.ts';
import { carryingRounder } from './streams.ts';
import type { Theory } from './theory.ts';

const ROUNDINGS = ['whole', 'none'] as const;
/** A model without this parameter is not rounded. */
type Rounded = { rounding?: (typeof ROUNDINGS)[number] };

/** Rounding adds about 1/6 to the variance. Below this variance that is over 3%, and theory no longer holds. */
export const LEAST_VARIANCE = 5;
/** The middles of eight equal parts of a unit. */
const OFFSETS = Array.from({ length: 8 }, (_, i) => (i + 0.5) / 8);

/**
 * The theory with the histogram of the rounded values. What is carried is about uniform, so for a whole number k
 *
 *   P(the rounded value < k) = the mean of P(the value < u), over u from k - 1 to k
 */
function roundedTheory(theory: Theory): Theory {
  const { below } = theory;
  if (!below) return theory;
  const value = (x: number) => sum(OFFSETS.map((offset) => below(Math.ceil(x) - offset))) / OFFSETS.length;
  // Inheriting leaves the lag sums unmade until they are asked for.
  return Object.create(theory, { below: { value, enumerable: true } }) as Theory;
}

/** How much of a model is looked through for a fractional value: values at most, and random draws for them. */
const PROBE = { block: 256, values: 50_000, draws: 1e6 };

/** Whether a model gives whole numbers by itself, as a sum of Poisson sources does. It then keeps its exact theory. */
function isWholeAlready<P>(family: Family<P>, params: P, quantity: Quantity): boolean {
  if (!family.schema.safeParse(params).success || family.problems?.(params, quantity).length) return false;
  const fill = family.generator(params, quantity, randomStream(0, 'whole'), PROBE.block);
  const length = Math.min(PROBE.values, PROBE.draws / (family.effort?.(params, quantity) ?? 1));
  const block = new Float64Array(PROBE.block);
  let hasTraffic = false;
  for (let done = 0; done < length; done += block.length) {
    fill(block);
    if (!block.every(Number.isInteger)) return false;
    hasTraffic ||= block.some((value) => value !== 0);
  }
  return hasTraffic;
}

/**
 * The family with the optional parameter `rounding`, which a fit to whole numbers sets to "whole". What rounding takes
 * from one value is carried to the next, so the mean stays, and a queue's backlog moves by less than one unit.
 */
export function withWholeValues<P extends object>(family: Family<P>): Family<P & Rounded> {
  if (!(family.schema instanceof z.ZodObject)) throw new Error(`${family.id} has no object as its schema.`);
  const schema: z.ZodType = family.schema.safeExtend({ rounding: enumOf(ROUNDINGS).optional() });
  const help = 'Whole numbers keep the mean: what rounding takes from one value goes to the next.';
  const rounded: Family<P & Rounded> = {
    ...family,
    schema: schema as z.ZodType<P & Rounded>,
    controls: (params, quantity) => [
      ...family.controls(params, quantity),
      ...(params.rounding ? [choice('rounding', 'Rounding', ROUNDINGS, help)] : []),
    ],
    generator(params, quantity, random, length, phases) {
      const fill = family.generator(params, quantity, random, length, phases);
      if (params.rounding !== 'whole') return fill;
      const round = carryingRounder();
      return (block) => {
        fill(block);
        for (let i = 0; i < block.length; i++) block[i] = round(block[i]);
      };
    },
    mean: (params, quantity) =>
      family.theory?.(params, quantity)?.mean ?? family.mean?.(params, quantity) ?? null,
    fitters: family.fitters.map((fitter) => ({
      ...fitter,
      fit(target, options, ...rest) {
        const fits = fitter.fit(target, options, ...rest);
        // Whole gaps come from a coarse clock, and are no counts.
        if (!target.whole || target.quantity.of === 'gaps') return fits;
        return fits.map((fit) =>
          !options.rough && isWholeAlready(family, fit.params, target.quantity)
            ? fit
            : { ...fit, params: { ...fit.params, rounding: 'whole' } },
        );
      },
    })),
  };
  if (family.theory)
    rounded.theory = (params, quantity, draft) => {
      const theory = family.theory?.(params, quantity, draft) ?? null;
      if (!theory || params.rounding !== 'whole') return theory;
      return theory.variance < LEAST_VARIANCE ? null : roundedTheory(theory);
    };
  return rounded;
}
