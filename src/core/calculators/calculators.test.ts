import { describe, expect, test } from 'vitest';
import { COUNTS, ipp, offered, sourceOf, testSolving } from '../../../test/calculators.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean } from '../../../test/statistics.ts';
import { parseAmount, parseDuration, undecorated } from '../base/typed-amounts.ts';
import { arrivalPeakedness } from '../measure/peakedness.ts';
import { simulate } from '../models/model.ts';
import { gapsFromCounts } from '../models/streams.ts';
import { exponential, randomStream } from '../numeric/random.ts';
import { answer, warningsOf } from './answer.ts';
import { serveCalls } from './call-centre.ts';
import { check } from './check.ts';
import { erlangA, erlangC } from './formulas/erlang-delay.ts';
import { takeTraffic } from './from-traffic.ts';
import { evaluate } from './inputs.ts';
import { questionSchema } from './question.ts';
import { CALCULATORS } from './registry.ts';
import { spreadPeakedness } from './spread-peakedness.ts';
import { staffing } from './staffing.ts';
import { answerSweep, chartSweep } from './sweep.ts';

describe.each(Object.entries(CALCULATORS))('%s', (_, calculator) => {
  testSolving(calculator, { roundTrips: 1, questionCount: 16 });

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

test('simulated Poisson calls give up and wait as Erlang A says', () => {
  const centre = { servers: [4], period: Infinity, holding: 1, patience: 0.5, within: 0.2 };
  const runs = Array.from({ length: 32 }, (_, seed) => {
    const random = randomStream(seed, 'calls');
    return serveCalls(centre, () => exponential(random) / 5, 3000, 300, random);
  });
  for (const key of Object.keys(runs[0]))
    expectMean(
      runs.map((run) => run[key]),
      erlangA(4, 5, 0.5, 0.2)[key],
      key,
    );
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

test('the peakedness of equal counts has its closed form', () => {
  // With no variance and no correlation, z = 1 - (μ - 1 + exp(-μ)) / μ²: a half for long calls, and 1 for short ones.
  const peakedness = [1e-6, 1, 1e6].map((mu) => spreadPeakedness(Float64Array.of(3, 3, 3), mu));
  expectClose(peakedness, [0.5, 1 - Math.exp(-1), 1], 1e-5);
});

test('admission takes a model by its bandwidth, and its estimate bounds the simulation', () => {
  const period = (mean) => ({ law: 'exponential', mean, phases: 2, scv: 4 });
  const model = {
    family: 'on-off',
    quantity: { of: 'work', unit: 'bits', slot: 0.01 },
    params: { sources: 1, peak: 8e6, on: period(0.05), off: period(0.15), cell: 0 },
  };
  const defaults = {
    values: { ...CALCULATORS.admission.defaults.values, sources: 5, capacity: 16, buffer: 1 },
  };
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
