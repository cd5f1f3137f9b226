import { createContext, use } from 'react';
import type { AmountInput } from '../../core/base/inputs.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS } from '../../core/queue/settings.ts';
import { editQueue, type OwnSettings } from '../../state/queue-settings.ts';
import { InputControl, type ControlProps } from '../controls/input-control.tsx';

export const SetupContext = createContext<ResolvedSettings | null>(null);

export function useSetup(): ResolvedSettings {
  const setup = use(SetupContext);
  if (!setup) throw new Error('A queue control is outside its tab.');
  return setup;
}

interface SettingProps extends Pick<ControlProps<number>, 'caption' | 'placeholder' | 'children'> {
  name: Exclude<keyof OwnSettings, 'service'>;
  /** In place of the setting's own description. */
  input?: AmountInput;
  /** What a slider covers, in the unit that the setting is held in. Without it there is no slider. */
  range?: [number, number];
  scale?: 'log' | 'linear';
}

/** One setting, typed or dragged in the traffic's units. An empty field goes back to the default. */
export function Setting({ name, input = QUEUE_INPUTS[name], range, scale = 'log', ...rest }: SettingProps) {
  const { traffic, [name]: value } = useSetup();
  // A logarithmic slider cannot reach 0, so its first stop stands for that.
  const zero = name === 'buffer';
  return (
    <InputControl
      {...rest}
      optional
      layout="tool"
      input={input}
      traffic={traffic}
      digits={4}
      roomy={!input.whole || Boolean(rest.placeholder)}
      slider={range && { range, scale, zero }}
      value={value}
      onChange={(amount) => editQueue(traffic, { [name]: amount })}
    />
  );
}
