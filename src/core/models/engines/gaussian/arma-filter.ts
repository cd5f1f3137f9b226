/**
 * Autoregressive moving-average (ARMA) filters, which turn independent innovations e into correlated values x:
 *
 *   x[t] = Σ ar[i] x[t - 1 - i] + e[t] + Σ ma[j] e[t - 1 - j]
 */
import { Matrix, solve } from 'ml-matrix';

export interface Filter {
  ar: number[];
  ma: number[];
}

/** From order n - 1 to n, given the partial autocorrelation p at lag n: a[i] becomes a[i] - p a[n - i], and a[n] = p. */
const levinsonStep = (ar: number[], partial: number) => [
  ...ar.map((each, i) => each - partial * ar[ar.length - 1 - i]),
  partial,
];

/**
 * AR coefficients from partial autocorrelations, by Durbin and Levinson. Any between -1 and 1 give a stationary
 * filter.
 *
 * @example fromPartials([0.5, 0.2]) // [0.4, 0.2]
 */
export function fromPartials(partials: ArrayLike<number>): number[] {
  return Array.from(partials).reduce(levinsonStep, []);
}

/**
 * Whether every mode of the AR part shrinks by a factor under `margin` at each step; for 1, whether the filter is
 * stationary. It undoes `fromPartials`, and checks that each partial autocorrelation lies between -1 and 1.
 *
 * @example isStationary([0.7, 0.4]) // false
 */
export function isStationary(ar: number[], margin = 1): boolean {
  // Roots within 1 / margin are those of a filter with stretched coefficients.
  for (let rest = ar.map((each, i) => each / margin ** (i + 1)); rest.length > 0;) {
    const partial = rest[rest.length - 1];
    if (!(Math.abs(partial) < 1)) return false;
    rest = rest
      .slice(0, -1)
      .map((each, i, all) => (each + partial * all[all.length - 1 - i]) / (1 - partial * partial));
  }
  return true;
}

/**
 * The autocovariance of the AR part alone, for innovations of variance 1, at lags 0 to `lags`. The Yule-Walker
 * equations are solved for the first lags, and give the rest one by one:
 *
 *   k(s) = Σ ar[i] k(|s - 1 - i|) + (1 if s = 0)
 */
function arCovariance(ar: number[], lags: number): Float64Array {
  const p = ar.length;
  const equations = Matrix.eye(p + 1);
  for (let lag = 0; lag <= p; lag++)
    ar.forEach((each, i) =>
      equations.set(lag, Math.abs(lag - i - 1), equations.get(lag, Math.abs(lag - i - 1)) - each),
    );
  const k = new Float64Array(Math.max(lags, p) + 1);
  k.set(solve(equations, Matrix.eye(p + 1, 1)).to1DArray());
  for (let lag = p + 1, tiny = 0; lag <= lags && tiny <= p; lag++) {
    for (let i = 0; i < p; i++) k[lag] += ar[i] * k[lag - 1 - i];
    tiny = Math.abs(k[lag]) < 1e-17 * k[0] ? tiny + 1 : 0;
  }
  return k.subarray(0, lags + 1);
}

/**
 * The autocovariance at lags 0 to `lags`, for innovations of variance 1: that of the AR part, convolved with that of
 * the MA part.
 *
 * @example [...armaCovariance({ ar: [], ma: [0.5] }, 2)] // [1.25, 0.5, 0]
 */
export function armaCovariance({ ar, ma }: Filter, lags: number): Float64Array {
  const taps = [1, ...ma];
  const inner = arCovariance(ar, lags + ma.length);
  const k = new Float64Array(lags + 1);
  for (let shift = -ma.length; shift <= ma.length; shift++) {
    const weight = taps.reduce((total, tap, i) => total + tap * (taps[i + Math.abs(shift)] ?? 0), 0);
    for (let lag = 0; lag <= lags; lag++) k[lag] += weight * inner[Math.abs(lag + shift)];
  }
  return k;
}

/** After this many steps the filter has forgotten all but 1e-7 of its past; at most `most`. */
export function memoryOf({ ar, ma }: Filter, most: number): number {
  let steps = 8;
  while (steps < most && !isStationary(ar, Math.exp(-16 / steps))) steps *= 2;
  return (ar.length > 0 ? Math.min(steps, most) : 0) + ma.length;
}

/** Filters values in place. `past` holds the latest outputs of the AR part, newest first. */
export function inPlaceFilter(
  { ar, ma }: Filter,
  gain: number,
  past = new Float64Array(Math.max(ar.length, ma.length)),
): (block: Float64Array) => void {
  const [back, forward] = [Float64Array.from(ar), Float64Array.from(ma)];
  return (block) => {
    for (let t = 0; t < block.length; t++) {
      let inner = block[t];
      let moving = 0;
      for (let i = 0; i < back.length; i++) inner += back[i] * past[i];
      for (let i = 0; i < forward.length; i++) moving += forward[i] * past[i];
      for (let i = past.length - 1; i > 0; i--) past[i] = past[i - 1];
      if (past.length > 0) past[0] = inner;
      block[t] = gain * (inner + moving);
    }
  };
}

/**
 * A past for `inPlaceFilter` from the stationary distribution: each value given the ones before it, by Durbin and
 * Levinson.
 */
export function stationaryPast({ ar, ma }: Filter, draw: () => number): Float64Array<ArrayBuffer> {
  const past = new Float64Array(Math.max(ar.length, ma.length));
  const k = arCovariance(ar, past.length);
  let [weights, variance]: [number[], number] = [[], k[0]];
  for (let n = 0; n < past.length; n++) {
    past[n] =
      weights.reduce((total, weight, i) => total + weight * past[n - 1 - i], 0) +
      Math.sqrt(variance) * draw();
    const partial =
      (k[n + 1] - weights.reduce((total, weight, i) => total + weight * k[n - i], 0)) / variance;
    weights = levinsonStep(weights, partial);
    variance = Math.max(1, variance * (1 - partial * partial));
  }
  return past;
}
