import { expect, test } from 'vitest';
import { expectWithin } from '../../../test/statistics.ts';
import { minimise, minimiseSmooth } from './minimise.ts';

test.each([NaN, Infinity, -Infinity])('a function that is %d everywhere has no minimum', (value) => {
  expect(minimiseSmooth(() => value, [0, 0]).converged).toBe(false);
  expect(minimise(() => value, Float64Array.of(0, 0), 50, 1e-7).converged).toBe(false);
});

test.each([-1, 1])('a slope that ends where the function is undefined is no minimum (side %d)', (side) => {
  const found = minimiseSmooth(([x]) => (side * x > 0 ? NaN : 1 - side * x), [0]);
  expect([found.x[0], found.converged]).toEqual([0, false]);
});

test('a line search that fails on a wrong gradient has not converged', () => {
  const wrongSign = ([x], gradient) => {
    gradient[0] = -2 * x;
    return x * x;
  };
  expect(minimise(wrongSign, Float64Array.of(3), 50, 1e-7)).toMatchObject({ value: 9, converged: false });
});

test.each([1e-6, 1, 1e6])(
  'a line search that fails at the bottom of a bowl of steepness %d has converged',
  (steepness) => {
    for (const floor of [0, 10 * steepness]) {
      const bowl = ([x, y]) => floor + steepness * ((x - 1) ** 2 + 5 * (y + 2) ** 2);
      for (const start of [
        [1, -2],
        [0, 0],
      ]) {
        const { x, converged } = minimiseSmooth(bowl, start);
        // A forward difference with a step of 1e-6 moves the minimum by half of that.
        expectWithin(x, [1, -2], 1e-5);
        expect(converged).toBe(true);
      }
    }
  },
);

test("Rosenbrock's valley is followed to its end with a gradient by differences", () => {
  const found = minimiseSmooth(([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2, [-1.2, 1], 500);
  // The differences are off by 4e-4, and the valley floor's curvature is 0.4.
  expectWithin(found.x, [1, 1], 1e-3);
  expect(found.converged).toBe(true);
});

test('a function that levels off has converged, wherever the search stops', () => {
  expect(minimiseSmooth(([x]) => 10 - Math.tanh(x), [11]).converged).toBe(true);
});
