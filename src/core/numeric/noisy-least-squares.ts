/** Least squares for figures that come from a simulation, whose noise would swamp the usual short differences. */
import { Matrix, solve } from 'ml-matrix';
import { dot } from './matrix.ts';

const ITERATIONS = 8;
/** Half the width of a central difference, for variables of order 1. */
const STEP = 0.2;
/** Tried in turn until a step halves the cost. More damping gives a shorter step, nearer to the steepest way. */
const DAMPINGS = [1e-4, 3e-3, 3e-2, 0.3];
/** No variable moves further in one step. */
const LONGEST_MOVE = 1.5;

/**
 * Where the sum of the squared misses is least, by the Levenberg-Marquardt method. With J the slopes of the misses:
 *
 *   step = -(J' J + damping I)⁻¹ J' misses
 *
 * It has `converged` when every miss is within `noise`, or a step gains less than noise². The `cost` is infinite if
 * the misses at the start are not finite.
 */
export function noisyLeastSquares(missesAt: (x: number[]) => number[], start: number[], noise: number) {
  const trial = (x: number[]) => {
    const misses = missesAt(x);
    return { x, misses, cost: misses.every(Number.isFinite) ? dot(misses, misses) : Infinity };
  };
  let best = trial(start);
  for (let iteration = 0; iteration < ITERATIONS && best.cost < Infinity; iteration++) {
    const { x, misses, cost } = best;
    if (misses.every((miss) => Math.abs(miss) < noise)) return { ...best, converged: true };
    const slopes = new Matrix(
      x.map((at, i) => {
        const [below, above] = [at - STEP, at + STEP].map((moved) => missesAt(x.with(i, moved)));
        const row = above.map((miss, j) => (miss - below[j]) / (2 * STEP));
        return row.map((slope) => (Number.isFinite(slope) ? slope : 0));
      }),
    );
    for (const damping of DAMPINGS) {
      const curvature = slopes.mmul(slopes.transpose()).add(Matrix.eye(x.length).mul(damping));
      const step = solve(curvature, slopes.mmul(Matrix.columnVector(misses))).to1DArray();
      const share = Math.min(1, LONGEST_MOVE / Math.max(...step.map(Math.abs)));
      const next = trial(x.map((at, i) => at - share * step[i]));
      if (next.cost < best.cost) best = next;
      if (next.cost < cost / 2) break;
    }
    if (cost - best.cost < noise ** 2) return { ...best, converged: true };
  }
  return { ...best, converged: false };
}
