/** Completes the user's options to a whole plan, from the format's hints and the first rows. */
import { InputError } from '../base/input-error.ts';
import { findColumn, mention, roleOf } from './column-names.ts';
import { present } from './column-shapes.ts';
import { findSlot } from './grid.ts';
import {
  findAnyNumbers,
  findGaps,
  findTimes,
  findValues,
  freeColumnsOf,
  type ColumnGuess,
  type FreeColumn,
} from './guess-columns.ts';
import { MOST_FURTHER_COLUMNS } from './limits.ts';
import type { ColumnRef, Plan, ReadKind, ReadOptions } from './reading.ts';
import type { Selection, Table } from './table.ts';
import { guessScale, UNSCALED, type TimeScale } from './units.ts';

/** A plan with its columns numbered from 0, and what was guessed on the way. */
export interface Guess extends Selection {
  as: ReadKind;
  /** Whether the kind is the user's or the format's word, which the rest of the file cannot overturn. */
  kindGiven: boolean;
  timeGiven: boolean;
  counter: boolean;
  scale: TimeScale;
  notes: string[];
}

/** A column's index; null for none, and undefined while it is open. */
type ColumnChoice = number | null | undefined;

export function guessPlan(table: Table, options: ReadOptions): Guess {
  const { columns, hints } = table;
  const resolve = (ref: ColumnRef | null | undefined) =>
    ref === undefined || ref === null ? ref : findColumn(columns, ref);
  const all = freeColumnsOf(columns);
  const asksForTimes = options.timeUnit !== undefined || (options.time ?? null) !== null;
  const givenKind = options.as ?? (asksForTimes && hints.as === 'series' ? undefined : hints.as);

  let time = resolve(options.time);
  let value = resolve(options.value);
  if (time === undefined && hints.time !== value) time = hints.time;
  if (value === undefined && hints.value !== time) value = hints.value;
  if (all.length === 0 && typeof time !== 'number' && typeof value !== 'number') {
    throw new InputError('The file has no column of numbers or dates.');
  }
  const needsTimes = givenKind === 'gaps' || givenKind === 'times';
  if (needsTimes && (time ?? null) === null && all.length === 1 && all[0].index === value) {
    [time, value] = [value, null];
  }
  const timeGiven = typeof time === 'number';

  const notes: string[] = [];
  const free = (taken: ColumnChoice) => all.filter(({ index }) => index !== taken);
  const take = (found: ColumnGuess | null, what: string) => {
    if (!found) return null;
    const because = found.reason ? `, because ${found.reason}` : '';
    notes.push(`${what} were taken from ${mention(columns[found.index])}${because}.`);
    return found.index;
  };
  const namesGaps = (index: ColumnChoice) => all.some((one) => one.index === index && one.role === 'gap');
  const holdsGaps = (index: ColumnChoice) => (givenKind ? givenKind === 'gaps' : namesGaps(index));

  if (time === undefined) {
    const found = findTimeColumn(free(value), all.length === 1, givenKind, options.timeUnit !== undefined);
    time = take(found, holdsGaps(found?.index) ? 'Gaps' : 'Times');
  } else if (!givenKind && namesGaps(time)) {
    notes.push('The time column was read as gaps, because of its name.');
  }
  if (needsTimes && time === null) {
    throw new InputError(`No column holds the ${givenKind}. Choose a time column.`);
  }
  if (value === undefined) {
    const found = findValues(free(time), time === null || givenKind === 'series');
    value = all.length === 1 ? (found?.index ?? null) : take(found, 'Values');
  }

  const where = filterOf(table, options);
  const counter = value !== null && (options.counter ?? (hints.counter === true && value === hints.value));
  const as = givenKind ?? (holdsGaps(time) ? 'gaps' : guessKind(table, { time, value, where }));
  if (!givenKind && time === null) notes.push('The values were read as a series, one for each slot.');
  if (options.time === undefined && time === null) notes.push(...passedOverTimes(table));
  if (options.value === undefined && value === null && columns.length > 1) {
    notes.push('No other column holds plain numbers that could be sizes, so the arrivals have none.');
  }
  const sizes = all.filter(
    ({ index, role, column }) =>
      role === 'size' && column.type === 'number' && index !== value && index !== time,
  );
  const defaultFurther =
    as === 'series' ? [] : sizes.slice(0, MOST_FURTHER_COLUMNS).map(({ index }) => index);
  const further = options.columns?.map((ref) => findColumn(columns, ref)) ?? defaultFurther;
  checkColumns(table, as, { time, value, further, where });

  const { scale, note } =
    time === null
      ? { scale: UNSCALED, note: options.timeUnit && 'The time unit was not used: no column holds times.' }
      : guessScale(table, columns[time], as === 'gaps' ? 'Gaps' : 'Times', options.timeUnit);
  if (note) notes.push(note);
  return {
    as,
    kindGiven: givenKind !== undefined,
    time,
    timeGiven,
    value,
    further,
    where,
    counter,
    scale,
    notes,
  };
}

