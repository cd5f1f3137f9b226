import { expect, test } from 'vitest';
import { measuredPath, starterWith } from '../../../test/family-cases.ts';
import { COUNTS, GAPS, VALUES } from '../../../test/odd-data.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, expectWithin, range, total } from '../../../test/statistics.ts';
import { normal } from '../numeric/normal.ts';
import { randomStream } from '../numeric/random.ts';
import { normalBelow } from '../numeric/special.ts';
import { evenTransform, fromHalfSpectrum } from '../numeric/symmetric-fft.ts';
import { checkIntensity } from '../ranking/intensity.ts';
import { mapSlotTheory } from './engines/arrivals/map-theory.ts';
import { correlations, fgnCorrelation, fractionalCorrelation } from './engines/gaussian/noise.ts';
import { smoothTheory } from './engines/variance-time/smooth-theory.ts';
import { superposed } from './families/markov/map.ts';
import { emStep } from './families/markov/mmpp/fit-em.ts';
import { describeModel, fitFamily, simulate } from './model.ts';
import { familyOf } from './registry.ts';

test('the ziggurat is normal in its body and its tail', () => {
  const random = randomStream(1, 'normal');
  const batches = range(32).map(() => Float64Array.from({ length: 50_000 }, () => normal(random)));
  for (const z of [-3.8, -2, -0.1, 0.5, 1.5, 3, 3.8])
    expectMean(
      batches.map((batch) => batch.filter((x) => x < z).length / batch.length),
      normalBelow(z),
      `the share below ${z}`,
    );
});

test('a real sequence comes back from half of its spectrum', () => {
  const half = Float64Array.of(3, 0, 1, 2, -1, 0.5, 4, -2, 7, 0);
  const term = (j, t) =>
    half[2 * j] * Math.cos((Math.PI * j * t) / 4) - half[2 * j + 1] * Math.sin((Math.PI * j * t) / 4);
  const expected = range(8).map((t) => total(range(5).map((j) => (j % 4 ? 2 : 1) * term(j, t))));
  expectWithin(
    fromHalfSpectrum(half.length / 2 - 1, (room) => room.set(half)),
    expected,
    1e-12,
  );
});

test('the sums over a long tail have the closed forms of fractional noise', () => {
  const { lagSums } = smoothTheory(1, fgnCorrelation(0.8));
  for (const n of [7, 300, 9999]) expectClose(n + 2 * lagSums.triangleSum(n), n ** 1.6, 1e-4);
  expectClose(
    lagSums.powerSum(0.999),
    total(range(40_000).map((lag) => lag && fgnCorrelation(0.8)(lag) * 0.999 ** lag)),
    1e-4,
  );
  // FARIMA(0, d, 0) has the spectrum (2 sin(omega / 2))^(-2d), whose ratio between two frequencies is known.
  const sums = smoothTheory(1, fractionalCorrelation(0.3)).lagSums;
  const power = (omega) =>
    1 + (2 * (sums.sineSum(1.05 * omega) - sums.sineSum(0.95 * omega))) / (0.1 * omega);
  expectClose(power(0.001) / power(2), (Math.sin(0.0005) / Math.sin(1)) ** -0.6, 0.01);
});

test('Davies and Harte works at H = 0.95 and n = 1024', () => {
  const sums = range(400).map(
    (seed) =>
      total(
        simulate(
          starterWith('fgn', VALUES, { mean: 0, deviation: 1, hurst: 0.95, negatives: 'keep' }),
          1024,
          seed,
        ),
      ) ** 2,
  );
  expectMean(sums, 1024 ** 1.9, 'the variance of the sum');
});

test('a Gaussian model says how often it goes negative, and its fit keeps the load', () => {
  expect(describeModel(starterWith('fgn', VALUES, { mean: 1, deviation: 1 })).notes).toEqual([
    '16% of the values go negative, and are set to zero, which raises the mean from 1 to 1.083.',
  ]);
  const target = measuredPath(starterWith('ibbp', COUNTS), 3000, 1);
  const [{ params, warnings }] = fitFamily('arma', target);
  expectClose(
    familyOf('arma').theory(params, COUNTS),
    { mean: target.mean, variance: target.variance },
    1e-5,
  );
  expect(warnings.join()).toMatch(/set to zero/);
});

