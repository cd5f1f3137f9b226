/** A schedule laid out with a row for each day and a column for each time of day. */
import type { Plan } from '../../api/types.ts';
import { DAY_SECONDS } from '../../core/base/calendar.ts';
import { momentParts } from '../../core/base/format-moment.ts';

/** Periods of a day or more fill no row, and a shorter plan fills no column. */
export const hasWeekMap = ({ every, horizon, time }: Plan) =>
  every !== null &&
  every < DAY_SECONDS &&
  horizon >= DAY_SECONDS &&
  time !== null &&
  momentParts(time).date !== '';

/** With more periods in a day than this, a column is an hour. */
const MOST_COLUMNS = 48;

/** The greatest of the periods that start in each column, by day. Days that are closed throughout are left out. */
export function hoursByDay({ schedule }: Plan) {
  const open = schedule.filter(({ closed }) => !closed);
  const hourly = open.every(({ time }) => momentParts(time ?? '').time.endsWith(':00'));
  const byPeriod = new Set(open.map(({ time }) => momentParts(time ?? '').time)).size <= MOST_COLUMNS;
  const days = new Map<string, Map<string, number>>();
  for (const { time, capacity } of schedule) {
    const { weekday, date, time: clock } = momentParts(time ?? '');
    const [day, hour] = [
      `${weekday} ${date}`.trim(),
      byPeriod && !hourly ? clock.slice(0, 5) : clock.slice(0, 2),
    ];
    const hours = days.get(day) ?? new Map<string, number>();
    days.set(day, hours.set(hour, Math.max(capacity, hours.get(hour) ?? 0)));
  }
  return new Map([...days].filter(([, hours]) => [...hours.values()].some(Boolean)));
}

/** The times of day at which some day needs something. */
export const openTimes = (days: ReturnType<typeof hoursByDay>) =>
  [
    ...new Set(
      [...days.values()].flatMap((times) => [...times].flatMap(([time, need]) => (need > 0 ? time : []))),
    ),
  ].sort();
