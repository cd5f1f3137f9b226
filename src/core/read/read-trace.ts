import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { rateUnit } from '../base/typed-amounts.ts';
import { sourceClock } from '../trace/clock.ts';
import { spanOf } from '../trace/window-ends.ts';
import type { Files } from './byte-source.ts';
import { inChangingZone } from './clock/clock-changes.ts';
import { mention, roleOfName } from './column-names.ts';
import { doubt, openDoubts, partDoubts } from './doubts.ts';
import { gather, type BinningOptions } from './gather.ts';
import { HELD_BEFORE_BINNING } from './limits.ts';
import { meaningDoubts } from './meaning.ts';
import { openFiles } from './open-files.ts';
import { guessPlan, publicPlan, type Guess } from './plan.ts';
import type { Doubt, Plan, Preview, Reading, ReadOptions, Source } from './reading.ts';
import type { Table } from './table.ts';
import { UNSCALED } from './time-units.ts';

/**
 * Reads a whole file, or several as one. Throws an InputError that names the cause when it holds no usable
 * trace. Given the choice of a slot, a large file is binned as it is read, and the trace then serves for that choice alone.
 */
export async function readTrace(
  input: Files,
  options: ReadOptions = {},
  progress?: Progress,
  binning: Partial<BinningOptions> = {},
): Promise<Reading> {
  const reading = await readOnce(input, options, progress, binning);
  const likelier = reading.source.doubts.flatMap(inChangingZone).at(0);
  if (!likelier) return reading;
  try {
    const zoned = await readOnce(input, { ...options, zone: likelier.options.zone }, progress, binning);
    return { ...zoned, source: { ...zoned.source, doubts: [likelier, ...zoned.source.doubts] } };
  } catch (error) {
    // The file has times that the zone's clocks skipped, so it is not in that zone after all.
    if (error instanceof InputError) return reading;
    throw error;
  }
}

async function readOnce(
  input: Files,
  options: ReadOptions,
  progress: Progress | undefined,
  binning: Partial<BinningOptions>,
): Promise<Reading> {
  const table = await openFiles(input, options);
  const needsSizes = binning.of === 'work' || binning.of === 'sizes';
  const guessed = guessPlan(table, options, needsSizes);
  const guess = withGivenUnit(guessed, binning.unit, options);
  const { report, rowNotes, blank, collected, clock } = await gather(
    table,
    guess,
    { heldRows: HELD_BEFORE_BINNING, ...binning },
    progress,
  );
  const { trace, as, notes, doubts, ...figures } = collected;
  const { dateOrder } = report;
  if (report.spliced && trace.clock) {
    trace.clock.spliced = true;
    // Binning has already placed its window, so one by the clock has to be refused here.
    spanOf(binning, trace.clock);
  }
  const { name: unit, factor, per = 1 } = guess.unit;
  progress?.(1);

  // The plan tells what was done, so that giving it back as options reads the same trace.
  const untimed = trace.kind === 'series' && trace.slot === null;
  const plan = publicPlan(table, untimed ? { ...guess, time: null, scale: UNSCALED } : { ...guess, as });
  const kind = as === 'series' ? 'series' : 'arrivals';
  const converted =
    factor === 1
      ? []
      : [`The values were multiplied by ${formatNumber(factor, 7)}, to be in ${unit || 'single units'}.`];
  const allDoubts = [
    ...partDoubts(table.parts),
    ...(report.doubts ?? []),
    ...guess.doubts,
    ...guess.columnDoubts(as),
    ...doubts,
  ];
  return {
    trace: {
      ...trace,
      noun: kind === 'arrivals' ? table.hints.noun : undefined,
      per:
        guess.meaning.meaning === 'rate' || (guess.meaning.meaning === 'counter' && rateUnit(binning.unit))
          ? per
          : undefined,
    },
    source: {
      format: table.format,
      kind,
      ...figures,
      clock: sourceClock(clock),
      unit,
      notes: [
        ...report.notes,
        ...unusedOptions(table, options, kind),
        ...guess.notes,
        ...converted,
        ...rowNotes,
        ...notes,
      ],
      doubts: openDoubts({ doubts: allDoubts, kind }, options),
    },
    rowsWithNoValue: blank,
    forOneChoice: guessed.unit.factor !== 1 || 'binned' in trace,
    preview: previewOf(table, dateOrder ? { ...plan, dateOrder } : plan),
  };
}

