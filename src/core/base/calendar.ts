/** Dates as seconds since 1970. */

const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE = MONTH_DAYS.map((_, month) => MONTH_DAYS.slice(0, month).reduce((a, b) => a + b, 0));
const DAYS_BEFORE_1970 = 719_162;

export const DAY_SECONDS = 86_400;
export const WEEK_SECONDS = 7 * DAY_SECONDS;

/** The start of a Gregorian day; NaN when there is no such day. Months count from 1. */
export function daySeconds(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (!(month >= 1 && month <= 12 && day >= 1)) return NaN;
  if (day > MONTH_DAYS[month - 1] + (month === 2 ? leap : 0)) return NaN;
  const past = year - 1;
  const years = 365 * past + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return (years + DAYS_BEFORE[month - 1] + (month > 2 ? leap : 0) + day - 1 - DAYS_BEFORE_1970) * DAY_SECONDS;
}

/** The start of a day of an ISO week, counted from Monday as 1. Week 1 is the one that holds 4 January. */
export function weekSeconds(year: number, week: number, day: number): number {
  const fourth = daySeconds(year, 1, 4);
  const sinceMonday = (new Date(1000 * fourth).getUTCDay() + 6) % 7;
  return week >= 1 && week <= 53 ? fourth + (7 * (week - 1) + day - 1 - sinceMonday) * DAY_SECONDS : NaN;
}

/** Seconds since midnight; NaN when there is no such time. 24:00:00 and a leap second are times. */
export function clockSeconds(hour: number, minute: number, second: number): number {
  const seconds = hour * 3600 + minute * 60 + second;
  return minute < 60 && second <= 60 && seconds <= DAY_SECONDS ? seconds : NaN;
}
