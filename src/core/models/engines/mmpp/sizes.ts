import { GammaDraws, PoissonDraws } from '../../../numeric/draws.ts';
import type { Random } from '../../../numeric/random.ts';

export const SIZE_LAWS = ['fixed', 'geometric', 'exponential'] as const;

/** What one arrival adds to a slot. Geometric sizes are the whole numbers from 1. */
export interface Sizes {
  law: (typeof SIZE_LAWS)[number];
  mean: number;
}

export const UNIT_SIZES: Sizes = { law: 'fixed', mean: 1 };

/**
 * For a size S: `second` is E[S²] / E[S], which is the IDC of Poisson arrivals with these sizes, and `third` is E[S³]
 * / E[S].
 *
 * @example sizeMoments({ law: 'geometric', mean: 2 }).second // 3
 */
export function sizeMoments({ law, mean }: Sizes): { second: number; third: number } {
  if (law === 'fixed') return { second: mean, third: mean ** 2 };
  if (law === 'exponential') return { second: 2 * mean, third: 6 * mean ** 2 };
  return { second: 2 * mean - 1, third: 6 * mean * (mean - 1) + 1 };
}

/** Draws the total size of a number of arrivals at once. */
export function totalSize({ law, mean }: Sizes, random: Random): (count: number) => number {
  const gamma = new GammaDraws(random);
  const poisson = new PoissonDraws(random);
  if (law === 'exponential') return (count) => count && gamma.sumOf(count) * mean;
  if (law === 'fixed' || mean === 1) return (count) => count * mean;
  // A sum of geometric sizes is negative binomial, which is Poisson with a gamma mean.
  return (count) => count && count + poisson.count(gamma.sumOf(count) * (mean - 1));
}

/** The moment generating function of a size, E[exp(θ S)]; Infinity where it diverges. */
export function sizeGenerating({ law, mean }: Sizes, theta: number): number {
  if (law === 'fixed') return Math.exp(theta * mean);
  const rest = law === 'exponential' ? 1 - theta * mean : 1 + mean * Math.expm1(-theta);
  return rest > 0 ? 1 / rest : Infinity;
}
