import { quote } from '../../core/base/format.ts';
import { editableDuration, parseDuration } from '../../core/base/typed-amounts.ts';
import { TextField, type TextFieldProps } from './text-field.tsx';

interface DurationFieldProps extends Omit<TextFieldProps, 'value' | 'onCommit'> {
  /** Seconds; undefined for an empty field. */
  value: number | undefined;
  allowZero?: boolean;
  onCommit: (seconds: number | undefined) => ReturnType<TextFieldProps['onCommit']>;
}

/** A length of time, typed with its unit. */
export function DurationField({ value, allowZero, onCommit, ...field }: DurationFieldProps) {
  const commit = (text: string) => {
    if (text.trim() === '') return onCommit(undefined);
    const seconds = parseDuration(text);
    if (Number.isNaN(seconds))
      return `${quote(text)} is not a length of time. Type it like 10 ms, 2 s, 5 min or 1 h.`;
    const valid = (allowZero && seconds === 0) || (seconds >= 1e-9 && seconds <= 1e10);
    return valid ? onCommit(seconds) : 'Must be from 1 ns to 1e10 s.';
  };
  const shown = value === undefined ? '' : editableDuration(value);
  return <TextField {...field} value={shown} onCommit={commit} />;
}