test('superposed streams add their means and their autocovariances', () => {
  const [a, b] = ['map', 'trains'].map((family) =>
    familyOf(family).markovian(starterWith(family, COUNTS).params),
  );
  const [one, other] = [a, b].map((process) => mapSlotTheory(process, 1).autocovariance(3));
  expectClose(
    familyOf('map').theory(superposed(a, b), COUNTS).autocovariance(3),
    one.map((k, lag) => k + other[lag]),
    1e-6,
  );
});

const MMPP = starterWith('mmpp', GAPS, {
  rates: [30, 3],
  switching: [
    [0, 2],
    [0.5, 0],
  ],
});

test("EM never lowers an MMPP's likelihood, and recovers it from gaps and from counts", () => {
  const gaps = simulate(MMPP, 500, 1);
  const steps = range(6).reduce(
    (all) => [...all, emStep(all.at(-1), gaps)],
    [
      {
        rates: [15, 8],
        switching: [
          [0, 1],
          [1, 0],
        ],
      },
    ],
  );
  const likelihoods = steps.slice(1).map(({ logLikelihood }) => logLikelihood);
  expect(likelihoods).toEqual(likelihoods.toSorted((a, b) => a - b));
  const slow = starterWith('mmpp', COUNTS, {
    rates: [30, 3],
    switching: [
      [0, 0.02],
      [0.005, 0],
    ],
  });
  for (const from of [MMPP, slow]) {
    const fits = range(8).map(
      (seed) => fitFamily('mmpp', measuredPath(from, 5000, seed), { fitter: 'em', states: 2 })[0].params,
    );
    expectMean(
      fits.map(({ rates }) => rates[0]),
      30,
      'the busy rate',
    );
    expectMean(
      fits.map(({ switching }) => switching[0][1]),
      from.params.switching[0][1],
      'leaving it',
    );
  }
});

test('time rescaling passes the right model nineteen times in twenty, and fails a wrong one', () => {
  const process = familyOf('mmpp').markovian(MMPP.params);
  const checks = range(100).map((seed) => checkIntensity(process, simulate(MMPP, 400, seed)));
  expectMean(
    checks.map(({ distance, limit }) => Number(distance > limit)),
    0.05,
    'the share that fails',
    0.02,
  );
  expect(Math.max(...checks[0].intensity.y)).toBeLessThan(30);
  const { distance, limit } = checkIntensity({ d0: [[-8.4]], d1: [[8.4]] }, simulate(MMPP, 400, 1));
  expect(distance).toBeGreaterThan(2 * limit);
});

test.each([4, 8, 64, 1 << 15])('the transform of an even sequence of %d steps is its cosine sum', (n) => {
  const random = randomStream(n, 'even');
  const values = Float64Array.from({ length: n + 1 }, () => random() - 0.5);
  const found = values.slice();
  evenTransform(found);
  const some = [0, 1, 2, 3, n / 2, n - 1, n, ...range(20).map(() => Math.floor(n * random()))];
  const cosineSum = (j) =>
    total(
      values.map((value, k) => (k % n === 0 ? 1 : 2) * value * Math.cos((Math.PI * ((j * k) % (2 * n))) / n)),
    );
  expectWithin(
    some.map((j) => found[j]),
    some.map(cosineSum),
    1e-10,
  );
});

test('interpolated correlations are those of each lag', () => {
  for (const at of [
    fgnCorrelation(0.02),
    fgnCorrelation(0.95),
    fractionalCorrelation(-0.45),
    fractionalCorrelation(0.3),
  ]) {
    const errors = correlations(at, 1 << 16).map((value, lag) => Math.abs(value / at(lag) - 1));
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(5e-12);
  }
});
