/** A schedule as a table with a row for each day and a column for each hour, shaded by the need. */
import type { Plan } from '../../api/types.ts';
import { formatNumber } from '../../core/base/format.ts';
import type { Asked } from '../../state/target.ts';
import { hoursByDay, openTimes } from './by-day.ts';
import { needUnit } from './words.ts';

/** A table with more columns than this is cut in two, so that each fits the page. */
const COLUMNS_IN_A_TABLE = 24;

export function WeekMap({ plan, asked }: { plan: Plan; asked: Asked }) {
  const days = hoursByDay(plan);
  const all = [...days.values()].flatMap((hours) => [...hours]);
  const hours = openTimes(days);
  const needs = all.flatMap(([, need]) => need || []);
  const [least, most] = [Math.min(...needs), Math.max(...needs)];
  const { name, factor } = needUnit(asked);
  return (
    <section className="card sheet week-map" aria-label="Schedule by day and hour">
      <h2>Schedule by day and hour</h2>
      <p className="help">
        Unit: {name}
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
