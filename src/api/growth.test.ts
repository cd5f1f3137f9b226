import { describe, expect, test } from 'vitest';
import { counted, onOffTimes, series } from '../../test/populations.ts';
import { expectClose } from '../../test/reference.ts';
import { randomStream } from '../core/numeric/random.ts';
import { takeSample } from '../core/trace/sample.ts';
import { size as librarySize } from '../index.ts';
import { growthCurve } from './growth.ts';
import { inline } from './parts.ts';
import { sizeServers } from './servers.ts';
import { size } from './size.ts';

const RUN = { runner: inline };
const times = onOffTimes(randomStream(1, 'users'), 5, 400);
const log = takeSample({
  kind: 'arrivals',
  times: times.map((time) => time - times[0]),
  gaps: null,
  sizes: null,
  columns: [],
});
const counts = series(counted(times, 1, 400), 1);
const poisson = (rate, of = 'count') => ({
  family: 'poisson',
  quantity: { of, unit: of === 'gaps' ? 's' : '', slot: of === 'gaps' ? null : 1 },
  params: { rate, swing: 0, period: 100, batch: { law: 'fixed', mean: 1 } },
  traceLength: 400,
});
const SOURCES = { arrivals: { trace: log }, counts: { trace: counts }, model: { model: poisson(2) } };
const LOSS = { delay: 1, loss: 0.01 };
const WAIT = { service: 1, wait: 0.5, percentile: 95 };
const needOf = (source, options) =>
  'service' in options ? sizeServers(source, options, RUN).servers : size(source, options, RUN).capacity;

describe('size with growth', () => {
  test.each(Object.keys(SOURCES))('of 1 changes nothing for %s', (name) => {
    const plain = size(SOURCES[name], LOSS, RUN);
    expect(size(SOURCES[name], { ...LOSS, growth: 1 }, RUN)).toEqual(plain);
    expect(plain.growth).toBe(1);
    expect(plain).not.toHaveProperty('together');
  });

  test('is for the grown traffic, beside what the multiplied values need', () => {
    const goal = { buffer: 10, loss: 0.01 };
    const grown = size({ trace: counts }, { ...goal, growth: 4 }, RUN);
    const multiplied = size(
      {
        trace: series(
          counts.values.map((value) => 4 * value),
          1,
        ),
      },
      goal,
      RUN,
    );
    expectClose(
      [grown.mean, grown.together, grown.poisson],
      [multiplied.mean, multiplied.capacity, multiplied.poisson],
      1e-6,
    );
    expect(grown.buffer).toBe(10);
    expect([grown.poisson, grown.low, grown.capacity, grown.high, grown.together]).toSatisfy((figures) =>
      figures.every((figure, i) => i === 0 || figure > figures[i - 1]),
    );
    expect(grown.answer).toMatch(
      /the trace with 4 times the users needs .*the spread of its paths.*grew together/,
    );
    expect(grown.notes.join(' ')).toMatch(/The rhythm, which all users share/);
  });

  test.each([
    ['count', undefined],
    ['count', 1],
    ['gaps', undefined],
    ['gaps', 1],
  ])('of a Poisson model of %s, with the slot %s, is as for a faster one', (of, slot) => {
    const grown = size({ model: poisson(2, of) }, { ...LOSS, slot, growth: 2.5 }, RUN);
    const faster = size(
      { model: { ...poisson(5, of), traceLength: of === 'gaps' ? 1000 : 400 } },
      { ...LOSS, slot },
      RUN,
    );
    // The band is 3.3 deviations wide, and two medians of 31 differ by about 0.32 of one.
    const error = (0.32 * (faster.high - faster.low)) / 3.3 / faster.quantity.slot;
    expect(Math.abs(grown.perSecond - faster.perSecond)).toBeLessThan(4 * error);
  });

  test('refuses too many arrivals before it makes any, and takes them in slots', () => {
    const source = { model: { ...poisson(100), traceLength: 1000 } };
    expect(() => size(source, { ...LOSS, growth: 1000 }, RUN)).toThrow(/100,000,000 arrivals.*`slot`/);
    expect(size(source, { ...LOSS, growth: 1000, slot: 1, replications: 1 }, RUN).capacity / 1e5).toBeCloseTo(
      1,
      1,
    );
  });
});

describe.each(
  Object.keys(SOURCES).flatMap((name) => [
    [name, LOSS],
    [name, WAIT],
  ]),
)('for %s and %o', (name, goal) => {
  const source = SOURCES[name];

  test('the curve has the figures of size, under the line on which everything grows together', () => {
    const { growth, need, together, allows } = growthCurve(source, { ...goal, growth: 2.7 }, RUN);
    expect(growth).toEqual(growth.toSorted((a, b) => a - b));
    for (const at of [1, 2.7]) expect(need[growth.indexOf(at)]).toBe(needOf(source, { ...goal, growth: at }));
    expect(together[growth.indexOf(1)]).toBe(need[growth.indexOf(1)]);
    expect(need.at(-1)).toBeGreaterThan(need[growth.indexOf(2.7)]);
    expect(need.at(-1)).toBeLessThan(together.at(-1));
    expect(allows).toBeNull();
  });

  test.each([0.4, 3])('what a growth of %s needs allows that growth', (growth) => {
    const have = needOf(source, { ...goal, growth });
    const { allows } = growthCurve(source, { ...goal, have }, RUN);
    expect(needOf(source, { ...goal, growth: allows })).toBeLessThanOrEqual(have);
    expect(needOf(source, { ...goal, growth: 1.3 * allows })).toBeGreaterThan(have);
    expect(allows / growth).toBeGreaterThan(0.85);
    expect(
      librarySize(source.trace ? { ...source.trace, slotChosen: true } : { name: 'It', ...source.model }, {
        ...goal,
        have,
      }).allows,
    ).toBe(allows);
  });
});

test('the inverse says when it has reached an end', () => {
  const source = { model: { ...poisson(1000), quantity: { of: 'values', unit: '', slot: 1 } } };
  const sized = (have) => size(source, { ...LOSS, have, replications: 1 }, RUN);
  expect(sized(1e9)).toMatchObject({ allows: 1000, answer: expect.stringMatching(/at least 1,000 times/) });
  expect(sized(0.01)).toMatchObject({
    allows: 0,
    answer: expect.stringMatching(/too little even for 0.001 times/),
  });
  expect(() => growthCurve(source, { ...WAIT, have: 2.5 }, RUN)).toThrow(/whole number of servers/);
});
