import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { describeQuantity, type Quantity } from '../base/quantity.ts';
import type { Sample } from '../trace/sample.ts';
import { isGiven, measured, plotOf, type OrReason } from './burstiness/traffic-forms.ts';
import { CURVE_IDS, type Curve, type CurveId, type Measured } from './measures.ts';
import { moments, type Moments } from './moments.ts';

/** What is known of a trace without the trace: enough to draw models against it. */
export interface Summary extends Moments {
  quantity: Quantity;
  curves: Record<CurveId, OrReason<Curve>>;
}

/** Fewer values give too rough a variance to fit a model to. */
const FEWEST_VALUES = 20;
/** Cubes of larger values overflow a double. */
const LARGEST_VALUE = 1e100;
/** Cubes of a smaller spread underflow it. */
const SMALLEST_SPREAD = 1e-100;

export const isCurve = isGiven<Curve>;

/** Adds first-order facts to one or more values. */
export function withMoments({
  values,
  quantity,
  omitted,
  clock,
  times,
  details: { sources, destinations } = {},
}: Pick<Sample, 'values' | 'quantity' | 'omitted' | 'clock' | 'times' | 'details'>): Measured {
  const facts = measured(values, quantity);
  const spread = facts.max - facts.min;
  if (!(Math.max(facts.max, -facts.min) <= LARGEST_VALUE) || (spread > 0 && spread < SMALLEST_SPREAD)) {
    throw new InputError(
      `The values run from ${formatNumber(facts.min)} to ${formatNumber(facts.max)}, which is too extreme to ` +
        'compute with. Rescale them so that their sizes and their spread lie between 1e-100 and 1e100.',
    );
  }
  const tick = clock?.resolution;
  const addressed = times &&
    sources &&
    destinations && {
      times,
      sources: sources.values,
      destinations: destinations.values,
      names: sources.names,
    };
  return { ...facts, ...(omitted && { omitted }), ...(tick && { tick }), ...(addressed && { addressed }) };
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
  const { values: _values, omitted: _omitted, tick: _tick, addressed: _addressed, ...facts } = data;
  return { ...facts, curves: forEachCurve((id) => plotOf(id, data)) };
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
