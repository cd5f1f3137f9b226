import { formatDuration, quote } from '../../core/format.ts';
import { significant } from '../../core/numeric/grid.ts';
import { TextField, type TextFieldProps } from './text-field.tsx';

const SECONDS: Partial<Record<string, number>> = {
  ns: 1e-9,
  us: 1e-6,
  µs: 1e-6,
  μs: 1e-6,
  ms: 1e-3,
  s: 1,
  sec: 1,
  min: 60,
  h: 3600,
  d: 86_400,
};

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
    const [, amount, unit] = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\p{L}*)\s*$/iu.exec(text) ?? [];
    const seconds = significant(Number(amount) * (SECONDS[(unit || 's').toLowerCase()] ?? NaN), 12);
    if (Number.isNaN(seconds))
      return `${quote(text)} is not a length of time. Type it like 10 ms, 2 s, 5 min or 1 h.`;
    const valid = (allowZero && seconds === 0) || (seconds >= 1e-9 && seconds <= 1e10);
    return valid ? onCommit(seconds) : 'Must be from 1 ns to 1e10 s.';
  };
  const shown = value === undefined ? '' : formatDuration(value, 7).replaceAll(',', '');
  return <TextField {...field} value={shown} onCommit={commit} />;
}
