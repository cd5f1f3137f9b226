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

/** Exact for every law but the lognormal and the sizes, which are quadratures. */
export function serviceMixture(setup: ResolvedSettings): Branch[] {
  const { service, serviceTime: mean, scv } = setup;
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
    const { marginal, mean: size } = sizesOf(setup);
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
    { weight: 1, mean, phases: { exponential: 1, erlang: setup.phases, deterministic: Infinity }[service] },
  ];
}

/** `own` are a trace's sizes, in their order; a missing one takes the mean time. */
export function serviceTimes(setup: ResolvedSettings, random: Random, own?: Float64Array): () => number {
  const { service, serviceTime: mean, scv, phases } = setup;
  if (service === 'deterministic') return () => mean;
  if (service === 'exponential') return () => mean * exponential(random);
  if (service === 'erlang') return randomGamma.source(random)(phases, mean / phases);
  if (service === 'lognormal')
    return randomLogNormal.source(random)(Math.log(mean) - Math.log1p(scv) / 2, Math.sqrt(Math.log1p(scv)));
  if (service === 'hyperexponential') {
    const [short, long] = serviceMixture(setup);
    return () => (random() < short.weight ? short.mean : long.mean) * exponential(random);
  }
  const sizes = sizesOf(setup);
  const quantile = quantileFunction(sizes.marginal);
  let next = 0;
  return () => {
    const size = own ? own[next++] : quantile(random());
    return Number.isNaN(size) ? mean : (size * mean) / sizes.mean;
  };
}

/** How many ticks of a Poisson clock must be followed to cover nearly every service. */
export function ticksToCover(mixture: Branch[], clock: number): number {
  const needs = mixture.map(
    ({ mean, phases }) => clock * mean * (1 + 60 / phases) + 12 * Math.sqrt(clock * mean) + 40,
  );
  return Math.ceil(Math.max(...needs));
}

/** The probability of each number of ticks during one service. */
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
