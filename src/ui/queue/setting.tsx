import { createContext, use, useMemo, type ReactNode } from 'react';
import type { AmountInput } from '../../core/base/inputs.ts';
import { QUEUE_INPUTS } from '../../core/queue/settings.ts';
import { editQueue, opening, settingsFor, type OwnSettings } from '../../state/queue-settings.ts';
import type { Asked } from '../../state/target.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { InputControl, type ControlProps } from '../controls/input-control.tsx';

/** The open queue, with its settings and where each comes from. */
export function useOpenQueue(asked: Asked) {
  const experiment = useWorkspace(({ document }) => document.view.experiment ?? 'sizing');
  const inputs = useWorkspace(({ document }) => document.inputs);
  const seed = useWorkspace(({ document }) => document.seed);
  const models = useWorkspace(({ document }) => document.models);
  const needs = opening.useStore(({ results }) => results.only?.needs);
  return useMemo(
    () => ({ asked, experiment, ...settingsFor(asked, experiment, { inputs, seed, models }, needs) }),
    [asked, experiment, inputs, seed, models, needs],
  );
}

export type OpenQueue = ReturnType<typeof useOpenQueue>;

export const QueueContext = createContext<OpenQueue | null>(null);

export function useQueue(): OpenQueue {
  const queue = use(QueueContext);
  if (!queue) throw new Error('A queue’s control is outside its panel.');
  return queue;
}

/** A row like the target's, in which a value that the user has not given is marked. */
export function SettingRow(props: { name?: keyof OwnSettings; caption: string; children: ReactNode }) {
  const { originOf } = useQueue();
  const origin = props.name && originOf(props.name);
  return (
    <div className="target-field" data-assumed={origin === 'assumed' || undefined}>
      <span>
        {props.caption} {origin && <small>{origin}</small>}
      </span>
      {props.children}
    </div>
  );
}

interface SettingProps extends Pick<ControlProps<number>, 'placeholder' | 'unit'> {
  name: Exclude<keyof OwnSettings, 'service' | 'priority'>;
  /** In place of the setting's own description. */
  input?: AmountInput;
  /** What a slider covers, in the unit that the setting is held in. Without it there is no slider. */
  range?: [number, number];
  scale?: 'log' | 'linear';
}

/** One setting, typed or dragged in the traffic's units. Emptying its field assumes it again. */
export function Setting({ name, input = QUEUE_INPUTS[name], range, scale = 'log', ...rest }: SettingProps) {
  const { traffic, [name]: value } = useQueue().settings;
  // A logarithmic slider cannot reach 0, so its first stop stands for that.
  const zero = name === 'buffer';
  return (
    <SettingRow name={name} caption={input.label}>
      <InputControl
        {...rest}
        optional
        input={input}
        traffic={traffic}
        digits={4}
        slider={range && { range, scale, zero }}
        value={value}
        onChange={(amount) => editQueue(traffic, { [name]: amount })}
      />
    </SettingRow>
  );
}
