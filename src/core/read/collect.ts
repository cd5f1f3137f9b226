/** Turns the rows of a whole file into a Series or Arrivals. */
import { formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { runningSum } from '../trace/sample.ts';
import type { Series, SizeColumn, Trace } from '../trace/trace.ts';
import { mention } from './column-names.ts';
import { forgetUnseenRestarts, increases } from './counter.ts';
import type { DetailsPlan } from './details.ts';
import { fillGrid, findSlot, slotOf } from './grid.ts';
import { meaningDoubts } from './meaning.ts';
import { missingNote, settleMissing } from './missing-slots.ts';
import type { Guess } from './plan.ts';
import type { ReadKind, Source } from './reading.ts';
import { RowIntake } from './row-intake.ts';
import type { HeldRows } from './row-store.ts';
import { repeatedTimeDoubts } from './several-series.ts';
import type { Table, TableColumn } from './table.ts';
import { orderByTime, tieNotes } from './time-order.ts';
import { unitOfColumn } from './value-units.ts';

export interface Collected extends Pick<
  Source,
  'records' | 'duration' | 'total' | 'meanRate' | 'notes' | 'doubts'
> {
  trace: Trace;
  /** The plan's kind, unless the rest of the file overturned a guess from its start. */
  as: ReadKind;
}

export function collectTrace(
  stored: HeldRows,
  table: Table,
  guess: Guess,
  intake: RowIntake,
  details: DetailsPlan,
): Collected {
  const { values } = stored;
  if (!stored.times || guess.time === null) {
    if (!values) throw new Error('A plan chooses at least one column.');
    return untimedSeries(values, table, guess, intake);
  }
  const gaps = guess.as === 'gaps' ? stored.times : null;
  const { times, arrange, notes } = orderByTime(gaps ? timesOfGaps(gaps) : stored.times);
  const duration = times[times.length - 1];
  if (!Number.isFinite(duration)) throw new InputError('The times are too large to compute with.');
  const ordered = values && arrange(values);

  if (guess.as === 'series' && guess.value !== null && values && ordered) {
    // Naming both the kind and the time column asks for a grid, however sparse or crowded.
    const insists = guess.kindGiven && guess.timeGiven;
    const slot =
      slotOf(times, table.columns, guess.value, guess.meaning.meaning) ??
      (guess.kindGiven ? findSlot(times, !insists) : null);
    if (slot !== null)
      return timedSeries(times, ordered, slot, table, guess, [...notes, ...intake.blankNotes('series')]);
    const irregular = `The times in ${mention(table.columns[guess.time])} do not lie on a regular grid`;
    if (insists && times.length > 1)
      throw new InputError(`${irregular}. Read the file with \`as times\`, or with \`time none\`.`);
    if (guess.kindGiven) {
      const series = untimedSeries(values, table, guess, intake);
      return {
        ...series,
        duration,
        notes: [...series.notes, `${irregular}, so the values keep their order, with no slot.`],
      };
    }
    intake.refuseNegativeSizes();
  }

  const sizes = ordered && (guess.meaning.meaning === 'counter' ? withIncreases(ordered, notes) : ordered);
  if (!guess.kindGiven && !gaps && values)
    notes.push('The rows are not a series at regular times, so each is an arrival and its value the size.');
  const columns = guess.further.map((index, i) =>
    sizeColumn(table.columns[index], arrange(stored.further[i])),
  );
  const { notes: detailNotes, ...kept } = details.collect(stored.further, arrange);
  const named = guess.value !== null &&
    table.columns[guess.value].named && { sizeName: table.columns[guess.value].name };
  return {
    trace: { kind: 'arrivals', times, gaps, sizes, ...named, columns, ...kept },
    as: gaps ? 'gaps' : 'times',
    records: times.length,
    duration,
    total: sizes && (sizes === ordered ? intake.total : totalOf(sizes)),
    meanRate: arrivalRate(times.length, duration),
    notes: [...notes, ...intake.blankNotes('arrivals'), ...tieNotes(times), ...detailNotes],
    doubts: [],
  };
}

/** n arrivals have n - 1 gaps between them. */
export const arrivalRate = (count: number, duration: number) =>
  duration > 0 ? (count - 1) / duration : null;

/** Rows with no time and no value stand for nothing, unless the user says that they are zeros. */
function untimedSeries(cells: Float64Array, { columns }: Table, guess: Guess, intake: RowIntake): Collected {
  const { meaning } = guess.meaning;
  const zeros = guess.missing === 'zero' && meaning !== 'counter';
  const readings =
    intake.blank === 0
      ? cells
      : zeros
        ? cells.map((cell) => cell || 0)
        : cells.filter((cell) => !Number.isNaN(cell));
  const notes = zeros ? missingNote('zero', intake.blank) : intake.blankNotes('skipped');
  const values = meaning === 'counter' ? withIncreases(readings, notes).subarray(1) : readings;
  return {
    trace: {
      kind: 'series',
      values,
      slot: null,
      ...(meaning === 'rate' && { ratePer: guess.unit.per ?? 1 }),
    },
    as: 'series',
    records: cells.length - intake.blank,
    duration: null,
    total: totalOf(values),
    meanRate: meaning === 'rate' ? totalOf(values) / values.length / (guess.unit.per ?? 1) : null,
    notes,
    doubts: meaningDoubts(columns[guess.value ?? 0], guess.meaning, null),
  };
}

function timedSeries(
  allTimes: Float64Array,
  cells: Float64Array,
  slot: number,
  { columns }: Table,
  guess: Guess,
  notes: string[],
): Collected {
  const { meaning } = guess.meaning;
  const hasBlanks = cells.includes(NaN);
  const known = (column: Float64Array) =>
    hasBlanks ? column.filter((_, row) => !Number.isNaN(cells[row])) : column;
  const [times, readings] = [known(allTimes), known(cells)];
  const amounts = meaning === 'counter' ? withIncreases(readings, notes) : readings;
  if (meaning === 'counter') forgetUnseenRestarts(amounts, readings, times, slot);
  const grid = fillGrid(times, amounts, slot, meaning);
  const { values } = grid;
  notes.push(...grid.notes);
  if (meaning === 'rate') notes.push(ratesToAmounts(values, slot, guess.unit.per));
  const counted = meaning === 'amount';
  const missing = settleMissing(values, slot, guess.missing, {
    blank: cells.length - readings.length,
    counted,
  });
  const trace: Series = {
    kind: 'series',
    values,
    slot,
    ...(missing.closed.length > 0 && { closed: missing.closed }),
  };
  const total = totalOf(values);
  const summed = guess.summed ? [] : repeatedTimeDoubts(columns, grid.repeated, readings.length);
  return {
    trace,
    as: 'series',
    records: readings.length,
    duration: times[times.length - 1] - times[0],
    total,
    meanRate: total / (missing.observed * slot),
    notes: [...notes, ...missing.notes],
    doubts: [...summed, ...meaningDoubts(columns[guess.value ?? 0], guess.meaning, slot), ...missing.doubts],
  };
}

/** In place: amount = rate × slot. Gives the note that says so. */
export function ratesToAmounts(values: Float64Array, slot: number, per = 1): string {
  for (let i = 0; i < values.length; i++) values[i] *= slot / per;
  const unit = per === 1 ? 'second' : formatDuration(per);
  return `The values are rates per ${unit}, so each was multiplied by ${formatNumber(slot / per, 6)} to give the amount in its slot.`;
}

/** A counter's increase at each row, which is 0 at the first. */
function withIncreases(readings: Float64Array, notes: string[]): Float64Array {
  const counted = increases(readings);
  notes.push(...counted.notes);
  const values = new Float64Array(readings.length);
  values.set(counted.values, 1);
  return values;
}

/** Leaves out NaN. The addition is compensated, so that the total of millions of fractions keeps its digits. */
export function totalOf(values: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const term = (values[i] || 0) - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

/** Puts the values into the column's base unit, in place. */
export function sizeColumn(
  column: TableColumn,
  values: Float64Array,
  { name: unit, factor } = unitOfColumn(column),
): SizeColumn {
  if (factor !== 1) for (let i = 0; i < values.length; i++) values[i] *= factor;
  return { name: column.named ? column.name : 'size', unit, values };
}

function timesOfGaps(gaps: Float64Array): Float64Array {
  const times = runningSum(gaps);
  const first = times[0];
  for (let i = 0; i < times.length; i++) times[i] -= first;
  return times;
}
