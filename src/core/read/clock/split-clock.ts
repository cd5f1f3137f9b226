/** A time that is spread over columns: a date and a time of day, or year, month, day, hour and minute. */
import { DAY_SECONDS, daySeconds } from '../../base/calendar.ts';
import { monthNumber, parseMoment } from '../../base/dates.ts';
import { findColumn, roleOf, words } from '../column-names.ts';
import { epochUnit, present } from '../column-shapes.ts';
import type { ReadOptions } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import { isMissing } from '../text/numbers.ts';
import { isSpreadsheetDay, namesDate, SCALES, SPREADSHEET_EPOCH } from '../time-units.ts';
import { END_NAME, MINUTES, SECONDS, timeOfDay, type Addend } from './time-of-day.ts';

type Part = Addend & { index: number };

export interface SplitClock {
  /** The column that stands for them all, and that the format reads: dates, a spreadsheet's days, or years. */
  index: number;
  /** The month and the day, where the column holds years; then what adds to the day's start. */
  parts: Part[];
  /** How many of the parts make up the day. */
  dayParts: number;
  /** The day's start, from the column's cell and the numbers of those parts. */
  dayOf(cell: number, month: number, day: number): number;
  /** Of the time of day, where it names a zone. */
  offset: number | null;
}

type Days = Omit<SplitClock, 'offset' | 'dayParts'>;

const START_NAME = /\b(start(ed|ing)?|begin(ning)?|from|arriv\w+|von|beginn)\b/;
const SUMMARY = /\b(totals?|subtotals?|sum|summe|gesamt|all|mean|average)\b/i;

const nameOf = ({ name, named }: TableColumn) => (named ? words(name) : '');
const holdsDays = ({ type, texts }: TableColumn) =>
  type === 'date' && texts.some((text) => parseMoment(text)?.hasDay);
const holdsWholeDays = (column: TableColumn) =>
  present(column.sample).every((time) => time % DAY_SECONDS === 0) && holdsDays(column);

/** The column in seconds since 1970, if it tells both day and time by itself. */
function instantsIn(column: TableColumn): number[] | null {
  if (column.type === 'date') return holdsDays(column) && !holdsWholeDays(column) ? column.sample : null;
  const unit = roleOf(column) === 'time' ? epochUnit(present(column.sample)) : null;
  return unit && column.sample.map((time) => time / SCALES[unit].per);
}

/** Whether another column has finer times on the same days, as in a table that is partitioned by day and hour. */
function isOutdone(times: number[], columns: TableColumn[]): boolean {
  return columns
    .map(instantsIn)
    .some(
      (other) =>
        other !== null &&
        new Set(times).size < new Set(other).size &&
        times.every((time, row) => !(Math.abs(other[row] - time) > 2 * DAY_SECONDS)),
    );
}

export function findSplitClock(columns: TableColumn[], options: ReadOptions): SplitClock | null {
  const split = findParts(columns, options);
  return split && !isOutdone(joinedSample(columns, split), columns) ? split : null;
}

/** The times of the first rows. */
export function joinedSample(columns: TableColumn[], split: SplitClock): number[] {
  const reader = new SplitClockReader(split);
  return columns[split.index].sample.map((cell, row) => {
    const texts = split.parts.map(({ index }) => columns[index].texts[row] ?? '');
    return reader.read(cell, texts) + reader.fraction;
  });
}

function findParts(columns: TableColumn[], { value, timeUnit }: ReadOptions): SplitClock | null {
  const isFree = (index: number) => value === undefined || value === null || !refersTo(columns, value, index);
  const named = (pattern: RegExp) =>
    columns.findIndex((column, index) => pattern.test(nameOf(column)) && isFree(index));
  const days =
    datesIn(columns) ?? (timeUnit ? null : (calendarColumns(columns, named) ?? spreadsheetDays(columns)));
  if (!days) return null;

  const own = [days, ...days.parts].map(({ index }) => index);
  let day = '';
  const keys = columns[days.index].texts.map(
    (text, row) => (day = text === '' ? day : own.map((index) => columns[index].texts[row]).join()),
  );
  const times = columns.flatMap((column, index) => {
    const addend =
      own.includes(index) || !isFree(index)
        ? null
        : timeOfDay(
            column.named ? column.name : '',
            column.texts,
            keys,
            column.timeUnit && SCALES[column.timeUnit].per,
          );
    return addend ? [{ ...addend, index }] : [];
  });
  // The start before the end, and "08:15" before the hour that it lies in.
  const rank = ({ index }: Part) =>
    2 * Number(END_NAME.test(nameOf(columns[index]))) + Number(!columns[index].texts[0]?.includes(':'));
  const time = times.toSorted((a, b) => rank(a) - rank(b)).at(0);
  if (!time) return days.parts.length > 0 ? { ...days, dayParts: days.parts.length, offset: null } : null;

  const { texts } = columns[time.index];
  const finer = (addend: Addend, pattern: RegExp): Part[] => {
    const index = named(pattern);
    const fits =
      index >= 0 && columns[index].texts.every((text) => isMissing(text) || addend.read(text) >= 0);
    return fits ? [{ ...addend, index }] : [];
  };
  const isHourly = texts.every((text) => !(time.read(text) % 3600));
  const minutes = isHourly ? finer(MINUTES, /^(minute|min|mi|minute of hour)$/) : [];
  const seconds = minutes.length > 0 ? finer(SECONDS, /^(second|sec|ss)$/) : [];
  return {
    ...days,
    parts: [...days.parts, time, ...minutes, ...seconds],
    dayParts: days.parts.length,
    offset: parseMoment(texts[0])?.offset ?? null,
  };
}

