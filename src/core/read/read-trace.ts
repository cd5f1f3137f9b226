import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import type { ByteSource } from './byte-source.ts';
import { openTable } from './formats.ts';
import { gather, type BinningOptions } from './gather.ts';
import { HELD_BEFORE_BINNING } from './limits.ts';
import { guessPlan, publicPlan, type Guess } from './plan.ts';
import type { Plan, Preview, Reading, ReadOptions } from './reading.ts';
import type { Table } from './table.ts';
import { UNSCALED, valueUnit } from './units.ts';

/**
 * Reads a whole file. Throws an InputError that names the cause when it holds no usable trace. Given the choice
 * of a slot, a large file is binned as it is read, and the trace then serves for that choice alone.
 */
export async function readTrace(
  input: ByteSource,
  options: ReadOptions = {},
  progress?: Progress,
  binning: Partial<BinningOptions> = {},
): Promise<Reading> {
  const table = await openTable(input, options);
  const guess = guessPlan(table, options);
  const gathered = await gather(table, guess, { heldRows: HELD_BEFORE_BINNING, ...binning }, progress);
  const { notes: formatNotes, dateOrder } = gathered.report;
  const { notes: rowNotes, ...totals } = gathered.totals;
  const { trace, as, duration, notes } = gathered.collected;
  progress?.(1);

  // The plan tells what was done, so that giving it back as options reads the same trace.
  const untimed = trace.kind === 'series' && trace.slot === null;
  const plan = publicPlan(table, untimed ? { ...guess, time: null, scale: UNSCALED } : { ...guess, as });
  const unit = guess.value === null ? '' : valueUnit(table.columns[guess.value]);
  return {
    trace,
    source: {
      format: table.format,
      kind: as === 'series' ? 'series' : 'arrivals',
      ...totals,
      duration,
      unit,
      notes: [...formatNotes, ...unusedParts(table, options), ...guess.notes, ...rowNotes, ...notes],
    },
    preview: previewOf(table, dateOrder ? { ...plan, dateOrder } : plan),
  };
}

/**
 * Looks at the start of a file only. Options that do not suit the file give way to guesses, so that its
 * columns can still be offered; `readTrace` is the one to say what is wrong with them.
 */
export async function previewTrace(input: ByteSource, options: ReadOptions = {}): Promise<Preview> {
  const table = await openTable(input, options);
  const { as, timeUnit } = options;
  for (const attempt of [options, { as, timeUnit }, {}]) {
    const guess = tryPlan(table, attempt);
    if (guess) return previewOf(table, publicPlan(table, guess));
  }
  return previewOf(table, { as: as ?? 'series', time: null, value: null, timeUnit: null });
}

function unusedParts({ format, parts = [] }: Table, options: ReadOptions): string[] {
  const chooses =
    parts.some(({ option }) => option === 'part') || ['xlsx', 'prometheus', 'json'].includes(format);
  return options.part === undefined || chooses
    ? []
    : ['The file has no sheets or series, so the choice of one was not used.'];
}

function tryPlan(table: Table, options: ReadOptions): Guess | null {
  try {
    return guessPlan(table, options);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function previewOf({ label, columns, rows, parts = [] }: Table, plan: Plan): Preview {
  return {
    label,
    columns: columns.map(({ name, type, distinct }) => ({ name, type, distinct })),
    rows,
    plan,
    parts,
  };
}
