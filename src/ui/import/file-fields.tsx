import { useId, type ReactNode } from 'react';
import { TIME_UNITS, type Preview, type ReadKind, type ReadOptions } from '../../core/read/reading.ts';
import { Select } from '../controls/select.tsx';
import { TextField } from '../controls/text-field.tsx';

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

interface FileFieldsProps {
  preview: Preview;
  options: ReadOptions;
  /** The reading failed, so even the rarely needed fields are offered. */
  failed: boolean;
  onChange: (options: ReadOptions) => void;
}

function Field({ name, pair, children }: { name: string; pair?: boolean; children: ReactNode }) {
  return (
    <div className={pair ? 'field pair' : 'field'}>
      <span aria-hidden>{name}</span>
      {children}
    </div>
  );
}

/** Each guess about a file, ready to be changed. */
export function FileFields({
  preview: { plan, columns, rows, parts },
  options,
  failed,
  onChange,
}: FileFieldsProps) {
  const set = (change: ReadOptions) => onChange({ ...options, ...change });
  const choices = (none: string) => [
    { value: null, label: none },
    ...columns.map(({ name }, i) => ({ value: i + 1, label: name })),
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
        return (
          <Field key={option} name={label}>
            <Select
              label={label}
              value={chosen}
              options={names.map((name, i) => ({ value: i + 1, label: name }))}
              onChange={choose}
            />
          </Field>
        );
      })}
      <Field name="A row is">
        <Select
          label="A row is"
          value={plan.as}
          options={KINDS}
          onChange={(as) => set({ as, time: undefined, value: undefined, timeUnit: undefined })}
        />
      </Field>
      <Field name={plan.as === 'gaps' ? 'Gaps' : 'Times'} pair={plan.timeUnit !== null}>
        <Select
          label="Time column"
          value={plan.time}
          options={choices('none')}
          onChange={(time) => set({ time })}
        />
        {plan.timeUnit !== null && (
          <Select
            label="Time unit"
            value={plan.timeUnit}
            options={TIME_UNITS.map((value) => ({ value, label: UNIT_NAMES[value] }))}
            onChange={(timeUnit) => set({ timeUnit })}
          />
        )}
      </Field>
      {plan.dateOrder !== undefined && (
        <Field name="Date order">
          <Select
            label="Date order"
            value={options.dateOrder}
            options={DATE_ORDERS}
            onChange={(dateOrder) => set({ dateOrder })}
          />
        </Field>
      )}
      <Field name={plan.as === 'series' ? 'Values' : 'Sizes'}>
        <Select
          label="Value column"
          value={plan.value}
          options={choices('none')}
          onChange={(value) => set({ value })}
        />
      </Field>
      {plan.value !== null && plan.as !== 'gaps' && (
        <Field name="">
          <label className="check">
            <input
              type="checkbox"
              checked={plan.counter ?? false}
              onChange={(event) => set({ counter: event.target.checked })}
            />
            A running total: take its increases
          </label>
        </Field>
      )}
      {(marked || failed || options.decimalMark) && (
        <Field name="Decimals">
          <Select
            label="Decimal mark"
            value={options.decimalMark}
            options={DECIMAL_MARKS}
            onChange={(decimalMark) => set({ decimalMark })}
          />
        </Field>
      )}
      {columns.length > 1 && (
        <Field name="Only rows" pair={where !== undefined}>
          <Select
            label="Filter column"
            value={where?.column ?? null}
            options={choices('all rows').map(({ value, label }) => ({
              value,
              label: value ? `${label} =` : label,
            }))}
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
