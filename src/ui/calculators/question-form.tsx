import { Plus, Trash2, X } from 'lucide-react';
import type { Answer } from '../../core/calculators/answer.ts';
import { resultsOf, type Calculator, type List } from '../../core/calculators/calculator.ts';
import { goalField, isReplaced, withValue } from '../../core/calculators/inputs.ts';
import { GOAL, MOST_ROWS, type Question } from '../../core/calculators/question.ts';
import { borrowing } from '../../core/planning/shared-question.ts';
import type { Asking } from '../../state/calculator-question.ts';
import { IconButton } from '../controls/button.tsx';
import { SelectField } from '../controls/select.tsx';
import { AmountField } from './amount-field.tsx';
import { AskedField } from './asked-field.tsx';

function Rows({
  list,
  rows,
  onChange,
}: {
  list: List;
  rows: number[][];
  onChange: (rows: number[][]) => void;
}) {
  const setCell = (i: number, column: number, value = 0) => {
    const filled = list.columns.map((_, each) => rows[i][each] ?? 0);
    onChange(rows.with(i, filled.with(column, value)));
  };
  return (
    <div className="rows">
      <header>
        <h3>{list.label}</h3>
        <IconButton
          icon={Plus}
          label={`Add a ${list.item}`}
          disabled={rows.length >= MOST_ROWS}
          onClick={() => onChange([...rows, list.defaults])}
        />
      </header>
      {rows.map((row, i) => (
        <fieldset key={i} aria-label={`Further ${list.item} ${i + 1}`}>
          {list.columns.map((field, column) => (
            <div key={column} title={field.help}>
              <small aria-hidden>{field.label}</small>
              <AmountField
                layout={undefined}
                field={field}
                label={`${field.label} of further ${list.item} ${i + 1}`}
                value={row[column] ?? NaN}
                onChange={(value) => setCell(i, column, value)}
              />
            </div>
          ))}
          <IconButton
            icon={Trash2}
            label={`Remove further ${list.item} ${i + 1}`}
            onClick={() => onChange(rows.toSpliced(i, 1))}
          />
        </fieldset>
      ))}
    </div>
  );
}

interface QuestionFormProps {
  calculator: Calculator;
  asking: Asking;
  given: Answer | undefined;
}

export function QuestionForm({ calculator, asking, given }: QuestionFormProps) {
  const { question, ask } = asking;
  const { inputs, lists = {}, targets, unknowns } = calculator;
  const { unknown, curve } = question;
  const target = Object.keys(targets).find((key) => key === question.target) ?? Object.keys(targets)[0];
  const results = resultsOf(calculator);
  const targetOptions = Object.keys(targets).map((value) => ({ value, label: results[value].label }));
  const { rate = NaN, load = NaN, holding = NaN } = question.values;
  const shown = given?.values ?? { load: rate * holding, rate: load / holding, ...question.values };
  const replaced = (key: string) => isReplaced(calculator, question, key);
  const found = (key: string) =>
    key === unknown || (key === 'rate' && unknown === 'load') || (key === 'load' && unknown === 'holding');

  // What was found becomes an input, so that the next question starts from the same system.
  const find = (next: string | undefined) => {
    const kept = given && unknown ? withValue(question, unknown, given.values[unknown]) : question;
    ask({
      ...(next === 'holding' && 'rate' in inputs && given?.values.rate
        ? withValue(kept, 'rate', given.values.rate)
        : kept),
      unknown: next,
    });
  };
  const dropCurve = () =>
    ask({
      ...(given?.values.peakedness ? withValue(question, 'peakedness', given.values.peakedness) : question),
      curve: undefined,
    });
  return (
    <>
      <SelectField
        label="Find"
        value={unknown}
        options={[
          { value: undefined, label: 'The results' },
          ...unknowns.map((key) => ({ value: key, label: inputs[key].label, disabled: replaced(key) })),
        ]}
        onChange={find}
      />
      {unknown && (
        <>
          {targetOptions.length > 1 && (
            <SelectField
              label="To meet"
              value={target}
              options={targetOptions}
              onChange={(key) => ask(borrowing({ ...question, target: key, goal: undefined }, GOAL))}
            />
          )}
          <AskedField
            asking={asking}
            name={GOAL}
            field={goalField(calculator, target)}
            label={targetOptions.length > 1 ? 'Target' : `Target ${results[target].label.toLowerCase()}`}
            value={question.goal ?? targets[target]}
          />
        </>
      )}
      <hr />
      {Object.entries(inputs)
        .filter(([key]) => key === 'peakedness' || !replaced(key))
        .map(([key, field]) => (
          <AskedField
            key={key}
            asking={asking}
            name={key}
            field={['rate', 'holding'].includes(key) ? { ...field, optional: false } : field}
            value={found(key) && !given ? NaN : ((shown as Question['values'])[key] ?? NaN)}
            disabled={found(key)}
            {...(replaced(key) && {
              onChange: (value) =>
                value === undefined
                  ? dropCurve()
                  : ask({ ...withValue(question, key, value), curve: undefined }),
            })}
          />
        ))}
      {curve && (
        <p className="taken">
          <span>
            {calculator.takes?.what === 'bandwidth' ? 'Each source is like' : 'Bursts were measured on'}{' '}
            {curve.name}.
          </span>
          <IconButton icon={X} label="Forget what was measured" onClick={dropCurve} />
        </p>
      )}
      {Object.entries(lists).map(([name, list]) => (
        <Rows
          key={name}
          list={list}
          rows={question.rows?.[name] ?? []}
          onChange={(rows) => ask({ ...question, rows: { ...question.rows, [name]: rows } })}
        />
      ))}
    </>
  );
}
