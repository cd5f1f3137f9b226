/** Turns the rows of a whole file into a Series or Arrivals. */
import { InputError } from '../base/input-error.ts';
import { runningSum } from '../trace/sample.ts';
import type { SizeColumn, Trace } from '../trace/trace.ts';
import { mention } from './column-names.ts';
import { counterDoubt, increases } from './counter.ts';
import { fillGrid, findSlot } from './grid.ts';
import type { Guess } from './plan.ts';
import type { ReadKind } from './reading.ts';
import type { RowIntake } from './row-intake.ts';
import type { HeldRows } from './row-store.ts';
import type { Table, TableColumn } from './table.ts';
import { orderByTime, tieNotes } from './time-order.ts';
import { valueUnit } from './units.ts';

export interface Collected {
  trace: Trace;
  /** The plan's kind, unless the rest of the file overturned a guess from its start. */
  as: ReadKind;
  duration: number | null;
  notes: string[];
}

export function collectTrace(stored: HeldRows, table: Table, guess: Guess, intake: RowIntake): Collected {
  const { values } = stored;
  const asSeries = (held: Float64Array, slot: number | null, duration: number | null, notes: string[]) => {
    const trace: Trace = { kind: 'series', values: held, slot };
    const unused = stored.further.length
      ? ['A series has one column, so the further ones were left out.']
      : [];
    return { trace, as: 'series' as const, duration, notes: [...notes, ...unused] };
  };
  if (!stored.times || guess.time === null) {
    if (!values) throw new Error('A plan chooses at least one column.');
    const counted = guess.counter ? increases(values) : { values, notes: [] };
    return asSeries(counted.values, null, null, counted.notes);
  }

  const gaps = guess.as === 'gaps' ? stored.times : null;
  const { times, arrange, notes } = orderByTime(gaps ? timesOfGaps(gaps) : stored.times);
  const duration = times[times.length - 1];
  if (!Number.isFinite(duration)) throw new InputError('The times are too large to compute with.');

  let ordered = values && arrange(values);
  if (ordered && guess.counter) {
    const counted = increases(ordered);
    ordered = new Float64Array(ordered.length);
    ordered.set(counted.values, 1);
    notes.push(...counted.notes);
  } else if (ordered) notes.push(...counterDoubt(ordered));

  if (guess.as === 'series' && values && ordered) {
    // Naming both the kind and the time column asks for a grid, however sparse or crowded.
    const insists = guess.kindGiven && guess.timeGiven;
    const slot = findSlot(times, !insists);
    if (slot !== null) {
      const grid = fillGrid(times, ordered, slot, guess.counter);
      return asSeries(grid.values, slot, duration, [...notes, ...grid.notes]);
    }
    const irregular = `The times in ${mention(table.columns[guess.time])} do not lie on a regular grid`;
    if (insists && times.length > 1) {
      throw new InputError(`${irregular}. Read the file as times, or as a series with no time column.`);
    }
    if (guess.kindGiven) {
      return asSeries(guess.counter ? ordered.subarray(1) : values, null, duration, [
        ...(guess.counter ? notes : []),
        `${irregular}, so the values keep their order, with no slot.`,
      ]);
    }
    intake.refuseNegativeSizes();
  }

  if (!guess.kindGiven && !gaps && values) {
    notes.push('The times do not lie on a regular grid, so each row is an arrival and its value the size.');
  }
  const columns = guess.further.map((index, i) =>
    sizeColumn(table.columns[index], arrange(stored.further[i])),
  );
  const named = guess.value !== null &&
    table.columns[guess.value].named && { sizeName: table.columns[guess.value].name };
  return {
    trace: { kind: 'arrivals', times, gaps, sizes: ordered, ...named, columns },
    as: gaps ? 'gaps' : 'times',
    duration,
    notes: [...notes, ...tieNotes(times)],
  };
}

export function sizeColumn(column: TableColumn, values: Float64Array): SizeColumn {
  return { name: column.named ? column.name : 'size', unit: valueUnit(column), values };
}

function timesOfGaps(gaps: Float64Array): Float64Array {
  const times = runningSum(gaps);
  const first = times[0];
  for (let i = 0; i < times.length; i++) times[i] -= first;
  return times;
}
