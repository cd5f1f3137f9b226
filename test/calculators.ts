/** What the quick and the full tests of the calculators share. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../src/core/base/input-error.ts';
import { answer, headlineOf, sentenceOf } from '../src/core/calculators/answer.ts';
import { evaluate, withValue } from '../src/core/calculators/inputs.ts';
import { matchedModel } from '../src/core/calculators/matched-model.ts';
import { CALCULATORS } from '../src/core/calculators/registry.ts';
import { trafficStatsOf } from '../src/core/queue/queue-input.ts';
import { expectClose } from './reference.ts';

const factor = fc.double({ min: 0.85, max: 1.15, noNaN: true });

/** Declares the seeded properties of one calculator's solver, with this many cases of each. */
export function testSolving(calculator, { roundTrips, questionCount }) {
  const pairs = calculator.unknowns.flatMap((unknown) =>
    Object.keys(calculator.targets).map((target) => [unknown, target]),
  );

  test.each(pairs)('finding %s undoes %s', (unknown, target) => {
    const { whole, kind } = calculator.inputs[unknown];
    const property = fc.property(factor, factor, (own, other) => {
      const defaults = {
        values: {
          ...calculator.defaults.values,
          ...(calculator.defaults.values.holding && { holding: 180 * other }),
        },
      };
      const scaled = evaluate(calculator, defaults)[unknown] * own;
      const value = whole ? Math.round(scaled) : scaled;
      const goal = evaluate(calculator, withValue(defaults, unknown, value))[target];
      const moved = evaluate(calculator, withValue(defaults, unknown, whole ? value + 1 : 1.01 * value))[
        target
      ];
      const ask = () => answer(calculator, { ...defaults, unknown, target, goal });
      // Some results do not depend on some inputs, and there is then nothing to find.
      if (moved === goal) {
        expect(() => answer(calculator, { ...defaults, unknown, target, goal: goal / 2 })).toThrow(
          'is always',
        );
        return;
      }
      const { values, fractional } = ask();
      // The service level first rises with the patience and then falls, so two values may give it.
      if (unknown === 'patience' && target === 'serviceLevel') expectClose(values[target], goal, 1e-9);
      else expectClose(fractional ?? values[unknown], value, 1e-7);
      if (kind === 'count')
        expect(values[unknown]).toBe(
          (unknown === 'sources' ? Math.floor : Math.ceil)(Number(value.toFixed(7))),
        );
    });
    fc.assert(property, { seed: 8, numRuns: roundTrips });
  });

  test('any inputs in range give an answer or a reason, and never NaN in words', () => {
    const amounts = ({ range: [low, high], whole }) =>
      fc
        .oneof(
          fc.constantFrom(low, high),
          fc
            .double({ min: Math.log(Math.max(low, 1e-3)), max: Math.log(Math.min(high, 1e4)), noNaN: true })
            .map((log) => Math.min(high, Math.max(low, Math.exp(log)))),
        )
        .map((value) => (whole ? Math.round(value) : value));
    const inputs = Object.entries(calculator.inputs).filter(
      ([key]) => key !== 'rate' && !key.startsWith('second'),
    );
    const questions = fc.record({
      values: fc.record(Object.fromEntries(inputs.map(([key, field]) => [key, amounts(field)]))),
      unknown: fc.constantFrom(undefined, undefined, ...calculator.unknowns),
    });
    let answered = 0;
    const property = fc.property(questions, (question) => {
      try {
        const given = answer(calculator, question);
        answered++;
        expect(headlineOf(calculator, question, given) + sentenceOf(calculator, given)).not.toMatch(
          /NaN|Infinity|–/,
        );
        for (const key of ['blocking', 'waitProbability', 'serviceLevel', 'overflow'].filter(
          (each) => each in calculator.targets,
        ))
          if (!Number.isNaN(given.values[key]))
            expect(Math.abs(given.values[key] - 0.5), key).toBeLessThanOrEqual(0.5 + 1e-6);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).not.toMatch(/NaN|Infinity|–/);
      }
    });
    fc.assert(property, { seed: 8, numRuns: questionCount });
    // A calculator that refused every question would pass the checks above.
    expect(answered).toBeGreaterThan(questionCount / 10);
  });
}

export const offered = (source) => ({ source, traffic: trafficStatsOf(source), seed: 1 });
export const sourceOf = (model) => offered({ model: { ...model, name: 'it' } });
export const COUNTS = { of: 'count', unit: '', slot: 60 };
export const poisson = {
  family: 'poisson',
  quantity: COUNTS,
  params: { rate: 0.05, swing: 0, period: 100, batch: { law: 'fixed', mean: 1 } },
};
export const ipp = matchedModel(
  evaluate(CALCULATORS.overflow, { values: { load: 30, servers: 25, holding: 180 } }),
);
