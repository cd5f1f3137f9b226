/** Time zones. An instant is seconds since 1970 in UTC; a local time is what a wall clock shows, counted the same way. */
import { DAY_SECONDS } from '../base/calendar.ts';
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';

/** The range of `Date`, less a margin, in seconds. */
const LATEST = 8e12;
const OFFSET = /^(?:UTC|GMT)?(?:([+-])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?)?$/i;

/** Seconds east of Greenwich, for "UTC", "+01:00" or "GMT-5"; NaN for any other text. */
function parseOffset(text: string): number {
  const parts = text === '' ? null : OFFSET.exec(text);
  if (!parts) return NaN;
  const [, sign, hours = '0', minutes = '0', seconds = '0'] = parts;
  const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  return size >= DAY_SECONDS ? NaN : sign === '-' ? -size : size;
}

/** @example offsetName(-19_800) // '-05:30' */
export function offsetName(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(1000 * Math.abs(offset)).toISOString().slice(11, 16);
}

export class Zone {
  readonly name: string;
  private readonly fixed: number;
  private readonly format: Intl.DateTimeFormat | null = null;
  /** By day since 1970. Intl takes microseconds for each answer, and no zone changes twice in a day. */
  private readonly days = new Map<number, { before: number; change: number; after: number }>();

  /** Takes a name of the IANA time zone database, such as "Europe/Berlin", or an offset. */
  constructor(name: string) {
    this.name = name;
    this.fixed = parseOffset(name);
    if (!Number.isNaN(this.fixed)) return;
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      throw new InputError(
        `There is no time zone ${quote(name)}. Give \`zone\` a name such as Europe/Berlin, America/New_York or UTC, or an offset such as +01:00.`,
      );
    }
  }

  /** Local time less UTC, in seconds. */
  offsetAt(instant: number): number {
    if (!this.format) return this.fixed;
    const day = Math.floor(instant / DAY_SECONDS);
    let known = this.days.get(day);
    if (!known) this.days.set(day, (known = this.searchDay(day)));
    return instant < known.change ? known.before : known.after;
  }

  /** The instants at which clocks show a local time: none in a skipped hour, and two, in order, in a repeated one. */
  instantsOf(local: number): number[] {
    const [before, after] = [this.offsetAt(local - DAY_SECONDS), this.offsetAt(local + DAY_SECONDS)];
    if (before === after) return [local - before];
    return [before, after]
      .filter((offset) => this.offsetAt(local - offset) === offset)
      .map((offset) => local - offset);
  }

  /** The first such instant. A skipped time is read by the offset before the change. */
  instantOf(local: number): number {
    return this.instantsOf(local).at(0) ?? local - this.offsetAt(local - DAY_SECONDS);
  }

  private searchDay(day: number) {
    let [low, change] = [day * DAY_SECONDS, (day + 1) * DAY_SECONDS];
    const [before, after] = [this.ask(low), this.ask(change)];
    while (before !== after && change - low > 1) {
      const middle = Math.floor((low + change) / 2);
      if (this.ask(middle) === before) low = middle;
      else change = middle;
    }
    return { before, change, after };
  }

  private ask(instant: number): number {
    const parts = this.format?.formatToParts(Math.abs(instant) < LATEST ? 1000 * instant : 0);
    return parseOffset(parts?.find(({ type }) => type === 'timeZoneName')?.value.replace('−', '-') ?? '');
  }
}
