import { dot } from './matrix.ts';

/** Returns the value at x, and writes the gradient there. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

export interface Minimum {
  x: Float64Array;
  value: number;
  converged: boolean;
}

interface Correction {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

const MEMORY = 12;
/** Progress is judged over this many iterations, since a single one can stall in a narrow valley. */
const PATIENCE = 8;
const LONGEST_MOVE = 2;

/**
 * Limited-memory BFGS with a backtracking line search, for unconstrained variables of order 1.
 * It has converged when the value has stopped falling by more than `tolerance` of itself.
 */
export function minimise(
  objective: Objective,
  start: Float64Array,
  iterations: number,
  tolerance: number,
): Minimum {
  let x = start.slice();
  let gradient = new Float64Array(x.length);
  const values = [objective(x, gradient)];
  let value = values[0];
  const corrections: Correction[] = [];

  for (let iteration = 1; iteration <= iterations; iteration++) {
    const direction = searchDirection(gradient, corrections);
    const slope = dot(direction, gradient);
    if (!(slope < 0)) return { x, value, converged: slope === 0 };

    const longest = direction.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    let length = corrections.length ? Math.min(1, LONGEST_MOVE / longest) : 0.3 / longest;
    const next = new Float64Array(x.length);
    const nextGradient = new Float64Array(x.length);
    let nextValue = Infinity;
    for (let attempt = 0; attempt < 24; attempt++, length *= 0.4) {
      for (let i = 0; i < x.length; i++) next[i] = x[i] + length * direction[i];
      nextValue = objective(next, nextGradient);
      if (nextValue <= value + 1e-4 * length * slope) break;
    }
    if (!(nextValue < value)) return { x, value, converged: true };

    const step = next.map((each, i) => each - x[i]);
    const change = nextGradient.map((each, i) => each - gradient[i]);
    const curvature = dot(step, change);
    if (curvature > 1e-10 * Math.sqrt(dot(step, step) * dot(change, change))) {
      corrections.push({ step, change, curvature });
      if (corrections.length > MEMORY) corrections.shift();
    } else corrections.length = 0;

    [x, gradient, value] = [next, nextGradient, nextValue];
    values.push(value);
    if (iteration >= PATIENCE && values[iteration - PATIENCE] - value <= tolerance * Math.abs(value)) {
      return { x, value, converged: true };
    }
  }
  return { x, value, converged: false };
}

function searchDirection(gradient: Float64Array, corrections: Correction[]): Float64Array {
  const direction = gradient.map((each) => -each);
  const add = (vector: Float64Array, factor: number) => {
    for (let i = 0; i < direction.length; i++) direction[i] += factor * vector[i];
  };
  const shares = new Float64Array(corrections.length);
  for (let k = corrections.length - 1; k >= 0; k--) {
    shares[k] = dot(corrections[k].step, direction) / corrections[k].curvature;
    add(corrections[k].change, -shares[k]);
  }
  const latest = corrections.at(-1);
  if (latest) add(direction, latest.curvature / dot(latest.change, latest.change) - 1);
  corrections.forEach(({ step, change, curvature }, k) =>
    add(step, shares[k] - dot(change, direction) / curvature),
  );
  return direction;
}

/** The minimiser of a function with one dip between low and high, by golden sections. */
export function minimiseScalar(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let left = high - ratio * (high - low);
  let right = low + ratio * (high - low);
  let [atLeft, atRight] = [f(left), f(right)];
  while (high - low > tolerance) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - ratio * (high - low);
      atLeft = f(left);
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + ratio * (high - low);
      atRight = f(right);
    }
  }
  return (low + high) / 2;
}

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

/** The item with the least score, of those whose score is a number. */
export function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map((item) => score(item)).map((each) => (Number.isNaN(each) ? Infinity : each));
  return items[scores.indexOf(Math.min(...scores))];
}
