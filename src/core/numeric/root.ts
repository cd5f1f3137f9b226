/**
 * Where a function changes sign between two points, by Chandrupatla's method: about ten evaluations for a smooth
 * function, and bisection wherever it is infinite. NaN if both ends have the same sign.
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

/** Where an increasing function crosses zero between low and high, by bisection. */
export function bisect(f: (x: number) => number, low: number, high: number, steps = 60): number {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
