import { roundStep, significant } from '../numeric/grid.ts';
import type { Moments } from './moments.ts';

/** A density is a share over a width, and must stay finite. */
const NARROWEST_BIN = 1e-200;

/** Round, equal bins that cover the values, except for a thin tail that would squeeze the rest into a few. */
export function histogramEdges(values: Float64Array, { count, min, max, whole }: Moments): number[] {
  const stride = Math.ceil(count / 50_000);
  const sorted = Float64Array.from(
    { length: Math.ceil(count / stride) },
    (_, i) => values[i * stride],
  ).sort();
  const bulk = sorted[Math.floor(0.99 * (sorted.length - 1))];
  const top = bulk > min && max - min > 2 * (bulk - min) ? min + 1.25 * (bulk - min) : max;
  const bins = Math.min(60, Math.max(10, 1.5 * Math.sqrt(count)));
  // Edges have 15 digits, and narrower bins could not be equal.
  const size = Math.max(Math.abs(min), Math.abs(top));
  const round = roundStep(Math.max((top - min) / bins, 2e-14 * size, NARROWEST_BIN));
  const width = whole ? Math.max(1, round) : round;
  // Whole values sit inside their bins, never on an edge, while there is a digit to spare for the half.
  const shift = whole && size < 1e13 ? 0.5 : 0;
  const edge = (index: number) => significant(index * width - shift, 15);
  // Division alone can miss by one: 0.7 / 0.1 is 6.999999999999999.
  let first = Math.floor(min / width) + 1;
  while (edge(first) > min) first--;
  const edges = [edge(first)];
  while (edges[edges.length - 1] <= top) edges.push(edge(first + edges.length));
  return edges;
}

/** The density in each of a row of equal bins. Values outside them count toward the total only. */
export function histogram(values: Float64Array, edges: number[]): number[] {
  const bins = edges.length - 1;
  const width = (edges[bins] - edges[0]) / bins;
  const counts = new Float64Array(bins);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < edges[0] || value >= edges[bins]) continue;
    let bin = Math.min(bins - 1, Math.floor((value - edges[0]) / width));
    if (value < edges[bin]) bin--;
    else if (value >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return Array.from(counts, (count) => count / values.length / width);
}

/** The share of one distribution that must move to other bins to give the second (total variation). */
export function histogramDistance(edges: number[], a: number[], b: number[]): number {
  let inside = 0;
  let outside = 0;
  a.forEach((density, bin) => {
    const difference = (density - b[bin]) * (edges[bin + 1] - edges[bin]);
    inside += Math.abs(difference);
    outside -= difference;
  });
  return (inside + Math.abs(outside)) / 2;
}
