/** Completes the user's options to a whole plan, from the format's hints and the first rows. */
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { namesDuration } from './cell-units.ts';
import { chooseColumns } from './choose-columns.ts';
import { describedColumn, findColumn, mention, roleOf } from './column-names.ts';
import { present } from './column-shapes.ts';
import { doubt, referenceTo } from './doubts.ts';
import { slotOf } from './grid.ts';
import {
  batchDoubts,
  gapsDoubts,
  ignoredSizeDoubts,
  maySizeArrivals,
  seriesColumnDoubts,
  sizeColumnDoubts,
} from './guess-values.ts';
import { MOST_FURTHER_COLUMNS } from './limits.ts';
import { guessMeaning, type MeaningGuess } from './meaning.ts';
import type { Doubt, MissingKind, Plan, ReadKind, ReadOptions } from './reading.ts';
import { splitSeries, splitStages } from './several-series.ts';
import type { Selection, Table, TableColumn } from './table.ts';
import { guessScale, UNSCALED, type TimeScale } from './time-units.ts';
import { plainUnit, unitOfColumn, type ValueUnit } from './value-units.ts';

/** A plan with its columns numbered from 0, and what was guessed on the way. */
export interface Guess extends Selection {
  as: ReadKind;
  /** Whether the kind is the user's or the format's word, which the rest of the file cannot overturn. */
  kindGiven: boolean;
  timeGiven: boolean;
  /** The user asked for every row, so series that share their times are added up. */
  summed: boolean;
  meaning: MeaningGuess;
  /** Of the value column. */
  unit: ValueUnit;
  missing: MissingKind | undefined;
  scale: TimeScale;
  zone: string | undefined;
  /** What the first rows say of the slot, if they are a series. */
  grid: { slot: number | null; hasHoles: boolean };
  notes: string[];
  doubts: Doubt[];
  /** The doubts about the choice of columns, which depend on what the whole file shows the rows to be. */
  columnDoubts(as: ReadKind): Doubt[];
}

/** `needsSizes` says that the user asked for work or sizes, so that any column of numbers is better than none. */
export function guessPlan(table: Table, options: ReadOptions, needsSizes = false): Guess {
  const { columns, hints } = table;
  const asksForTimes = options.timeUnit !== undefined || (options.time ?? null) !== null;
  const givenKind =
    options.as ?? (asksForTimes && hints.as === 'series' && !hints.meaning ? undefined : hints.as);
  const { all, time, timeGiven, holdsGaps, candidates, notes, ...chosen } = chooseColumns(
    table,
    options,
    givenKind,
  );
  let { value } = chosen;

  const scaling =
    time === null
      ? { scale: UNSCALED, note: options.timeUnit && 'The time unit was not used: no column holds times.' }
      : guessScale(table, columns[time], holdsGaps ? 'Gaps' : 'Times', options.timeUnit);
  const { scale } = scaling;
  const mayBeSeries = time !== null && value !== null && (givenKind ?? 'series') === 'series' && !holdsGaps;
  const split =
    options.where !== undefined || hints.where || time === null
      ? null
      : ((mayBeSeries && value !== null ? splitSeries(columns, time, value) : null) ??
        (hints.as ? null : splitStages(columns)));
  const where = split?.where ?? filterOf(table, options);

  const first = firstRows(columns, { time, value, where }, scale);
  const described = value === null ? null : describedColumn(table, value, where);
  const hinted = value === hints.value ? hints.meaning : undefined;
  const onlyArrivals = holdsGaps || givenKind === 'times';
  const meaning: MeaningGuess =
    !described || (onlyArrivals && options.meaning !== 'counter' && !options.counter)
      ? { meaning: 'amount', rivals: [] }
      : guessMeaning(described, first.values, options, hinted);
  const slot = value === null || time === null ? null : slotOf(first.times, columns, value, meaning.meaning);
  // A filter may leave too few of the first rows to tell, and the whole file can still disprove a grid.
  const isSeries =
    time === null || (value !== null && (slot !== null || (where !== null && first.times.length < 10)));
  const as = givenKind ?? (holdsGaps ? 'gaps' : isSeries ? 'series' : 'times');
  if (onlyArrivals && options.meaning === 'rate')
    throw new InputError(
      'Arrivals have sizes, not rates. Read the file with `as series`, or leave out `meaning`.',
    );

  if (as !== 'series' && !needsSizes && candidates.length > 0 && !maySizeArrivals(columns, candidates[0]))
    value = null;
  if (value !== null && options.value === undefined && hints.value !== value && all.length > 1)
    notes.push(`Values were taken from ${mention(columns[value])}.`);
  if (!givenKind && time === null) notes.push('The values were read as a series, one for each slot.');
  if (options.value === undefined && value === null && columns.length > 1) {
    notes.push('No other column holds numbers that could be sizes, so the arrivals have none.');
  }
  if (scaling.note) notes.push(scaling.note);
  const sizes = all.filter(
    ({ index, role, column }) =>
      role === 'size' && column.type === 'number' && index !== value && index !== time,
  );
  const defaultFurther =
    as === 'series' ? [] : sizes.slice(0, MOST_FURTHER_COLUMNS).map(({ index }) => index);
  const further = options.columns?.map((ref) => findColumn(columns, ref)) ?? defaultFurther;
  checkColumns(table, as, { time, value, further, where });

  const columnDoubts = (kind: ReadKind) => {
    const own = all.find(({ index }) => index === value);
    if (!own) return ignoredSizeDoubts(columns, candidates);
    if (kind !== 'series')
      return [
        ...(hints.as ? [] : batchDoubts(own)),
        ...(candidates.length > 0 ? sizeColumnDoubts(columns, candidates) : []),
      ].slice(0, 1);
    return [
      ...(candidates.length > 0 ? seriesColumnDoubts(columns, candidates) : []),
      ...(time === null ? gapsDoubts(own) : []),
    ];
  };
  const span = (first.times.at(-1) ?? 0) - first.times[0];
  return {
    as,
    kindGiven: givenKind !== undefined,
    time,
    timeGiven,
    summed: options.where === null,
    value,
    further,
    where,
    meaning,
    unit: value === null || !described ? plainUnit('') : unitOfColumn(described),
    missing: options.missing ?? hints.missing,
    scale,
    zone: options.zone,
    grid: { slot, hasHoles: slot !== null && Math.round(span / slot) >= first.values.length },
    notes,
    doubts: [
      ...(time === null ? passedOverTimes(table) : []),
      ...(scaling.doubt ? [scaling.doubt] : []),
      ...(split?.doubts ?? []),
    ],
    columnDoubts,
  };
}

