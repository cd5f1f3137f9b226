/**
 * A root of `f` between two points at which its signs differ, to about 15 digits; NaN if they do not differ.
 *
 * Chandrupatla's method puts an inverse parabola through the last three points where they lie evenly enough, and
 * bisects otherwise. A smooth function takes about ten evaluations, and `f` may be infinite in places.
 *
 * @example solveBetween((x) => x * x - 2, 0, 2) // 1.41421
 */
export function solveBetween(f: (x: number) => number, low: number, high: number): number {
  let [a, b, atA, atB] = [low, high, f(low), f(high)];
  if (atA === 0 || atB === 0) return atA === 0 ? a : b;
  if (atA < 0 === atB < 0) return NaN;
  for (let share = 0.5; ;) {
    const x = a + share * (b - a);
    const atX = f(x);
    const sameSide = atX < 0 === atA < 0;
    const [c, atC] = sameSide ? [a, atA] : [b, atB];
    if (!sameSide) [b, atB] = [a, atA];
    [a, atA] = [x, atX];
    const least = (4e-16 * Math.abs(a) + 1e-15) / Math.abs(b - a);
    if (atA === 0 || least > 0.5) return Math.abs(atA) < Math.abs(atB) ? a : b;
    const [xi, phi] = [(a - b) / (c - b), (atA - atB) / (atC - atB)];
    const quadratic =
      (atA / (atB - atA)) * (atC / (atB - atC)) +
      ((c - a) / (b - a)) * (atA / (atC - atA)) * (atB / (atC - atB));
    const trusted = phi * phi < xi && (1 - phi) ** 2 < 1 - xi && Number.isFinite(quadratic);
    share = trusted ? Math.min(1 - least, Math.max(least, quadratic)) : 0.5;
  }
}

/**
 * Where an increasing function crosses zero between `low` and `high`, by halving the interval `steps` times. Only the
 * sign of `f` is used, so it may jump. With no crossing the result is the nearer end.
 *
 * @example bisect((x) => x * x - 2, 0, 2) // 1.41421
 */
export function bisect(f: (x: number) => number, low: number, high: number, steps = 60): number {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
