import { randomGamma, randomPoisson } from 'd3-random';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { GammaDraws, PoissonDraws } from './draws.ts';
import { randomStream } from './random.ts';

const stream = () => randomStream(7, 'draws');

test("a stream has the draws of seedrandom's Tyche-i", () => {
  const original = seedrandom.tychei('draws/7');
  expect(Float64Array.from({ length: 5000 }, stream())).toEqual(
    Float64Array.from({ length: 5000 }, () => original.double()),
  );
});

test("Poisson counts are d3-random's, for means from 0 to a trillion in any order", () => {
  const pick = randomStream(1, 'means');
  const means = [0, 16, 16, 17, ...Array.from({ length: 20_000 }, () => 10 ** (14 * pick() ** 2 - 2))];
  const [own, original] = [new PoissonDraws(stream()), randomPoisson.source(stream())];
  expect(means.map((mean) => own.count(mean))).toEqual(means.map((mean) => original(mean)()));
});

test("an arrival within rounding of the end is counted as d3-random's sum of gaps counts it", () => {
  for (let seed = 0; seed < 200; seed++) {
    const [first, own, original] = [0, 1, 2].map(() => randomStream(seed, 'tie'));
    const thirdArrival = -Math.log1p(-first()) - Math.log1p(-first()) - Math.log1p(-first());
    const mean = thirdArrival * (1 - (seed % 2) * Number.EPSILON);
    expect([new PoissonDraws(own).count(mean), own()]).toEqual([
      randomPoisson.source(original)(mean)(),
      original(),
    ]);
  }
});

test("sums of exponentials are d3-random's gamma draws", () => {
  const counts = Array.from({ length: 5000 }, (_, i) => 1 + (i % 7) ** 4);
  const [own, original] = [new GammaDraws(stream()), randomGamma.source(stream())];
  expect(counts.map((count) => own.sumOf(count) * 2.5)).toEqual(
    counts.map((count) => original(count, 2.5)()),
  );
});
