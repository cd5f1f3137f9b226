/**
 * The theory of a Markovian arrival process (MAP). Q = D0 + D1 is its generator, π the stationary distribution, and λ
 * the mean rate.
 */
import { Matrix } from 'ml-matrix';
import { timeBeforeStop, transitionIntegrals } from '../../../numeric/chain.ts';
import { generatorOf, type MarkovArrivals } from '../../../numeric/markov-arrivals.ts';
import { dot, stationaryDistribution, sum } from '../../../numeric/matrix.ts';
import { modalTheory } from '../../modes.ts';
import type { Theory } from '../../theory.ts';
import { sizeMoments, UNIT_SIZES, type Sizes } from '../mmpp/sizes.ts';

const timesColumn = (matrix: Matrix, column: number[]) =>
  matrix.mmul(Matrix.columnVector(column)).to1DArray();
const rowTimes = (row: number[], matrix: Matrix) => Matrix.rowVector(row).mmul(matrix).to1DArray();

/** Each rate less the mean rate. Subtracting the mean itself would cancel in a state that fills nearly all the time. */
function rateDeviations(rates: number[], shares: number[]): number[] {
  return rates.map((rate) => sum(rates.map((other, j) => shares[j] * (rate - other))));
}

/**
 * The long-run `shares` π, the arrival `rates` D1 1 and their mean λ, the `deviations` D1 1 - λ, and the `excess` π
 * D1 - λ π.
 */
function longRun(process: MarkovArrivals) {
  const { d1 } = process;
  const generator = generatorOf(process).map((row, i) => row.with(i, -sum(row.with(i, 0))));
  const shares = stationaryDistribution(generator);
  const rates = d1.map(sum);
  const deviations = rateDeviations(rates, shares);
  // Where arrivals lead, less the stationary distribution times their rate.
  const excess = shares.map(
    (share, j) =>
      share * deviations[j] +
      sum(shares.map((other, i) => (i === j ? 0 : other * d1[i][j] - share * d1[j][i]))),
  );
  return { generator, shares, rates, rate: dot(shares, rates), deviations, excess };
}

/** k(0) = variance and k(s) = row * step^(s - 1) * column, followed until it has died away. */
export function matrixAutocovariance(variance: number, row: number[], step: Matrix, column: number[]) {
  const n = row.length;
  const entries = Float64Array.from(step.to1DArray());
  const negligible = (1e-15 * variance) / sum(row.map(Math.abs));
  return (lags: number): Float64Array => {
    const k = new Float64Array(lags + 1);
    k[0] = variance;
    let current = Float64Array.from(column);
    let next = new Float64Array(n);
    for (let s = 1, spread = Infinity; s <= lags && spread > negligible; s++) {
      spread = 0;
      for (let i = 0; i < n; i++) {
        k[s] += row[i] * current[i];
        let entry = 0;
        for (let j = 0; j < n; j++) entry += entries[i * n + j] * current[j];
        next[i] = entry;
        spread += Math.abs(entry - next[0]);
      }
      const spare = current;
      current = next;
      next = spare;
    }
    return k;
  };
}

/**
 * The theory of the counts, or of the work, in slots of length t. Two arrivals a time u apart have the covariance
 * density e exp(Q u) c, with e the `excess` and c the `deviations` of `longRun`. Integrating it over one slot, and
 * over two that lie s apart, gives for counts
 *
 *   k(0) = λ t + 2 t² e twice c
 *   k(s) = t² e once step^(s - 1) once c
 *
 * with the matrices of `transitionIntegrals`.
 */
export function mapSlotTheory(process: MarkovArrivals, slot: number, sizes: Sizes = UNIT_SIZES): Theory {
  const { generator, rate, ...own } = longRun(process);
  const [deviations, weighted] = [own.deviations, own.excess].map((vector) =>
    vector.map((each) => each * slot * sizes.mean),
  );
  const { step, once, twice } = transitionIntegrals(new Matrix(generator), slot);

  const mean = rate * slot * sizes.mean;
  const variance = mean * sizeMoments(sizes).second + 2 * dot(weighted, timesColumn(twice, deviations));
  const autocovariance = matrixAutocovariance(
    variance,
    rowTimes(weighted, once),
    step,
    timesColumn(once, deviations),
  );
  // Two states have one mode. If it fades slowly, its closed forms save summing thousands of terms.
  const fade = generator.length === 2 ? Math.exp((generator[0][0] + generator[1][1]) * slot) : 0;
  return fade > 0.5 && fade < 1 - 1e-9
    ? modalTheory(mean, variance, { weight: [autocovariance(1)[1] / fade], real: [fade], imaginary: [0] })
    : { mean, variance, autocovariance };
}

/**
 * The theory of the gaps X. With M = (-D0)^-1, the states just after arrivals form a chain P = M D1, whose stationary
 * distribution is p = π D1 / λ:
 *
 *   E[X] = 1 / λ     E[X²] = 2 p M² 1     E[X(0) X(s)] = p M P^s M 1
 */
export function mapGapTheory(process: MarkovArrivals): Theory {
  const { generator, shares, rates, rate, deviations, excess } = longRun(process);
  const sojourn = timeBeforeStop(process.d0, rates);
  const step = sojourn.mmul(new Matrix(process.d1));
  const atArrival = rowTimes(shares, new Matrix(process.d1)).map((each) => each / rate);
  const meanGaps = sojourn.sum('row');

  const mean = 1 / rate;
  const row = rowTimes(atArrival, sojourn);
  const variance = 2 * dot(row, meanGaps) - mean * mean;
  const centredRow = rowTimes(row, step).map((entry, i) => entry - mean * atArrival[i]);
  const centredGaps = meanGaps.map((gap) => gap - mean);
  return {
    mean,
    variance,
    autocovariance: matrixAutocovariance(variance, centredRow, step, centredGaps),
    arrivals: {
      // The Laplace transform of the rate's autocovariance (Molnar and Miklos, equation 3), and its derivatives.
      transform(mu, order) {
        const resolvent = timeBeforeStop(
          generator,
          rates.map(() => mu),
        );
        let transformed = timesColumn(resolvent, deviations);
        for (let j = 0; j < order; j++)
          transformed = timesColumn(resolvent, transformed).map((each) => each * mu);
        return dot(excess, transformed) / rate;
      },
      dispersion(t) {
        const counts = mapSlotTheory(process, t);
        return counts.variance / counts.mean;
      },
    },
  };
}
