/** Binning rows as they pass, so that a file of any size takes only the memory of its slots. */
import { countOf, formatDuration } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { randomStream } from '../numeric/random.ts';
import { MOST_SLOTS, slotIndex, valuesPerSlot, wholeSlots } from '../trace/binning.ts';
import type { Clock } from '../trace/clock.ts';
import { scaledToWhole } from '../trace/omitted.ts';
import type { SampleOptions } from '../trace/sample.ts';
import { spanOf, type Span } from '../trace/window-ends.ts';
import { checkWindow, EMPTY_WINDOW, timeTeller } from '../trace/window.ts';
import type { Destination } from './row-intake.ts';
import { coarseClockNotes, unsortedNote } from './time-order.ts';

/** Rows that are kept, at random, to give the distribution of sizes. */
const KEPT_ROWS = 100_000;

export interface BinPlan {
  sampling: SampleOptions & { slot: number };
  /** The time of the earliest row, counted from the first row's. */
  origin: number;
  /** Starts at the origin. */
  clock: Clock | undefined;
  /** Where the rows are a series: the time between them. */
  step: number | null;
  /** Rows give gaps rather than times. */
  gaps: boolean;
  /** The value column and the further ones. */
  columns: number;
  /** A series' missing values are zeros, and not unknown. */
  zeros: boolean;
}

export class SlotBins implements Destination {
  readonly plan: BinPlan;
  earliest = Infinity;
  latest = -Infinity;
  /** The least value, and the rows whose time is that of the row before. */
  least = Infinity;
  ties = 0;
  private bins = new Float64Array(1 << 12);
  /** For a series: how many of its steps in each bin have a value. */
  private known: Uint32Array | null;
  private readonly sums: boolean;
  private readonly span: Span;
  /** The window's ends, in seconds since the origin. */
  readonly from: number;
  private readonly to: number;
  private readonly kept: Float64Array[];
  private readonly random = randomStream(0, 'kept-rows');
  private inside = 0;
  private rows = 0;
  private previous = NaN;
  private lost = 0;
  private backward = 0;
  private finest = Infinity;

  constructor(plan: BinPlan) {
    const { sampling, step } = plan;
    if (step !== null) valuesPerSlot(sampling.slot, step);
    this.plan = plan;
    this.known = step === null || plan.zeros ? null : new Uint32Array(this.bins.length);
    this.sums = step !== null || sampling.of === 'work';
    this.span = spanOf(sampling, plan.clock);
    this.from = this.span.from ?? 0;
    this.to = this.span.to ?? Infinity;
    this.kept = Array.from({ length: step === null ? plan.columns : 0 }, () => new Float64Array(KEPT_ROWS));
  }

  add(seconds: number, value: number, further: Float64Array): void {
    const { sampling, origin, step, gaps } = this.plan;
    if (step !== null && Number.isNaN(value)) return;
    if (value < this.least) this.least = value;
    const time = gaps ? this.afterGap(seconds) : seconds;
    const since = time - this.previous;
    if (since === 0) this.ties++;
    else if (since < 0) this.backward++;
    else if (since < this.finest) this.finest = since;
    this.previous = time;
    this.rows++;
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;

    const at = step === null ? time - origin : Math.round((time - origin) / step) * step;
    const index = slotIndex(at - this.from, sampling.slot);
    if (index < 0 || at >= this.to) return;
    if (index >= this.bins.length) this.grow(index, at);
    this.bins[index] += this.sums ? value || 0 : 1;
    if (this.known && since !== 0) this.known[index]++;

    const place = this.inside++ < KEPT_ROWS ? this.inside - 1 : Math.floor(this.random() * this.inside);
    if (place >= KEPT_ROWS) return;
    for (let i = 0; i < this.kept.length; i++) this.kept[i][place] = i === 0 ? value : further[i - 1];
  }

  finish(): { values: Float64Array; kept: Float64Array[]; notes: string[] } {
    const { sampling, step } = this.plan;
    // A series' last value fills a step of its own.
    const whole = this.latest - this.earliest + (step ?? 0);
    const { length, notes } = checkWindow(this.span, whole, timeTeller(sampling, this.plan.clock));
    if (this.inside === 0) throw new InputError(EMPTY_WINDOW);
    const values = new Float64Array(wholeSlots(length, sampling.slot));
    values.set(this.bins.subarray(0, values.length));

    const { known } = this;
    if (known && step !== null) {
      const steps = valuesPerSlot(sampling.slot, step);
      for (let i = 0; i < values.length; i++)
        values[i] = scaledToWhole(values[i], Math.min(steps, known[i] ?? 0), steps);
    }

    notes.unshift('The file is large, so it was binned as it was read.');
    if (this.backward) notes.push(unsortedNote(this.backward, 'each row went to its own slot'));
    if (step === null) notes.push(...coarseClockNotes(this.ties, this.rows, this.finest));
    else {
      notes.push(
        `The times lie ${formatDuration(step, 6)} apart, so the values form a series, summed in each slot.`,
      );
      if (this.ties)
        notes.push(`Added up the values of ${countOf(this.ties, 'repeated time')} within their slots.`);
    }
    return { values, kept: this.kept.map((column) => column.slice(0, this.inside)), notes };
  }

  /** The first arrival is at 0, and the sum is compensated, as when gaps are held in memory. */
  private afterGap(gap: number): number {
    if (this.rows === 0) return 0;
    const term = gap - this.lost;
    const time = this.previous + term;
    this.lost = time - this.previous - term;
    return Math.max(time, this.previous);
  }

  private grow(index: number, at: number): void {
    if (index > MOST_SLOTS) {
      throw new InputError(
        `After ${formatDuration(at)} the trace has more than ${countOf(MOST_SLOTS, 'slot')} of ` +
          `${formatDuration(this.plan.sampling.slot)}, which is the limit. Choose a longer \`slot\`.`,
      );
    }
    const larger = new Float64Array(Math.min(MOST_SLOTS + 1, Math.ceil(1.5 * index)));
    larger.set(this.bins);
    this.bins = larger;
    if (!this.known) return;
    const known = new Uint32Array(larger.length);
    known.set(this.known);
    this.known = known;
  }
}
