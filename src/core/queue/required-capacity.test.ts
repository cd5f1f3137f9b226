import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/odd-data.ts';
import { range, total } from '../../../test/statistics.ts';
import { capacitiesOf, requiredCapacities } from '../measure/required-capacity.ts';
import { cycle, eachBlock } from './blocks.ts';
import { LogHistogram } from './log-histogram.ts';

function bisected(values, { buffer, delay = 0, loss }) {
  let [low, high] = [0, Math.max(...values)];
  for (let step = 0; step < 60; step++) {
    const capacity = (low + high) / 2;
    let [queue, lost] = [0, 0];
    for (const value of values) {
      queue = Math.max(0, queue + value - capacity);
      lost += Math.max(0, queue - buffer - delay * capacity);
      queue = Math.min(queue, buffer + delay * capacity);
    }
    if (lost > loss * total(values)) low = capacity;
    else high = capacity;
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

test('a streamed path gives what a held one gives', () => {
  const values = Float64Array.from(range(10_000), (i) => (i * i) % 97);
  const wanted = [0, 50, 900].map((buffer) => ({ buffer, loss: 1e-3 }));
  expect(
    requiredCapacities((visit) => eachBlock({ work: cycle(values) }, values.length, visit), wanted),
  ).toEqual(capacitiesOf(values, wanted));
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
