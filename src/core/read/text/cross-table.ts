/** A table with days along one side and times of day along the other, whose cells are one series. */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { parseMoment } from '../../base/dates.ts';
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { isAmount } from '../cell-units.ts';
import { timeOfDay } from '../clock/time-of-day.ts';
import type { ReadOptions } from '../reading.ts';
import type { Hints } from '../table.ts';
import { MENTIONS_SUMMARY, NAMES_TOTAL } from './aside-rows.ts';
import { isMissing } from './numbers.ts';
import type { SampleRow } from './sample.ts';

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
/** The header is among the first rows, under any titles. */
const MOST_TITLE_ROWS = 10;

/** One side of the table: the places of its rows or columns, less totals, each with its day or its time of day. */
type Side<Label> = { place: number; label: Label }[];

interface CrossTable {
  header: number;
  daysAcross: boolean;
  /** A date as it is written, or the days since the first weekday. */
  days: Side<string | number>;
  /** In seconds. */
  times: Side<number>;
}

const labelled = (cells: string[]): Side<string> =>
  cells
    .map((label, place) => ({ place, label }))
    .filter(({ label }) => label !== '' && !MENTIONS_SUMMARY.test(label));

/** Among dates or times, a label with no digit heads something else, such as remarks. */
const withDigits = (side: Side<string>) => side.filter(({ label }) => /\d/.test(label));

function daysOf(cells: string[]): CrossTable['days'] | null {
  const side = labelled(cells);
  if (side.length < 2) return null;
  const isDay = (text: string) => {
    const moment = parseMoment(text);
    return moment?.hasDay && !((moment.dmy || moment.mdy) % DAY_SECONDS);
  };
  const distinct = new Set(side.map(({ label }) => label)).size === side.length;
  const dated = withDigits(side);
  if (dated.length > 1 && dated.every(({ label }) => isDay(label))) return distinct ? dated : null;
  const weekdays = side.map(({ label }) =>
    WEEKDAYS.findIndex((name) => label.length > 1 && name.startsWith(label.toLowerCase().replace(/\.$/, ''))),
  );
  if (weekdays.includes(-1)) return null;
  let day = 0;
  return side.map(({ place }, i) => {
    if (i > 0) day += (weekdays[i] - weekdays[i - 1] + 7) % 7 || 7;
    return { place, label: day };
  });
}

function timesOf(cells: string[], name: string): CrossTable['times'] | null {
  const side = withDigits(labelled(cells));
  const labels = side.map(({ label }) => label.replace(/^(?:h|he|hr|hour) ?(?=\d\d?$)/i, ''));
  const oneDay = labels.map(() => 0);
  const reader = timeOfDay(name, labels, oneDay) ?? timeOfDay('', labels, oneDay);
  if (!reader || side.length < 3) return null;
  const times = side.map(({ place }, i) => ({ place, label: reader.read(labels[i]) }));
  return times.every(({ label }, i) => label > (times[i - 1]?.label ?? -1)) ? times : null;
}

export function findCrossTable(rows: SampleRow[]): CrossTable | null {
  for (const [header, { cells }] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    if (cells.length < 3) continue;
    const across = ['', ...cells.slice(1)];
    const isBody = (row: SampleRow, i: number) =>
      i > header && row.cells.slice(1).some((cell) => cell !== '');
    const down = rows.map((row, i) => (isBody(row, i) ? row.cells[0] : ''));
    const dayColumns = daysOf(across);
    const timeRows = dayColumns && timesOf(down, cells[0]);
    if (dayColumns && timeRows) return { header, daysAcross: true, days: dayColumns, times: timeRows };
    // A row of data starts with its own day.
    const timeColumns = parseMoment(cells[0]) ? null : timesOf(across, '');
    const dayRows = timeColumns && daysOf(down);
    if (timeColumns && dayRows) return { header, daysAcross: false, days: dayRows, times: timeColumns };
  }
  return null;
}

/** Whether the options choose among the file's own columns. The series has its values first, where the file has labels. */
export const choosesOneColumn = ({ value, time }: ReadOptions) =>
  !/^(undefined|null|1|value)$/.test(String(value)) || !/^(undefined|null|2|time)$/.test(String(time));

const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;

/** The cells as text with a row for each, day after day. `rows` are all of the file's. */
export function unfold(rows: SampleRow[], separator: string): { text: string; hints: Hints; note: string } {
  const table = findCrossTable(rows);
  if (!table)
    throw new InputError(
      'The file starts as a table of days against times of day, but its later rows do not fit. Choose one column with `value`.',
    );
  const { header, daysAcross, days, times } = table;
  const lines = days.flatMap((day) =>
    times.map((time) => {
      const [row, column] = daysAcross ? [time.place, day.place] : [day.place, time.place];
      const cell = rows[row].cells.at(column) ?? '';
      if (!isMissing(cell) && !isAmount(cell, ''))
        throw new InputError(
          `At line ${rows[row].line}, ${quote(cell)} under ${quote(rows[header].cells[column])} is not a number.`,
        );
      return quoted(cell) + separator + quoted(timeText(day.label, time.label));
    }),
  );
  const title = [...rows.slice(0, header).flatMap(({ cells }) => cells), rows[header].cells[0]].join(' ');
  // Only amounts are added up.
  const hasTotals = [
    ...rows[header].cells.slice(1),
    ...rows.slice(header + 1).map(({ cells }) => cells[0]),
  ].some((label) => NAMES_TOTAL.test(label));
  const [across, down] = daysAcross ? [days, times] : [times, days];
  const others = [
    ...rows[header].cells.filter((_, i) => i > 0 && !across.some(({ place }) => place === i)),
    ...rows
      .filter((_, i) => i > header && !down.some(({ place }) => place === i))
      .map(({ cells }) => cells[0]),
  ].filter((label) => label !== '');
  const without = others.length > 0 ? `, without ${[...new Set(others)].map(quote).join(', ')}` : '';
  const byWeekday = typeof days[0].label === 'number';
  return {
    text: [`value${separator}${byWeekday ? 'time (s)' : 'time'}`, ...lines].join('\n'),
    hints: { as: 'series', value: 0, time: 1, title, ...(hasTotals && { meaning: 'amount' }) },
    note: `The table has ${countOf(days.length, 'day')} ${daysAcross ? 'across' : 'down'} and ${times.length} times of day, and was read as one series${without}.`,
  };
}

function timeText(day: string | number, seconds: number): string {
  if (typeof day === 'number') return String(day * DAY_SECONDS + seconds);
  const clock = seconds === DAY_SECONDS ? '24:00:00' : new Date(1000 * seconds).toISOString().slice(11, 19);
  return `${day.replace(/[T ]00:00(:00(\.0+)?)?Z?$/, '')} ${clock}`;
}
