import { minimise, type Minimum } from './minimise.ts';

/** For a smooth function of variables of order 1: quasi-Newton, with the gradient by differences. */
export function minimiseSmooth(
  f: (x: Float64Array) => number,
  start: number[],
  iterations = 100,
  tolerance = 1e-7,
): Minimum {
  const step = 1e-6;
  const objective = (x: Float64Array, gradient: Float64Array) => {
    const value = f(x);
    if (!Number.isFinite(value)) return Infinity;
    for (let i = 0; i < x.length; i++) {
      const own = x[i];
      x[i] += step;
      const slope = (f(x) - value) / step;
      gradient[i] = Number.isFinite(slope) ? slope : 0;
      x[i] = own;
    }
    return value;
  };
  return minimise(objective, Float64Array.from(start), iterations, tolerance);
}

export const logistic = (x: number) => 1 / (1 + Math.exp(-x));
export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

/** The item with the least score, of those whose score is a number. */
export function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map((item) => score(item)).map((each) => (Number.isNaN(each) ? Infinity : each));
  return items[scores.indexOf(Math.min(...scores))];
}