/**
 * Looks at the start of a file only. Options that do not suit the file give way to guesses, so that its
 * columns can still be offered; `readTrace` is the one to say what is wrong with them.
 */
export async function previewTrace(input: Files, options: ReadOptions = {}): Promise<Preview> {
  const table = await openFiles(input, options);
  const { as, timeUnit } = options;
  for (const attempt of [options, { as, timeUnit }, {}]) {
    const guess = tryPlan(table, attempt);
    if (guess) return previewOf(table, publicPlan(table, guess));
  }
  return previewOf(table, { as: as ?? 'series', time: null, value: null, timeUnit: null, meaning: 'amount' });
}

/**
 * Someone who names another unit than the file's means the numbers as they stand. One such as "req/s" also says
 * that a series holds rates, unless `meaning` says otherwise.
 */
function withGivenUnit(guess: Guess, given: string | undefined, options: ReadOptions): Guess {
  if (given === undefined) return guess;
  const { unit, meaning } = guess;
  const rate = guess.as === 'series' && options.meaning !== 'amount' ? rateUnit(given) : null;
  const name = rate?.name ?? given;
  const unconverted = name !== unit.name && unit.factor !== 1;
  return {
    ...guess,
    unit: { ...unit, ...(unconverted && { name, factor: 1 }), ...(rate && { per: rate.per }) },
    meaning: rate && meaning.meaning !== 'counter' ? { meaning: 'rate', rivals: [] } : meaning,
  };
}

/**
 * Evenly timed rows pass for a series, but asking for a quantity of arrivals says that they are not. Gives the time
 * between such rows and what taking them for arrivals leaves in doubt, or null if the first rows are anything else.
 */
export async function evenArrivals(
  input: Files,
  options: ReadOptions,
  { of, unit }: Partial<BinningOptions>,
): Promise<{ step: number | null; doubts: Doubt[] } | null> {
  if (!of || options.as || rateUnit(unit)) return null;
  const table = await openFiles(input, options);
  const guess = tryPlan(table, options);
  if (guess?.as !== 'series' || guess.time === null || guess.value === null) return null;
  const { meaning, grid } = guess;
  const column = table.columns[guess.value];
  // Values named like counts are the counts that were asked for.
  const counted = of === 'count' && roleOfName(column.name) === 'amount';
  if (meaning.meaning !== 'amount' || grid.hasHoles || counted) return null;
  const doubts = meaningDoubts(column, meaning, grid.slot);
  if (of !== 'count' || doubts.length === 0) return { step: grid.slot, doubts };
  const rows = doubt(
    'The rows come at regular times. What is to be counted?',
    { label: 'the rows, each one arrival', options: { as: 'times' } },
    { label: `the values in ${mention(column)}`, options: { as: 'series' } },
  );
  return { step: grid.slot, doubts: [rows] };
}

function unusedOptions(
  { format, parts = [], files }: Table,
  options: ReadOptions,
  kind: Source['kind'],
): string[] {
  const chooses =
    parts.some(({ option }) => option === 'part') || ['xlsx', 'prometheus', 'json'].includes(format);
  return [
    ...(options.part === undefined || chooses
      ? []
      : ['The file has no sheets or series, so the choice of one was not used.']),
    ...(options.overlap && !files
      ? ['One file has no other to overlap with, so that option was not used.']
      : []),
    ...(options.missing && kind === 'arrivals' && !files
      ? ['Arrivals have no slots that could be missing, so that option was not used.']
      : []),
    ...(options.columns?.length && kind === 'series'
      ? ['A series has one column, so the further ones were left out.']
      : []),
  ];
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
