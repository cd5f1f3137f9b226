import { isSlotted, type Quantity } from '../../base/quantity.ts';
import { binArrivals, suggestSlot } from '../../trace/binning.ts';
import { gapsBetween, runningSum } from '../../trace/sample.ts';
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

/** A trace or a model's path, in each form that a measure may need. */
export interface TrafficForms {
  /** In the quantity that the user chose. */
  data: Measured;
  /** A value for each slot. */
  slotted: OrReason<Measured>;
  /** The gaps between arrivals. */
  gaps: OrReason<Measured>;
}

export const GAPS: Quantity = { of: 'gaps', unit: 's', slot: null };

/** Measures of arrivals in continuous time look at this many, when they are not the chosen quantity. */
export const MOST_ARRIVALS = 1_000_000;

/** Counts made from gaps are held beside them, and this many take 80 MB. */
const MOST_COUNTED_SLOTS = 1e7;

export const measured = (values: Float64Array, quantity: Quantity): Measured => ({
  values,
  quantity,
  ...moments(values),
});

/** Counts of the arrivals that some gaps lead to. */
export function countsFromGaps(
  { values, mean, count }: Measured,
  slot = suggestSlot(count, mean * count),
): OrReason<Measured> {
  const slots = (mean * count) / slot;
  if (!(slots >= 2 && slots <= MOST_COUNTED_SLOTS))
    return { reason: 'the gaps do not fill enough slots, or fill too many' };
  return measured(binArrivals(runningSum(values), null, slot), { of: 'count', unit: '', slot });
}

/** `times` are the arrivals that the values were taken from, if there were any. */
export function traceForms(data: Measured, times?: Float64Array): TrafficForms {
  if (data.quantity.of === 'gaps') return { data, slotted: countsFromGaps(data), gaps: data };
  const gaps =
    times && times.length > 2
      ? measured(gapsBetween(times.subarray(0, MOST_ARRIVALS + 1)), GAPS)
      : { reason: 'it needs the time of each arrival' };
  return { data, slotted: isSlotted(data.quantity) ? data : { reason: 'sizes have no time' }, gaps };
}

/** One of the table's curves: from theory where that is known, and otherwise estimated. */
export function plotOf(id: CurveId, data: OrReason<Measured>, grid?: number[]): OrReason<Plot> {
  if (!isGiven(data)) return data;
  const measure = MEASURES[id];
  const reason = measure.whyUnavailable(data);
  if (reason) return { reason };
  const x = grid ?? measure.grid(data);
  const y = data.theory?.curve(id, x);
  return y ? { x, y, exact: true } : { x, y: measure.estimate(data, x) };
}
