import { countOf } from '../../base/format.ts';
import type { DateOrder } from '../reading.ts';
import { DAY_SECONDS } from './calendar.ts';
import { parseMoment, type Moment } from './dates.ts';
import type { Parsed } from './decimal.ts';

export const ORDER_NAMES = { dmy: 'day first', mdy: 'month first' };

/** Reads a column's dates in order, so that times of day can pass midnight. */
export class DateReader {
  /** The date whose spelling stands for the column's. */
  private readonly first: Moment | null | undefined;
  private readonly order: DateOrder;
  private midnights = 0;
  private lastClock = NaN;

  constructor(first: Moment | null | undefined, order: DateOrder) {
    [this.first, this.order] = [first, order];
  }

  /** Returns what is wrong with the text, or null. */
  read(text: string, cell: Parsed): string | null {
    const moment = parseMoment(text);
    if (!moment) return 'is not a date or time';
    if (moment.hasDay !== this.first?.hasDay) return "is not written like the column's other times";
    let seconds = moment[this.order];
    if (Number.isNaN(seconds)) return `is not a date with the ${ORDER_NAMES[this.order]}`;
    if (!moment.hasDay) {
      // Half a day back is the next day; half a day ahead, just after that, is a late row from the day before.
      if (seconds < this.lastClock - DAY_SECONDS / 2) this.midnights++;
      else if (this.midnights > 0 && seconds > this.lastClock + DAY_SECONDS - 3600) this.midnights--;
      this.lastClock = seconds;
      seconds += this.midnights * DAY_SECONDS;
    }
    cell.value = seconds;
    cell.rest = moment.fraction;
    return null;
  }

  notes(): string[] {
    const { first, midnights } = this;
    if (first?.hasDay && first.hasClock && first.offset === null)
      return ['The dates name no time zone, so a change to or from summer time is not allowed for.'];
    return midnights > 0
      ? [`The times of day have no date, and were taken to pass ${countOf(midnights, 'midnight')}.`]
      : [];
  }
}
