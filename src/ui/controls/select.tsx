interface SelectProps<T> {
  label: string;
  value: T;
  options: readonly { value: T; label: string; disabled?: boolean }[];
  onChange: (value: T) => void;
  disabled?: boolean;
}

/** A native select over values of any type. */
export function Select<T>({ label, value, options, onChange, disabled }: SelectProps<T>) {
  return (
    <select
      className="input"
      aria-label={label}
      disabled={disabled}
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
