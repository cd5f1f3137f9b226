import type { AmountInput } from '../../core/base/inputs.ts';
import { InputControl, type ControlProps } from '../controls/input-control.tsx';

/** A calculator's input, which is typed as results are printed. NaN leaves it empty. */
export function AmountField({ field, ...props }: { field: AmountInput } & ControlProps<number | undefined>) {
  const { kind, optional } = field;
  return (
    <InputControl
      layout="field"
      input={{ ...field, asPrinted: true }}
      optional={optional}
      caption={kind === 'load' && !props.label ? 'Load (erlangs)' : undefined}
      placeholder={optional ? 'none' : ''}
      {...props}
    />
  );
}