/** The first rows that pass the filter, in the order of time: all their times in seconds, and the values that they have. */
function firstRows(
  columns: TableColumn[],
  { time, value, where }: Omit<Selection, 'further'>,
  scale: TimeScale,
) {
  const timeOf = (row: number) => (time === null ? row : columns[time].sample[row]);
  const rows = [...columns[time ?? value ?? 0].sample.keys()]
    .filter(
      (row) => Number.isFinite(timeOf(row)) && (!where || columns[where.index].texts[row] === where.equals),
    )
    .sort((a, b) => timeOf(a) - timeOf(b));
  return {
    times: Float64Array.from(rows, (row) => ((timeOf(row) - timeOf(rows[0])) * scale.seconds) / scale.per),
    values: value === null ? [] : present(rows.map((row) => columns[value].sample[row])),
  };
}

/** Cells with a time of day, a date in numbers, or a month beside a number. Addresses and versions have none of them. */
const TIME_LIKE = [
  /(?<![\d.:])([01]?\d|2[0-4])[:h][0-5]\d(?!\d|(:\w\w){3})/,
  /(?<![\d.])((19|20)\d\d\D{1,2}[01]?\d|[0-3]?\d\D{1,2}(\d\d?|\p{L}{3,10})\D{1,4}(19|20)\d\d)(?!\d)/u,
  /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W{1,2}\d|\b(q[1-4]|week \d\d?)\W+(19|20)\d\d\b/i,
];

function looksLikeTimes({ name, texts }: TableColumn): boolean {
  const cells = [...new Set(texts)];
  const alike = cells.filter((cell) => TIME_LIKE.some((pattern) => pattern.test(cell)));
  return !namesDuration(name) && alike.length > Math.max(1, cells.length / 2);
}

/** A column that is named like times, or looks like them, but could not be read leaves the trace without its clock. */
function passedOverTimes({ columns }: Table): Doubt[] {
  const index = columns.findIndex(
    (column) => column.type === 'text' && (roleOf(column) === 'time' || looksLikeTimes(column)),
  );
  if (index < 0) return [];
  return [
    doubt(
      `The times in ${mention(columns[index])}, such as ${quote(columns[index].texts[0] ?? '')}, could not be read. Are the rows evenly spaced, with none left out?`,
      { label: 'yes, each row is one slot', options: { time: null } },
      { label: 'no, their times matter', options: { time: referenceTo(columns, index) } },
    ),
  ];
}

function filterOf({ columns, hints }: Table, { where }: ReadOptions): Selection['where'] {
  if (where === undefined) return hints.where ?? null;
  return where && { index: findColumn(columns, where.column), equals: where.equals.trim() };
}

function checkColumns({ columns }: Table, as: ReadKind, { time, value, further }: Selection): void {
  if (as === 'series' && value === null) {
    throw new InputError(
      'A series needs a column of values. Choose one with `value`, or read the file with `as times`.',
    );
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

export function publicPlan(
  { columns }: Table,
  { as, time, value, where, meaning, grid, scale }: Guess,
): Plan {
  const dateOrder = time === null ? undefined : columns[time].dateOrder;
  return {
    as,
    time: time === null ? null : time + 1,
    value: value === null ? null : value + 1,
    timeUnit: scale.unit,
    ...(dateOrder !== undefined && { dateOrder }),
    ...(where && { where: { column: where.index + 1, equals: where.equals } }),
    meaning: meaning.meaning,
    ...(grid.hasHoles && { hasHoles: true }),
  };
}
