import { useMemo } from 'react';
import { countOf } from '../../core/base/format.ts';
import { withValue } from '../../core/calculators/inputs.ts';
import {
  cycleInWords,
  labelOf,
  parseTimeOfDay,
  timedRows,
  timeOfDay,
} from '../../core/calculators/roster-times.ts';
import {
  STAFFING_COLUMNS,
  STAFFING_INPUTS,
  staffingSentence,
} from '../../core/calculators/staffing-fields.ts';
import { FOR_CALLS } from '../../core/planning/workspace-target.ts';
import type { Asking } from '../../state/calculator-question.ts';
import { useStaffing } from '../../state/calculators.ts';
import { editTarget } from '../../state/target.ts';
import { serversWord } from '../capacity/words.ts';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { Field } from '../controls/field.tsx';
import { TextField } from '../controls/text-field.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { AskedField } from './asked-field.tsx';
import { CapacityLink, Grounds, ReplayNote } from './grounds.tsx';
import { ResultGroup, Verdict } from './results.tsx';
import { Roster } from './roster.tsx';

const CHECKED = {
  serviceLevel: STAFFING_COLUMNS.serviceLevel,
  meanWait: STAFFING_COLUMNS.meanWait,
  abandonment: { label: 'Calls given up', kind: 'share' },
} as const;

/** For a file with no clock. It names the rows, and changes no number. */
function StartField({ asking: { question, ask } }: { asking: Asking }) {
  const { startsAt } = question;
  const commit = (text: string) => {
    const seconds = text.trim() === '' ? undefined : parseTimeOfDay(text);
    return Number.isNaN(seconds)
      ? 'Must be a time of day, such as 7:30.'
      : ask({ ...question, startsAt: seconds });
  };
  return (
    <Field caption="Trace starts at" help="The file has no clock. Give the time of day of its first value.">
      <TextField
        label="Trace starts at"
        placeholder="such as 7:30"
        value={startsAt === undefined ? '' : timeOfDay(startsAt)}
        onCommit={commit}
      />
    </Field>
  );
}

export function StaffingSheet() {
  const { asking, usual, result: table, problem, busy, hasTrace, assumed, checking, check } = useStaffing();
  const { question, asked } = asking;
  const { values } = question;
  const refusal = hasTrace
    ? (problem ?? (busy ? null : 'It was cancelled. Change an input to start again.'))
    : 'Open a trace of calls: their times, or their count in each slot.';
  // Bare counts do not say what they count, and whoever plans shifts for them plans for people.
  const unnamed = asked && !asked.traffic.quantity.noun && !asked.traffic.quantity.unit;
  const word = !asked || unnamed ? 'agent' : serversWord(asked.traffic);
  const start = usual?.start ?? question.startsAt;
  const step = table ? table.slot * table.period : NaN;
  const rows = useMemo(
    () => timedRows(table?.rows ?? [], step, values.cycle, start),
    [table, step, values.cycle, start],
  );
  const peak = rows.find(({ row }) => row.scheduled === table?.peak);
  const onClock = start !== undefined && step >= 1;
  return (
    <>
      <section className="card asking" aria-label="The question">
        {Object.entries(STAFFING_INPUTS)
          .filter(([key]) => key !== 'cover' || values.cycle || key in values)
          .map(([key, field]) => (
            <AskedField key={key} asking={asking} name={key} field={field} value={values[key] ?? NaN} />
          ))}
        {usual && !usual.start && <StartField asking={asking} />}
        {unnamed && asking.origins.holding === 'assumed' && (
          <Button onClick={() => editTarget(FOR_CALLS)}>Use a call centre’s usual target</Button>
        )}
        {usual?.cycles
          .filter((cycle) => cycle !== values.cycle)
          .map((cycle) => (
            <Button key={cycle} onClick={() => asking.ask(withValue(question, 'cycle', cycle))}>
              Plan {cycleInWords(cycle)}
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
            {table
              ? `${countOf(table.peak, word)} at the peak${values.cycle ? ` of ${cycleInWords(values.cycle)}` : ''}${peak && onClock ? ` (${labelOf(peak)})` : ''}`
              : refusal
                ? 'No table'
                : 'Working…'}
          </strong>
          {table ? staffingSentence(table, values) : refusal}
          {table && (
            <>
              <Verdict
                keys={['serviceLevel']}
                results={CHECKED}
                values={{ serviceLevel: table.serviceLevel }}
                check={checking.result}
                source="plan"
              />
              <Grounds asking={asking} />
              <Assumed sentences={assumed} />
            </>
          )}
        </output>
        {table && (
          <p className="replay">
            This is what the past needed. For tomorrow’s {word}s, with a confidence, go to{' '}
            <CapacityLink tab="plan">Capacity, Plan ahead</CapacityLink>.
          </p>
        )}
        {table && asked?.target.goal === 'wait' && <ReplayNote asking={asking} servers={table.peak} />}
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
        {peak && (
          <Roster
            rows={rows}
            peak={peak}
            step={step}
            onClock={onClock}
            staff={word === 'agent' ? 'Agents' : 'Servers'}
            shrinks={values.shrinkage > 0}
            assumed={assumed}
          />
        )}
      </div>
    </>
  );
}
