interface CheckboxProps {
  label: string;
  value: boolean | undefined;
  disabled?: boolean;
  onChange: (value: boolean) => void;
}

export function Checkbox({ label, value = false, disabled, onChange }: CheckboxProps) {
  return (
    <label className="check">
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}
