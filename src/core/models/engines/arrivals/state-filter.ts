/** The state of a Markovian arrival process, followed through the gaps that it is seen to give. */
import {
  arrivalFlows,
  arrivalRate,
  clockRate,
  quietTick,
  type Flat,
  type MarkovArrivals,
} from '../../../numeric/markov-arrivals.ts';
import { sum } from '../../../numeric/matrix.ts';

/**
 * A gap is taken in pieces of at most this many ticks of the uniformising clock, so that exp(-ticks) cannot
 * underflow.
 */
const TICKS_PER_PIECE = 40;
/** A Poisson number with a mean of 40 practically never exceeds this. */
const MOST_TERMS = 120;

/**
 * Moves a distribution over the states through a time t with no arrival. By uniformisation, with a clock of rate c:
 *
 *   exp(D0 t) = Σ P(n ticks in t) (I + D0 / c)^n
 */
export class QuietStretch {
  readonly clock: number;
  /** Entry n holds the vector after n ticks, and `weights[n]` the chance of n. */
  readonly ticks: Float64Array;
  readonly weights = new Float64Array(MOST_TERMS + 1);
  terms = 0;
  readonly step: Flat;
  private readonly m: number;

  constructor(process: MarkovArrivals) {
    this.m = process.d0.length;
    this.clock = clockRate(process);
    this.step = quietTick(process);
    this.ticks = new Float64Array((MOST_TERMS + 1) * this.m);
  }

  pieces(gap: number): number {
    return Math.max(1, Math.ceil((this.clock * gap) / TICKS_PER_PIECE));
  }

  /** Multiplies a row vector by exp(D0 time), for a time of at most one piece. */
  advance(vector: Float64Array, time: number): void {
    const { m, ticks, weights, step } = this;
    const mean = this.clock * time;
    ticks.set(vector);
    weights[0] = Math.exp(-mean);
    for (let j = 0; j < m; j++) vector[j] *= weights[0];
    let n = 0;
    while (n < MOST_TERMS && (n < mean + m || weights[n] > 1e-10)) {
      const weight = (weights[n + 1] = (weights[n] * mean) / (n + 1));
      for (let j = 0; j < m; j++) {
        let entry = 0;
        for (let i = 0; i < m; i++) entry += ticks[n * m + i] * step[i * m + j];
        ticks[(n + 1) * m + j] = entry;
        vector[j] += weight * entry;
      }
      n++;
    }
    this.terms = n;
  }
}

/** Scales a vector to a sum of 1, and returns the logarithm of what the sum was. */
export function normalise(vector: Float64Array): number {
  const total = sum(vector);
  for (let i = 0; i < vector.length; i++) vector[i] /= total;
  return Math.log(total);
}

/** The distribution of the state just after an arrival, in the long run. */
export function afterArrival(process: MarkovArrivals): Float64Array {
  return Float64Array.from(arrivalFlows(process), (flow) => flow / arrivalRate(process));
}

/** Multiplies a row vector by D1. The model may think an arrival impossible, so a trace of the old state is kept. */
export function arrive(vector: Float64Array, d1: Flat, spare: Float64Array): void {
  const m = vector.length;
  spare.set(vector);
  for (let j = 0; j < m; j++) {
    vector[j] = 1e-200;
    for (let i = 0; i < m; i++) vector[j] += spare[i] * d1[i * m + j];
  }
}
