/** The pass over a file's rows: into memory, or into slots once there are many and the slot is known. */
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import type { SampleOptions } from '../trace/sample.ts';
import type { Series } from '../trace/trace.ts';
import { collectTrace, sizeColumn, type Collected } from './collect.ts';
import { findSlot } from './grid.ts';
import type { Guess } from './plan.ts';
import { RowIntake, type Destination } from './row-intake.ts';
import { RowStore, type HeldRows } from './row-store.ts';
import { SlotBins, type BinPlan } from './slot-bins.ts';
import type { Table } from './table.ts';

export interface BinningOptions extends SampleOptions {
  /** How many rows are held before binning takes over. */
  heldRows: number;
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
  { times, values, further }: HeldRows,
): BinPlan {
  if (sampling.of === 'work' && !values) {
    throw new InputError(
      'The trace has no size column, so it gives no work. Choose a value column, or model counts.',
    );
  }
  const gaps = guess.as === 'gaps';
  const sorted = gaps || !times ? Float64Array.of(0) : times.toSorted();
  const step = guess.as === 'series' ? findSlot(sorted, !guess.kindGiven) : null;
  if (step === null && guess.as === 'series' && guess.kindGiven) {
    throw new InputError(
      'The times do not lie on a regular grid. Read the file as times, or with no time column.',
    );
  }
  return { sampling, origin: sorted[0], step, gaps, columns: values ? 1 + further.length : 0 };
}

export async function gather(table: Table, guess: Guess, binning: BinningOptions, progress?: Progress) {
  const pass = async (destination: Destination) => {
    const intake = new RowIntake(table, guess, destination);
    const report = await table.scan(guess, intake, progress);
    return { intake, report, totals: intake.finish() };
  };
  const { slot, of, heldRows } = binning;
  const store = new RowStore(guess);
  const slotted =
    slot !== undefined && of !== 'gaps' && of !== 'sizes' && guess.time !== null && !guess.counter;
  const spilling = slotted
    ? new Spilling(store, heldRows, (stored) => new SlotBins(planBins(guess, { ...binning, slot }, stored)))
    : null;
  const { intake, ...scanned } = await pass(spilling ?? store);
  let bins = spilling?.bins;
  if (!bins) return { ...scanned, collected: collectTrace(store.take(), table, guess, intake) };

  // Slots start at the earliest row. If that came late in the file, its time is known only now.
  if (bins.earliest < bins.plan.origin)
    await pass((bins = new SlotBins({ ...bins.plan, origin: bins.earliest })));
  const { step, gaps, sampling } = bins.plan;
  if (step === null) intake.refuseNegativeSizes();
  const { values, kept, notes } = bins.finish();
  const indices = [guess.value ?? 0, ...guess.further];
  const columns = kept.map((sample, i) => sizeColumn(table.columns[indices[i]], sample));
  const binned = {
    of: of === 'work' || of === 'count' ? of : step === null ? 'count' : 'values',
    columns,
  } satisfies Series['binned'];
  const trace: Series = { kind: 'series', values, slot: sampling.slot, binned };
  const as: Collected['as'] = gaps ? 'gaps' : step === null ? 'times' : 'series';
  return { ...scanned, collected: { trace, as, duration: bins.latest - bins.earliest, notes } };
}
