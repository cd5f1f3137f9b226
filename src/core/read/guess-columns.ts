/** Which column holds the times, the gaps or the values, when nobody has said. */
import { roleOf } from './column-names.ts';
import {
  epochUnit,
  isConstant,
  isIndex,
  isRising,
  isStatusCode,
  present,
  risesLong,
  risesRoughly,
} from './column-shapes.ts';
import type { TableColumn } from './table.ts';

/** A column of numbers or dates that is still free to be chosen. */
export interface FreeColumn {
  index: number;
  column: TableColumn;
  role: ReturnType<typeof roleOf>;
  sample: number[];
  /** It numbers or names the rows, and measures nothing. */
  isLabel: boolean;
}

export interface ColumnGuess {
  index: number;
  /** Completes "because ..."; absent when there was no choice. */
  reason?: string;
}

const holdsPhoneNumbers = ({ texts }: TableColumn) =>
  texts.length > 0 && texts.every((text) => /^\+\d{8,15}$/.test(text));

export function freeColumnsOf(columns: TableColumn[]): FreeColumn[] {
  return columns.flatMap((column, index) => {
    if (column.type === 'text' || column.inClock) return [];
    const role = roleOf(column);
    const sample = present(column.sample);
    const isLabel =
      role === 'label' ||
      holdsPhoneNumbers(column) ||
      (role === null && column.type === 'number' && (isIndex(sample) || isStatusCode(sample)));
    return [{ index, column, role, sample, isLabel }];
  });
}

/** The column that plainly holds times. `alone` says that the file has no other column of numbers. */
export function findTimes(free: FreeColumn[], alone: boolean): ColumnGuess | null {
  const unclaimed = free.filter(({ role, isLabel }) => !isLabel && (role === null || role === 'span'));
  const leading = free.find(({ isLabel }) => !isLabel);
  const dates = free.filter(({ column }) => column.type === 'date');
  const named = free.filter(({ role }) => role === 'time');
  const varies = ({ sample }: FreeColumn) => !isConstant(sample);
  const rules: [FreeColumn | undefined, string][] = [
    [dates.find(varies), 'it holds dates'],
    [named.find(({ sample }) => isRising(sample) || risesRoughly(sample)), 'of its name'],
    [named.find(varies), 'of its name'],
    [unclaimed.find(({ sample }) => risesLong(sample)), 'it never decreases'],
    [dates[0], 'it holds dates'],
    [named[0], 'of its name'],
    [
      unclaimed.find(({ sample }) => epochUnit(sample) && (isRising(sample) || risesRoughly(sample))),
      'it rises like a clock that counts from 1970',
    ],
    [
      unclaimed.find(({ sample }) => !alone && epochUnit(sample) && isRising(sample.toReversed())),
      'it falls like a clock that counts from 1970, with the newest row first',
    ],
    [
      unclaimed.find((one) => !alone && one === leading && one.role === null && isRising(one.sample)),
      'it comes first and never decreases',
    ],
    [unclaimed.find(({ sample }) => !alone && risesRoughly(sample)), 'it rises nearly all the time'],
  ];
  for (const [candidate, reason] of rules) if (candidate) return { index: candidate.index, reason };
  return null;
}

export function findGaps(free: FreeColumn[]): ColumnGuess | null {
  const gaps = free.find(({ role, column }) => role === 'gap' && column.type === 'number');
  return gaps ? { index: gaps.index, reason: 'of its name' } : null;
}

/** The first column of numbers that does more than count the rows, or else the first at all. */
export function findAnyNumbers(free: FreeColumn[]): ColumnGuess | null {
  const numbers = free.filter(({ column }) => column.type === 'number');
  const first = numbers.find(({ isLabel, role }) => !isLabel && role !== 'size') ?? numbers.at(0);
  return first ? { index: first.index } : null;
}
