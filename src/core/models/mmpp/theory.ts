import { Matrix } from 'ml-matrix';
import { timeBeforeStop, transitionIntegrals } from '../../numeric/chain.ts';
import { dot, sum } from '../../numeric/matrix.ts';
import type { Theory } from '../theory.ts';
import { longRun, type Mmpp } from './schema.ts';
import { sizeMoments, UNIT_SIZES, type Sizes } from './sizes.ts';

export function generatorMatrix({ switching }: Mmpp): Matrix {
  return new Matrix(switching.map((row, i) => row.with(i, -sum(row))));
}

const times = (matrix: Matrix, column: number[]) => matrix.mmul(Matrix.columnVector(column)).to1DArray();
const rowTimes = (row: number[], matrix: Matrix) => Matrix.rowVector(row).mmul(matrix).to1DArray();

/** Each rate less the mean rate. Subtracting the mean itself would cancel in a state that fills nearly all the time. */
function rateDeviations(rates: number[], shares: number[]): number[] {
  return rates.map((rate) => sum(rates.map((other, j) => shares[j] * (rate - other))));
}

/** k(0) = variance and k(s) = row * step^(s - 1) * column, followed until it has died away. */
function matrixAutocovariance(variance: number, row: number[], step: Matrix, column: number[]) {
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
 * Counts in slots. The rate has autocovariance pi C exp(Q t) c, where c is the rate less its mean. Integrating
 * over two slots needs the first and second integrals of exp(Q t).
 */
export function slotTheory(params: Mmpp, slot: number, sizes: Sizes): Theory {
  const { shares, rate } = longRun(params);
  const deviations = rateDeviations(params.rates, shares).map((each) => each * slot * sizes.mean);
  const weighted = deviations.map((deviation, i) => deviation * shares[i]);
  const { step, once, twice } = transitionIntegrals(generatorMatrix(params), slot);

  const mean = rate * slot * sizes.mean;
  const variance = mean * sizeMoments(sizes).second + 2 * dot(weighted, times(twice, deviations));
  const autocovariance = matrixAutocovariance(
    variance,
    rowTimes(weighted, once),
    step,
    times(once, deviations),
  );
  return { mean, variance, autocovariance };
}

/** Gaps, from the chain of the states that arrivals find. */
export function gapTheory(params: Mmpp): Theory {
  const { rates, switching } = params;
  const { shares, rate } = longRun(params);
  const sojourn = timeBeforeStop(switching, rates);
  const step = sojourn.mmul(Matrix.diag(rates));
  const atArrival = shares.map((share, i) => (share * rates[i]) / rate);
  const meanGaps = sojourn.sum('row');

  const mean = 1 / rate;
  const row = rowTimes(atArrival, sojourn);
  const variance = 2 * dot(row, meanGaps) - mean * mean;
  const centredRow = rowTimes(row, step).map((entry, i) => entry - mean * atArrival[i]);
  const centredGaps = meanGaps.map((gap) => gap - mean);
  const deviations = rateDeviations(rates, shares);
  return {
    mean,
    variance,
    autocovariance: matrixAutocovariance(variance, centredRow, step, centredGaps),
    arrivals: {
      // The Laplace transform of the rate's autocovariance (Molnar and Miklos, equation 3), and its derivatives.
      transform(mu, order) {
        const resolvent = timeBeforeStop(
          switching,
          rates.map(() => mu),
        );
        let transformed = times(resolvent, deviations);
        for (let j = 0; j < order; j++) transformed = times(resolvent, transformed).map((each) => each * mu);
        return sum(deviations.map((deviation, i) => shares[i] * deviation * transformed[i])) / rate;
      },
      dispersion(t) {
        const counts = slotTheory(params, t, UNIT_SIZES);
        return counts.variance / counts.mean;
      },
    },
  };
}
