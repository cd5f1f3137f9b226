import { createContext, use, type ReactNode } from 'react';
import { unitOf, type AmountKind } from '../../core/base/amounts.ts';
import { expected, inRange } from '../../core/base/inputs.ts';
import { significant } from '../../core/numeric/grid.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS, type QueueSettings } from '../../core/queue/settings.ts';
import { editQueue } from '../../state/queue-settings.ts';
import { DurationField } from '../controls/duration-field.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Slider } from '../controls/slider.tsx';

export const SetupContext = createContext<ResolvedSettings | null>(null);

export function useSetup(): ResolvedSettings {
  const setup = use(SetupContext);
  if (!setup) throw new Error('A queue control is outside the Queue view.');
  return setup;
}

interface AmountProps {
  setting: Exclude<keyof QueueSettings, 'service'>;
  label: string;
  /** In place of the label. */
  title?: ReactNode;
  kind?: AmountKind;
  /** In the setting's own units. Without it there is no slider. */
  range?: [number, number];
  scale?: 'log' | 'linear';
  zero?: boolean;
  whole?: boolean;
  placeholder?: string;
  children?: ReactNode;
}

/** One setting, typed or dragged in the user's units. An empty field goes back to the default. */
export function Amount({
  setting,
  label,
  title,
  kind = 'number',
  range,
  scale = 'log',
  zero,
  whole,
  placeholder,
  children,
}: AmountProps) {
  const setup = useSetup();
  const { traffic, [setting]: value } = setup;
  const { name, factor } = unitOf(kind, traffic);
  const set = (shown?: number) => {
    const amount = shown && significant(shown / factor, 14);
    const input = QUEUE_INPUTS[setting];
    if (amount === undefined || inRange(input, amount)) return editQueue(traffic, { [setting]: amount });
    return `Must be ${expected({ ...input, kind: 'number', range: [input.range[0] * factor, input.range[1] * factor] })}.`;
  };
  const shown = value === undefined ? undefined : significant(value * factor, 12);
  const timed = name === 's';
  return (
    <div className="tool">
      {title ?? <span aria-hidden>{label}</span>}
      {timed ? (
        <DurationField label={label} className="roomy" allowZero={zero} value={shown} onCommit={set} />
      ) : (
        <NumberField
          label={label}
          className={whole && !placeholder ? '' : 'roomy'}
          digits={4}
          placeholder={placeholder}
          value={shown ?? null}
          onCommit={set}
          onClear={() => set()}
        />
      )}
      {name && !timed && <small>{name}</small>}
      {range && (
        <Slider
          key={range.join()}
          label={label}
          unit={name}
          scale={scale}
          zero={zero}
          whole={whole}
          range={[range[0] * factor, range[1] * factor]}
          value={shown ?? range[1] * factor}
          onChange={(amount) => void set(amount)}
        />
      )}
      {children}
    </div>
  );
}