function findTimeColumn(
  free: FreeColumn[],
  alone: boolean,
  kind: ReadKind | undefined,
  hasUnit: boolean,
): ColumnGuess | null {
  if (kind === 'gaps') return findGaps(free) ?? findAnyNumbers(free);
  if (kind === 'series' && alone) return null;
  const times = findTimes(free, alone);
  if (kind === 'times') return times ?? findAnyNumbers(free);
  if (kind === 'series') return times;
  const found = times ?? findGaps(free);
  if (found || !hasUnit) return found;
  // Row numbers with a unit are the times of the values beside them.
  const first = free.find(({ role }) => role === null) ?? free.at(0);
  return first ? { index: first.index, reason: 'a time unit was given' } : null;
}

/** Says why a column with a promising name was passed over. */
function passedOverTimes({ columns }: Table): string[] {
  return columns
    .filter((column) => column.type === 'text' && roleOf(column) === 'time')
    .map((column) => `No times were taken from ${mention(column)}, which holds neither numbers nor dates.`);
}

function filterOf({ columns, hints }: Table, { where }: ReadOptions): Selection['where'] {
  if (where === undefined) return hints.where ?? null;
  return where && { index: findColumn(columns, where.column), equals: where.equals.trim() };
}

function guessKind({ columns }: Table, { time, value, where }: Omit<Selection, 'further'>): ReadKind {
  if (time === null) return 'series';
  if (value === null) return 'times';
  // The sample holds rows that the filter drops, so it is left to the whole file to disprove a grid.
  if (where) return 'series';
  return findSlot(Float64Array.from(present(columns[time].sample)).sort()) === null ? 'times' : 'series';
}

function checkColumns({ columns }: Table, as: ReadKind, { time, value, further }: Selection): void {
  if (as === 'series' && value === null) {
    throw new InputError('A series needs a column of values. Choose one, or read the file as times.');
  }
  if (time !== null && time === value) {
    throw new InputError(`The times and the values cannot both be ${mention(columns[time])}.`);
  }
  for (const index of [value, as === 'gaps' ? time : null, ...further]) {
    if (index !== null && columns[index].type === 'date') {
      throw new InputError(`There are dates in ${mention(columns[index])}, so it can only give times.`);
    }
  }
}

export function publicPlan({ columns }: Table, { as, time, value, where, counter, scale }: Guess): Plan {
  const dateOrder = time === null ? undefined : columns[time].dateOrder;
  return {
    as,
    time: time === null ? null : time + 1,
    value: value === null ? null : value + 1,
    timeUnit: scale.unit,
    ...(scale.assumed && { timeUnitAssumed: true }),
    ...(dateOrder !== undefined && { dateOrder }),
    ...(where && { where: { column: where.index + 1, equals: where.equals } }),
    ...(counter && { counter }),
  };
}
