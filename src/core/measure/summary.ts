import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { describeQuantity, type Quantity } from '../base/quantity.ts';
import type { Sample } from '../trace/sample.ts';
import { CURVE_IDS, MEASURES, type Curve, type CurveId, type Measured } from './measures.ts';
import { moments, type Moments } from './moments.ts';

/** A curve, or why there is none. */
export type Outcome = Curve | { reason: string };

/** What is known of a trace without the trace: enough to draw models against it. */
export interface Summary extends Moments {
  quantity: Quantity;
  curves: Record<CurveId, Outcome>;
}

const FEWEST_VALUES = 20;
/** Cubes of larger values, or of a smaller spread, leave the range of a double. */
const [LARGEST_VALUE, SMALLEST_SPREAD] = [1e100, 1e-100];

export function isCurve(outcome: Outcome | undefined): outcome is Curve {
  return outcome !== undefined && 'y' in outcome;
}

/** Adds first-order facts to one or more values. */
export function withMoments({ values, quantity }: Pick<Sample, 'values' | 'quantity'>): Measured {
  const facts = moments(values);
  const spread = facts.max - facts.min;
  if (!(Math.max(facts.max, -facts.min) <= LARGEST_VALUE) || (spread > 0 && spread < SMALLEST_SPREAD)) {
    throw new InputError(
      `The values run from ${formatNumber(facts.min)} to ${formatNumber(facts.max)}, which is too extreme to ` +
        'compute with. Rescale them so that their sizes and their spread lie between 1e-100 and 1e100.',
    );
  }
  return { values, quantity, ...facts };
}

/** The sample's facts, or an error that says why no model can be fitted to it. */
export function modelTarget(sample: Sample): Measured {
  const { values, quantity } = sample;
  const what = describeQuantity(quantity);
  if (values.length < FEWEST_VALUES) {
    throw new InputError(
      `The trace is too short: it gives ${countOf(values.length, 'value')} (${what}), ` +
        `and a model needs at least ${FEWEST_VALUES}.`,
    );
  }
  const data = withMoments(sample);
  // Gaps between evenly spaced times differ in their last bits only.
  if (data.max - data.min <= (quantity.of === 'gaps' ? 1e-8 : 1e-13) * Math.abs(data.mean)) {
    throw new InputError(
      `The trace is constant: every value (${what}) is ${formatNumber(data.mean, 6)}. ` +
        'With a variance of zero there is no burstiness to model.',
    );
  }
  return data;
}

/** Builds a record with an entry for every curve. */
export function forEachCurve<T>(make: (id: CurveId) => T): Record<CurveId, T> {
  return Object.fromEntries(CURVE_IDS.map((id) => [id, make(id)])) as Record<CurveId, T>;
}

export function summarise(data: Measured): Summary {
  const { values: _, ...facts } = data;
  const curves = forEachCurve((id): Outcome => {
    const measure = MEASURES[id];
    const reason = measure.whyUnavailable(data);
    if (reason) return { reason };
    const x = measure.grid(data);
    return { x, y: measure.estimate(data, x) };
  });
  return { ...facts, curves };
}

/** The least, mean and greatest value in each of some equal stretches: the whole trace at a glance. */
export function envelope(values: Float64Array, stretches: number): Record<'low' | 'mean' | 'high', number[]> {
  const count = Math.min(stretches, values.length);
  const parts = Array.from({ length: count }, (_, i) =>
    moments(
      values.subarray(Math.floor((i * values.length) / count), Math.floor(((i + 1) * values.length) / count)),
    ),
  );
  return {
    low: parts.map(({ min }) => min),
    mean: parts.map(({ mean }) => mean),
    high: parts.map(({ max }) => max),
  };
}
