import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/reference.ts';
import { InputError } from '../base/input-error.ts';
import { parseAmount, parseDuration, undecorated } from '../base/typed-amounts.ts';
import { arrivalPeakedness } from '../measure/peakedness.ts';
import { simulate } from '../models/model.ts';
import { gapsFromCounts } from '../models/streams.ts';
import { randomStream } from '../numeric/random.ts';
import { trafficStatsOf } from '../queue/queue-input.ts';
import { answer, evaluate, headlineOf, sentenceOf, warningsOf } from './answer.ts';
import { check } from './check.ts';
import { erlangC } from './formulas/erlang-delay.ts';
import { spreadPeakedness, takeTraffic } from './from-traffic.ts';
import { withValue } from './inputs.ts';
import { matchedModel } from './matched-model.ts';
import { questionSchema } from './question.ts';
import { CALCULATORS } from './registry.ts';
import { checkStaffing, staffing } from './staffing.ts';
import { answerSweep, chartSweep } from './sweep.ts';

const factor = fc.double({ min: 0.85, max: 1.15, noNaN: true });

describe.each(Object.entries(CALCULATORS))('%s', (_, calculator) => {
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
    fc.assert(property, { seed: 8, numRuns: 8 });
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
    const property = fc.property(questions, (question) => {
      try {
        const given = answer(calculator, question);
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
    fc.assert(property, { seed: 8, numRuns: 150 });
  });

  test('its charts pass through its answer', () => {
    const question = questionSchema.parse(calculator.defaults);
    const given = answer(calculator, question);
    for (const { x, lines, at } of [answerSweep, chartSweep].map((sweep) =>
      sweep(calculator, question, given),
    )) {
      const near = lines[0].values.filter(
        (_, i) => Math.abs(x.values[i] - at[0]) <= 1.01 * (x.values[1] - x.values[0]),
      );
      expect(Math.min(...near)).toBeLessThanOrEqual(at[1] * (1 + 1e-9));
      expect(Math.max(...near)).toBeGreaterThanOrEqual(at[1] * (1 - 1e-9));
    }
  });
});

test('amounts are read with their units', () => {
  expect(
    ['200/h', '200 an hour', '100 in 30 min', '100/30min', '200', 'x/h'].map((text) =>
      parseAmount('perSecond', text),
    ),
  ).toEqual([...Array(4).fill(1 / 18), NaN, NaN]);
  expect(['3min', '3 Minutes', '1e3', '2.5 ms', 'min', '3 constructor'].map(parseDuration)).toEqual([
    180,
    180,
    1000,
    0.0025,
    NaN,
    NaN,
  ]);
  expect(['7%', '0.07', '%'].map((text) => parseAmount('share', text))).toEqual([0.07, 0.07, NaN]);
});

test('what the results print can be typed back', () => {
  const typed = [
    ['perSecond', '1,800 calls/h'],
    ['load', '10 erlangs'],
    ['time', '3:30'],
    ['data', '64 kB'],
    ['flow', '1 Gbps'],
    ['flow', '64 kbit/s'],
    ['number', '1,5'],
  ];
  expect(typed.map(([kind, text]) => parseAmount(kind, undecorated(text)))).toEqual([
    0.5,
    10,
    210,
    0.512,
    1000,
    0.064,
    NaN,
  ]);
});

test('a bad input is explained with its range, and an unreachable target with what can be reached', () => {
  const ask = (id, question) => () => answer(CALCULATORS[id], question);
  expect(ask('erlang-b', { values: { servers: -1, load: 3 } })).toThrow(
    'Servers is -1, and must be a number from 0 to 100,000,000.',
  );
  expect(ask('erlang-b', { values: { servers: -1 }, unknown: 'load' })).toThrow('Servers is -1');
  expect(ask('erlang-c', { values: { servers: 9, load: 10, holding: 1 }, unknown: 'within' })).toThrow(
    'unstable',
  );
  expect(
    ask('erlang-c', { values: { servers: 14, load: 10, holding: 1 }, unknown: 'within', goal: 0.5 }),
  ).toThrow('from about 82.59% to 100%');
  expect(ask('erlang-c', { values: { load: 10, holding: 1 }, unknown: 'servers' })).toThrow(
    'needs "Answer within"',
  );
  expect(ask('erlang-b', { values: { load: 0 }, unknown: 'servers' })().values.servers).toBe(1);
  expect(ask('admission', { values: { ...CALCULATORS.admission.defaults.values, sources: 50 } })).toThrow(
    'unstable',
  );
});

test('streams add up, and a cascade loses what one group of its size would', () => {
  const ask = (values, rows) => evaluate(CALCULATORS['equivalent-random'], { values, rows });
  const whole = evaluate(CALCULATORS.overflow, { values: { load: 4, servers: 5, secondary: 3 } });
  const pooled = ask({ load: 1e-6, peakedness: 1, servers: 1 }, { streams: [[4, 1, 5]], cascade: [[2]] });
  expectClose(
    pooled,
    { blocking: whole.blocking, totalPeakedness: whole.overflowPeakedness, equivalentServers: 5 },
    1e-4,
  );
  expectClose(
    ask({ load: 2, peakedness: 4, servers: 9 }, { streams: [[6, 2, 0]] }),
    { totalLoad: 8, totalPeakedness: 2.5 },
    1e-9,
  );
});

const offered = (source) => ({ source, traffic: trafficStatsOf(source), seed: 1 });
const sourceOf = (model) => offered({ model: { ...model, name: 'it' } });
const COUNTS = { of: 'count', unit: '', slot: 60 };
const poisson = {
  family: 'poisson',
  quantity: COUNTS,
  params: { rate: 0.05, swing: 0, period: 100, batch: { law: 'fixed', mean: 1 } },
};
const ipp = matchedModel(evaluate(CALCULATORS.overflow, { values: { load: 30, servers: 25, holding: 180 } }));

/** The 95% interval's half-width is about two standard errors, and four are allowed. */
function expectInside({ value, high }, expected) {
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(2 * (high - value));
}

test.each([
  ['erlang-b', poisson, { servers: 12 }],
  ['erlang-c', poisson, { servers: 12, within: 20 }],
  ['erlang-a', poisson, { servers: 8, within: 40, patience: 100 }],
  ['overflow', poisson, { servers: 8, secondary: 3 }],
  ['gi-m-k', ipp, { servers: 12, within: 20 }],
])('%s agrees with a simulation of traffic for which it is exact', (id, model, values) => {
  const question = takeTraffic(CALCULATORS[id], { values: { holding: 180, ...values } }, sourceOf(model));
  const given = answer(CALCULATORS[id], question);
  const { figures } = check(CALCULATORS[id], given.values, question, sourceOf(model), () => {});
  expect(Object.keys(figures).length).toBeGreaterThan(0);
  for (const [key, figure] of Object.entries(figures)) expectInside(figure, given.values[key]);
  expect(warningsOf(CALCULATORS[id], question, given)).toEqual([]);
});

test('a matched IPP gives back the load and peakedness of the overflow, and Erlang B warns of it', () => {
  const { overflowLoad, overflowPeakedness } = evaluate(CALCULATORS.overflow, {
    values: { load: 30, servers: 25 },
  });
  const question = takeTraffic(CALCULATORS.hayward, { values: { holding: 180, servers: 10 } }, sourceOf(ipp));
  const given = answer(CALCULATORS.hayward, question);
  expectClose(given.values, { load: overflowLoad, peakedness: overflowPeakedness }, 1e-4);
  expect(warningsOf(CALCULATORS['erlang-b'], question, given)[0]).toContain('assumes Poisson');
});

test('the peakedness of counts is that of their arrivals, spread at random', () => {
  const counts = simulate(ipp, 300, 1);
  const total = counts.reduce((a, b) => a + b);
  const runs = Array.from({ length: 40 }, (_, seed) => {
    let slot = 0;
    const gap = gapsFromCounts(() => counts[slot++], 1, randomStream(seed, 'test'));
    const gaps = Float64Array.from({ length: total }, gap);
    gaps[0] += counts.length - gaps.reduce((a, b) => a + b);
    return arrivalPeakedness(gaps, 2);
  });
  const mean = runs.reduce((a, b) => a + b) / runs.length;
  const error = Math.sqrt(runs.reduce((sum, z) => sum + (z - mean) ** 2, 0) / 39 / 40);
  expect(Math.abs(spreadPeakedness(counts, 2) - mean)).toBeLessThan(4 * error);
});

test('admission takes a model by its bandwidth, and its estimate bounds the simulation', () => {
  const period = (mean) => ({ law: 'exponential', mean, phases: 2, scv: 4 });
  const model = {
    family: 'on-off',
    quantity: { of: 'work', unit: 'bits', slot: 0.01 },
    params: { sources: 1, peak: 8e6, on: period(0.05), off: period(0.15), cell: 0 },
  };
  const defaults = { values: { ...CALCULATORS.admission.defaults.values, sources: 5, capacity: 16, buffer: 1 } };
  const question = takeTraffic(CALCULATORS.admission, defaults, sourceOf(model));
  const values = evaluate(CALCULATORS.admission, question);
  expectClose(Math.log(values.overflow), Math.log(evaluate(CALCULATORS.admission, defaults).overflow), 0.02);
  const { overflow } = check(CALCULATORS.admission, values, question, sourceOf(model), () => {}).figures;
  expect(overflow.high).toBeLessThan(values.overflow);
  expect(overflow.low).toBeGreaterThan(values.overflow / 10);
});

describe('a staffing table', () => {
  const traceOf = (values, slot = 1800) => ({
    name: 'it',
    seed: 1,
    ...offered({ trace: { values: Float64Array.from(values), quantity: { ...COUNTS, slot } } }),
  });
  const values = { holding: 180, within: 20, serviceLevel: 0.8 };

  test('has the fewest servers that meet the target in each slot', () => {
    const { rows, peak } = staffing({ ...values, shrinkage: 0.3 }, traceOf([100, 0, 1, 5000]));
    expect(rows.map((row) => row.servers).slice(0, 3)).toEqual([14, 0, 1]);
    expectClose(rows[0], { load: 10, serviceLevel: 0.88835, scheduled: 20 }, 1e-6);
    expect(erlangC(rows[3].servers - 1, 500, 20 / 180).serviceLevel).toBeLessThan(0.8);
    expect(peak).toBe(Math.ceil(rows[3].servers / 0.7));
  });

  test('folds over a cycle, and groups slots', () => {
    const { rows } = staffing({ ...values, cycle: 5400, period: 3600 }, traceOf([10, 20, 60, 30, 40, 80]));
    expect(rows.map(({ start, calls, load }) => [start, calls, load])).toEqual([
      [0, 50, 2.5],
      [3600, 70, 7],
    ]);
    expect(
      staffing(
        { ...values, cycle: 5400, period: 3600, cover: 1 },
        traceOf([10, 20, 60, 30, 40, 80]),
      ).rows.map((row) => row.calls),
    ).toEqual([70, 80]);
  });

  test('of one row is Erlang C, also by simulation', () => {
    const source = traceOf(simulate(poisson, 400_000, 3), 60);
    const { serviceLevel } = staffing({ ...values, cycle: 60, period: 60 }, source);
    const { value, high } = checkStaffing({ ...values, cycle: 60, period: 60 }, source, () => {}).figures
      .serviceLevel;
    // The runs share one trace, whose own sampling error is about as large as theirs.
    expect(Math.abs(value - serviceLevel)).toBeLessThan(2 * Math.SQRT2 * (high - value));
  });

  test('has rows of at least a holding time, and takes whole slots only', () => {
    const source = traceOf(Array(100).fill(3), 50);
    expect(staffing(values, source).rows.slice(0, 2)).toMatchObject([{ calls: 12 }, { start: 200 }]);
    expect(() => staffing({ ...values, period: 120 }, source)).toThrow(
      'whole number of slots, which last 50 s',
    );
  });

  test('needs the length of a slot', () => {
    expect(() => staffing(values, traceOf([1, 2, 3], null))).toThrow('length of a slot is unknown');
  });
});
