/** A schedule as a table with a row for each day and a column for each hour, shaded by the need. */
import type { Plan } from '../../api/types.ts';
import { DAY_SECONDS } from '../../core/base/calendar.ts';
import { momentParts } from '../../core/base/format-moment.ts';
import { formatNumber } from '../../core/base/format.ts';
import type { Asked } from '../../state/target.ts';
import { needUnit } from './words.ts';

/** Periods of a day or more fill no row, and a shorter plan fills no column. */
export const hasWeekMap = ({ every, horizon, time }: Plan) =>
  every !== null &&
  every < DAY_SECONDS &&
  horizon >= DAY_SECONDS &&
  time !== null &&
  momentParts(time).date !== '';

/** With more periods in a day than this, a column is an hour. */
const MOST_COLUMNS = 48;
/** A table with more columns than this is cut in two, so that each fits the page. */
const COLUMNS_IN_A_TABLE = 24;

/** The greatest of the periods that start in each column, by day. Days that are closed throughout are left out. */
function hoursByDay({ schedule }: Plan) {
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

export function WeekMap({ plan, asked }: { plan: Plan; asked: Asked }) {
  const days = hoursByDay(plan);
  const all = [...days.values()].flatMap((hours) => [...hours]);
  const hours = [...new Set(all.flatMap(([hour, need]) => (need > 0 ? hour : [])))].sort();
  const needs = all.flatMap(([, need]) => need || []);
  const [least, most] = [Math.min(...needs), Math.max(...needs)];
  const { name, factor } = needUnit(asked);
  return (
    <section className="card sheet week-map" aria-label="Schedule by day and hour">
      <h2>Schedule by day and hour</h2>
      <p className="help">
        In {name}
        {plan.schedule.filter(({ capacity }) => capacity > 0).length > needs.length &&
          ', for the busiest period that starts in each hour'}
        . {plan.schedule.some(({ closed }) => closed) && ' Closed times have a dash, or are left out.'}
      </p>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus. */}
      <div className="scrolls" tabIndex={0}>
        {[hours.slice(0, COLUMNS_IN_A_TABLE), hours.slice(COLUMNS_IN_A_TABLE)].map(
          (columns) =>
            columns.length > 0 && (
              <table key={columns[0]}>
                <thead>
                  <tr>
                    <th scope="col">Hour</th>
                    {columns.map((hour) => (
                      <th key={hour} scope="col">
                        {hour}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {[...days].map(([day, row]) => (
                    <tr key={day}>
                      <th scope="row">{day}</th>
                      {columns.map((hour) => {
                        const need = row.get(hour);
                        return (
                          <td
                            key={hour}
                            style={
                              need
                                ? { '--heat': 0.1 + (0.9 * (need - least)) / (most - least || 1) }
                                : undefined
                            }
                          >
                            {need ? formatNumber(need * factor, 2) : need === 0 && '–'}
                          </td>
                        );
                      })}
                    </tr>
                  ))}
                </tbody>
              </table>
            ),
        )}
      </div>
    </section>
  );
}
