import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, expectWithin, range, total } from '../../../test/statistics.ts';
import { timeBeforeStop, transitionIntegrals } from './chain.ts';
import { inverseRealTransform, realTransform, squaredTransform } from './fft.ts';
import { logGrid, roundStep, wholeLogGrid } from './grid.ts';
import { matrixExponential, stationaryDistribution, unreachablePair } from './matrix.ts';
import { minimise, minimiseScalar } from './minimise.ts';
import { branch, cumulative, exponential, locate, randomStream } from './random.ts';
import { bisect } from './root.ts';

const noise = (n) => Float64Array.from(range(n), randomStream(n, 'noise'));

describe('transforms', () => {
  test.each([1, 2, 3, 11, 64, 85, 86, 171])('the power of %d values is the direct sum', (n) => {
    const x = noise(n);
    const part = (wave, j) => total(x.map((value, t) => value * wave((2 * Math.PI * j * t) / n)));
    expectWithin(
      squaredTransform(x),
      range((n >> 1) + 1).map((j) => part(Math.cos, j) ** 2 + part(Math.sin, j) ** 2),
      1e-13 * n * n,
    );
  });

  test.each([9001, 20_000, 40_002])('so it is for %d values, which take four steps', (n) => {
    const x = noise(n);
    const power = squaredTransform(x);
    for (const j of [0, 1, 77, n >> 2, (n >> 1) - 1, n >> 1]) {
      const part = (wave) => total(x.map((value, t) => value * wave((2 * Math.PI * ((j * t) % n)) / n)));
      expectWithin([power[j]], [part(Math.cos) ** 2 + part(Math.sin) ** 2], 1e-13 * n * n);
    }
  });

  test.each([4, 8, 128])('%d real values survive the round trip', (n) => {
    const spectrum = new Float64Array(2 * n);
    realTransform(n)(spectrum, noise(n));
    expectWithin(inverseRealTransform(spectrum), noise(n), 1e-14);
  });
});

describe('matrices and chains', () => {
  const rates = [
    [-3, 1, 2],
    [0, -4, 4],
    [5, 0.5, -5.5],
  ];

  test.each([0, 0.1, 50])('the exponential of a rotation by %d', (a) => {
    const [cos, sin] = [Math.cos(a), Math.sin(a)];
    expectWithin(
      matrixExponential(
        new Matrix([
          [0, -a],
          [a, 0],
        ]),
      ).to1DArray(),
      [cos, -sin, sin, cos],
      1e-13,
    );
  });

  test('the stationary distribution balances the flows', () => {
    const shares = stationaryDistribution(rates);
    expectWithin(
      [total(shares), ...Matrix.rowVector(shares).mmul(new Matrix(rates)).to1DArray()],
      [1, 0, 0, 0],
      1e-15,
    );
  });

  test('it stays finite when the shares span more than a double does', () => {
    const ladder = range(12).map((i) => range(12).map((j) => (j === i + 1 ? 1e15 : j === i - 1 ? 1e-15 : 0)));
    expectClose(stationaryDistribution(ladder).slice(9), [1e-60, 1e-30, 1], 1e-14);
  });

  test('a state that cannot be reached is found', () => {
    expect(unreachablePair(rates)).toBeNull();
    expect(
      unreachablePair([
        [0, 1],
        [0, 0],
      ]),
    ).toEqual([1, 0]);
  });

  test.each([0.01, 3, 1e25])('the integrals of two states over a time of %d', (t) => {
    const { step, once, twice } = transitionIntegrals(
      new Matrix([
        [-1, 1],
        [3, -3],
      ]),
      t,
    );
    const mixed = -Math.expm1(-4 * t);
    const first = 1 - mixed / (4 * t);
    expectClose(
      [step, once, twice].map((each) => 4 * each.get(0, 1)),
      [mixed, first, 0.5 - first / (4 * t)],
      1e-11,
    );
  });

  test('the time before a stop is the inverse', () => {
    const stops = [0, 2, 0.1];
    expectClose(
      timeBeforeStop(rates, stops).to1DArray(),
      inverse(Matrix.diag(stops).sub(rates)).to1DArray(),
      1e-13,
    );
  });
});

describe('optimisers', () => {
  const rosenbrock = ([x, y], gradient) => {
    gradient.set([2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)]);
    return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
  };

  test("follow Rosenbrock's valley, and say when they ran out of steps", () => {
    const start = Float64Array.of(-1.2, 1);
    const found = minimise(rosenbrock, start, 500, 1e-9);
    expectWithin(found.x, [1, 1], 1e-6);
    expect([found.converged, minimise(rosenbrock, start, 3, 1e-9).converged]).toEqual([true, false]);
  });

  test('find a minimum and a root in one variable', () => {
    expectClose(minimiseScalar(Math.cos, 1, 5, 1e-7), Math.PI, 1e-7);
    expectClose(
      bisect((x) => x * x - 2, 0, 2),
      Math.SQRT2,
      1e-15,
    );
  });
});

test('grids are round and stay inside their ends', () => {
  expect(logGrid(1, 100, 2)).toEqual([1, 3.16, 10, 31.6, 100]);
  expect(wholeLogGrid(3.7, 12)).toEqual([1, 2, 3]);
  expect([0.001, 0.0011, 3, 0.1 + 0.1, 51].map(roundStep)).toEqual([0.001, 0.002, 5, 0.2, 100]);
});

describe('random streams', () => {
  test('neighbouring seeds, purposes and branches start uniform and uncorrelated', () => {
    const first = (seed, purpose = 'a') => randomStream(seed, purpose)() - 0.5;
    const seeds = range(4000);
    expectMean(
      seeds.map((seed) => first(seed)),
      0,
      'mean',
    );
    expectMean(
      seeds.map((seed) => first(seed) * first(seed + 1)),
      0,
      'next seed',
    );
    expectMean(
      seeds.map((seed) => first(seed) * first(seed, 'b')),
      0,
      'other purpose',
    );
    expectMean(
      seeds.map((seed) => first(seed) * branch(randomStream(seed, 'a'))()),
      0,
      'branch',
    );
    expectMean(
      seeds.map((seed) => exponential(randomStream(seed, 'a')) ** 2),
      2,
      'exponential',
    );
  });

  test('a draw never lands on a weight of zero', () => {
    expect([0, 0.24, 0.25, 1 - 2 ** -53].map((u) => locate(cumulative([0, 1, 0, 3, 0]), u))).toEqual([
      1, 1, 3, 3,
    ]);
  });
});
