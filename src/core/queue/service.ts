/** Service times: to draw, and as a mixture that analysis can integrate over. */
import { randomGamma, randomLogNormal } from 'd3-random';
import { InputError } from '../base/input-error.ts';
import { marginalMoments, quantileFunction } from '../models/engines/marginal/marginal.ts';
import { sum } from '../numeric/matrix.ts';
import { exponential, type Random } from '../numeric/random.ts';
import { gammaln, normalDensity, poissonMass } from '../numeric/special.ts';
import type { ResolvedSettings } from './resolved-settings.ts';

/** An Erlang time; with infinitely many phases, a constant. */
export interface Branch {
  weight: number;
  mean: number;
  phases: number;
}

function sizesOf({ traffic: { sizes } }: ResolvedSettings) {
  const mean = sizes ? marginalMoments(sizes.marginal).mean : 0;
  if (!sizes || !(mean > 0))
    throw new InputError('The traffic has no sizes to serve. Choose a distribution for the service time.');
  return { marginal: sizes.marginal, mean };
}

/**
 * The service time as a mixture of Erlang times. The hyperexponential law has two branches that bring equal work,
 * with the chances (1 ± √((c² - 1) / (c² + 1))) / 2, where c² is the variance over the squared mean. Two laws are
 * quadratures, and so not exact: the lognormal by the trapezoidal rule in steps of 0.8 standard deviations, and the
 * sizes by two Gauss points in each cell of their histogram.
 */
export function serviceMixture(settings: ResolvedSettings): Branch[] {
  const { service, serviceTime: mean, scv } = settings;
  if (service === 'hyperexponential') {
    const p = (1 + Math.sqrt((scv - 1) / (scv + 1))) / 2;
    return [p, 1 - p].map((weight) => ({ weight, mean: mean / (2 * weight), phases: 1 }));
  }
  if (service === 'lognormal') {
    const sigma = Math.sqrt(Math.log1p(scv));
    return Array.from({ length: Math.ceil(13 + 2.5 * sigma) }, (_, i) => 0.8 * i - 4.8).map((z) => ({
      weight: 0.8 * normalDensity(z),
      mean: mean * Math.exp(sigma * z - (sigma * sigma) / 2),
      phases: Infinity,
    }));
  }
  if (service === 'sizes') {
    const { marginal, mean: size } = sizesOf(settings);
    const total = sum(marginal.cells.map(([, , weight]) => weight));
    return marginal.cells.flatMap(([left, right, weight]) =>
      [-1, 1].map((side) => ({
        weight: weight / total / 2,
        mean: (((left + right) / 2 + (side * (right - left)) / Math.sqrt(12)) * mean) / size,
        phases: Infinity,
      })),
    );
  }
  return [
    {
      weight: 1,
      mean,
      phases: { exponential: 1, erlang: settings.phases, deterministic: Infinity }[service],
    },
  ];
}

export const isExactMixture = ({ service }: ResolvedSettings) =>
  service !== 'sizes' && service !== 'lognormal';

export const meanOf = (mixture: Branch[]) => sum(mixture.map(({ weight, mean }) => weight * mean));
export const meanSquareOf = (mixture: Branch[]) =>
  sum(mixture.map(({ weight, mean, phases }) => weight * mean ** 2 * (1 + 1 / phases)));

/** `own` are a trace's sizes, in their order; a missing one takes the mean time. */
export function serviceTimes(settings: ResolvedSettings, random: Random, own?: Float64Array): () => number {
  const { service, serviceTime: mean, scv, phases } = settings;
  if (service === 'deterministic') return () => mean;
  if (service === 'exponential') return () => mean * exponential(random);
  if (service === 'erlang') return randomGamma.source(random)(phases, mean / phases);
  if (service === 'lognormal')
    return randomLogNormal.source(random)(Math.log(mean) - Math.log1p(scv) / 2, Math.sqrt(Math.log1p(scv)));
  if (service === 'hyperexponential') {
    const [short, long] = serviceMixture(settings);
    return () => (random() < short.weight ? short.mean : long.mean) * exponential(random);
  }
  const sizes = sizesOf(settings);
  const quantile = quantileFunction(sizes.marginal);
  let next = 0;
  return () => {
    const size = own ? own[next++] : quantile(random());
    return Number.isNaN(size) ? mean : (size * mean) / sizes.mean;
  };
}

/**
 * How many ticks of a Poisson clock of this rate cover nearly every service: the mean count, with wide margins for
 * the spread of the service and of the count.
 */
export function ticksToCover(mixture: Branch[], clock: number): number {
  const needs = mixture.map(
    ({ mean, phases }) => clock * mean * (1 + 60 / phases) + 12 * Math.sqrt(clock * mean) + 40,
  );
  return Math.ceil(Math.max(...needs));
}

/**
 * The probability of each number of ticks during one service: Poisson for a constant time, and negative binomial for
 * an Erlang time.
 */
export function tickWeights(mixture: Branch[], clock: number): number[] {
  const mass = (n: number, { mean, phases }: Branch) => {
    const ticks = clock * mean;
    if (phases === Infinity) return poissonMass(n, ticks);
    const ways = gammaln(n + phases) - gammaln(phases) - gammaln(n + 1);
    return Math.exp(ways - n * Math.log1p(phases / ticks) - phases * Math.log1p(ticks / phases));
  };
  return Array.from({ length: ticksToCover(mixture, clock) }, (_, n) =>
    sum(mixture.map((branch) => branch.weight * mass(n, branch))),
  );
}
