/** Watches times that name no zone for the marks of a clock change: an hour that comes twice, or one that is skipped. */
import { formatMoment } from '../../base/format-moment.ts';
import { Zone } from '../../trace/zone.ts';
import { doubt } from '../doubts.ts';
import type { Doubt } from '../reading.ts';

/** One for each rule in wide use. All of North America changes at the same local time as New York. */
const COMMON_ZONES = [
  'Europe/Berlin',
  'Europe/London',
  'Europe/Athens',
  'America/New_York',
  'Australia/Sydney',
  'Pacific/Auckland',
];

const HOUR = 3600;
const WEEK_HOURS = 168;
/** The first Sunday of 1970 began at this hour. The common zones change on Sundays, between 01:00 and 04:00. */
const FIRST_SUNDAY = 72;
const WATCHED_HOURS = 5;
/** Random arrivals leave an hour empty that should hold this many once in 150 tries. */
const FEWEST_MISSED = 5;

/** The rows of one hour. */
class Hour {
  rows = 0;
  ties = 0;
  first = Infinity;
  last = -Infinity;
  /** The longest steps forward and back from one of its rows to the next. */
  rise = 0;
  fall = 0;
}

export class ClockChanges {
  private readonly watched = new Map<number, Hour>();
  /** All the hours that are not watched, as one. */
  private readonly others = new Hour();
  private hour = this.others;
  private index = NaN;
  private previous = NaN;
  /** The steps forward from one hour to another, less those back. */
  private rises = 0;

  add(time: number): void {
    if (Number.isNaN(time)) return;
    const index = Math.floor(time / HOUR);
    const step = index === this.index ? time - this.previous : this.enter(index);
    const { hour } = this;
    hour.rows++;
    if (step === 0) hour.ties++;
    else if (step > hour.rise) hour.rise = step;
    else if (-step > hour.fall) hour.fall = -step;
    if (time < hour.first) hour.first = time;
    if (time > hour.last) hour.last = time;
    this.previous = time;
  }

  doubts(): Doubt[] {
    for (const index of this.watched.keys()) {
      const found = this.comesTwice(index)
        ? changeAt(index, 2, TWICE)
        : this.isSkipped(index + 1) && changeAt(index + 1, 0, 'is missing');
      if (found) return [found];
    }
    return [];
  }

  /** Gives NaN, since no step within the hour led here. */
  private enter(index: number): number {
    this.rises += Math.sign(index - this.index) || 0;
    this.index = index;
    const isWatched = (index - FIRST_SUNDAY) % WEEK_HOURS < WATCHED_HOURS && index > 0;
    this.hour = isWatched ? (this.watched.get(index) ?? new Hour()) : this.others;
    if (isWatched) this.watched.set(index, this.hour);
    return NaN;
  }

  private comesTwice(index: number): boolean {
    const [before, hour, after] = [-1, 0, 1].map((shift) => this.watched.get(index + shift));
    if (!hour) return false;
    const back = ({ rise, fall }: Hour = new Hour()) => (this.rises < 0 ? rise : fall);
    if (back(hour) >= 60 && back(hour) > 2 * Math.max(back(this.others), back(before), back(after)))
      return true;
    // Hourly rows, and rows that were sorted by their local time, never step back.
    const usual = before ?? after;
    return hour.rows === 2 * (usual?.rows ?? 0) && 2 * hour.ties >= hour.rows && hour.first === index * HOUR;
  }

  private isSkipped(index: number): boolean {
    const [before, hour, after] = [-1, 0, 1].map((shift) => this.watched.get(index + shift));
    if (hour || !before || !after) return false;
    if (before.rows === after.rows && after.first - before.first === 2 * HOUR) return true;
    const rows = (before.rows + after.rows) / 2;
    const beyond = after.first - before.last - HOUR;
    return rows >= FEWEST_MISSED && beyond <= Math.max(HOUR / 4, (2 * FEWEST_MISSED * HOUR) / rows);
  }
}

const FIXED_CLOCK = { label: 'UTC, or another whose clocks do not change', options: { zone: 'UTC' } };
const TWICE = 'comes twice';

/**
 * An outage can empty any hour, but little else than the clocks repeats that very one. So for a doubt about a
 * repeated hour, this gives the same doubt with the changing zone chosen.
 */
export function inChangingZone({ question, options, others }: Doubt): Doubt[] {
  if (options.zone === undefined || !question.includes(TWICE)) return [];
  return [doubt(question, ...others, FIXED_CLOCK)];
}

/** The doubt, if the clocks of a common zone show the hour so many times. */
function changeAt(index: number, times: number, mark: string): Doubt | null {
  const zones = COMMON_ZONES.filter((name) => new Zone(name).instantsOf(index * HOUR).length === times);
  if (zones.length === 0) return null;
  const hour = formatMoment(new Date(1000 * index * HOUR).toISOString());
  return doubt(
    `The hour from ${hour} ${mark}, as when the clocks change. In which zone are the times?`,
    FIXED_CLOCK,
    ...zones.map((zone) => ({ label: `${zone}, or another that changes with it`, options: { zone } })),
  );
}
