/** The pass over a file's rows: into memory, or into slots once there are many and the slot is known. */
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { slotIndex } from '../trace/binning.ts';
import { clockAfter } from '../trace/clock.ts';
import type { SampleOptions } from '../trace/sample.ts';
import type { Series } from '../trace/trace.ts';
import { arrivalRate, collectTrace, ratesToAmounts, sizeColumn, type Collected } from './collect.ts';
import { ALL_DETAILS, planDetails, type WantedDetails } from './details.ts';
import { findSlot } from './grid.ts';
import { meaningDoubts } from './meaning.ts';
import { missingDoubts, missingNote } from './missing-slots.ts';
import type { Guess } from './plan.ts';
import { RowIntake, type Destination } from './row-intake.ts';
import { RowStore, type HeldRows } from './row-store.ts';
import { repeatedTimeDoubts } from './several-series.ts';
import { SlotBins, type BinPlan } from './slot-bins.ts';
import type { Table } from './table.ts';
import { plainUnit } from './value-units.ts';

export interface BinningOptions extends SampleOptions {
  /** How many rows are held before binning takes over. */
  heldRows: number;
  /** All by default. Fewer, or false for none, spare the time of those that would be thrown away. */
  details?: WantedDetails | false;
}

/** Holds rows until they pass a number, then hands them and all that follow to bins. */
class Spilling implements Destination {
  readonly store: RowStore;
  bins: SlotBins | null = null;
  private left: number;
  private readonly makeBins: (stored: HeldRows) => SlotBins;

  constructor(store: RowStore, heldRows: number, makeBins: (stored: HeldRows) => SlotBins) {
    this.store = store;
    this.left = heldRows;
    this.makeBins = makeBins;
  }

  add(seconds: number, value: number, further: Float64Array): void {
    if (this.bins) return this.bins.add(seconds, value, further);
    this.store.add(seconds, value, further);
    if (--this.left >= 0) return;
    const stored = this.store.take();
    const bins = (this.bins = this.makeBins(stored));
    const others = new Float64Array(further.length);
    stored.times?.forEach((time, row) => {
      for (let i = 0; i < others.length; i++) others[i] = stored.further[i][row];
      bins.add(time, stored.values?.[row] ?? 0, others);
    });
  }
}

function planBins(
  guess: Guess,
  sampling: BinPlan['sampling'],
  { times, values }: HeldRows,
  intake: RowIntake,
): BinPlan {
  if (sampling.of === 'work' && !values) {
    throw new InputError(
      'The trace has no size column, so it gives no work. Choose one with `value`, or take `of count`.',
    );
  }
  const gaps = guess.as === 'gaps';
  const sorted = gaps || !times ? Float64Array.of(0) : times.toSorted();
  const step = guess.as === 'series' ? (findSlot(sorted, !guess.kindGiven) ?? guess.grid.slot) : null;
  if (step === null && guess.as === 'series' && guess.kindGiven) {
    throw new InputError(
      'The times do not lie on a regular grid. Read the file with `as times`, or with `time none`.',
    );
  }
  return {
    sampling,
    origin: sorted[0],
    clock: intake.clock(sorted[0]),
    step,
    gaps,
    columns: values ? 1 + guess.further.length : 0,
    zeros: guess.missing === 'zero',
  };
}

export async function gather(table: Table, guess: Guess, binning: BinningOptions, progress?: Progress) {
  const details = planDetails(table, guess, guess.as !== 'series' && (binning.details ?? ALL_DETAILS));
  const pass = async (intake: RowIntake, onProgress = progress) => {
    const report = await table.scan(details.selection, details.through(intake), onProgress);
    return { report, rowNotes: intake.finish(), blank: intake.blank };
  };
  const { slot, of, heldRows } = binning;
  const store = new RowStore(details.stored);
  const slotted =
    slot !== undefined &&
    of !== 'gaps' &&
    of !== 'sizes' &&
    guess.time !== null &&
    guess.meaning.meaning !== 'counter';
  const spilling: Spilling | null = slotted
    ? new Spilling(
        store,
        heldRows,
        (stored) => new SlotBins(planBins(guess, { ...binning, slot }, stored, intake)),
      )
    : null;
  const intake = new RowIntake(table, guess, spilling ?? store);
  const scanned = await pass(intake, (share) => {
    if (!spilling) store.expectRest(share);
    progress?.(share);
  });
  let bins = spilling?.bins;
  if (!bins) {
    const collected = collectTrace(store.take(), table, guess, intake, details);
    const { trace } = collected;
    const timed = trace.kind === 'arrivals' || trace.slot !== null;
    const clock = timed
      ? intake.clock(trace.kind === 'series' ? intake.earliestKnown : intake.earliest)
      : undefined;
    if (clock) trace.clock = clock;
    return { ...scanned, collected, clock };
  }

  // Slots start at the earliest row. If that came late in the file, its time is known only now.
  if (bins.earliest < bins.plan.origin) {
    bins = new SlotBins({ ...bins.plan, origin: bins.earliest, clock: intake.clock(bins.earliest) });
    await pass(new RowIntake(table, guess, bins));
  }
  if (bins.plan.step === null) intake.refuseNegativeSizes();
  const clock = intake.clock(bins.plan.origin);
  return { ...scanned, collected: collectBins(bins, table, guess, intake), clock };
}

function collectBins(bins: SlotBins, table: Table, guess: Guess, intake: RowIntake): Collected {
  const { step, gaps, sampling, zeros } = bins.plan;
  const { values, kept, notes } = bins.finish();
  // The intake has already put the value column into its base unit.
  const columns = kept.map((sample, i) =>
    i === 0
      ? sizeColumn(table.columns[guess.value ?? 0], sample, plainUnit(guess.unit.name))
      : sizeColumn(table.columns[guess.further[i - 1]], sample),
  );
  const of =
    sampling.of === 'work' || sampling.of === 'count' ? sampling.of : step === null ? 'count' : 'values';
  const { from } = bins;
  const clock = clockAfter(
    intake.clock(bins.plan.origin),
    step === null ? from : -slotIndex(-from, step) * step,
  );
  const trace: Series = { kind: 'series', values, slot: sampling.slot, clock, binned: { of, columns, from } };
  const duration = bins.latest - bins.earliest;
  const { records, blank } = intake;
  if (step === null) {
    const total = guess.value === null ? null : intake.total;
    notes.push(...intake.blankNotes('arrivals'));
    return {
      trace,
      as: gaps ? 'gaps' : 'times',
      records,
      duration,
      total,
      meanRate: arrivalRate(records, duration),
      notes,
      doubts: [],
    };
  }
  const { meaning } = guess.meaning;
  if (meaning === 'rate') notes.push(ratesToAmounts(values, step, guess.unit.per));
  const total = intake.total * (meaning === 'rate' ? step / (guess.unit.per ?? 1) : 1);
  const slots = Math.round(duration / step) + 1;
  const count = Math.max(0, slots - (records - blank - bins.ties));
  const doubts = [
    ...(guess.summed
      ? []
      : repeatedTimeDoubts(table.columns, Math.max(bins.ties, records - blank - slots), records - blank)),
    ...meaningDoubts(table.columns[guess.value ?? 0], guess.meaning, step),
    ...(guess.missing
      ? []
      : missingDoubts({ count, blank, slots, least: bins.least, counted: meaning === 'amount' })),
  ];
  notes.push(...intake.blankNotes('series'), ...missingNote(guess.missing ?? 'unknown', count));
  const meanRate = total / ((zeros ? slots : slots - count) * step);
  return { trace, as: 'series', records: records - blank, duration, total, meanRate, notes, doubts };
}
