import { InputError } from '../base/input-error.ts';
import { findColumn, mention } from './column-names.ts';
import {
  findAnyNumbers,
  findGaps,
  findTimes,
  freeColumnsOf,
  type ColumnGuess,
  type FreeColumn,
} from './guess-columns.ts';
import { valueCandidates } from './guess-values.ts';
import type { ColumnRef, ReadKind, ReadOptions } from './reading.ts';
import type { Table } from './table.ts';

/** A column's index; null for none, and undefined while it is open. */
type ColumnChoice = number | null | undefined;

/** The columns of times and of values: the user's, else the format's, else the likeliest. */
export function chooseColumns(table: Table, options: ReadOptions, givenKind: ReadKind | undefined) {
  const { columns, hints } = table;
  const resolve = (ref: ColumnRef | null | undefined) =>
    ref === undefined || ref === null ? ref : findColumn(columns, ref);
  const all = freeColumnsOf(columns);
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
  const namesGaps = (index: ColumnChoice) => all.some((one) => one.index === index && one.role === 'gap');
  const holdsGaps = (index: ColumnChoice) => (givenKind ? givenKind === 'gaps' : namesGaps(index));
  if (time === undefined) {
    const found = findTimeColumn(free(value), all.length === 1, givenKind, options.timeUnit !== undefined);
    time = found?.index ?? null;
    const because = found?.reason ? `, because ${found.reason}` : '';
    if (found)
      notes.push(
        `${holdsGaps(time) ? 'Gaps' : 'Times'} were taken from ${mention(columns[found.index])}${because}.`,
      );
  } else if (!givenKind && namesGaps(time)) {
    notes.push('The time column was read as gaps, because of its name.');
  }
  if (needsTimes && time === null)
    throw new InputError(`No column holds the ${givenKind}. Choose one with \`time\`.`);

  // Empty unless the value column is a guess.
  const candidates = value === undefined ? valueCandidates(free(time)) : [];
  if (value === undefined) {
    const lastResort =
      time === null || givenKind === 'series'
        ? free(time).findLast(({ column }) => column.type === 'number')
        : undefined;
    value = (candidates.at(0) ?? lastResort)?.index ?? null;
  }
  return { all, time, timeGiven, holdsGaps: holdsGaps(time), value, candidates, notes };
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
