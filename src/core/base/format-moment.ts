/** What a trace's clock shows, for people. The month is named, so that no one takes it for the day. */

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
/** ISO 8601, with perhaps no year ("--03-14T09:00:00") or no date. */
const MOMENT = /^(?:(\d{4}|-)-(\d\d)-(\d\d)T)?(\d\d:\d\d)(:\d\d)(\.\d+)?/;

/** The clock's reading in milliseconds since 1970, as if it were in UTC. Null if it lacks its year. */
export function wallMilliseconds(iso: string | null): number | null {
  const [whole, year] = MOMENT.exec(iso ?? '') ?? [];
  return year?.length === 4 ? Date.parse(`${whole}Z`) : null;
}

/** Each is empty where the clock does not tell it. The time leaves out seconds that are 0. */
export function momentParts(iso: string) {
  const [, year = '-', month = '', day = '', minute = '', second = ''] = MOMENT.exec(iso) ?? [];
  const wall = wallMilliseconds(iso);
  return {
    weekday: wall === null ? '' : WEEKDAYS[new Date(wall).getUTCDay()],
    date: day && `${Number(day)} ${MONTHS[Number(month) - 1]}`,
    year: year === '-' ? '' : year,
    time: minute + (second === ':00' ? '' : second),
  };
}

/** @example formatMoment('2024-03-14T09:00:00+01:00') // "14 Mar 2024, 09:00" */
export function formatMoment(iso: string): string {
  const { date, year, time } = momentParts(iso);
  return date ? `${`${date} ${year}`.trim()}, ${time}` : time;
}
