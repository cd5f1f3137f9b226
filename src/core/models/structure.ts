/** What a family can tell queueing theory about its traffic. Time is in slots. */
import { Matrix } from 'ml-matrix';
import {
  clockRate,
  countKernels,
  flat,
  generatorOf,
  type Flat,
  type MarkovArrivals,
} from '../numeric/markov-arrivals.ts';
import { matrixExponential } from '../numeric/matrix.ts';
import { gammaAbove, poissonMass } from '../numeric/special.ts';

/** A chain that moves once a slot: the probability of each value together with each move. */
export interface Modulated {
  states: number;
  outcomes: { value: number; moves: Flat }[];
  exact: boolean;
}

/** Equal sources with exponential on and off periods, over a constant rate. */
export interface OnOffFluid {
  sources: number;
  peak: number;
  base: number;
  meanOn: number;
  meanOff: number;
  /** The size of the cells that a source sends at even spacing; 0 for none. */
  cell: number;
  /** Whether the traffic is this fluid, and not only like it at the level of its bursts. */
  exact?: boolean;
}

export interface Structure {
  modulated?: () => Modulated | null;
  fluid?: OnOffFluid;
  /** The limit of ln E exp(theta * the work of n slots) / n. */
  cumulant?: (theta: number) => number;
}

/** Multiplications to spend on exact counts. */
const EXACT_BUDGET = 3e7;
/** The stretches that a gamma distribution is cut into. Each becomes one outcome for the queue to solve. */
const GAMMA_ATOMS = 60;

/**
 * A gamma distribution as a list of values with their probabilities, out to a tail of about 1e-13. Each value is the
 * mean of its stretch, so the whole mean is kept.
 *
 * The root of a gamma variable of scale 1 is nearly normal, with a mean of √shape and a standard deviation of 1/2.
 * The stretches are even in that root, from 7.4 standard deviations below the mean to 10 above it.
 */
export function gammaAtoms(mean: number, variance: number): [value: number, probability: number][] {
  if (!(variance > 1e-12 * mean * mean)) return [[mean, 1]];
  const [shape, scale] = [(mean * mean) / variance, variance / mean];
  const low = Math.max(0, Math.sqrt(shape) - 3.7);
  const high = Math.sqrt(shape) + 5;
  const edges = Array.from(
    { length: GAMMA_ATOMS + 1 },
    (_, i) => i && (low + ((high - low) * i) / GAMMA_ATOMS) ** 2,
  );
  const [mass, moment] = [shape, shape + 1].map((each) => edges.map((edge) => gammaAbove(edge, each)));
  return edges.slice(1).flatMap((edge, i): [number, number][] => {
    const probability = mass[i] - mass[i + 1];
    const centre = (shape * (moment[i] - moment[i + 1])) / probability;
    return probability > 1e-14 ? [[scale * Math.min(edge, Math.max(edges[i], centre)), probability]] : [];
  });
}

/**
 * The work W that a Markovian arrival process brings in one slot of length t, jointly with the move that its state
 * makes: for each value w, the matrix of P(W = w, the slot ends in state j | it starts in state i). `size` describes
 * the work S of one arrival; `scv` is its variance over its squared mean.
 *
 * For a fixed size and modest counts it is exact, by `countKernels`. The ticks of the clock in a slot are Poisson,
 * and are followed to nine standard deviations above their mean.
 *
 * Otherwise it matches moments. Each arrival multiplies exp(θ W) by exp(θ S), so with Q = D0 + D1:
 *
 *   E[exp(θ W); i to j] = exp((D0 + E[exp(θ S)] D1) t) = exp((Q + θ E[S] D1 + θ² E[S²] D1 / 2 + ...) t)
 *
 * Series in θ that are cut after θ² multiply as upper triangular block matrices do. So the top row of
 *
 *       | Q   E[S] D1   E[S²] D1 / 2 |
 *   exp | 0   Q         E[S] D1      | t
 *       | 0   0         Q            |
 *
 * holds P(i to j), E[W; i to j] and E[W²; i to j] / 2. Each move keeps its exact chance of an empty slot, exp(D0 t),
 * and the rest of it gets the gamma distribution with the right mean and variance.
 */
export function slotKernel(
  process: MarkovArrivals,
  slot: number,
  size: { mean: number; scv: number },
): Modulated {
  const states = process.d0.length;
  const ticks = clockRate(process) * slot;
  const terms = Math.ceil(ticks + 9 * Math.sqrt(ticks) + 16);
  if (size.scv === 0 && terms ** 2 * states ** 3 <= EXACT_BUDGET) {
    const weights = Array.from({ length: terms }, (_, n) => poissonMass(n, ticks));
    const outcomes = countKernels(process, weights, terms).map((moves, k) => ({
      value: k * size.mean,
      moves,
    }));
    return { states, outcomes: outcomes.filter(({ moves }) => Math.max(...moves) > 1e-19), exact: true };
  }
  // The moments of the work are blocks of one matrix exponential. Work is in units of `ticks` sizes.
  const generator = new Matrix(generatorOf(process)).mul(slot);
  const first = new Matrix(process.d1).mul(slot / ticks);
  const blocks = Matrix.zeros(3 * states, 3 * states);
  for (const b of [0, 1, 2]) blocks.setSubMatrix(generator, b * states, b * states);
  for (const b of [0, 1]) blocks.setSubMatrix(first, b * states, (b + 1) * states);
  blocks.setSubMatrix(Matrix.mul(first, (1 + size.scv) / (2 * ticks)), 0, 2 * states);
  const moments = matrixExponential(blocks);
  const empty = flat(matrixExponential(new Matrix(process.d0).mul(slot)).to2DArray()).map((p) =>
    Math.max(0, p),
  );
  const outcomes = [{ value: 0, moves: empty }];
  empty.forEach((none, move) => {
    const [all, once, twice] = [0, 1, 2].map((b) =>
      moments.get(Math.floor(move / states), b * states + (move % states)),
    );
    const busy = all - none;
    if (!(busy > 1e-13 && once > 0)) return;
    for (const [value, probability] of gammaAtoms(once / busy, (2 * twice) / busy - (once / busy) ** 2)) {
      const moves = new Float64Array(states * states);
      moves[move] = busy * probability;
      outcomes.push({ value: value * ticks * size.mean, moves });
    }
  });
  return { states, outcomes, exact: false };
}
