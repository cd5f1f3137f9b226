import { quote } from '../../core/base/format.ts';
import { parseNumber } from '../../core/base/typed-amounts.ts';
import { significant } from '../../core/numeric/grid.ts';
import { TextField, type Refusal } from './text-field.tsx';

/** Whole numbers keep every digit. */
export const numberText = (value: number, digits = 6) =>
  String(Number.isInteger(value) ? value : significant(value, digits));

/** The number that was typed, or why the text is none. */
export function readNumber(typed: string): number | string {
  const text = typed.trim().replace('−', '-');
  if (text === '') return 'Type a number.';
  if (!Number.isNaN(parseNumber(text))) return Number(text);
  return `${quote(text)} is not a number${text.includes(',') ? '. Use a decimal point and no separators' : ''}.`;
}

interface NumberFieldProps {
  label: string;
  value: number;
  digits?: number;
  onCommit: (value: number) => Refusal;
}

/** A cell of a model's table. It has no range of its own: the family's schema judges the whole model. */
export function NumberField({ label, value, digits, onCommit }: NumberFieldProps) {
  const commit = (text: string) => {
    const number = readNumber(text);
    return typeof number === 'string' ? number : onCommit(number);
  };
  return <TextField label={label} className="number" value={numberText(value, digits)} onCommit={commit} />;
}
