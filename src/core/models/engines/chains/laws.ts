/** The distribution of what one state gives. */
import { randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import { exponential, type Random } from '../../../numeric/random.ts';
import { binomialMass, gammaln, poissonMass } from '../../../numeric/special.ts';
import { gammaAtoms } from '../../structure.ts';
import { marginalMoments, probabilityBelow, quantileFunction, type Marginal } from '../marginal/marginal.ts';
import { sizeGenerating } from '../mmpp/sizes.ts';
import type { Emission, StateStatistics } from './hidden-chain.ts';

type Atoms = [value: number, probability: number][];

/**
 * The distribution of one value. `atoms` lists its values for a queueing formula, and says whether that list is
 * exact.
 */
export interface Law {
  mean: number;
  variance: number;
  draw(random: Random): () => number;
  atoms(): { atoms: Atoms; exact: boolean };
  /** E exp(theta X), where the atoms would cut its tail short. */
  generating?(theta: number): number;
  below?(x: number): number;
}

/** A queueing formula's work grows with the number of values, so a wider law is approximated. */
const MOST_ATOMS = 600;

/**
 * The probabilities of 0 to `last`; or, if those are too many, a gamma distribution with the same mean and variance.
 */
function wholeAtoms(mean: number, variance: number, last: number, mass: (k: number) => number) {
  if (last > MOST_ATOMS) return { atoms: gammaAtoms(mean, variance), exact: false };
  const atoms = Array.from({ length: Math.ceil(last) + 1 }, (_, k): Atoms[number] => [k, mass(k)]);
  return { atoms: atoms.filter(([, p]) => p > 1e-18), exact: true };
}

export const BATCH_LAWS = ['geometric', 'poisson', 'fixed', 'exponential'] as const;
export type BatchLaw = (typeof BATCH_LAWS)[number];

/** The whole laws start at 1: a geometric batch, or one more than a Poisson count. */
function sizeLaw(law: BatchLaw, mean: number): Law {
  if (law === 'exponential') {
    const generating = (theta: number) => sizeGenerating({ law, mean }, theta);
    return {
      mean,
      variance: mean ** 2,
      draw: (random) => () => mean * exponential(random),
      atoms: () => ({ atoms: gammaAtoms(mean, mean ** 2), exact: false }),
      generating,
    };
  }
  if (law === 'fixed' || mean === 1)
    return { mean, variance: 0, draw: () => () => mean, atoms: () => ({ atoms: [[mean, 1]], exact: true }) };
  if (law === 'poisson') {
    return {
      mean,
      variance: mean - 1,
      draw(random) {
        const more = randomPoisson.source(random)(mean - 1);
        return () => 1 + more();
      },
      atoms: () =>
        wholeAtoms(mean, mean - 1, mean + 9 * Math.sqrt(mean) + 16, (k) => k && poissonMass(k - 1, mean - 1)),
      generating: (theta) => Math.exp(theta + (mean - 1) * Math.expm1(theta)),
    };
  }
  const decay = -Math.log1p(-1 / mean);
  return {
    mean,
    variance: mean * (mean - 1),
    draw: (random) => () => 1 + Math.floor(exponential(random) / decay),
    atoms: () =>
      wholeAtoms(mean, mean * (mean - 1), 38 / decay, (k) => k && Math.exp(-decay * (k - 1)) / mean),
    generating: (theta) => sizeGenerating({ law, mean }, theta),
  };
}

/**
 * With probability p = `chance` a batch B of mean `size`, and otherwise 0. With geometric batches it is the
 * generalised geometric distribution.
 *
 *   mean = p E[B]     variance = p (Var[B] + (1 - p) E[B]²)
 *
 * @example batchLaw('geometric', 0.5, 4).variance // 10
 */
export function batchLaw(law: BatchLaw, chance: number, size: number): Law {
  const batch = sizeLaw(law, size);
  return {
    mean: chance * size,
    variance: chance * (batch.variance + (1 - chance) * size * size),
    draw(random) {
      const draw = batch.draw(random);
      return () => (chance === 1 || random() < chance ? draw() : 0);
    },
    atoms() {
      const { atoms, exact } = batch.atoms();
      return {
        atoms: [[0, 1 - chance], ...atoms.map(([value, p]): Atoms[number] => [value, chance * p])],
        exact,
      };
    },
    generating: (theta) =>
      1 - chance + (chance && chance * (batch.generating?.(theta) ?? Math.exp(theta * size))),
  };
}

const logOf = (p: number) => Math.log(Math.max(p, 1e-100));

/**
 * The likeliest batch law for a state's statistics. A Poisson batch's density leaves out 1 / (x - 1)!, which is the
 * same for every state.
 */
export function batchEmission(law: BatchLaw, { weight, busy, mean }: StateStatistics): Emission {
  const [atZero, some] = [logOf(1 - busy / weight), logOf(busy / weight)];
  if (law === 'fixed') return { atZero, constant: some, linear: 0, log: 0 };
  if (law === 'exponential') return { atZero, constant: some - Math.log(mean), linear: -1 / mean, log: 0 };
  const linear = logOf(law === 'poisson' ? mean - 1 : 1 - 1 / mean);
  return {
    atZero,
    constant: some - linear - (law === 'poisson' ? mean - 1 : Math.log(mean)),
    linear,
    log: 0,
  };
}

/**
 * The shape of the likeliest gamma distribution, by Minka's approximation, which is within 1.5%:
 *
 *   shape = (3 - s + √((s - 3)² + 24 s)) / (12 s),   s = ln(mean) - meanLog
 */
export function gammaShape({ mean, meanLog }: StateStatistics): number {
  const s = Math.max(1e-4, Math.log(mean) - meanLog);
  return (3 - s + Math.sqrt((s - 3) ** 2 + 24 * s)) / (12 * s);
}

/** A gamma density with the state's mean, and an atom at 0. A shape of 1 is exponential, and a whole shape Erlang. */
export function gammaEmission(stats: StateStatistics, shape = gammaShape(stats)): Emission {
  const { weight, busy, mean } = stats;
  const rate = shape / mean;
  return {
    atZero: logOf(1 - busy / weight),
    constant: logOf(busy / weight) + shape * Math.log(rate) - gammaln(shape),
    linear: -rate,
    log: shape - 1,
  };
}

/** The gamma distribution with this mean and `scv`, the variance over the squared mean. Its shape is 1 / scv. */
export function gammaLaw(mean: number, scv: number): Law {
  const variance = scv * mean * mean;
  return {
    mean,
    variance,
    draw: (random) => randomGamma.source(random)(1 / scv, mean * scv),
    atoms: () => ({ atoms: gammaAtoms(mean, variance), exact: false }),
  };
}

/** How many of `places` are taken, each independently with this chance. */
export function binomialLaw(places: number, chance: number): Law {
  const [mean, variance] = [places * chance, places * chance * (1 - chance)];
  return {
    mean,
    variance,
    draw: (random) =>
      places === 1 ? () => Number(random() < chance) : randomBinomial.source(random)(places, chance),
    atoms: () => wholeAtoms(mean, variance, places, (k) => binomialMass(k, places, chance)),
    generating: (theta) => (1 + chance * Math.expm1(theta)) ** places,
  };
}

/**
 * A histogram as a law. As atoms, a cell is its whole numbers if those are few, and otherwise four evenly spaced
 * points.
 */
export function marginalLaw(marginal: Marginal): Law {
  const { cells, whole } = marginal;
  return {
    ...marginalMoments(marginal),
    draw(random) {
      const quantile = quantileFunction(marginal);
      return () => quantile(random());
    },
    atoms() {
      const total = cells.reduce((all, [, , weight]) => all + weight, 0);
      const stairs = whole && cells[cells.length - 1][1] - cells[0][0] <= MOST_ATOMS;
      const atoms = cells.flatMap(([left, right, weight]) => {
        const n = stairs ? right - left + 1 : left === right ? 1 : 4;
        return Array.from({ length: n }, (_, i): Atoms[number] => [
          left + (stairs ? i : ((right - left) * (i + 0.5)) / n),
          weight / total / n,
        ]);
      });
      return { atoms, exact: stairs || cells.every(([left, right]) => left === right) };
    },
    below: (x) => probabilityBelow(marginal, x),
  };
}
