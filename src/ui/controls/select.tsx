import { Field } from './field.tsx';
export interface Option<T> {
  value: T;
  label: string;
  disabled?: boolean;
}

interface SelectProps<T> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

/** A native select over values of any type. */
export function Select<T>({ label, value, options, onChange }: SelectProps<T>) {
  return (
    <select
      className="input"
      aria-label={label}
      value={options.findIndex((option) => option.value === value)}
      onChange={(event) => onChange(options[Number(event.target.value)].value)}
    >
      {options.map((option, i) => (
        <option key={i} value={i} disabled={option.disabled}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

/** A select in a row of a form, under the caption that names it. */
export function SelectField<T>(select: SelectProps<T>) {
  return (
    <Field caption={select.label}>
      <Select {...select} />
    </Field>
  );
}
