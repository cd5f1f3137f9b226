import { isSlotted } from '../base/quantity.ts';
import {
  countsFromGaps,
  GAPS,
  isGiven,
  measured,
  type OrReason,
  type TrafficForms,
} from '../measure/burstiness/traffic-forms.ts';
import type { Measured } from '../measure/measures.ts';
import { comparableTo, simulate, type Model } from './model.ts';
import { familyOf } from './registry.ts';
import { knownFrom } from './theory.ts';

/** How much of a model to simulate, so that it is measured as the trace beside it is. */
export interface Extent {
  values: number;
  arrivals: number;
  /** The slot in which the trace's gaps were counted. */
  slot?: number;
}

/** The most values in a path and random draws for it, at rest and while a control is dragged. */
const BUDGET = { full: { values: 250_000, draws: 2e7 }, draft: { values: 8000, draws: 1e5 } };

function simulatedValues(model: Model, wanted: number, seed: number, draft: boolean): Measured {
  const { params, quantity } = model;
  const family = familyOf(model.family);
  const budget = draft ? BUDGET.draft : BUDGET.full;
  const affordable = Math.max(200, budget.draws / (family.effort?.(params, quantity) ?? 1));
  const theory = family.theory?.(params, quantity);
  const values = simulate(model, Math.floor(Math.min(wanted, budget.values, affordable)), seed);
  return { ...measured(values, quantity), ...(theory && { theory: knownFrom(theory, quantity) }) };
}

/** A model's seeded path, with its theory. A model of arrivals gives its gaps and its counts alike. */
export function modelForms(model: Model, extent: Extent, seed: number, draft: boolean): TrafficForms {
  const data = simulatedValues(model, extent.values, seed, draft);
  if (model.quantity.of === 'gaps') {
    const counts = countsFromGaps(data, extent.slot);
    const binned = isGiven(counts) && comparableTo(model, counts.quantity);
    return {
      data,
      gaps: data,
      slotted: binned ? simulatedValues(binned, counts.count, seed, draft) : counts,
    };
  }
  const asGaps = comparableTo(model, GAPS);
  const gaps: OrReason<Measured> = asGaps
    ? simulatedValues(asGaps, extent.arrivals, seed, draft)
    : { reason: 'it needs the time of each arrival' };
  return { data, gaps, slotted: isSlotted(model.quantity) ? data : { reason: 'sizes have no time' } };
}
