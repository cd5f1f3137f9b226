interface Integral {
  log: number;
  /** Of each function, with the integrand as a density. */
  means: number[];
}

type Integrand = (y: number) => number;

/** Points this far below the peak, in the logarithm, add nothing: exp(-42) is below a double's precision. */
const NEGLIGIBLE = -42;

/**
 * The integral of exp(logWeight(y)) d(ln y), for a weight with one peak, by the trapezoidal rule in ln y (Jagerman et
 * al., equation 62). The points start at the peak and are spaced by its width, so their number is bounded.
 */
export function integrate(
  logWeight: Integrand,
  peak: number,
  step: number,
  functions: Integrand[],
): Integral {
  const top = logWeight(peak);
  const sums = functions.map(() => 0);
  let total = 0;
  for (const direction of [1, -1]) {
    for (let j = direction > 0 ? 0 : -1; ; j += direction) {
      const y = peak * Math.exp(j * step);
      const log = logWeight(y) - top;
      if (!(log > NEGLIGIBLE)) break;
      const weight = Math.exp(log);
      total += weight;
      for (let i = 0; i < sums.length; i++) sums[i] += weight * functions[i](y);
    }
  }
  return { log: top + Math.log(total * step), means: sums.map((each) => each / total) };
}

/**
 * Fortet's integral, ∫ exp(-y) y^power (1 + y / load)^servers dy over y > 0, which at power 0 is 1 / B (equation
 * 57). The integrand's peak in ln y is the root of a quadratic, and its width follows from the curvature there.
 */
export function fortet(servers: number, load: number, power: number, functions: Integrand[] = []): Integral {
  const [order, half] = [power + 1, (power + 1 + servers - load) / 2];
  const root = Math.sqrt(half * half + order * load);
  const peak = half > 0 ? half + root : (order * load) / (root - half);
  const width = 1 / Math.sqrt(order + servers * (peak / (load + peak)) ** 2);
  const logWeight = (y: number) => order * Math.log(y) - y + servers * Math.log1p(y / load);
  return integrate(logWeight, peak, width / 5, functions);
}
