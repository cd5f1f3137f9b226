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
}

export interface Structure {
  modulated?: () => Modulated | null;
  fluid?: OnOffFluid;
  /** The limit of ln E exp(theta * the work of n slots) / n. */
  cumulant?: (theta: number) => number;
}

/** Multiplications to spend on exact counts. */
const BUDGET = 3e7;
const PIECES = 60;

/** A gamma distribution as atoms, each at the mean of its stretch, out to a tail of about 1e-13. */
export function gammaAtoms(mean: number, variance: number): [value: number, probability: number][] {
  if (!(variance > 1e-12 * mean * mean)) return [[mean, 1]];
  const [shape, scale] = [(mean * mean) / variance, variance / mean];
  const low = Math.max(0, Math.sqrt(shape) - 3.7);
  const high = Math.sqrt(shape) + 5;
  const edges = Array.from({ length: PIECES + 1 }, (_, i) => i && (low + ((high - low) * i) / PIECES) ** 2);
  const [mass, moment] = [shape, shape + 1].map((each) => edges.map((edge) => gammaAbove(edge, each)));
  return edges.slice(1).flatMap((edge, i): [number, number][] => {
    const probability = mass[i] - mass[i + 1];
    const centre = (shape * (moment[i] - moment[i + 1])) / probability;
    return probability > 1e-14 ? [[scale * Math.min(edge, Math.max(edges[i], centre)), probability]] : [];
  });
}

/**
 * The work that a Markovian arrival process brings in a slot. It is exact for a fixed size and modest counts.
 * Otherwise each move keeps its chance of an empty slot, and the rest is gamma with the right mean and variance.
 */
export function slotKernel(
  process: MarkovArrivals,
  slot: number,
  size: { mean: number; scv: number },
): Modulated {
  const states = process.d0.length;
  const ticks = clockRate(process) * slot;
  const terms = Math.ceil(ticks + 9 * Math.sqrt(ticks) + 16);
  if (size.scv === 0 && terms ** 2 * states ** 3 <= BUDGET) {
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
