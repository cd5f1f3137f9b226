import { useId } from 'react';
import { FILE_INPUTS } from '../../core/read/inputs.ts';
import type { Meaning, Preview, ReadOptions } from '../../core/read/reading.ts';
import { Field } from '../controls/field.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Select, SelectField, type Option } from '../controls/select.tsx';
import { TextField } from '../controls/text-field.tsx';

/** An arrival's size is no rate, though it may be the increase of a running total. */
const SIZE_MEANINGS: Option<Meaning>[] = [
  { value: 'amount', label: 'the size of its arrival' },
  { value: 'counter', label: FILE_INPUTS.meaning.labels.counter },
];

interface FileFieldsProps {
  preview: Preview;
  options: ReadOptions;
  /** The reading failed, so even the rarely needed fields are offered. */
  failed: boolean;
  /** Some slots were found to have no value. */
  holes: boolean;
  /** The file is known to tell the time of day. */
  dated: boolean;
  /** The trace is read from several files. */
  joined: boolean;
  onChange: (options: ReadOptions) => void;
}

/** Suggests the zones that the browser knows. An unknown one is refused when the file is read. */
function ZoneField({ zone = '', onChange }: { zone?: string; onChange: (zone?: string) => void }) {
  const zones = useId();
  const { label, help, longest } = FILE_INPUTS.zone;
  return (
    <Field caption={label} help={help}>
      <TextField
        label={label}
        list={zones}
        value={zone}
        maxLength={longest}
        placeholder="such as Europe/Berlin"
        onCommit={(text) => onChange(text.trim() || undefined)}
      />
      <datalist id={zones}>
        {Intl.supportedValuesOf('timeZone').map((name) => (
          <option key={name}>{name}</option>
        ))}
      </datalist>
    </Field>
  );
}

/** Each guess about a file, ready to be changed. */
export function FileFields({ preview, options, failed, holes, dated, joined, onChange }: FileFieldsProps) {
  const { plan, columns, rows, parts } = preview;
  const set = (change: ReadOptions) => onChange({ ...options, ...change });
  const bound = <Key extends keyof typeof FILE_INPUTS>(key: Key) => ({
    input: FILE_INPUTS[key],
    onChange: (value: ReadOptions[Key]) => set({ [key]: value }),
  });
  const choices = (none: string, suffix = '') => [
    { value: null, label: none },
    ...columns.map(({ name }, i) => ({ value: i + 1, label: name + suffix })),
  ];
  const marked = rows.some((row) => row.some((cell) => /^-?\d[\d.]*,\d|^-?\d{1,3}\.\d{3}$/.test(cell)));
  const { where } = plan;
  const seen = useId();
  const filterOn = (column: number | null) =>
    set({ where: column === null ? null : { column, equals: rows[0]?.[column - 1]?.trim() ?? '' } });

  return (
    <>
      {parts.map(({ option, noun, names, chosen }) => {
        const label = noun[0].toUpperCase() + noun.slice(1);
        // Another part has other columns, so the choices made for this one do not carry over.
        const choose = (number: number) =>
          onChange(option === 'entry' ? { entry: number } : { entry: options.entry, part: number });
        const numbered = names.map((name, i) => ({ value: i + 1, label: name }));
        return <SelectField key={option} label={label} value={chosen} options={numbered} onChange={choose} />;
      })}
      <InputControl
        layout="field"
        input={FILE_INPUTS.as}
        value={plan.as}
        onChange={(as) => set({ as, time: undefined, value: undefined, timeUnit: undefined })}
      />
      <Field caption={FILE_INPUTS.time.label} layout={plan.timeUnit ? 'field pair' : 'field'}>
        <InputControl {...bound('time')} value={plan.time} options={choices('none')} />
        {plan.timeUnit && <InputControl {...bound('timeUnit')} value={plan.timeUnit} />}
      </Field>
      {plan.dateOrder !== undefined && (
        <InputControl
          optional
          layout="field"
          {...bound('dateOrder')}
          value={options.dateOrder}
          placeholder="as the dates show"
        />
      )}
      {plan.time !== null && (dated || columns[plan.time - 1].type === 'date' || options.zone) && (
        <ZoneField zone={options.zone} onChange={(zone) => set({ zone })} />
      )}
      <Field caption={FILE_INPUTS.value.label}>
        <InputControl {...bound('value')} value={plan.value} options={choices('none')} />
      </Field>
      {plan.value !== null && plan.as !== 'gaps' && (
        <InputControl
          layout="field"
          input={FILE_INPUTS.meaning}
          value={plan.meaning}
          options={plan.as === 'times' && plan.meaning !== 'rate' ? SIZE_MEANINGS : undefined}
          // A stored workspace may hold `counter`, which would contradict the new meaning.
          onChange={(meaning) => set({ meaning, counter: undefined })}
        />
      )}
      {(joined || options.overlap) && (
        <InputControl
          optional
          layout="field"
          {...bound('overlap')}
          value={options.overlap}
          placeholder="as their times suggest"
        />
      )}
      {(holes || plan.hasHoles || options.missing) && (
        <InputControl
          optional
          layout="field"
          {...bound('missing')}
          value={options.missing}
          placeholder="as their times suggest"
        />
      )}
      {(marked || failed || options.decimalMark) && (
        <InputControl
          optional
          layout="field"
          {...bound('decimalMark')}
          value={options.decimalMark}
          placeholder="as the numbers show"
        />
      )}
      {columns.length > 1 && (
        <Field caption={FILE_INPUTS.where.label} layout={where ? 'field pair' : 'field'}>
          <Select
            label="Filter column"
            value={where?.column ?? null}
            options={choices('all rows', ' =')}
            onChange={filterOn}
          />
          {where && (
            <>
              <TextField
                label="Filter value"
                list={seen}
                value={where.equals}
                onCommit={(equals) => set({ where: { ...where, equals } })}
              />
              <datalist id={seen}>
                {columns[where.column - 1].distinct?.map((text) => (
                  <option key={text}>{text}</option>
                ))}
              </datalist>
            </>
          )}
        </Field>
      )}
    </>
  );
}
