import { useState } from 'react';
import { LONGEST_UNIT } from '../../core/base/quantity.ts';
import { wholeBetween } from '../../core/base/ranges.ts';
import type { Plan } from '../../core/read/reading.ts';
import type { SampleOptions } from '../../core/trace/sample.ts';
import { DurationField } from '../controls/duration-field.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Select } from '../controls/select.tsx';
import { TextField } from '../controls/text-field.tsx';

interface ChoiceFieldsProps {
  plan: Plan;
  /** The choice in force, with whatever was guessed filled in. */
  choice: SampleOptions;
  /** Takes a change, or returns why it cannot. */
  onChange: (change: SampleOptions) => Promise<string | null> | null;
}

const WINDOW_ENDS = [
  { end: 'from', label: 'Window start', placeholder: 'start' },
  { end: 'to', label: 'Window end', placeholder: 'end' },
] as const;
const sumSchema = wholeBetween(1, 1e12);
const indexSchema = wholeBetween(0, 1e12);

/** What to model, and in which slots. */
export function ChoiceFields({ plan, choice, onChange }: ChoiceFieldsProps) {
  const [refusal, setRefusal] = useState<{ of: string; text: string | null } | null>(null);
  const state = JSON.stringify([plan, choice]);
  const change = async (to: SampleOptions) => setRefusal({ of: state, text: await onChange(to) });

  const { slot } = choice;

  const series = plan.as === 'series';
  const sized = plan.value !== null;
  const of = choice.of ?? (series ? undefined : plan.as === 'gaps' && slot === undefined ? 'gaps' : 'count');
  const quantities: { value: SampleOptions['of']; label: string; disabled?: boolean }[] = series
    ? [
        { value: undefined, label: 'Value per slot' },
        { value: 'count', label: 'Count per slot' },
        { value: 'work', label: 'Work per slot' },
        { value: 'sizes', label: 'Size of each arrival' },
      ]
    : [
        { value: 'count', label: 'Count per slot' },
        { value: 'work', label: 'Work (sizes) per slot', disabled: !sized },
        { value: 'gaps', label: 'Gaps between arrivals' },
        { value: 'sizes', label: 'Size of each arrival', disabled: !sized },
      ];
  return (
    <>
      <div className="field">
        <span aria-hidden>Quantity</span>
        <Select
          label="Quantity"
          value={of}
          options={quantities}
          onChange={(value) => void change({ of: value, sum: undefined })}
        />
      </div>
      {of !== 'gaps' && of !== 'sizes' && (
        <div className="field">
          <span aria-hidden>Slot</span>
          <DurationField
            label="Slot"
            placeholder={series ? 'unknown; such as 40 ms' : 'automatic; such as 10 ms'}
            value={slot}
            onCommit={(seconds) => onChange({ of, slot: seconds })}
          />
        </div>
      )}
      {(series || of === 'work' || of === 'sizes') && (
        <div className="field">
          <span aria-hidden>Unit</span>
          <TextField
            label="Unit"
            placeholder="such as bytes"
            maxLength={LONGEST_UNIT}
            value={choice.unit ?? ''}
            onCommit={(text) => onChange({ unit: text.trim() })}
          />
        </div>
      )}
      <div className="field pair">
        <span aria-hidden>Window</span>
        {WINDOW_ENDS.map(({ end, label, placeholder }) =>
          series && slot === undefined ? (
            <NumberField
              key={end}
              label={label}
              placeholder={`${placeholder} value`}
              value={choice[end] ?? null}
              schema={indexSchema}
              onCommit={(index) => onChange({ [end]: index })}
              onClear={() => onChange({ [end]: undefined })}
            />
          ) : (
            <DurationField
              key={end}
              allowZero
              label={label}
              placeholder={placeholder}
              value={choice[end]}
              onCommit={(seconds) => onChange({ [end]: seconds })}
            />
          ),
        )}
      </div>
      {choice.sum !== undefined && (
        <div className="field">
          <span aria-hidden>Sums of</span>
          <NumberField
            label="Values summed"
            value={choice.sum}
            schema={sumSchema}
            onCommit={(sum) => onChange({ sum: sum === 1 ? undefined : sum })}
            onClear={() => onChange({ sum: undefined })}
          />
        </div>
      )}
      {refusal?.of === state && refusal.text && (
        <p role="alert" className="problem">
          {refusal.text}
        </p>
      )}
    </>
  );
}
