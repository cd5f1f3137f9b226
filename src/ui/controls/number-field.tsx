import type { z } from 'zod';
import { quote } from '../../core/base/format.ts';
import { parseNumber } from '../../core/base/typed-amounts.ts';
import { significant } from '../../core/numeric/grid.ts';
import { TextField, type TextFieldProps } from './text-field.tsx';

interface NumberFieldProps extends Omit<TextFieldProps, 'value' | 'onCommit'> {
  value: number | null;
  onCommit: (value: number) => ReturnType<TextFieldProps['onCommit']>;
  /** Checked before `onCommit`. */
  schema?: z.ZodType;
  digits?: number;
  /** What an empty field means, where it may be empty. */
  onClear?: () => ReturnType<TextFieldProps['onCommit']>;
}

export function NumberField({
  value,
  onCommit,
  onClear,
  schema,
  digits = 6,
  className = '',
  ...field
}: NumberFieldProps) {
  const commit = (typed: string) => {
    const text = typed.trim().replace('−', '-');
    if (text === '') return onClear ? onClear() : 'Type a number.';
    if (Number.isNaN(parseNumber(text))) {
      return `${quote(text)} is not a number${text.includes(',') ? '. Use a decimal point and no separators' : ''}.`;
    }
    return schema?.safeParse(Number(text)).error?.issues[0].message ?? onCommit(Number(text));
  };
  const shown = value === null ? '' : String(Number.isInteger(value) ? value : significant(value, digits));
  return <TextField {...field} className={`number ${className}`} value={shown} onCommit={commit} />;
}
