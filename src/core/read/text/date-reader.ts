/** Reads a column's dates in the file's order, which tells when times of day pass midnight and dates New Year. */
import { DAY_SECONDS, daySeconds } from '../../base/calendar.ts';
import { LEAP_YEAR, parseMoment, provenOrder, type Moment } from '../../base/dates.ts';
import { countOf } from '../../base/format.ts';
import type { DateOrder } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import { Parsed } from './decimal.ts';

export const ORDER_NAMES = { dmy: 'day first', mdy: 'month first' };

/** What a column's dates leave open one by one, and settle together. */
export interface DateRules {
  /** The date whose spelling stands for the column's. */
  first: Moment;
  order: DateOrder;
  /** For dates with no year: one that puts any 29 February of theirs in a leap year. */
  year: number;
  /** "07:30-08:00" is a time and its offset from UTC, and no interval. */
  offsets: boolean;
}

/** Neither it nor its neighbours are leap years. */
const COMMON_YEAR = LEAP_YEAR - 2;
const HALF_YEAR = 183 * DAY_SECONDS;
const LEAP_DAY = daySeconds(LEAP_YEAR, 2, 29);

/** The dates among a column's first cells. Every format that holds dates as text describes them by this. */
export function sampleDates(
  cells: string[],
  given: DateOrder | undefined,
): Pick<TableColumn, 'sample' | 'dateOrder' | 'dates'> {
  const offsets = endInOffsets(cells);
  const moments = cells.flatMap((cell) => parseMoment(cell, offsets) ?? []);
  if (moments.length === 0) return { sample: cells.map(() => NaN) };
  const [first, last] = [moments[0], moments[moments.length - 1]];
  const unordered = moments.filter((moment) => moment.unordered !== null);
  const dateOrder = given ?? unordered.map(provenOrder).find(Boolean) ?? null;
  // While the order is open, the one with the shorter span serves to see whether the times are regular.
  const order =
    dateOrder ?? (Math.abs(last.dmy - first.dmy) <= Math.abs(last.mdy - first.mdy) ? 'dmy' : 'mdy');

  const cell = new Parsed();
  const readAll = (reader: DateReader) =>
    cells.map((text) => (reader.read(text, cell) === null ? cell.value + cell.rest : NaN));
  const dates: DateRules = { first, order, year: COMMON_YEAR, offsets };
  const trial = new DateReader(dates);
  const tried = readAll(trial);
  dates.year = trial.firstYear;
  const sample = trial.sawLeapDay ? readAll(new DateReader(dates)) : tried;
  return { sample, dates, ...(unordered.length > 0 && { dateOrder }) };
}

/** An interval's end moves with its start, while an offset stays, or changes once for summer time. */
function endInOffsets(cells: string[]): boolean {
  const pairs = cells.map((cell) => /\d (\d\d:\d\d)-(\d\d:\d\d)$/.exec(cell)).filter((pair) => pair !== null);
  const count = (part: number) => new Set(pairs.map((pair) => pair[part])).size;
  return count(2) <= 2 && count(1) > count(2);
}

export class DateReader {
  sawLeapDay = false;
  /** As `DateRules.year`, by the dates read so far. */
  firstYear = COMMON_YEAR;
  private readonly rules: DateRules | undefined;
  /** The midnights or New Years since the first row; negative where the newest row comes first. */
  private turns = 0;
  private last = NaN;
  /** The steps forward, less those back. */
  private rises = 0;

  constructor(rules: DateRules | undefined) {
    this.rules = rules;
  }

  /** Returns what is wrong with the text, or null. */
  read(text: string, cell: Parsed): string | null {
    const { rules } = this;
    const moment = parseMoment(text, rules?.offsets);
    if (!moment || !rules) return 'is not a date or time';
    if (moment.hasDay !== rules.first.hasDay || moment.hasYear !== rules.first.hasYear)
      return "is not written like the column's other times";
    const seconds = moment[rules.order];
    if (Number.isNaN(seconds)) return `is not a date with the ${ORDER_NAMES[rules.order]}`;
    if (moment.hasYear) cell.value = seconds;
    else
      cell.value = moment.hasDay
        ? this.inItsYear(seconds, moment.offset ?? 0, rules.year)
        : this.onItsDay(seconds);
    cell.rest = moment.fraction;
    return null;
  }

  notes(): string[] {
    const first = this.rules?.first;
    if (!first || first.hasYear) return [];
    const turns = Math.abs(this.turns);
    if (!first.hasDay)
      return turns > 0
        ? [`The times of day have no date, and were taken to pass ${countOf(turns, 'midnight')}.`]
        : [];
    const passed = turns > 0 ? `, and to pass ${countOf(turns, 'New Year')}` : '';
    return [`The dates have no year. They were taken to have a 29 February only if a row names it${passed}.`];
  }

  private onItsDay(seconds: number): number {
    const step = seconds - this.last;
    // Half a day against the file's direction is another day. Nearly a day the other way is a row that came late.
    const direction = this.rises < 0 ? -1 : 1;
    const ahead = step * direction;
    if (ahead < -DAY_SECONDS / 2) this.turns += direction;
    else if (ahead > DAY_SECONDS - 3600 && (this.turns !== 0 || direction < 0)) this.turns -= direction;
    else this.rises += Math.sign(step) || 0;
    this.last = seconds;
    return seconds + this.turns * DAY_SECONDS;
  }

  /** Each date goes into the year that brings it nearest to the one before. */
  private inItsYear(seconds: number, offset: number, firstYear: number): number {
    const step = seconds - this.last;
    if (Math.abs(step) > HALF_YEAR) this.turns -= Math.sign(step);
    this.last = seconds;
    const sinceLeapDay = seconds + offset - LEAP_DAY;
    if (sinceLeapDay >= 0 && sinceLeapDay < DAY_SECONDS)
      [this.sawLeapDay, this.firstYear] = [true, LEAP_YEAR - this.turns];
    const month = sinceLeapDay < DAY_SECONDS ? 1 : 3;
    return seconds + daySeconds(firstYear + this.turns, month, 1) - daySeconds(LEAP_YEAR, month, 1);
  }
}