/** A name that fits no column is refused later, with the list of columns. */
function refersTo(columns: TableColumn[], ref: string | number, index: number): boolean {
  try {
    return findColumn(columns, ref) === index;
  } catch {
    return false;
  }
}

function datesIn(columns: TableColumn[]): Days | null {
  const all = [...columns.keys()].filter((index) => holdsWholeDays(columns[index]));
  const index = all.find((each) => !END_NAME.test(nameOf(columns[each]))) ?? all.at(0);
  return index === undefined ? null : { index, parts: [], dayOf: (cell) => cell };
}

function spreadsheetDays(columns: TableColumn[]): Days | null {
  const index = columns.findIndex(
    (column) =>
      column.type === 'number' &&
      namesDate(column) &&
      present(column.sample).every((day) => Number.isInteger(day) && isSpreadsheetDay(day)),
  );
  return index < 0 ? null : { index, parts: [], dayOf: (cell) => (cell - SPREADSHEET_EPOCH) * DAY_SECONDS };
}

function calendarColumns(columns: TableColumn[], named: (pattern: RegExp) => number): Days | null {
  const index = named(/^(year|yr|yyyy|jahr|année|año)$/);
  const month = named(/^(month|mon|mo|mnth|monat|mois|mes)$/);
  const day = named(/^(day|dd|dy|dom|day ?of ?month|tag|jour|día)$/);
  if (index < 0 || month < 0 || columns.some(holdsDays)) return null;
  const upTo = (most: number, number: number) =>
    Number.isInteger(number) && number >= 1 && number <= most ? number : NaN;
  const parts = [
    { index: month, read: (text: string) => upTo(12, monthNumber(text)), expects: 'a month' },
    ...(day < 0
      ? []
      : [{ index: day, read: (text: string) => upTo(31, Number(text)), expects: 'a day of that month' }]),
  ];
  const fits =
    columns[index].sample[0] >= 1000 && parts.every((part) => part.read(columns[part.index].texts[0]) > 0);
  return fits ? { index, parts, dayOf: daySeconds } : null;
}

/** Columns that tell a row's time less well than another does: its end beside its start, or its day beside its time. */
export function spareClockColumns(columns: TableColumn[]): number[] {
  const isTime = (column: TableColumn) =>
    column.type === 'date' || (column.type === 'number' && roleOf(column) === 'time');
  const hasStart = columns.some(
    (column) => isTime(column) && START_NAME.test(nameOf(column)) && !END_NAME.test(nameOf(column)),
  );
  const full = columns.filter((column) => instantsIn(column) !== null);
  const isSpare = (column: TableColumn) =>
    (hasStart && isTime(column) && END_NAME.test(nameOf(column)) && !START_NAME.test(nameOf(column))) ||
    (holdsWholeDays(column) && isOutdone(column.sample, columns)) ||
    full.some(
      (other) =>
        other !== column && column.texts[0]?.includes(':') && other.texts[0]?.endsWith(` ${column.texts[0]}`),
    );
  return [...columns.keys()].filter((index) => isSpare(columns[index]));
}

/** Puts the times of rows together, in the file's order. */
export class SplitClockReader {
  /** The part that the last row had other text in, if any. */
  unread: number | null = null;
  /** Of the last row's second, kept apart because a date in seconds has no room for its last digits. */
  fraction = 0;
  private readonly split: SplitClock;
  /** The text that each part last had, and its number: most rows repeat them. */
  private readonly texts: string[] = [];
  private readonly numbers: number[] = [];
  private day = NaN;

  constructor(split: SplitClock) {
    this.split = split;
  }

  /**
   * Whole seconds; NaN for a row with no time, such as a day's total. A pivot table writes each date only in its
   * first row. The parts start at `first` among the texts.
   */
  read(cell: number, texts: string[], first = 0): number {
    const { split, numbers } = this;
    const { parts, dayParts } = split;
    let seconds = 0;
    this.unread = null;
    for (let i = 0; i < parts.length; i++) {
      const text = texts[first + i];
      if (text !== this.texts[i]) {
        this.texts[i] = text;
        numbers[i] = parts[i].read(text);
      }
      if (Number.isNaN(numbers[i]) && !isMissing(text) && !SUMMARY.test(text)) this.unread ??= i;
      if (i >= dayParts) seconds += numbers[i];
    }
    this.fraction = seconds - Math.trunc(seconds) || 0;
    seconds -= this.fraction;
    if (Number.isNaN(cell)) return dayParts === 0 ? this.day + seconds : NaN;
    this.day = split.dayOf(cell, numbers[0], dayParts > 1 ? numbers[1] : 1);
    if (Number.isNaN(this.day) && dayParts > 1 && numbers[0] > 0 && numbers[1] > 0) this.unread ??= 1;
    return this.day + seconds;
  }
}
