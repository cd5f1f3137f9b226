/** Which column holds the values or the sizes, and whether to ask. */
import { sum } from '../numeric/matrix.ts';
import {
  mention,
  namesAverage,
  namesCount,
  namesDemand,
  namesOffered,
  namesSideFigure,
  roleOf,
} from './column-names.ts';
import { epochUnit, isConstant, present } from './column-shapes.ts';
import { doubt, referenceTo } from './doubts.ts';
import type { FreeColumn } from './guess-columns.ts';
import type { Doubt } from './reading.ts';
import type { TableColumn } from './table.ts';
import { unitOfColumn } from './value-units.ts';

/** How much a column's name recommends it, best first. */
const RANKS = ['size', 'demand', 'amount', 'unnamed', 'side figure', 'duration'] as const;

function rankOf({ column, role }: FreeColumn): (typeof RANKS)[number] {
  if (role === 'span' || column.unit?.name === 'seconds') return 'duration';
  // As in "runtime", or "ttime" for a total time.
  if (role === null && /^[a-z]{1,4}time$/.test(column.name)) return 'duration';
  if (namesSideFigure(column) || column.unit?.name === 'percent') return 'side figure';
  const { name, per } = unitOfColumn(column);
  if (namesAverage(column) && per === undefined) return 'side figure';
  if (role === 'size' || (role === null && /^(bytes|bits)$/.test(name) && per === undefined)) return 'size';
  if (namesDemand(column)) return 'demand';
  return role === 'amount' || name !== '' || per !== undefined || namesCount(column) ? 'amount' : 'unnamed';
}

const placeOf = (free: FreeColumn) => RANKS.indexOf(rankOf(free));
const isAside = (free: FreeColumn) => placeOf(free) > RANKS.indexOf('unnamed');
const isFlat = (free: FreeColumn) => rankOf(free) === 'unnamed' && isConstant(free.sample);

/** The columns that measure something, the likeliest first. */
export function valueCandidates(free: FreeColumn[]): FreeColumn[] {
  return free
    .filter(
      ({ column, isLabel, role }) =>
        column.type === 'number' && !isLabel && role !== 'time' && role !== 'gap',
    )
    .filter((each) => rankOf(each) !== 'unnamed' || !epochUnit(each.sample) || free.length === 1)
    .sort((a, b) => placeOf(a) - placeOf(b) || Number(isFlat(a)) - Number(isFlat(b)));
}

/** A table with more columns than this has many numbers that are no sizes. */
const NARROW_COLUMNS = 4;

/** Whether to take the likeliest column for the arrivals' sizes. A duration or a percentage never is one. */
export const maySizeArrivals = (columns: TableColumn[], free: FreeColumn) =>
  rankOf(free) === 'unnamed' ? columns.length <= NARROW_COLUMNS : !isAside(free);

const NO_SIZES = { label: 'none, they have no sizes', options: { value: null } };
const SIZE_QUESTION = "Which column gives each arrival's size?";

/** For arrivals that were left without sizes: the columns that could be, being whole numbers that vary. */
export function ignoredSizeDoubts(columns: TableColumn[], candidates: FreeColumn[]): Doubt[] {
  const possible = candidates.filter(
    (each) =>
      !isAside(each) &&
      !isConstant(each.sample) &&
      !spansTwoDates(columns, each.column) &&
      each.sample.every((value) => Number.isInteger(value) && value >= 0),
  );
  return possible.length > 0
    ? [doubt(SIZE_QUESTION, NO_SIZES, ...possible.map((each) => asValue(columns, each)))]
    : [];
}

/** Whether the column is the seconds from one of the row's dates to another, wherever the row has both. */
function spansTwoDates(columns: TableColumn[], { sample }: TableColumn): boolean {
  const dates = columns.filter(({ type }) => type === 'date');
  const spans = (start: TableColumn, end: TableColumn) => {
    const errors = present(sample.map((value, row) => end.sample[row] - start.sample[row] - value));
    return errors.length > 0 && errors.every((error) => Math.abs(error) <= 1);
  };
  return dates.some((start) => dates.some((end) => start !== end && spans(start, end)));
}

/** A column that never varies, or that repeats the chosen one, is no other answer. */
const differsFrom = (chosen: FreeColumn, { sample }: FreeColumn) =>
  !isConstant(sample) && sample.some((value, row) => value !== chosen.sample[row]);

const asValue = (columns: TableColumn[], { index }: FreeColumn) => ({
  label: mention(columns[index]),
  options: { value: referenceTo(columns, index) },
});

/** A series ignores every column but one. That is a doubt, unless the names show that the others are beside the point. */
export function seriesColumnDoubts(columns: TableColumn[], [chosen, ...others]: FreeColumn[]): Doubt[] {
  const named = placeOf(chosen) < RANKS.indexOf('unnamed');
  const isPart = (other: FreeColumn) => namesOffered(chosen.column) && placeOf(other) > placeOf(chosen);
  const rivals = others.filter(
    (other) => differsFrom(chosen, other) && !(named && isAside(other)) && !isPart(other),
  );
  if (rivals.length === 0) return [];
  return [
    doubt('Which column is the traffic?', ...[chosen, ...rivals].map((each) => asValue(columns, each))),
  ];
}

/** Sizes need a name that says so, and only one column that has such a name. */
export function sizeColumnDoubts(columns: TableColumn[], [chosen, ...others]: FreeColumn[]): Doubt[] {
  const named = rankOf(chosen) === 'size';
  const rivals = others.filter((other) => differsFrom(chosen, other) && (!named || rankOf(other) === 'size'));
  if (named && rivals.length === 0) return [];
  const readings = [chosen, ...rivals].map((each) => asValue(columns, each));
  return [doubt(SIZE_QUESTION, readings[0], ...(named ? [] : [NO_SIZES]), ...readings.slice(1))];
}

/** At irregular times, a row with a count may stand for that many arrivals. */
export function batchDoubts({ column }: FreeColumn): Doubt[] {
  if (roleOf(column) === 'size' || !(namesCount(column) || roleOf(column) === 'amount')) return [];
  return [
    doubt(
      `The rows come at irregular times. Is the traffic the rows themselves, or the sum of ${mention(column)}?`,
      { label: 'each row is one arrival', options: { of: 'count' } },
      { label: `the sum of ${mention(column)}`, options: { of: 'work' } },
    ),
  ];
}

/** Gaps of Poisson traffic have a standard deviation equal to their mean, and few are far smoother. */
const LEAST_GAP_VARIATION = 0.6;

/** A lone column of unnamed fractions that vary widely is as likely to hold gaps as amounts. */
export function gapsDoubts({ column, sample }: FreeColumn): Doubt[] {
  const { mean, min, deviation } = spreadOf(sample);
  const fractions = sample.filter((value) => !Number.isInteger(value)).length;
  if (
    roleOf(column) !== null ||
    min < 0 ||
    fractions < sample.length / 2 ||
    !(deviation >= LEAST_GAP_VARIATION * mean)
  )
    return [];
  return [
    doubt(
      `Is each number, such as ${sample[0]}, the amount in one slot, or the time since the last arrival?`,
      { label: 'the amount in one slot', options: { as: 'series' } },
      { label: 'the time since the last arrival', options: { as: 'gaps' } },
    ),
  ];
}

function spreadOf(sample: number[]) {
  const mean = sum(sample) / sample.length;
  return {
    mean,
    min: Math.min(...sample),
    deviation: Math.sqrt(sum(sample.map((value) => (value - mean) ** 2)) / sample.length),
  };
}
