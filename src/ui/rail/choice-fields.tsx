import { editableDuration } from '../../core/base/typed-amounts.ts';
import type { Plan } from '../../core/read/reading.ts';
import { SAMPLE_INPUTS } from '../../core/trace/inputs.ts';
import type { SampleOptions } from '../../core/trace/sample.ts';
import { Alert, useRefusal } from '../controls/alert.tsx';
import { Field } from '../controls/field.tsx';
import { InputControl } from '../controls/input-control.tsx';
import type { Option } from '../controls/select.tsx';

interface ChoiceFieldsProps {
  plan: Plan;
  /** The choice in force, with whatever was guessed filled in. */
  choice: SampleOptions;
  /** Takes a change, or returns why it cannot. */
  onChange: (change: SampleOptions) => Promise<string | null> | null;
}

const WINDOW_ENDS = [
  ['from', 'start'],
  ['to', 'end'],
] as const;

/** What to model, and in which slots. */
export function ChoiceFields({ plan, choice, onChange }: ChoiceFieldsProps) {
  const [refusal, refuse] = useRefusal(JSON.stringify([plan, choice]));
  const { slot } = choice;
  const series = plan.as === 'series';
  const sized = plan.value !== null;
  const of = choice.of ?? (series ? undefined : plan.as === 'gaps' && slot === undefined ? 'gaps' : 'count');
  const quantity = (value: NonNullable<SampleOptions['of']>) => ({
    value,
    label: SAMPLE_INPUTS.of.labels[value],
    disabled: !series && !sized && (value === 'work' || value === 'sizes'),
  });
  const quantities: Option<SampleOptions['of']>[] = series
    ? [
        { value: undefined, label: 'Value per slot' },
        quantity('count'),
        { value: 'work', label: 'Work per slot' },
        quantity('sizes'),
      ]
    : SAMPLE_INPUTS.of.choices.map(quantity);
  // Without a slot, a series has no times, and its window is counted in values.
  const byIndex = series && slot === undefined;
  const withUnit = (end: SampleOptions['from']) =>
    typeof end === 'number' && !byIndex ? editableDuration(end) : end;
  return (
    <>
      <InputControl
        optional
        layout="field"
        input={SAMPLE_INPUTS.of}
        value={of}
        options={quantities}
        onChange={async (value) => refuse(await onChange({ of: value, sum: undefined }))}
      />
      {of !== 'gaps' && of !== 'sizes' && (
        <InputControl
          optional
          layout="field"
          input={SAMPLE_INPUTS.slot}
          placeholder={series ? 'unknown; such as 40 ms' : 'automatic; such as 10 ms'}
          value={slot}
          onChange={(seconds) => onChange({ slot: seconds })}
        />
      )}
      {(series || of === 'work' || of === 'sizes') && (
        <InputControl
          layout="field"
          input={SAMPLE_INPUTS.unit}
          placeholder="such as bytes"
          value={choice.unit}
          onChange={(unit) => onChange({ unit })}
        />
      )}
      <Field
        layout="field pair"
        caption="Window"
        help={
          byIndex
            ? 'Counted in values'
            : 'A time from the start, such as 5 min, or on the clock, such as 18:30 or 2024-03-14 09:30'
        }
      >
        {WINDOW_ENDS.map(([end, word]) => (
          <InputControl
            key={end}
            optional
            input={SAMPLE_INPUTS[end]}
            placeholder={byIndex ? `${word} value` : word}
            value={withUnit(choice[end])}
            onChange={(at) => onChange({ [end]: at })}
          />
        ))}
      </Field>
      {choice.sum !== undefined && (
        <InputControl
          optional
          layout="field"
          input={SAMPLE_INPUTS.sum}
          value={choice.sum}
          onChange={(sum) => onChange({ sum: sum === 1 ? undefined : sum })}
        />
      )}
      <Alert plain text={refusal} />
    </>
  );
}
