/** A trace as it is to be replayed: cut to its worst stretch, grown, and sped up, in that order. */
import { formatMoment } from '../base/format-moment.ts';
import { countOf, formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { GAPS } from '../measure/burstiness/traffic-forms.ts';
import { sum } from '../numeric/matrix.ts';
import { grow, timesToGrow } from '../planning/growth/grow.ts';
import { remarksOnGrowth } from '../planning/growth/words.ts';
import { binArrivals, countBefore, slotIndex } from '../trace/binning.ts';
import { clockAfter, clockText } from '../trace/clock.ts';
import { slotOfValue, withHoles, withoutHoles } from '../trace/omitted.ts';
import { gapsBetween, type Sample } from '../trace/sample.ts';
import { mapDetails, type BlockColumn } from '../trace/trace.ts';
import type { WriteOptions, Writer } from './writer.ts';

type Timed = Sample & { times: Float64Array };

/** A trace and the seconds that it lasts, or the slots if their length is unknown. */
interface Stretch<Kind = Sample> {
  trace: Kind;
  span: number;
}

function tellWorst({ clock }: Sample, from: number, length: number, most: string, ratio: number): string {
  const moment = clock && clockText(clock, from);
  return (
    `The worst stretch is the ${formatDuration(length)} with the ${most}. It starts ${formatNumber(from, 7)} s into the trace` +
    `${moment ? `, at ${formatMoment(moment)}` : ''}, and has ${formatNumber(ratio || 1)} times the mean rate.`
  );
}

/** Of the stretches that start at an arrival or end with the trace, the first with the most arrivals, or the most work. */
function worstArrivals(
  { trace, span }: Stretch<Timed>,
  length: number,
  { note }: WriteOptions,
): Stretch<Timed> {
  const { times, columns, details, quantity } = trace;
  const work = quantity.of === 'work' ? columns?.[0]?.values : undefined;
  const weight = (row: number) => (work ? work[row] || 0 : 1);
  const latest = span - length;
  let worst = { from: 0, first: 0, end: 0, total: -1 };
  for (let first = 0, end = 0, total = 0; first < times.length; total -= weight(first++)) {
    const isLast = times[first] >= latest;
    const from = isLast ? latest : times[first];
    while (end < times.length && (isLast || times[end] < from + length)) total += weight(end++);
    if (total > worst.total) worst = { from, first, end, total };
    if (isLast) break;
  }
  const { from, first, end, total } = worst;
  const whole = sum(times.map((_, row) => weight(row)));
  note?.(
    tellWorst(trace, from, length, work ? 'most work' : 'most arrivals', total / length / (whole / span)),
  );
  const cut = (column: Float64Array) => column.subarray(first, end);
  return {
    span: length,
    trace: {
      ...trace,
      times: cut(times).map((time) => time - from),
      clock: clockAfter(trace.clock, from),
      columns: columns?.map((column) => ({ ...column, values: cut(column.values) })),
      details: details && mapDetails(details, cut),
    },
  };
}

/** The first run of whole slots with the largest sum. Unknown and closed slots add nothing. */
function worstSlots(trace: Sample, length: number, step: number, { note }: WriteOptions): Sample {
  const slots = slotIndex(length, step);
  if (slots < 1)
    throw new InputError(
      `\`worst\` must be at least one of the trace's slots, which last ${formatDuration(step)}.`,
    );
  const all = withHoles(trace.values, trace.omitted, 0);
  let [first, most] = [0, -Infinity];
  for (let end = 0, total = 0; end < all.length; end++) {
    total += all[end] - (all[end - slots] ?? 0);
    if (end >= slots - 1 && total > most) [first, most] = [end + 1 - slots, total];
  }
  note?.(tellWorst(trace, first * step, slots * step, 'largest sum', most / slots / (sum(all) / all.length)));
  const series = withHoles(trace.values, trace.omitted).subarray(first, first + slots);
  return {
    ...trace,
    omitted: undefined,
    ...withoutHoles({ kind: 'series', values: series, slot: step }),
    clock: clockAfter(trace.clock, first * step),
  };
}

function grown(trace: Sample, { growth = 1, seed, note }: WriteOptions): Sample {
  if (growth === 1) return trace;
  const { notes, warnings } = remarksOnGrowth({ trace }, growth);
  const how =
    growth > 1 ? 'More users are copies of the trace, moved in time.' : 'Some users were left out at random.';
  for (const sentence of [how, ...notes, ...warnings]) note?.(sentence);
  return grow(trace, growth, seed);
}

/**
 * A grown trace holds each request several times, and each would find all of its prompt in a cache. So the second
 * time that a request comes, its blocks have a second set of ids, and so on.
 */
function withOwnPrompts(blocks: BlockColumn): BlockColumn {
  const lists = blocks.starts.length - 1;
  const uses = new Float64Array(lists);
  const values = blocks.values.map((list) => (Number.isNaN(list) ? NaN : list + lists * uses[list]++));
  const sets = uses.reduce((most, count) => Math.max(most, count), 1);
  const [size, idsInSet] = [blocks.starts[lists], 1 + blocks.ids.reduce((most, id) => Math.max(most, id), 0)];
  return {
    ...blocks,
    values,
    ids: new Float64Array(sets * size).map((_, i) => blocks.ids[i % size] + Math.floor(i / size) * idsInSet),
    starts: new Float64Array(sets * lists + 1).map(
      (_, i) => blocks.starts[i % lists] + Math.floor(i / lists) * size,
    ),
  };
}

function replayedArrivals(whole: Timed, options: WriteOptions): Stretch<Timed> {
  const { worst = Infinity, growth = 1, speed = 1 } = options;
  const all = { trace: whole, span: whole.times[whole.times.length - 1] };
  const { trace, span } = worst < all.span ? worstArrivals(all, worst, options) : all;
  const asGaps = { ...trace, quantity: GAPS, values: gapsBetween(trace.times) };
  const { times = trace.times, columns, details } = grown(asGaps, options);
  const blocks = growth > 1 && details?.blocks && withOwnPrompts(details.blocks);
  return {
    span: span / speed,
    trace: {
      ...trace,
      times: speed === 1 ? times : times.map((time) => time / speed),
      columns,
      details: blocks ? { ...details, blocks } : details,
    },
  };
}

/** The values of changed arrivals, in the quantity that was chosen. */
export function valuesOfArrivals({
  trace: { times, columns, quantity },
  span,
}: Stretch<Timed>): Float64Array {
  const sizes = columns?.[0]?.values ?? null;
  if (quantity.of === 'gaps') return gapsBetween(times);
  if (quantity.slot !== null)
    return binArrivals(times, quantity.of === 'work' ? sizes : null, quantity.slot, span);
  return sizes?.filter((size) => !Number.isNaN(size)) ?? new Float64Array(0);
}

/** The trace's arrivals, if it has them. Gaps alone give times, but no rows for the columns. */
export function asArrivals(sample: Sample): Timed | null {
  const times = sample.times ?? timesToGrow(sample);
  if (!times) return null;
  return sample.times ? { ...sample, times } : { ...sample, times, columns: undefined, details: undefined };
}

/** The seconds that a trace lasts; null if it has no clock. */
export function spanOfTrace(sample: Sample): number | null {
  const { values, omitted, quantity } = sample;
  const times = asArrivals(sample)?.times;
  if (times) return times.at(-1) ?? 0;
  return quantity.slot && quantity.slot * slotOfValue(values.length, omitted);
}

/** What the writer takes: the changed trace, and options that end the export where it ends. */
export function replayOf(sample: Sample, writer: Writer, options: WriteOptions) {
  const { count = Infinity, duration = Infinity, worst, growth = 1, speed = 1, note } = options;
  const arrivals = asArrivals(sample);
  const step = sample.quantity.slot ?? options.slot;
  if ((arrivals?.times ?? sample.values).length === 0)
    throw new InputError('The trace is empty, so there is nothing to export.');
  if (!arrivals && step === undefined && (worst !== undefined || speed !== 1 || duration < Infinity))
    throw new InputError(
      'The trace has no times, which `worst`, `speed` and `duration` need. Give a `slot`.',
    );
  if (options.slot !== undefined && (arrivals || step !== options.slot))
    note?.('The trace has its own clock, so the given slot was not used.');
  const whole = spanOfTrace(sample) ?? sample.values.length * (step ?? 1);
  const isCut = worst !== undefined && worst < whole;
  if (worst !== undefined && !isCut)
    note?.(`The trace lasts ${formatDuration(whole)}, so all of it is its worst stretch.`);
  if (speed !== 1)
    note?.(
      `At ${formatNumber(speed)} times the speed, every time is divided by ${formatNumber(speed)}: the same bursts, ${speed > 1 ? 'shorter and closer together' : 'longer and further apart'}.`,
    );

  if (arrivals) {
    const stretch = replayedArrivals(arrivals, options);
    const { trace, span } = stretch;
    if (trace.times.length === 0)
      throw new InputError('With so few users, no arrival is left. Raise `growth`.');
    if (writer.content === 'timed') {
      const records = Math.min(
        count,
        duration < Infinity ? countBefore(trace.times, duration) : trace.times.length,
      );
      return { trace, span, options: { ...options, count: records } };
    }
    const values = isCut || growth !== 1 || speed !== 1 ? valuesOfArrivals(stretch) : sample.values;
    const series: Sample = { ...trace, values, times: undefined, details: undefined };
    return {
      trace: series,
      span,
      options: {
        ...options,
        slot: series.quantity.of === 'sizes' ? options.slot : undefined,
        count: Math.min(count, values.length),
      },
    };
  }

  const series = grown(isCut && step ? worstSlots(sample, worst, step, options) : sample, options);
  const slot = step && step / speed;
  const quantity =
    sample.quantity.of === 'sizes' ? sample.quantity : { ...sample.quantity, slot: slot ?? null };
  const slots = slotOfValue(series.values.length, series.omitted);
  const [trace, span] = [{ ...series, quantity }, slots * (slot ?? 1)];
  if (writer.content === 'values' || !slot) {
    if (slot && speed !== 1)
      note?.(`Plain values have no times. Each now stands for ${formatDuration(slot)}.`);
    const records = Math.min(count, series.values.length);
    return { trace: { ...trace, omitted: undefined }, span, options: { ...options, slot, count: records } };
  }
  if (slots > series.values.length)
    note?.(
      `The export has no traffic in ${countOf(slots - series.values.length, 'unknown or closed slot')}.`,
    );
  return { trace, span, options: { ...options, slot, duration: Math.min(duration, span) } };
}
