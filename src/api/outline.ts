/** A trace's outline along its own time, for a picture that is not zoomed. */
import { envelope } from '../core/measure/summary.ts';
import { clockText } from '../core/trace/clock.ts';
import { slotOfValue } from '../core/trace/omitted.ts';
import type { Sample } from '../core/trace/sample.ts';

/** About one for every two pixels of a page's width. */
const STRETCHES = 400;

/** The least, mean and greatest value of each stretch. `after` is its start in slots, and `times` the same on the clock. */
export function outline({ values, quantity: { slot }, omitted, clock }: Sample) {
  const heights = envelope(values, STRETCHES);
  const { length } = heights.mean;
  const after = heights.mean.map((_, i) => slotOfValue(Math.floor((i * values.length) / length), omitted));
  const timeAt = (slots: number) => (clock && slot ? clockText(clock, slots * slot) : null);
  return {
    ...heights,
    after,
    times: after.map(timeAt),
    end: timeAt(slotOfValue(values.length - 1, omitted) + 1),
  };
}
