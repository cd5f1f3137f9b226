/** The distributions that a service time may be drawn from. */
import { randomGamma, randomLogNormal } from 'd3-random';
import { exponential, type Random } from '../../numeric/random.ts';

export interface Distribution {
  /** What its arguments are. All are times, but for phases. */
  takes: string[];
  example: string;
  /** What is wrong with the arguments, none of which is negative. */
  problem?(first: number, second: number): string | false;
  sampler(random: Random, first: number, second: number): () => number;
}

export const PHASES = 'number of phases';

/** Beyond this ratio to the mean, nearly all of the work would be in draws too rare to appear in a replay. */
const MOST_DEVIATION = 100;

const spreadProblem = (mean: number, deviation: number) =>
  !(deviation >= 1e-6 * mean && deviation <= MOST_DEVIATION * mean) &&
  `the standard deviation must be from a millionth of the mean to ${MOST_DEVIATION} times it`;

export const DISTRIBUTIONS = new Map<string, Distribution>(
  Object.entries({
    exponential: {
      takes: ['mean'],
      example: 'exponential(3min)',
      sampler: (random, mean) => () => mean * exponential(random),
    },
    lognormal: {
      takes: ['mean', 'standard deviation'],
      example: 'lognormal(200ms, 100ms)',
      problem: spreadProblem,
      sampler(random, mean, deviation) {
        const logVariance = Math.log1p((deviation / mean) ** 2);
        return randomLogNormal.source(random)(Math.log(mean) - logVariance / 2, Math.sqrt(logVariance));
      },
    },
    gamma: {
      takes: ['mean', 'standard deviation'],
      example: 'gamma(200ms, 100ms)',
      problem: spreadProblem,
      sampler: (random, mean, deviation) =>
        randomGamma.source(random)((mean / deviation) ** 2, deviation * (deviation / mean)),
    },
    erlang: {
      takes: ['mean', PHASES],
      example: 'erlang(3min, 2)',
      problem: (_, phases) =>
        !(Number.isInteger(phases) && phases >= 1) && `the ${PHASES} must be a whole number from 1`,
      sampler: (random, mean, phases) => randomGamma.source(random)(phases, mean / phases),
    },
    uniform: {
      takes: ['shortest time', 'longest time'],
      example: 'uniform(100ms, 300ms)',
      problem: (shortest, longest) => shortest > longest && 'the shortest time must come first',
      sampler: (random, shortest, longest) => () => shortest + (longest - shortest) * random(),
    },
  } satisfies Record<string, Distribution>),
);
