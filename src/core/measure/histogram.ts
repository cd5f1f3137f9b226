import { clamp } from '../numeric/bounds.ts';
import { roundStep, significant } from '../numeric/grid.ts';
import type { Moments } from './moments.ts';

/** A density is a share over a width, and must stay finite. */
const NARROWEST_BIN = 1e-200;

/** The edges rest on an even sample of this many values, which is quick to sort. */
const MOST_SORTED = 50_000;
/** The bins end a quarter beyond this share of the values, if the rest would more than double their range. */
const BULK_SHARE = 0.99;
/** There are about 1.5 √n bins and at least 10, but more than this are too narrow to read on a chart. */
const MOST_BINS = 60;

/** Round, equal bins that cover the values, except for a thin tail that would squeeze the rest into a few. */
export function histogramEdges(values: Float64Array, { count, min, max, whole }: Moments): number[] {
  const stride = Math.ceil(count / MOST_SORTED);
  const length = Math.ceil(count / stride);
  const sorted = Float64Array.from({ length }, (_, i) => values[i * stride]).sort();
  const bulk = sorted[Math.floor(BULK_SHARE * (sorted.length - 1))];
  const top = bulk > min && max - min > 2 * (bulk - min) ? min + 1.25 * (bulk - min) : max;
  const bins = clamp(1.5 * Math.sqrt(count), 10, MOST_BINS);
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

/**
 * The density in each of a row of equal bins: its count / (n width). A bin holds its left edge. Values
 * outside the bins count toward n only.
 *
 * @example histogram(Float64Array.of(0, 1, 3, 9), [0, 2, 4]) // 0.25, 0.125
 */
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

/**
 * The total variation distance between two densities: the share of one that must move to give the other.
 *
 *   d = Σ |a[i] - b[i]| width[i] / 2
 *
 * It runs from 0 (the same) to 1 (no overlap). What lies outside the edges counts as one more bin.
 *
 * @example histogramDistance([0, 1, 2], [0.5, 0.5], [0.75, 0.25]) // 0.25
 */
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
