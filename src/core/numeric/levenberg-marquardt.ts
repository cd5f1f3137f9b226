import { Matrix, solve } from 'ml-matrix';
import { clamp } from './bounds.ts';
import { dot } from './matrix.ts';

/** So small that the first move is nearly that of Gauss and Newton, which solves a linear problem at once. */
const FIRST_DAMPING = 1e-5;
/** Evaluations are costly, so a move that fails is retried only once, with far more damping. */
const ATTEMPTS = 2;
const DAMPING_GROWTH = 30;

interface Limits {
  /** The most moves. Each takes one evaluation for each coordinate, and one or two more. */
  rounds: number;
  /** The step of the forward differences that stand for the slopes. Noisy residuals need a long one. */
  difference: number;
  /** The most that a coordinate may change in one move. */
  longestMove: number;
}

/**
 * Lowers a sum of squares, Σ r[i](x)², by the method of Levenberg and Marquardt. With J the slopes of the residuals r,
 * each move solves
 *
 *   (JᵀJ + λ I) move = -Jᵀ r
 *
 * A small damping λ trusts the linear model, and a large one takes a short step downhill. `residuals` gives null
 * where x is not allowed. The search is for a fixed budget, and makes no claim to have converged: it gives the best
 * point that it moved to, which is `start` if no move helped.
 */
export function levenbergMarquardt(
  residuals: (x: number[]) => number[] | null,
  start: number[],
  { rounds, difference, longestMove }: Limits,
): number[] {
  let [x, atX] = [start, residuals(start)];
  for (let round = 0, damping = FIRST_DAMPING; atX && round < rounds; round++) {
    const [from, atFrom]: number[][] = [x, atX];
    // Row k holds the slopes along coordinate k, so this is Jᵀ.
    const probes = from.map((value, k) => residuals(from.with(k, value + difference)) ?? atFrom);
    const slopes = new Matrix(probes).subRowVector(atFrom).div(difference);
    for (let attempt = 0; attempt < ATTEMPTS && x === from; attempt++) {
      const damped = slopes.mmul(slopes.transpose()).add(Matrix.eye(from.length).mul(damping));
      const uphill = solve(damped, slopes.mmul(Matrix.columnVector(atFrom))).to1DArray();
      const tried = from.map((value, k) => value - clamp(uphill[k], -longestMove, longestMove));
      const atTried = residuals(tried);
      if (atTried && dot(atTried, atTried) < dot(atFrom, atFrom)) [x, atX] = [tried, atTried];
      else damping *= DAMPING_GROWTH;
    }
    if (x === from) break;
  }
  return x;
}
