/**
 * A series as its mean plus bands, each of which holds the swings of one time scale, twice that of the band before.
 * A band is the difference between two successive smoothings, as in the undecimated wavelet transform.
 */

export interface Band {
  /** NaN where the series is. */
  values: Float64Array;
  /** In cells: about how long one of its swings stays up, or down. */
  scale: number;
  /** The variance that independent values of variance 1 leave in this band. */
  whiteVariance: number;
}

/** The cubic B-spline, which is nearly a bell curve. */
const TAPS = [1 / 16, 4 / 16, 6 / 16, 4 / 16, 1 / 16];
/** `whiteVariance` of the first bands: the sums of their squared impulse responses. From there on it halves. */
const WHITE_VARIANCES = [0.5234, 0.0815, 0.0317, 0.0149, 0.00736];

/** The taps lie `spacing` apart, and the series is mirrored at its ends. */
function smooth(values: Float64Array, spacing: number): Float64Array {
  const { length } = values;
  const smoothed = new Float64Array(length);
  TAPS.forEach((tap, k) => {
    const offset = (k - 2) * spacing;
    for (let t = 0; t < length; t++) {
      let at = t + offset;
      while (at < 0 || at >= length) at = at < 0 ? -1 - at : 2 * length - 1 - at;
      smoothed[t] += tap * values[at];
    }
  });
  return smoothed;
}

/** The bands, the fastest first. A NaN is a cell with no value, which takes no part in any smoothing. */
export function bandsOf(series: Float64Array): Band[] {
  let weights: Float64Array = series.map((value) => Number(!Number.isNaN(value)));
  let sums: Float64Array = series.map((value) => value || 0);
  let finer = series;
  const bands: Band[] = [];
  for (let spacing = 1; spacing < series.length; spacing *= 2) {
    sums = smooth(sums, spacing);
    weights = smooth(weights, spacing);
    const coarser = new Float64Array(series.length);
    const values = new Float64Array(series.length);
    for (let t = 0; t < series.length; t++) {
      coarser[t] = sums[t] / weights[t];
      values[t] = finer[t] - coarser[t];
      if (Number.isNaN(series[t])) coarser[t] = NaN;
    }
    const whiteVariance = WHITE_VARIANCES[bands.length] ?? bands[bands.length - 1].whiteVariance / 2;
    bands.push({ values, scale: 2 * spacing, whiteVariance });
    finer = coarser;
  }
  return bands;
}
