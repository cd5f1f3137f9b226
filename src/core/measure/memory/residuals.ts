/** What is left of a series once its cycles, trend and level shifts are taken out. */
import { dot, sum } from '../../numeric/matrix.ts';
import type { Measured } from '../measures.ts';
import { moments } from '../moments.ts';
import { removeProfile, timeOfValue } from '../stationarity/cycles.ts';
import { blockMeans, fitLevel } from '../stationarity/level.ts';

/** Takes out of `values` what a multiple of `shape` explains. */
function removeShape(values: Float64Array, shape: Float64Array): void {
  const weight = dot(values, shape) / (dot(shape, shape) || 1);
  for (let t = 0; t < values.length; t++) values[t] -= weight * shape[t];
}

/** Legendre's polynomials on -1 to 1. They are orthogonal, so each can be taken out by itself. */
const LEGENDRE = [() => 1, (x) => x, (x) => 3 * x * x - 1, (x) => (5 * x * x - 3) * x] satisfies ((
  x: number,
) => number)[];

function removePolynomial(values: Float64Array, degree: number): void {
  const shape = new Float64Array(values.length);
  for (const polynomial of LEGENDRE.slice(0, degree + 1)) {
    for (let t = 0; t < shape.length; t++) shape[t] = polynomial((2 * t + 1) / shape.length - 1);
    removeShape(values, shape);
  }
}

/** A period that is slightly off, or a swing that grows with the level, leaves t sin and t cos of the cycle. */
function removeCycleDrift(values: Float64Array, data: Measured, period: number): void {
  const timeOf = timeOfValue(data);
  const middle = timeOf(values.length - 1) / 2;
  const shape = new Float64Array(values.length);
  for (const wave of [Math.sin, Math.cos]) {
    for (let t = 0; t < shape.length; t++)
      shape[t] = (timeOf(t) - middle) * wave((2 * Math.PI * timeOf(t)) / period + 1);
    removeShape(values, shape);
  }
}

/** The value, within a block of `near`, at which the step from one level to the other fits best. */
function exactCut(values: Float64Array, near: number, block: number, before: number, after: number): number {
  let [cut, gain, best] = [near - block, 0, 0];
  for (let t = near - block; t < near + block; t++) {
    gain += (values[t] - after) ** 2 - (values[t] - before) ** 2;
    if (gain > best) [cut, best] = [t + 1, gain];
  }
  return cut;
}

/** In mean absolute deviations. Normal values lie within it 98% of the time, and are all but unchanged. */
const LINEAR_RANGE = 3;

/** Draws in heavy tails by asinh, so that a few huge values do not drown the correlation of the rest. */
function withLightTails(values: Float64Array): Float64Array {
  const scale = (LINEAR_RANGE * sum(values.map(Math.abs))) / values.length;
  return values.map((value) => Math.asinh(value / scale));
}

/** A change of level under this share of the standard deviation stays in. */
const LEAST_CHANGE = 0.1;

/**
 * Takes out the mean profile of each period, and a straight line. A curve or shifts are taken out only where they
 * stand out from the series' own wandering, since long memory looks like both. `tamed` has light tails too. `lost` is the number of the lowest
 * frequencies that these fits have drained, and `changed` says whether there was such a curve or shift.
 */
export function residuals(data: Measured, periods: number[]) {
  const values = data.values.map((value) => value - data.mean);
  const removeCycles = (from: Float64Array) => periods.forEach((period) => removeProfile(from, data, period));
  removeCycles(values);

  const { blocks, length } = blockMeans(values);
  const { kind, cuts, fitted } = fitLevel(blocks, LEAST_CHANGE * Math.sqrt(moments(values).variance));
  const exact = cuts.map((cut) => exactCut(values, cut * length, length, fitted[cut - 1], fitted[cut]));
  const edges = [0, ...exact, values.length];
  const degree = kind === 'trend' ? 3 : 1;
  const removeLevel = (from: Float64Array) =>
    edges.slice(1).forEach((to, i) => removePolynomial(from.subarray(edges[i], to), degree));
  removeLevel(values);

  // A change of level leaks into the profiles, and so they are fitted again without it.
  for (let round = 0; round < (kind === 'steady' ? 1 : 3) && periods.length > 0; round++) {
    removeCycles(values);
    removeLevel(values);
  }
  // Huge values have bent those fits. Once they are drawn in, the bend shows and can be taken out too.
  const tamed = withLightTails(values);
  removeCycles(tamed);
  removeLevel(tamed);
  if (periods.length > 0) removeCycleDrift(tamed, data, Math.max(...periods));
  return { values, tamed, lost: kind === 'trend' ? 2 : 1 + cuts.length, changed: kind !== 'steady' };
}
