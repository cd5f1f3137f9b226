import { powerOfTwo, realTransform } from '../numeric/fft.ts';
import { logGrid } from '../numeric/grid.ts';

/** In values. It resolves the lowest frequency six times over, and bounds the size of a transform. */
const LONGEST_SEGMENT = 1 << 16;
/** In cycles a value: a period of 10,000, where the other curves end too. */
const LOWEST_FREQUENCY = 1e-4;

/** Edges of frequency bands up to half a cycle a step: even in the logarithm, none narrower than 4/n. */
export function spectrumBands(count: number): number[] {
  const edges = logGrid(Math.max(1 / count, LOWEST_FREQUENCY), 0.5, 12);
  const kept = [0.5];
  for (const edge of edges.toReversed()) if (kept[0] - edge >= 4 / count) kept.unshift(edge);
  return kept;
}

/**
 * How the variance is spread over frequencies f, in cycles a value from 0 to a half:
 *
 *   S(f) = |Σ (x[t] - mean) exp(-2πi f t)|² / Σ (x[t] - mean)²
 *
 * averaged over each band between `edges`. Independent values give 1, a cycle gives a peak, and long memory
 * gives a rise without end toward f = 0 (Jagerman et al., equation 10). The values must vary. A long series
 * is cut into segments, whose periodograms are averaged.
 */
export function bandSpectrum(values: Float64Array, mean: number, edges: number[]): number[] {
  const segments = Math.ceil(values.length / LONGEST_SEGMENT);
  const length = Math.ceil(values.length / segments);
  const size = powerOfTwo(Math.max(length, Math.min(2 / edges[0], LONGEST_SEGMENT)));
  const transform = realTransform(size);
  const padded = new Float64Array(size);
  const out = new Float64Array(2 * size);
  const power = new Float64Array(size / 2 + 1);
  let squares = 0;
  for (let start = 0; start < values.length; start += length) {
    const end = Math.min(length, values.length - start);
    for (let i = 0; i < end; i++) squares += (padded[i] = values[start + i] - mean) ** 2;
    padded.fill(0, end);
    transform(out, padded);
    for (let j = 0; j < power.length; j++) power[j] += out[2 * j] ** 2 + out[2 * j + 1] ** 2;
  }
  return edges.slice(1).map((edge, band) => {
    const [from, to] = [edges[band] * size, edge * size];
    let area = 0;
    for (let j = Math.round(from); j <= Math.round(to); j++) {
      area += power[j] * (Math.min(to, j + 0.5) - Math.max(from, j - 0.5));
    }
    return area / (to - from) / squares;
  });
}
