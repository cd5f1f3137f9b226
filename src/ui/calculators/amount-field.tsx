import { formatAmount } from '../../core/base/amounts.ts';
import { expected, inRange, type AmountInput } from '../../core/base/inputs.ts';
import { editableDuration, parseAmount, undecorated } from '../../core/base/typed-amounts.ts';
import { TextField } from '../controls/text-field.tsx';

interface AmountFieldProps {
  field: AmountInput;
  label?: string;
  /** NaN leaves it empty. */
  value: number;
  onChange: (value: number | undefined) => void;
  disabled?: boolean;
}

const textOf = (kind: AmountInput['kind'], value: number) =>
  kind === 'time'
    ? editableDuration(value)
    : formatAmount(kind === 'load' ? 'number' : kind, value, { digits: 6 }).replaceAll(',', '');

/** The unit of a bare number. Times are in seconds, as everywhere in the page. */
const BARE: Partial<Record<AmountInput['kind'], string>> = { perSecond: '/h', share: '%' };

export function AmountControl({ field, label = field.label, value, onChange, disabled }: AmountFieldProps) {
  const { kind } = field;
  const shown = Number.isFinite(value) ? textOf(kind, value) : '';
  const commit = (text: string) => {
    if (text.trim() === '' && field.optional) return onChange(undefined);
    const amount = parseAmount(
      kind,
      undecorated(/^[-+\d.,e\s]+$/i.test(text) ? text.trim() + (BARE[kind] ?? '') : text),
    );
    return inRange(field, amount) ? onChange(amount) : `Must be ${expected(field)}.`;
  };
  return (
    <TextField
      label={label}
      className="number"
      value={shown}
      placeholder={field.optional ? 'none' : ''}
      disabled={disabled}
      onCommit={commit}
    />
  );
}

export function AmountField(props: AmountFieldProps) {
  const { label, help, kind } = props.field;
  return (
    <div className="field" title={help}>
      <span aria-hidden>{props.label ?? (kind === 'load' ? 'Load (erlangs)' : label)}</span>
      <AmountControl {...props} />
    </div>
  );
}
