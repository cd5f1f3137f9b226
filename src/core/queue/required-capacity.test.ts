import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/odd-data.ts';
import { range, total } from '../../../test/statistics.ts';
import { capacitiesOf, LONGEST_HELD, requiredCapacities } from '../measure/required-capacity.ts';
import { cycle, eachBlock } from './blocks.ts';
import { LogHistogram } from './log-histogram.ts';

/** The work that is lost, from slots or from arrivals with the time `elapsed` before each. */
function lostAt(capacity, values, { buffer, delay = 0 }, elapsed) {
  let [queue, lost] = [0, 0];
  values.forEach((value, i) => {
    queue = elapsed
      ? Math.max(0, queue - capacity * elapsed[i]) + value
      : Math.max(0, queue + value - capacity);
    lost += Math.max(0, queue - buffer - delay * capacity);
    queue = Math.min(queue, buffer + delay * capacity);
  });
  return lost;
}

function bisected(values, target, elapsed) {
  const isEnough = (capacity) => lostAt(capacity, values, target, elapsed) <= target.loss * total(values);
  let [low, high] = [0, elapsed ? 1e3 * total(values) : Math.max(...values)];
  if (!isEnough(high)) return Infinity;
  for (let step = 0; step < 60; step++) {
    const capacity = (low + high) / 2;
    if (isEnough(capacity)) high = capacity;
    else low = capacity;
  }
  return high;
}

const series = fc.array(
  fc.oneof(
    fc.constant(0),
    fc.nat(9),
    fc.nat(1e6).map((x) => x / 7),
  ),
  { minLength: 1, maxLength: 300, size: 'max' },
);
const targets = fc.record({
  buffer: fc.constantFrom(0, 1, 13.5, 1e4, 1e9),
  delay: fc.constantFrom(0, 0, 0.5, 20),
  loss: fc.constantFrom(0, 1e-9, 1e-3, 0.1, 0.5),
});

test('the required capacity is what bisection of its definition gives', () => {
  const property = fc.property(series, targets, (values, target) => {
    const [found] = capacitiesOf(Float64Array.from(values), [target]);
    expect(Math.abs(found - bisected(values, target))).toBeLessThanOrEqual(1e-9 * Math.max(...values));
  });
  fc.assert(property, runs(1500));
});

test('so it is for several targets, to any precision, for slots and arrivals, whole or in blocks', () => {
  const property = fc.property(
    series,
    fc.array(targets, { minLength: 2, maxLength: 5 }),
    fc.constantFrom(1e-2, 1e-5, 1e-11),
    fc.constantFrom(1, 7, 300),
    fc.option(fc.array(fc.constantFrom(0, 0.01, 0.3, 1, 40), { minLength: 300, maxLength: 300 })),
    (values, wanted, precision, block, gaps) => {
      const [work, elapsed] = [
        Float64Array.from(values),
        gaps && Float64Array.from(values, (_, i) => gaps[i]),
      ];
      const replay = (visit) => {
        for (let at = 0; at < work.length; at += block)
          visit(work.subarray(at, at + block), elapsed?.subarray(at, at + block));
      };
      const mean = total(values) / (elapsed ? total(elapsed) || 1 : values.length);
      requiredCapacities(replay, wanted, precision).forEach((found, i) => {
        const exact = bisected(values, wanted[i], elapsed);
        const rounding = 1e-9 * Math.max(exact, ...values);
        if (exact === Infinity) return expect(found).toBe(Infinity);
        expect(found).toBeLessThanOrEqual(exact + rounding);
        expect(found).toBeGreaterThanOrEqual(exact - precision * mean - rounding);
      });
    },
  );
  fc.assert(property, runs(150));
});

test('a long stretch that loses little does not hide the burst that sets the capacity', () => {
  const values = new Float64Array(1005).fill(1, 5);
  values[1004] = 112;
  // Up to a capacity of 1 the loss falls by 1,000 for each unit, and from there by 1.
  const [found] = capacitiesOf(values, [{ buffer: 10, loss: 100 / 1111 }], 1e-2);
  expect(found).toBeCloseTo(2, 9);
});

test('a streamed path gives what a held one gives', () => {
  const values = Float64Array.from(range(10_000), (i) => (i * i) % 97);
  const wanted = [0, 50, 900].map((buffer) => ({ buffer, loss: 1e-3 }));
  expect(
    requiredCapacities((visit) => eachBlock({ work: cycle(values) }, values.length, visit), wanted),
  ).toEqual(capacitiesOf(values, wanted));
});

test('the targets of a path that is too long to hold share their passes', () => {
  const burst = new Float64Array(LONGEST_HELD / 2 + 1).fill(10, 4090, 4100);
  const wanted = range(10).map((i) => ({ buffer: 10 * i, loss: 0 }));
  let passes = 0;
  const found = requiredCapacities((visit) => {
    passes++;
    eachBlock({ work: cycle(burst) }, 2 * burst.length, visit);
  }, wanted);
  found.forEach((capacity, i) => expect(capacity).toBeCloseTo(10 - i, 12));
  expect(passes).toBeLessThan(wanted.length);
});

test("a histogram's quantiles are within a bin of the true ones", () => {
  const property = fc.property(series, fc.constantFrom(0.3, 0.5, 0.99, 1), (values, p) => {
    const histogram = new LogHistogram(100);
    for (const value of values) histogram.add(value, 1);
    const truth = values.toSorted((a, b) => a - b)[Math.ceil(p * values.length) - 1];
    expect(Math.abs(histogram.quantile(p) - truth)).toBeLessThanOrEqual(truth / 32);
  });
  fc.assert(property, runs(300));
});
