import { isSlotted, type Quantity } from '../../base/quantity.ts';
import { binArrivals, suggestSlot } from '../../trace/binning.ts';
import { runningSum } from '../../trace/sample.ts';
import type { ArrivalTheory } from '../holding/continuous.ts';
import { MEASURES, type Curve, type CurveId, type Measured } from '../measures.ts';
import { moments } from '../moments.ts';

/** A result, or why the data cannot give it. */
export type OrReason<T> = T | { reason: string };

export function isGiven<T extends object>(result: OrReason<T> | null | undefined): result is T {
  return result !== null && result !== undefined && !('reason' in result);
}

export interface Plot extends Curve {
  /** From a model's theory, not measured on a path. */
  exact?: boolean;
}

/** What a model's theory knows about the values that were simulated from it. */
export interface Known {
  mean: number;
  variance: number;
  curve(id: CurveId, x: number[]): number[] | null;
  blockVariance(length: number): number;
  /** The autocovariance, until it is negligible. */
  lasting(): Float64Array;
  arrivals?: ArrivalTheory;
}

export interface Values extends Measured {
  known?: Known;
}

/** A trace or a model's path, in each form that a measure may need. */
export interface TrafficForms {
  /** In the quantity that the user chose. */
  data: Values;
  /** A value for each slot. */
  slotted: OrReason<Values>;
  /** The gaps between arrivals. */
  gaps: OrReason<Values>;
}

export const GAPS: Quantity = { of: 'gaps', unit: 's', slot: null };

/** Measures of arrivals in continuous time look at this many, when they are not the chosen quantity. */
export const MOST_ARRIVALS = 1_000_000;

export const measured = (values: Float64Array, quantity: Quantity): Measured => ({
  values,
  quantity,
  ...moments(values),
});

/** Counts of the arrivals that some gaps lead to. */
export function countsOf(
  { values, mean, count }: Measured,
  slot = suggestSlot(count, mean * count),
): OrReason<Measured> {
  const slots = (mean * count) / slot;
  if (!(slots >= 2 && slots <= 1e7)) return { reason: 'the gaps do not fill enough slots, or fill too many' };
  return measured(binArrivals(runningSum(values), null, slot), { of: 'count', unit: '', slot });
}

/** `times` are the arrivals that the values were taken from, if there were any. */
export function traceForms(data: Measured, times?: Float64Array): TrafficForms {
  if (data.quantity.of === 'gaps') return { data, slotted: countsOf(data), gaps: data };
  const gaps =
    times && times.length > 2
      ? measured(
          times.subarray(1, MOST_ARRIVALS + 1).map((time, i) => time - times[i]),
          GAPS,
        )
      : { reason: 'it needs the time of each arrival' };
  return { data, slotted: isSlotted(data.quantity) ? data : { reason: 'sizes have no time' }, gaps };
}

/** One of the table's curves: from theory where that is known, and otherwise estimated. */
export function plotOf(id: CurveId, data: OrReason<Values>, grid?: number[]): OrReason<Plot> {
  if (!isGiven(data)) return data;
  const measure = MEASURES[id];
  const reason = measure.whyUnavailable(data);
  if (reason) return { reason };
  const x = grid ?? measure.grid(data);
  const y = data.known?.curve(id, x);
  return y ? { x, y, exact: true } : { x, y: measure.estimate(data, x) };
}
