/** The other classes of traffic at the servers, and the order in which all are served. */
import { X } from 'lucide-react';
import { formatAmount, type TrafficScale } from '../../core/base/amounts.ts';
import { significant } from '../../core/numeric/grid.ts';
import { serverLoad, unsuitedClass, type OtherClass } from '../../core/queue/classes.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import {
  CLASS_INPUTS,
  MOST_OTHER_CLASSES,
  QUEUE_INPUTS,
  SERVICE_DISTRIBUTIONS,
} from '../../core/queue/settings.ts';
import { editQueue } from '../../state/queue-settings.ts';
import { editInputs, useWorkspace } from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Select } from '../controls/select.tsx';
import { usePalette } from '../theme.ts';
import { colourOfClass } from './figures.ts';
import { LAW_NAMES } from './questions.ts';
import { SettingRow, useQueue } from './setting.tsx';

/** A class as the document holds it, which names a model by its id. */
type Stored = OtherClass<number>;

const ORDERS = [
  { value: 'none', label: 'whoever came first' },
  { value: 'first', label: 'this traffic first' },
  { value: 'last', label: 'this traffic last' },
] as const;

const LAWS = [
  { value: undefined, label: 'likewise' },
  ...SERVICE_DISTRIBUTIONS.map((value) => ({ value, label: LAW_NAMES[value] })),
];

/** A class's rate is per second, so its field counts arrivals in slots of a second, if the traffic has a clock. */
const RATE = { ...CLASS_INPUTS.rate, kind: 'perSlot' } as const;
const arrivalsBeside = ({ traffic }: ResolvedSettings, mean: number): TrafficScale => ({
  quantity: { of: 'count', unit: '', slot: traffic.quantity.slot === null ? null : 1 },
  mean,
});

/** Takes half of the servers' idle time, so that its waits show and the queue stays stable. */
function startingRate(settings: ResolvedSettings): number {
  const idle = Math.max(0.02, 1 - serverLoad(settings));
  return significant((idle * settings.servers) / 2 / settings.serviceTime, 2);
}

interface ClassProps {
  index: number;
  stored: Stored;
  /** With null, the class is removed. */
  onChange: (changed: Stored | null) => void;
}

function OneClass({ index, stored, onChange }: ClassProps) {
  const { settings } = useQueue();
  const { traffic } = settings;
  const models = useWorkspace(({ document }) => document.models);
  const palette = usePalette();
  const { rate } = settings.beside[index - 1];
  const name = `Class ${index + 1}`;
  const sources = [
    { value: undefined, label: 'Poisson (random)' },
    ...models.map((model) => ({
      value: model.id,
      label: model.name,
      disabled: unsuitedClass(model, traffic.quantity) !== null,
    })),
  ];
  const edit = (change: Stored) => onChange({ ...stored, ...change });
  const choose = (model?: number) =>
    edit({ model, rate: model ? undefined : rate || startingRate(settings) });
  return (
    <fieldset
      className="other-class"
      aria-label={name}
      style={{ borderColor: colourOfClass(index, palette) }}
    >
      <div className="other-class-head">
        <Select label={`${name}: traffic`} value={stored.model} options={sources} onChange={choose} />
        <IconButton icon={X} label={`Remove ${name.toLowerCase()}`} onClick={() => onChange(null)} />
      </div>
      {stored.model ? (
        <p className="help">
          It brings {formatAmount('perSlot', rate, { traffic: arrivalsBeside(settings, rate) })}.
        </p>
      ) : (
        <SettingRow caption="Rate">
          <InputControl
            input={RATE}
            label={`${name}: rate`}
            traffic={arrivalsBeside(settings, rate)}
            digits={4}
            value={rate}
            onChange={(value) => edit({ rate: value })}
          />
        </SettingRow>
      )}
      <SettingRow caption={CLASS_INPUTS.serviceTime.label}>
        <InputControl
          optional
          input={CLASS_INPUTS.serviceTime}
          label={`${name}: mean service`}
          placeholder="the same"
          traffic={traffic}
          digits={4}
          value={stored.serviceTime}
          onChange={(serviceTime) => edit({ serviceTime })}
        />
      </SettingRow>
      <SettingRow caption={CLASS_INPUTS.service.label}>
        <Select
          label={`${name}: service times vary`}
          value={stored.service}
          options={LAWS}
          onChange={(service) => edit({ service })}
        />
      </SettingRow>
    </fieldset>
  );
}

const NONE: Stored[] = [];

export function OtherClasses() {
  const { settings } = useQueue();
  const classes = useWorkspace(({ document }) => document.inputs.beside ?? NONE);
  const store = (beside: Stored[]) => editInputs({ beside: beside.length > 0 ? beside : undefined });
  const { priority = 'none', traffic } = settings;
  return (
    <>
      <h3>Other traffic at these servers</h3>
      {classes.map((stored, i) => (
        <OneClass
          key={i}
          index={i + 1}
          stored={stored}
          onChange={(changed) => store(changed ? classes.with(i, changed) : classes.toSpliced(i, 1))}
        />
      ))}
      {classes.length > 0 && (
        <SettingRow caption={QUEUE_INPUTS.priority.label}>
          <Select
            label={QUEUE_INPUTS.priority.label}
            value={priority}
            options={ORDERS}
            onChange={(value) => editQueue(traffic, { priority: value })}
          />
        </SettingRow>
      )}
      {classes.length > 1 && priority !== 'none' && (
        <p className="help">The others rank as they are listed.</p>
      )}
      {classes.length < MOST_OTHER_CLASSES && (
        <Button onClick={() => store([...classes, { rate: startingRate(settings) }])}>
          Add a class of traffic
        </Button>
      )}
    </>
  );
}
