/** A stretch of a trace. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { slotIndex } from './binning.ts';
import { clockAfter, clockText, type Clock } from './clock.ts';
import { mapDetails, type Arrivals, type Series } from './trace.ts';
import { spanOf, type Span, type Window } from './window-ends.ts';

export const EMPTY_WINDOW = 'No arrival falls inside the window.';

/** Says a time since the trace's start; as the clock shows it, if the window was given by the clock. */
export function timeTeller({ from, to }: Window, clock: Clock | undefined) {
  const byClock = clock && [from, to].some((end) => typeof end === 'string' && /[:-]/.test(end));
  return (seconds: number) => (byClock ? clockText(clock, seconds) : null) ?? formatDuration(seconds);
}

/** Checks a window against a trace of some whole length, and gives the length of the part inside it. */
export function checkWindow(window: Span, whole: number, say: (length: number) => string) {
  const { from = 0, to = Infinity } = window;
  if (window.from === undefined && window.to === undefined) return { length: whole, notes: [] };
  if (from === 0 && to < 0)
    throw new InputError(`The window ends at ${say(to)}, but the trace starts at ${say(0)}.`);
  if (!(from >= 0 && to > from)) {
    throw new InputError(
      `A window must start at 0 or later, and end after it starts; this one starts at ${say(from)}.`,
    );
  }
  if (from >= whole)
    throw new InputError(`The window starts at ${say(from)}, but the trace ends at ${say(whole)}.`);
  const end = to < whole ? say(to) : `the trace's end at ${say(whole)}`;
  return {
    length: Math.min(to, whole) - from,
    notes: [`Only the window from ${say(from)} to ${end} is used.`],
  };
}

export function seriesWindow(
  series: Series,
  slot: number | null,
  ends: Window,
): { series: Series; notes: string[] } {
  const window = spanOf(ends, series.clock, slot !== null);
  const say = slot === null ? (count: number) => countOf(count, 'value') : timeTeller(ends, series.clock);
  const { notes } = checkWindow(window, series.values.length * (slot ?? 1), say);
  const firstFrom = (time: number) => -slotIndex(-time, slot ?? 1);
  const first = firstFrom(window.from ?? 0);
  const values = series.values.subarray(first, window.to === undefined ? undefined : firstFrom(window.to));
  const closed = series.closed?.map(([from, to]): [number, number] => [from - first, to - first]);
  const clock = clockAfter(series.clock, first * (slot ?? 0));
  return { series: { ...series, values, closed, clock }, notes };
}

/** The arrivals inside a window, with times that count from its start, and its length. */
export function arrivalsWindow(
  all: Arrivals,
  ends: Window,
): { arrivals: Arrivals; length: number; notes: string[] } {
  const window = spanOf(ends, all.clock);
  const { length, notes } = checkWindow(window, all.times[all.times.length - 1], timeTeller(ends, all.clock));
  if (notes.length === 0) return { arrivals: all, length, notes };
  const { from = 0, to = Infinity } = window;
  const start = all.times.findIndex((time) => time >= from);
  const end = all.times.findLastIndex((time) => time < to) + 1;
  if (end <= start) throw new InputError(EMPTY_WINDOW);
  const cut = (column: Float64Array) => column.subarray(start, end);
  const arrivals: Arrivals = {
    ...all,
    clock: clockAfter(all.clock, from),
    times: cut(all.times).map((time) => time - from),
    gaps: all.gaps && cut(all.gaps),
    sizes: all.sizes && cut(all.sizes),
    columns: all.columns.map((column) => ({ ...column, values: cut(column.values) })),
    ...(all.details && { details: mapDetails(all.details, cut) }),
  };
  return { arrivals, length, notes };
}
