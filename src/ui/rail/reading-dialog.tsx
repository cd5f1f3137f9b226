import { useState } from 'react';
import { TIME_UNITS, type ReadKind, type ReadOptions } from '../../core/read/reading.ts';
import { explain } from '../../state/notices.ts';
import { loadTrace, previewOf, TRACE_JOB, useCorrection, type Correction } from '../../state/traces.ts';
import { cancelJobs, useJobs } from '../../state/workers/pool.ts';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { Select } from '../controls/select.tsx';
import { ChoiceFields } from './choice-fields.tsx';

const KINDS: { value: ReadKind; label: string }[] = [
  { value: 'series', label: 'a value for a slot' },
  { value: 'times', label: 'an arrival, with its time' },
  { value: 'gaps', label: 'an arrival, with the gap before it' },
];
const UNIT_NAMES = { s: 'seconds', ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds' };
const DATE_ORDERS: { value: ReadOptions['dateOrder']; label: string }[] = [
  { value: undefined, label: 'as the dates show' },
  { value: 'dmy', label: 'day, then month' },
  { value: 'mdy', label: 'month, then day' },
];

const DECIMAL_MARKS: { value: ReadOptions['decimalMark']; label: string }[] = [
  { value: undefined, label: 'as the numbers show' },
  { value: '.', label: 'a point, as in 1,234.5' },
  { value: ',', label: 'a comma, as in 1.234,5' },
];

/** Shows how a file is read, and lets the user change every guess. */
export function ReadingDialog() {
  const correction = useCorrection((state) => state.correction);
  return correction && <Form key={correction.trace.id} {...correction} />;
}

function Form(start: Correction) {
  const [trace, setTrace] = useState(start.trace);
  const [preview, setPreview] = useState(start.preview);
  const [problem, setProblem] = useState(start.problem);
  const job = useJobs(({ jobs }) => jobs.find(({ key }) => key === TRACE_JOB));
  const { plan, columns, rows } = preview;

  const close = () => {
    cancelJobs(({ key }) => key === TRACE_JOB);
    useCorrection.setState({ correction: null });
  };
  const read = async (options: ReadOptions) => {
    // What to model depends on what the rows are.
    const changed = { ...trace, options, choice: options.as === trace.options.as ? trace.choice : {} };
    setTrace(changed);
    try {
      setPreview(await previewOf(changed));
      setProblem(null);
    } catch (error) {
      setProblem(explain(error));
    }
  };
  const set = (change: ReadOptions) => void read({ ...trace.options, ...change });
  const columnOptions = [
    { value: null, label: 'none' },
    ...columns.map(({ name }, i) => ({ value: i + 1, label: name })),
  ];
  const role = (column: number) =>
    column === plan.time ? (plan.as === 'gaps' ? 'gap' : 'time') : column === plan.value ? 'value' : null;
  const marked = rows.some((row) => row.some((cell) => /\d,\d|\d\.\d{3}$/.test(cell)));

  return (
    <Dialog wide title={`Reading ${trace.name}`} onClose={close}>
      {problem && (
        <p role="alert" className="callout error">
          {problem}
        </p>
      )}
      <div className="preview">
        <table>
          <caption>The first rows ({preview.label})</caption>
          <thead>
            <tr>
              {columns.map(({ name }, i) => (
                <th key={i} className={role(i + 1) ? 'used' : undefined}>
                  {name} {role(i + 1) && <span className="badge">{role(i + 1)}</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, r) => (
              <tr key={r}>
                {columns.map((_, i) => (
                  <td key={i} className={role(i + 1) ? 'used' : undefined}>
                    {row[i]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="two-columns">
        <fieldset>
          <legend>The file</legend>
          <div className="field">
            <span aria-hidden>A row is</span>
            <Select label="A row is" value={plan.as} options={KINDS} onChange={(as) => void read({ as })} />
          </div>
          <div className="field">
            <span aria-hidden>{plan.as === 'gaps' ? 'Gaps' : 'Times'}</span>
            <Select
              label="Time column"
              value={plan.time}
              options={columnOptions}
              onChange={(time) => set({ time })}
            />
          </div>
          {plan.timeUnit !== null && (
            <div className="field">
              <span aria-hidden>Time unit</span>
              <Select
                label="Time unit"
                value={plan.timeUnit}
                options={TIME_UNITS.map((value) => ({ value, label: UNIT_NAMES[value] }))}
                onChange={(timeUnit) => set({ timeUnit })}
              />
            </div>
          )}
          {plan.dateOrder !== undefined && (
            <div className="field">
              <span aria-hidden>Date order</span>
              <Select
                label="Date order"
                value={trace.options.dateOrder}
                options={DATE_ORDERS}
                onChange={(dateOrder) => set({ dateOrder })}
              />
            </div>
          )}
          <div className="field">
            <span aria-hidden>{plan.as === 'series' ? 'Values' : 'Sizes'}</span>
            <Select
              label="Value column"
              value={plan.value}
              options={columnOptions}
              onChange={(value) => set({ value })}
            />
          </div>
          {(marked || problem !== null || trace.options.decimalMark) && (
            <div className="field">
              <span aria-hidden>Decimals</span>
              <Select
                label="Decimal mark"
                value={trace.options.decimalMark}
                options={DECIMAL_MARKS}
                onChange={(decimalMark) => set({ decimalMark })}
              />
            </div>
          )}
        </fieldset>
        <fieldset>
          <legend>What to model</legend>
          <ChoiceFields
            plan={plan}
            choice={trace.choice}
            onChange={(change) => {
              setTrace((latest) => ({ ...latest, choice: { ...latest.choice, ...change } }));
              return null;
            }}
          />
        </fieldset>
      </div>
      <footer>
        {job ? (
          <JobBar job={job} />
        ) : (
          <>
            <button type="button" className="button" onClick={close}>
              Keep my current work
            </button>
            <button
              type="button"
              className="button primary"
              onClick={() =>
                void loadTrace(trace).then(close, (error: unknown) => setProblem(explain(error)))
              }
            >
              Read it this way
            </button>
          </>
        )}
      </footer>
    </Dialog>
  );
}
