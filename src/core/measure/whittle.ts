import { squaredTransform } from '../numeric/fft.ts';
import { dot, sum } from '../numeric/matrix.ts';
import { minimiseScalar } from '../numeric/minimise.ts';

export interface HurstEstimate {
  h: number;
  /** The 95% interval. */
  low: number;
  high: number;
  /** The estimate stopped at the end of its search range. */
  atBound: boolean;
}

const [LEAST_H, MOST_H] = [0.01, 0.99];

/**
 * The spectral density of fractional Gaussian noise at an angular frequency, up to a factor that depends
 * on H alone. The sum over aliases is cut after a few terms and closed with the integral of the rest.
 */
export function fgnSpectrum(frequency: number, h: number): number {
  const terms = 8;
  const power = 2 * h + 1;
  let total = frequency ** -power;
  for (let k = 1; k <= terms; k++) {
    total += (2 * Math.PI * k + frequency) ** -power + (2 * Math.PI * k - frequency) ** -power;
  }
  const edge = 2 * Math.PI * (terms + 0.5);
  total += ((edge + frequency) ** (-2 * h) + (edge - frequency) ** (-2 * h)) / (4 * Math.PI * h);
  return Math.sin(frequency / 2) ** 2 * total;
}

/** The periodogram at the Fourier frequencies, with neighbours within 1% of one another pooled. */
function pooledPeriodogram(values: Float64Array, mean: number) {
  const power = squaredTransform(values.map((value) => value - mean));
  const last = (values.length - 1) >> 1;
  const pools = { frequencies: [] as number[], powers: [] as number[], sizes: [] as number[] };
  for (let first = 1; first <= last;) {
    const end = Math.min(last + 1, first + Math.max(1, Math.floor(first / 100)));
    pools.frequencies.push((Math.PI * (first + end - 1)) / values.length);
    pools.powers.push(sum(power.subarray(first, end)));
    pools.sizes.push(end - first);
    first = end;
  }
  return pools;
}

/**
 * Whittle's estimate of the Hurst parameter under fractional Gaussian noise, with the scale profiled out.
 * The interval comes from the Fisher information. Null when the values have no power to fit.
 */
export function whittle(values: Float64Array, mean: number): HurstEstimate | null {
  const { frequencies, powers, sizes } = pooledPeriodogram(values, mean);
  // Power at the highest frequency is left out, but rounding spreads a trace of it over the others.
  const allPower = values.length * values.reduce((total, value) => total + (value - mean) ** 2, 0);
  if (!(sum(powers) > 1e-20 * allPower)) return null;
  const count = sum(sizes);
  const logSpectrum = (h: number) => frequencies.map((frequency) => Math.log(fgnSpectrum(frequency, h)));
  const deviance = (h: number) => {
    const logs = logSpectrum(h);
    return Math.log(sum(powers.map((power, i) => power * Math.exp(-logs[i])))) + dot(sizes, logs) / count;
  };
  const h = minimiseScalar(deviance, LEAST_H, MOST_H, 1e-6);

  const [above, below] = [logSpectrum(h + 1e-4), logSpectrum(h - 1e-4)];
  const scores = above.map((log, i) => (log - below[i]) / 2e-4);
  const centre = dot(sizes, scores) / count;
  const margin = 1.96 / Math.sqrt(sum(scores.map((score, i) => sizes[i] * (score - centre) ** 2)));
  return { h, low: h - margin, high: h + margin, atBound: h < LEAST_H + 1e-4 || h > MOST_H - 1e-4 };
}
