import { wholeLogGrid } from '../../numeric/grid.ts';
import { blockLengths, blockVariance, FEWEST_BLOCKS } from '../dispersion.ts';
import { MOST_LAGS, whyConstant, whyTooFew, type Measured } from '../measures.ts';
import { isGiven, plotOf, type OrReason, type Plot, type TrafficForms } from './traffic-forms.ts';

export interface SecondOrder {
  acf: OrReason<Plot>;
  /** From lag 1. */
  pacf: OrReason<Plot>;
  spectrum: OrReason<Plot>;
  /** The variance of the mean of a block over that of one value, against the block's length. */
  varianceTime: OrReason<Plot>;
  /** Against the window in slots of `idcSlot` seconds. */
  idc: OrReason<Plot>;
  idcSlot: number | null;
  idi: OrReason<Plot>;
  /** The sum of the autocorrelations from lag 0 up to each lag (Lu et al., section 3.1.1). */
  rateCorrelation: OrReason<Plot>;
}

/**
 * The partial autocorrelations at lags 1, 2, ...: what the value k steps back adds to a linear prediction
 * from those in between. By the Durbin-Levinson recursion, with r = `acf` and w the weights of that
 * prediction:
 *
 *   φ(k) = (r(k) - Σ w[j] r(k - j)) / Π (1 - φ(j)²),  over j from 1 to k - 1
 *
 * For an autoregression of order p it is 0 beyond lag p. It stops early if the past predicts exactly.
 *
 * @example partialAutocorrelation([1, 0.5, 0.25]) // 0.5, 0
 */
export function partialAutocorrelation(acf: number[]): number[] {
  const partial: number[] = [];
  let weights: number[] = [];
  for (let lag = 1, unexplained = 1; lag < acf.length && unexplained > 1e-12; lag++) {
    const last =
      weights.reduce((rest, weight, j) => rest - weight * acf[lag - 1 - j], acf[lag]) / unexplained;
    weights = [...weights.map((weight, j, all) => weight - last * all[lag - 2 - j]), last];
    unexplained *= 1 - last * last;
    partial.push(last);
  }
  return partial;
}

/**
 * Var[mean of n values] / Var[one value]: 1/n if they are independent, n^(2H - 2) if self-similar (Jagerman
 * et al., equation 12).
 */
function varianceTime(data: Measured): OrReason<Plot> {
  const reason = whyTooFew(data, FEWEST_BLOCKS) ?? whyConstant(data);
  if (reason) return { reason };
  const { theory, values, count } = data;
  const x = blockLengths(count);
  const y = x.map(
    (n) => (theory?.blockVariance(n) ?? blockVariance(values, n)) / (n * n * (theory ?? data).variance),
  );
  return { x, y, ...(theory && { exact: true }) };
}

export function secondOrder({ data, slotted, gaps }: TrafficForms, lags: number): SecondOrder {
  // Sample autocorrelations sum to one half over all lags, so their sum means something only well before that.
  const summed = Math.min(MOST_LAGS, Math.max(1, Math.floor(data.count / 10)));
  const shown = Math.min(lags, data.count - 1);
  const allLags = Array.from({ length: Math.max(shown, summed) + 1 }, (_, lag) => lag);
  const whole = plotOf('acf', data, allLags);
  const derive = (make: (acf: Plot) => Plot): OrReason<Plot> =>
    isGiven(whole) ? { ...whole, ...make(whole) } : whole;
  return {
    acf: derive(({ x, y }) => ({ x: x.slice(0, shown + 1), y: y.slice(0, shown + 1) })),
    pacf: derive(({ x, y }) => {
      const partial = partialAutocorrelation(y.slice(0, Math.min(shown, MOST_LAGS) + 1));
      return { x: x.slice(1, partial.length + 1), y: partial };
    }),
    spectrum: plotOf('spectrum', data),
    varianceTime: varianceTime(data),
    idc: plotOf('dispersion', slotted),
    idcSlot: isGiven(slotted) ? slotted.quantity.slot : null,
    idi: plotOf('dispersion', gaps),
    rateCorrelation: derive(({ y }) => {
      let total = 0;
      const sums = y.map((rho) => (total += rho));
      const x = wholeLogGrid(summed, 12);
      return { x, y: x.map((lag) => sums[lag]) };
    }),
  };
}
