import { LAGS_INPUT } from '../../core/document/schema.ts';
import { editInputs, useWorkspace } from '../../state/workspace.ts';
import { InputControl } from '../controls/input-control.tsx';

export function LagsField() {
  const value = useWorkspace(({ document }) => document.inputs.lags);
  return (
    <InputControl
      layout="inline-field"
      input={LAGS_INPUT}
      caption="lags"
      help="The lags that are drawn, judged and fitted"
      value={value}
      onChange={(lags) => editInputs({ lags })}
    />
  );
}
