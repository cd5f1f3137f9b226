/** A staffing table as a chart of all its rows, and as a list of one day's. */
import { useMemo, useState } from 'react';
import { DAY_SECONDS } from '../../core/base/calendar.ts';
import { labelOf, type TimedRow } from '../../core/calculators/roster-times.ts';
import { STAFFING_COLUMNS, staffingCells } from '../../core/calculators/staffing-fields.ts';
import { csvLine } from '../../core/write/csv.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { lineOf } from '../chart/lines.ts';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { download } from '../download.ts';
import { usePalette, type Palette } from '../theme.ts';
import { RowTable } from './results.tsx';
import { axisOf } from './sweep-figure.ts';

/** The most rows on show: a day in steps of five minutes. Tens of thousands would take seconds to lay out. */
const PAGE = 288;

interface RosterProps {
  rows: TimedRow[];
  peak: TimedRow;
  /** The length of a row, in seconds. */
  step: number;
  onClock: boolean;
  /** "Agents" or "Servers". */
  staff: string;
  shrinks: boolean;
  /** What the numbers rest on, which the saved file does not say. */
  assumed: string[];
}

function figureOf(
  { rows, peak, step, onClock, staff }: Omit<RosterProps, 'shrinks' | 'assumed'>,
  palette: Palette,
): Figure {
  const [first, end] = [rows[0], rows[rows.length - 1].at + step];
  const { title, factor } = !onClock
    ? axisOf({ label: 'time from the start', kind: 'time' }, end)
    : first.day
      ? { title: `days from ${first.day}, 00:00`, factor: 1 / DAY_SECONDS }
      : { title: 'hour of the day', factor: 1 / 3600 };
  const x = [...rows.map(({ at }) => at * factor), end * factor];
  return {
    title: `${staff} over time`,
    help: 'The gap between those scheduled and those that the calls keep busy is what keeps waits short.',
    topic: 'calculators#staffing',
    x: { title, log: false },
    y: { title: staff.toLowerCase(), log: false },
    lines: [
      lineOf('Kept busy', palette.trace, { x, y: rows.map(({ row }) => row.load) }, 1.5),
      lineOf('Scheduled', palette.accent, { x, y: rows.map(({ row }) => row.scheduled) }, 2),
    ],
    marks: [
      {
        x: (peak.at + step / 2) * factor,
        y: peak.row.scheduled,
        label: labelOf(peak),
        colour: palette.accent,
      },
    ],
  };
}

/** A page for each day, unless a day has too many rows or just a few. Rows with no calls are not listed. */
function pagesOf(rows: TimedRow[], step: number): TimedRow[][] {
  const pages: TimedRow[][] = [];
  const open = rows.filter(({ row }) => row.calls > 0 || row.scheduled > 0);
  for (const row of open.length > 0 ? open : rows) {
    const page = pages.at(-1);
    if (page && page.length < PAGE && (page[0].day === row.day || step > 2 * 3600)) page.push(row);
    else pages.push([row]);
  }
  return pages;
}

export function Roster({ rows, peak, step, onClock, staff, shrinks, assumed }: RosterProps) {
  const pages = useMemo(() => pagesOf(rows, step), [rows, step]);
  const [chosen, choose] = useState<TimedRow[]>();
  const page = pages.find((each) => each === chosen) ?? pages.find((each) => each.includes(peak)) ?? pages[0];
  const palette = usePalette();
  const figure = useMemo(
    () => figureOf({ rows, peak, step, onClock, staff }, palette),
    [rows, peak, step, onClock, staff, palette],
  );
  const { start: _, calls, load, servers, scheduled, ...waits } = STAFFING_COLUMNS;
  const save = () => {
    const cells = staffingCells(rows.map(({ row }) => row));
    const lines = onClock ? cells.map((line, i) => [...line, i ? labelOf(rows[i - 1]) : 'clock']) : cells;
    download(new Blob(lines.map(csvLine), { type: 'text/csv' }), 'staffing', 'csv');
  };
  return (
    <>
      <div className="charts single">
        <Chart figure={figure} />
      </div>
      <RowTable
        title="Staffing table"
        first={[onClock ? 'From' : 'After', (_row, i) => labelOf(page[i])]}
        columns={{
          calls,
          load,
          servers: { ...servers, label: staff },
          ...(shrinks && { scheduled }),
          ...waits,
        }}
        rows={page.map(({ row }) => row)}
        note={assumed.length > 0 ? `The saved file rests on this too. ${assumed.join(' ')}` : undefined}
      >
        {pages.length > 1 && (
          <Select
            label="Rows on show"
            value={page}
            options={pages.map((value) => ({ value, label: `From ${labelOf(value[0])}` }))}
            onChange={choose}
          />
        )}
        <Button onClick={save}>Save as CSV</Button>
      </RowTable>
    </>
  );
}
