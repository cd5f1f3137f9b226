/** The rows of a staffing table on the clock: in the order of a day or a week, and with the times that a roster shows. */
import { DAY_SECONDS, WEEK_SECONDS } from '../base/calendar.ts';
import { momentParts, wallMilliseconds } from '../base/format-moment.ts';
import { formatDuration } from '../base/format.ts';
import type { StaffingRow } from './staffing-fields.ts';

/** 5 January 1970, in seconds. */
const FIRST_MONDAY = 4 * DAY_SECONDS;

export interface TimedRow {
  row: StaffingRow;
  /** Seconds since midnight of the first day, or of Monday in a week. With no clock, since the start. */
  at: number;
  /** Empty where the table has one day, or no clock. */
  day: string;
  time: string;
}

/** The seconds since midnight at a time such as "7:30". NaN for any other text. */
export function parseTimeOfDay(text: string): number {
  const [, hours, minutes = 0, seconds = 0] =
    /^([01]?\d|2[0-3])(?::([0-5]\d))?(?::([0-5]\d))?$/.exec(text.trim()) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

const partsAt = (seconds: number) => momentParts(new Date(1000 * seconds).toISOString());

export const timeOfDay = (seconds: number) => partsAt(seconds).time;

/** `start` is the trace's clock in ISO 8601, or the time of day that the user gave, in seconds. */
export function timedRows(
  rows: StaffingRow[],
  step: number,
  cycle: number | undefined,
  start: string | number | undefined,
): TimedRow[] {
  if (start === undefined || step < 1)
    return rows.map((row) => ({ row, at: row.start, day: '', time: formatDuration(row.start, 6) }));
  const wall = typeof start === 'string' ? wallMilliseconds(start) : null;
  const first =
    wall === null
      ? typeof start === 'string'
        ? parseTimeOfDay(momentParts(start).time)
        : start
      : wall / 1000;
  const weekly = cycle === WEEK_SECONDS && wall !== null;
  const midnight = first - (((first % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS);
  const severalDays = (rows.at(-1)?.start ?? 0) >= DAY_SECONDS;
  const timed = rows.map((row) => {
    const moment = first + row.start;
    const at = weekly
      ? (moment - FIRST_MONDAY + WEEK_SECONDS) % WEEK_SECONDS
      : (moment - midnight) % (cycle === DAY_SECONDS ? cycle : Infinity);
    const { weekday, date, time } = partsAt(moment);
    const day = weekly
      ? weekday
      : wall === null || cycle
        ? `Day ${Math.floor(at / DAY_SECONDS) + 1}`
        : `${weekday} ${date}`;
    return {
      row,
      at,
      day: weekly || severalDays ? day : '',
      time: step % 60 === 0 ? time.slice(0, 5) : time,
    };
  });
  return timed.sort((a, b) => a.at - b.at);
}

export const labelOf = ({ day, time }: TimedRow) => `${day} ${time}`.trim();

/** @example "a typical day", "one cycle of 14.1 h" */
export function cycleInWords(cycle: number): string {
  if (cycle === DAY_SECONDS) return 'a typical day';
  return cycle === WEEK_SECONDS ? 'a typical week' : `one cycle of ${formatDuration(cycle)}`;
}
