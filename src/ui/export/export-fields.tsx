import { SEED_INPUT, type NamedModel } from '../../core/document/schema.ts';
import { WRITE_INPUTS } from '../../core/write/inputs.ts';
import { columnFor } from '../../core/write/sizes.ts';
import type { WriteOptions, Writer } from '../../core/write/writer.ts';
import { InputControl } from '../controls/input-control.tsx';
import { Select } from '../controls/select.tsx';

interface ExportFieldsProps {
  model: NamedModel;
  writer: Writer;
  options: WriteOptions;
  onChange: (change: Partial<WriteOptions>) => void;
}

/** The length, rate and sizes of a synthetic trace. */
export function ExportFields({ model, writer, options, onChange }: ExportFieldsProps) {
  const { of, slot, unit } = model.quantity;
  const { duration, rate } = options;
  const lengths = [
    { value: false, label: writer.content === 'values' ? 'values' : 'records' },
    { value: true, label: 'of time' },
  ];
  const rates = [
    { value: false, label: "times the model's" },
    { value: true, label: `${of === 'gaps' || of === 'count' ? 'arrivals' : unit || 'units'} a second` },
  ];
  const bound = (key: keyof typeof WRITE_INPUTS) => ({
    input: WRITE_INPUTS[key],
    value: key === 'scale' ? (options.scale ?? 1) : options[key],
    onChange: (value: number | undefined) => onChange({ [key]: value }),
  });
  return (
    <>
      <InputControl
        layout="field pair"
        caption="Length"
        {...bound(duration === undefined ? 'count' : 'duration')}
      >
        <Select
          label="Length in"
          value={duration !== undefined}
          options={lengths}
          onChange={(timed) =>
            onChange({ duration: timed ? 600 : undefined, count: timed ? undefined : 10_000 })
          }
        />
      </InputControl>
      <InputControl layout="field pair" {...bound(rate === undefined ? 'scale' : 'rate')}>
        <Select
          label="Rate in"
          value={rate !== undefined}
          options={rates}
          onChange={(absolute) => onChange({ scale: undefined, rate: absolute ? 100 : undefined })}
        />
      </InputControl>
      {of !== 'gaps' && slot === null && (
        <InputControl
          optional
          layout="field"
          caption={of === 'sizes' ? 'Spacing' : undefined}
          placeholder="unknown; such as 40 ms"
          {...bound('slot')}
        />
      )}
      {writer.constants.map((constant) => {
        const column = columnFor(model, constant);
        const placeholder = column ? `drawn as in "${column.name}", or type a constant` : 'a constant';
        return (
          <InputControl
            key={constant}
            optional
            layout="field"
            placeholder={placeholder}
            {...bound(constant)}
          />
        );
      })}
      <InputControl
        layout="field"
        input={SEED_INPUT}
        label="Export seed"
        caption={SEED_INPUT.label}
        value={options.seed}
        onChange={(seed) => onChange({ seed })}
      />
    </>
  );
}
