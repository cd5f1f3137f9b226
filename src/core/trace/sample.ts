import { countOf, formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { LONGEST_SLOT, SHORTEST_SLOT, type Quantity, type QuantityKind } from '../base/quantity.ts';
import { significant } from '../numeric/grid.ts';
import { binArrivals, suggestSlot, valuesPerSlot } from './binning.ts';
import type { Arrivals, Series, SizeColumn, Trace } from './trace.ts';
import { arrivalsWindow, seriesWindow, type Window } from './window.ts';

/** What the user wants to model. Whatever is left out is chosen, and the notes say so. */
export interface SampleOptions extends Window {
  of?: Exclude<QuantityKind, 'values'>;
  /** Seconds. */
  slot?: number;
  /** The unit of the value column. */
  unit?: string;
  /** Sums this many successive values into one, such as the frames of a group of pictures. */
  sum?: number;
}

/** The sequence that is measured and fitted. */
export interface Sample {
  values: Float64Array;
  quantity: Quantity;
  notes: string[];
  /** What the arrivals carry, with the value column first. */
  columns?: SizeColumn[];
  /** The arrivals' times, where the values were taken from arrivals that are still held. */
  times?: Float64Array;
}

const COUNTED_NOTE = 'No quantity was given, so arrivals were counted.';

/** Takes the chosen quantity from a trace. */
export function takeSample(trace: Trace, options: SampleOptions = {}): Sample {
  if (options.slot !== undefined && !(options.slot > 0 && Number.isFinite(options.slot))) {
    throw new InputError(`The slot must be a number of seconds above 0, not ${options.slot}.`);
  }
  const sample = sumValues(sampleWindow(trace, options), options.sum ?? 1);
  const { slot } = sample.quantity;
  if (slot !== null && (slot < SHORTEST_SLOT || slot > LONGEST_SLOT)) {
    const range = `${formatNumber(SHORTEST_SLOT)} to ${formatNumber(LONGEST_SLOT)}`;
    throw new InputError(`The slot must be from ${range} seconds, not ${formatNumber(slot)}.`);
  }
  return sample;
}

function sumValues(sample: Sample, factor: number): Sample {
  if (factor === 1) return sample;
  const { values, quantity, notes } = sample;
  if (!Number.isInteger(factor) || factor < 1 || factor > values.length) {
    throw new InputError(
      `The number of values to sum must be a whole number from 1 to ${formatNumber(values.length)}, not ${factor}.`,
    );
  }
  if (quantity.of === 'gaps')
    throw new InputError('Sums of gaps are not gaps. Model counts per slot instead.');
  const left = values.length % factor;
  const rest = left ? `; ${countOf(left, 'value')} at the end did not fill one` : '';
  return {
    ...sample,
    values: aggregate(values, factor),
    quantity: {
      ...quantity,
      of: quantity.of === 'sizes' ? 'values' : quantity.of,
      slot: quantity.slot && significant(quantity.slot * factor, 12),
    },
    notes: [...notes, `Each slot sums ${factor} values${rest}.`],
  };
}

function sampleWindow(trace: Trace, options: SampleOptions): Sample {
  const { unit = '' } = options;
  if (trace.kind === 'arrivals') {
    const { arrivals, length, notes } = arrivalsWindow(trace, options);
    const { sizes, sizeName: name = 'size' } = arrivals;
    const sample = sampleArrivals(arrivals, length, options);
    const columns = [...(sizes ? [{ name, unit, values: sizes }] : []), ...arrivals.columns];
    return {
      ...sample,
      times: arrivals.times,
      notes: [...notes, ...sample.notes],
      ...(columns.length > 0 && { columns }),
    };
  }
  if (trace.binned) {
    const { values, slot, binned } = trace;
    const counted = binned.of === 'count' && options.of === undefined && binned.columns.length > 0;
    const quantity = { of: binned.of, unit: binned.of === 'count' ? '' : unit, slot };
    const columns = binned.columns.map((column, i) => (i === 0 ? { ...column, unit } : column));
    return { values, quantity, notes: counted ? [COUNTED_NOTE] : [], ...(columns.length > 0 && { columns }) };
  }
  const { series, notes } = seriesWindow(trace, trace.slot ?? options.slot ?? null, options);
  const sample = sampleSeries(series, options);
  return { ...sample, notes: [...notes, ...sample.notes] };
}

function sampleSeries(series: Series, { of, slot, unit = '' }: SampleOptions): Sample {
  if (of === 'gaps') {
    throw new InputError('The file was read as a series, which has no gaps. Read it as gaps or as times.');
  }
  if (of === 'sizes') return { values: series.values, quantity: { of, unit, slot: null }, notes: [] };
  const quantity: Quantity = { of: of ?? 'values', unit, slot: slot ?? series.slot };
  if (slot === undefined || series.slot === null) return { values: series.values, quantity, notes: [] };

  const factor = valuesPerSlot(slot, series.slot);
  if (factor === 1) return { values: series.values, quantity, notes: [] };
  if (factor > series.values.length) {
    throw new InputError(
      `The trace is shorter than one slot of ${formatDuration(slot)}. Choose a shorter slot.`,
    );
  }
  return { ...sumValues({ values: series.values, quantity, notes: [] }, factor), quantity };
}

function sampleArrivals(arrivals: Arrivals, duration: number, options: SampleOptions): Sample {
  const { times, sizes } = arrivals;
  const of = options.of ?? (arrivals.gaps && options.slot === undefined ? 'gaps' : 'count');
  if ((of === 'work' || of === 'sizes') && !sizes) {
    throw new InputError(
      `The trace has no size column, so it gives no ${of}. Choose a value column, or model counts.`,
    );
  }
  const unit = options.unit ?? '';
  if (of === 'sizes' && sizes) return { values: sizes, quantity: { of, unit, slot: null }, notes: [] };
  if (of === 'gaps') {
    const values = arrivals.gaps ?? gapsBetween(times);
    return { values, quantity: { of, unit: 's', slot: null }, notes: [] };
  }

  if (duration === 0) {
    const why = times.length === 1 ? 'The trace has a single arrival' : 'All arrivals have the same time';
    const quantity = { of, unit: of === 'work' ? unit : '', slot: options.slot ?? null };
    return { values: new Float64Array(0), quantity, notes: [`${why}, so it fills no slot.`] };
  }
  const slot = options.slot ?? suggestSlot(times.length, duration);
  const values = binArrivals(times, of === 'work' ? sizes : null, slot, duration);
  const quantity: Quantity = { of, unit: of === 'work' ? unit : '', slot };
  const notes: string[] = [];
  if (options.slot === undefined) notes.push(`No slot was given, so ${formatDuration(slot)} was chosen.`);
  if (options.of === undefined && sizes) notes.push(COUNTED_NOTE);
  return { values, quantity, notes };
}

/**
 * Sums of `factor` successive values; an incomplete last block is dropped.
 *
 * @example aggregate(Float64Array.of(1, 2, 3, 4, 5), 2) // 3, 7
 */
export function aggregate(values: Float64Array, factor: number): Float64Array {
  const sums = new Float64Array(Math.floor(values.length / factor));
  for (let block = 0, i = 0; block < sums.length; block++) {
    let sum = 0;
    for (const end = i + factor; i < end; i++) sum += values[i];
    sums[block] = sum;
  }
  return sums;
}

/** The n - 1 gaps between n arrival times. */
export const gapsBetween = (times: Float64Array) => times.subarray(1).map((time, i) => time - times[i]);

/**
 * The arrival times that a sequence of gaps leads to.
 *
 * @example runningSum(Float64Array.of(1, 2, 3)) // 1, 3, 6
 */
export function runningSum(gaps: Float64Array): Float64Array {
  const times = new Float64Array(gaps.length);
  // Compensated addition: a million plain additions drift enough to move arrivals across slot edges.
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < gaps.length; i++) {
    const term = gaps[i] - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
    times[i] = i > 0 ? Math.max(sum, times[i - 1]) : sum;
  }
  return times;
}
