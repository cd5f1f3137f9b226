import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useMemo, useState } from 'react';
import { countOf, formatDuration, formatNumber } from '../../core/base/format.ts';
import { withValue } from '../../core/calculators/inputs.ts';
import {
  DEFAULT_STAFFING,
  STAFFING_COLUMNS,
  STAFFING_INPUTS,
  staffingCells,
  staffingSentence,
} from '../../core/calculators/staffing-fields.ts';
import type { Staffing } from '../../core/calculators/staffing.ts';
import { csvLine } from '../../core/write/csv.ts';
import { useQuestion, useStaffing } from '../../state/calculators.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { lineOf } from '../chart/lines.ts';
import { Alert } from '../controls/alert.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { download } from '../download.ts';
import { usePalette, type Palette } from '../theme.ts';
import { AmountField } from './amount-field.tsx';
import { ResultGroup, RowTable, Verdict } from './results.tsx';
import { axisOf } from './sweep-figure.ts';

const USUAL = { values: DEFAULT_STAFFING };
/** The rows on show at once. A trace can have tens of thousands, which would take seconds to lay out. */
const PAGE = 200;
const { start: _, scheduled, ...COLUMNS } = STAFFING_COLUMNS;
const CHECKED = {
  serviceLevel: COLUMNS.serviceLevel,
  meanWait: COLUMNS.meanWait,
  abandonment: { label: 'Calls given up', kind: 'share' },
} as const;

/** Hours and minutes from the start, as a roster has them. */
function clock(seconds: number, slot: number): string {
  if (slot % 60 !== 0) return `${formatNumber(seconds, 9)} s`;
  return `${Math.floor(seconds / 3600)}:${String(Math.round(seconds / 60) % 60).padStart(2, '0')}`;
}

function figureOf(rows: Staffing['rows'], step: number, palette: Palette): Figure {
  const edges = [...rows.map((row) => row.start), rows[rows.length - 1].start + step];
  const { title, factor } = axisOf({ label: 'time from the start', kind: 'time' }, edges[rows.length]);
  const x = edges.map((edge) => edge * factor);
  return {
    title: 'Servers over time',
    help: 'For the rows on show. The gap above the load is what keeps waits short.',
    x: { title, log: false },
    y: { title: 'servers', log: false },
    lines: [
      lineOf('Offered load', palette.trace, { x, y: rows.map((row) => row.load) }, 1.5),
      lineOf('Scheduled', palette.accent, { x, y: rows.map((row) => row.scheduled) }, 2),
    ],
  };
}

function Roster({ table, step, shrinks }: { table: Staffing; step: number; shrinks: boolean }) {
  const [first, setFirst] = useState(0);
  const rows = useMemo(() => table.rows.slice(first, first + PAGE), [table, first]);
  const palette = usePalette();
  const figure = useMemo(() => figureOf(rows, step, palette), [rows, step, palette]);
  const { calls, load, servers, ...rest } = COLUMNS;
  const save = () =>
    download(new Blob(staffingCells(table.rows).map(csvLine), { type: 'text/csv' }), 'staffing', 'csv');
  return (
    <>
      <div className="charts single">
        <Chart figure={figure} />
      </div>
      <RowTable
        title="Staffing table"
        first={['Start', (row) => clock(row.start, table.slot)]}
        columns={{ calls, load, servers, ...(shrinks && { scheduled }), ...rest }}
        rows={rows}
      >
        {table.rows.length > PAGE && (
          <>
            <small>
              {formatNumber(first + 1)} to {formatNumber(first + rows.length)} of{' '}
              {formatNumber(table.rows.length)}
            </small>
            <IconButton
              icon={ChevronLeft}
              label="Earlier rows"
              disabled={first === 0}
              onClick={() => setFirst(first - PAGE)}
            />
            <IconButton
              icon={ChevronRight}
              label="Later rows"
              disabled={first + PAGE >= table.rows.length}
              onClick={() => setFirst(first + PAGE)}
            />
          </>
        )}
        <Button onClick={save}>Save as CSV</Button>
      </RowTable>
    </>
  );
}

export function StaffingSheet() {
  const [question, ask] = useQuestion('staffing', USUAL);
  const { values } = question;
  const { result: table, problem, busy, hasTrace, assumed, checking, check } = useStaffing(values);
  const refusal = hasTrace
    ? (problem ?? (busy ? null : 'It was cancelled. Change an input to start again.'))
    : 'Open a trace of calls: their times, or their count in each slot.';
  return (
    <>
      <section className="card asking" aria-label="The question">
        <p className="help">
          The servers that each slot of the trace needs, by Erlang C, or by Erlang A if callers give up. The
          service level that it promises is simulated on the trace.
        </p>
        {Object.entries(STAFFING_INPUTS)
          .filter(([key]) => key !== 'cover' || values.cycle || key in values)
          .map(([key, field]) => (
            <AmountField
              key={key}
              field={field}
              value={values[key] ?? NaN}
              onChange={(value) => ask(withValue(question, key, value))}
            />
          ))}
        {table?.cycles
          .filter((cycle) => cycle !== values.cycle)
          .map((cycle) => (
            <Button key={cycle} onClick={() => ask(withValue(question, 'cycle', cycle))}>
              Plan one cycle of {formatDuration(cycle)}
            </Button>
          ))}
        <hr />
        <Button disabled={!table || checking.busy} onClick={check}>
          Check by simulating the trace
        </Button>
        <Alert text={checking.problem} />
      </section>
      <div className="answers" aria-busy={busy}>
        <output className={`card headline ${table || !refusal ? '' : 'refused'}`} aria-label="The answer">
          <strong>
            {table ? `At the peak: ${countOf(table.peak, 'server')}` : refusal ? 'No table' : 'Working…'}
          </strong>
          {table ? staffingSentence(table, values) : refusal}
          {table && (
            <Verdict
              keys={['serviceLevel']}
              results={CHECKED}
              values={{ serviceLevel: table.serviceLevel }}
              check={checking.result}
              source="plan"
            />
          )}
          {table && <Assumed sentences={assumed} />}
        </output>
        {table && values.period < values.holding && (
          <p className="callout">
            The rows are shorter than a call, so they overstate the peaks. Make them longer.
          </p>
        )}
        {table?.warnings.map((warning) => (
          <p key={warning} className="callout">
            {warning}
          </p>
        ))}
        {table && checking.result && (
          <ResultGroup
            title="Over the whole trace"
            source="plan"
            results={CHECKED}
            values={{ serviceLevel: table.serviceLevel }}
            check={checking.result}
          />
        )}
        {table && <Roster table={table} step={table.slot * table.period} shrinks={values.shrinkage > 0} />}
      </div>
    </>
  );
}
