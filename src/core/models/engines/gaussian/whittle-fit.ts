/** ARMA and FARIMA filters by Whittle's likelihood, with the orders chosen by Akaike's information criterion (AIC). */
import { cachedFor } from '../../../base/cached.ts';
import type { Progress } from '../../../base/progress.ts';
import { autocorrelation } from '../../../measure/autocorrelation.ts';
import { periodogram, pool } from '../../../measure/hurst/periodogram.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum } from '../../../numeric/matrix.ts';
import { minimiseScalar, minimiseSmooth } from '../../../numeric/minimise.ts';
import { fromPartials, type Filter } from './arma-filter.ts';

/** Orders are tried only if the trace has this many values for each coefficient, since AIC overfits short series. */
const VALUES_PER_COEFFICIENT = 12;

/** The most AR or MA coefficients: enough to reach across a daily cycle of hourly values. */
export const MOST_ORDER = 24;
/** Fractional noise is stationary only for d below 1/2. */
export const MOST_D = 0.49;
/** Keeps the roots off the unit circle. */
const MOST_PARTIAL = 0.995;

interface FilterFit extends Filter {
  d: number;
  aic: number;
  converged: boolean;
}

/**
 * Minus twice Whittle's log-likelihood for each value, up to a constant. The periodogram I is about exponential
 * around the spectrum, so for a spectral shape f with the best scale:
 *
 *   deviance = ln(mean of I / f) + mean of ln f
 *
 * The means are over all frequencies, whose neighbours are pooled to save time.
 */
export const devianceOf = cachedFor(
  ({ values, mean, count }: Pick<Measured, 'values' | 'mean' | 'count'>) => {
    const pools = pool(periodogram(values, mean), count, 0.012);
    const total = sum(pools.map(({ size }) => size));
    const frequencies = Float64Array.from(pools, ({ x }) => (2 * Math.PI) / x);
    const [shares, powers] = [
      Float64Array.from(pools, ({ size }) => size / total),
      Float64Array.from(pools, ({ y }) => y),
    ];
    return {
      frequencies,
      /** `spectrum` is the model's shape at `frequencies`. */
      deviance: (spectrum: Float64Array): number => {
        let [ratio, logs] = [0, 0];
        for (let i = 0; i < spectrum.length; i++) {
          ratio += (shares[i] * powers[i]) / spectrum[i];
          logs += shares[i] * Math.log(spectrum[i]);
        }
        return Math.log(ratio) + logs;
      },
    };
  },
);

/**
 * The spectral shape of a FARIMA filter at angular frequencies ω. With z = exp(iω):
 *
 *   f(ω) = |1 + Σ ma[j] z^(j + 1)|² / |1 - Σ ar[i] z^(i + 1)|² * (2 sin(ω / 2))^(-2d)
 */
function filterSpectrum(frequencies: Float64Array): (filter: Filter, d: number) => Float64Array {
  const [cos, sin] = [frequencies.map(Math.cos), frequencies.map(Math.sin)];
  const logs = frequencies.map((omega) => Math.log(2 * Math.sin(omega / 2)));
  const spectrum = new Float64Array(frequencies.length);
  const gain = (coefficients: number[], sign: number, i: number) => {
    let real = 0;
    let imaginary = 0;
    for (let j = coefficients.length - 1; j >= 0; j--) {
      const sum = real + sign * coefficients[j];
      real = sum * cos[i] - imaginary * sin[i];
      imaginary = sum * sin[i] + imaginary * cos[i];
    }
    return (1 + real) * (1 + real) + imaginary * imaginary;
  };
  return ({ ar, ma }, d) => {
    for (let i = 0; i < spectrum.length; i++)
      spectrum[i] = (gain(ma, 1, i) / gain(ar, -1, i)) * (d === 0 ? 1 : Math.exp(-2 * d * logs[i]));
    return spectrum;
  };
}

/** The trace's partial autocorrelations at lags 1 to `order`, by Durbin and Levinson's recursion. */
function partialsOf({ values, mean }: Pick<Measured, 'values' | 'mean'>, order: number): number[] {
  const acf = autocorrelation(values, mean, order);
  const partials: number[] = [];
  for (let n = 0, variance = 1; n < order; n++) {
    const known = fromPartials(partials).reduce((total, weight, i) => total + weight * acf[n - i], 0);
    partials.push(clamp((acf[n + 1] - known) / variance, -0.99, 0.99));
    variance *= 1 - partials[n] ** 2;
  }
  return partials;
}

/** Every pair of an AR order from 0 to p and an MA order from 0 to q. */
export const ordersUpTo = (p: number, q: number) =>
  Array.from({ length: (p + 1) * (q + 1) }, (_, i) => [i % (p + 1), Math.floor(i / (p + 1))]);

/** The orders that a rough fit tries: only the smallest, so that a ranking sees how well a simple model could do. */
export const roughOrders = (orders: number[][]) => orders.filter(([p, q]) => p <= 1 && q <= 1);

/**
 * A filter for each pair of orders, with the least AIC first: AIC = n deviance + 2 parameters, for n values. A long
 * pure AR filter is taken from the Yule-Walker equations alone. A `fractional` filter also has a d, up to `mostD`.
 */
export function fitFilters(
  data: Pick<Measured, 'values' | 'mean' | 'count'>,
  orders: number[][],
  fractional: boolean,
  progress: Progress,
  mostD = MOST_D,
): FilterFit[] {
  const [middleD, reachD] = [(mostD - MOST_D) / 2, (mostD + MOST_D) / 2];
  const { frequencies, deviance } = devianceOf(data);
  const spectrum = filterSpectrum(frequencies);
  const usable = orders.filter(([p, q]) => p + q <= Math.max(1, data.count / VALUES_PER_COEFFICIENT));
  const longest = Math.max(...usable.map(([p]) => p));
  const partials = longest > 0 ? partialsOf(data, longest) : [];
  const plainD = fractional
    ? minimiseScalar((d) => deviance(spectrum({ ar: [], ma: [] }, d)), -MOST_D, mostD, 1e-6)
    : 0;
  const fits = usable.map(([p, q], index): FilterFit => {
    progress(index / usable.length);
    const unpack = (x: Float64Array) => {
      const bounded = x.map((each) => MOST_PARTIAL * Math.tanh(each));
      return {
        ar: fromPartials(bounded.subarray(0, p)),
        ma: fromPartials(bounded.subarray(p, p + q)).map((each) => -each),
        d: fractional ? middleD + reachD * Math.tanh(x[p + q]) : 0,
      };
    };
    const cost = (x: Float64Array) => deviance(spectrum(unpack(x), unpack(x).d));
    const start = [
      ...partials.slice(0, p).map((each) => Math.atanh(each / MOST_PARTIAL) * Number(!fractional)),
      ...Array.from({ length: q }, () => 0),
      ...(fractional ? [Math.atanh((0.999 * (plainD - middleD)) / reachD)] : []),
    ];
    // The search stops on a relative change, so the cost is given a known size.
    const offset = cost(Float64Array.from(start)) - 10;
    const searched = p + q > 0 && (q > 0 || fractional || p <= 3);
    const { x, converged } = searched
      ? minimiseSmooth((each) => cost(each) - offset, start, 80, 0.02 / data.count)
      : { x: Float64Array.from(start), converged: true };
    const found = p + q === 0 ? { ar: [], ma: [], d: plainD } : unpack(x);
    return {
      ...found,
      converged,
      aic: data.count * deviance(spectrum(found, found.d)) + 2 * (p + q + Number(fractional)),
    };
  });
  return fits.sort((a, b) => a.aic - b.aic);
}
