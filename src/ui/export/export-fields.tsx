import { between, wholeBetween } from '../../core/base/ranges.ts';
import { seedSchema, type NamedModel } from '../../core/document/schema.ts';
import { LEAST_SCALE, MOST_SCALE } from '../../core/write/inputs.ts';
import { columnFor } from '../../core/write/sizes.ts';
import type { Constant, WriteOptions, Writer } from '../../core/write/writer.ts';
import { DurationField } from '../controls/duration-field.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Select } from '../controls/select.tsx';

interface ExportFieldsProps {
  model: NamedModel;
  writer: Writer;
  options: WriteOptions;
  onChange: (change: Partial<WriteOptions>) => void;
}

const LABELS: Record<Constant, string> = {
  size: 'Size (bytes)',
  inputTokens: 'Input tokens',
  outputTokens: 'Output tokens',
};
const countSchema = wholeBetween(1, 1e10);
const constantSchema = wholeBetween(1, 1e9);
const scaleSchema = between(LEAST_SCALE, MOST_SCALE);
const rateSchema = between(1e-9, 1e15);

/** The length, rate and sizes of a synthetic trace. */
export function ExportFields({ model, writer, options, onChange }: ExportFieldsProps) {
  const { of, slot, unit } = model.quantity;
  const { count, duration, scale = 1, rate } = options;
  const lengths = [
    { value: false, label: writer.content === 'values' ? 'values' : 'records' },
    { value: true, label: 'of time' },
  ];
  const rates = [
    { value: false, label: "times the model's" },
    { value: true, label: `${of === 'gaps' || of === 'count' ? 'arrivals' : unit || 'units'} a second` },
  ];
  return (
    <>
      <div className="field pair">
        <span aria-hidden>Length</span>
        {duration === undefined ? (
          <NumberField
            label="Number of records"
            value={count ?? null}
            schema={countSchema}
            onCommit={(value) => onChange({ count: value })}
          />
        ) : (
          <DurationField
            label="Duration"
            value={duration}
            onCommit={(value) =>
              value === undefined ? 'Type a length of time.' : onChange({ duration: value })
            }
          />
        )}
        <Select
          label="Length in"
          value={duration !== undefined}
          options={lengths}
          onChange={(timed) =>
            onChange({ duration: timed ? 600 : undefined, count: timed ? undefined : 10_000 })
          }
        />
      </div>
      <div className="field pair">
        <span aria-hidden>Mean rate</span>
        <NumberField
          label="Mean rate"
          value={rate ?? scale}
          schema={rate === undefined ? scaleSchema : rateSchema}
          onCommit={(value) => onChange(rate === undefined ? { scale: value } : { rate: value })}
        />
        <Select
          label="Rate in"
          value={rate !== undefined}
          options={rates}
          onChange={(absolute) => onChange({ scale: undefined, rate: absolute ? 100 : undefined })}
        />
      </div>
      {of !== 'gaps' && slot === null && (
        <div className="field">
          <span aria-hidden>{of === 'sizes' ? 'Spacing' : 'Slot'}</span>
          <DurationField
            label="Export slot"
            placeholder="unknown; such as 40 ms"
            value={options.slot}
            onCommit={(value) => onChange({ slot: value })}
          />
        </div>
      )}
      {writer.constants.map((constant) => {
        const column = columnFor(model, constant);
        return (
          <div key={constant} className="field">
            <span aria-hidden>{LABELS[constant]}</span>
            <NumberField
              label={LABELS[constant]}
              placeholder={column ? `drawn as in "${column.name}", or type a constant` : 'a constant'}
              value={options[constant] ?? null}
              schema={constantSchema}
              onCommit={(value) => onChange({ [constant]: value })}
              onClear={() => onChange({ [constant]: undefined })}
            />
          </div>
        );
      })}
      <div className="field">
        <span aria-hidden>Seed</span>
        <NumberField
          label="Export seed"
          value={options.seed}
          schema={seedSchema}
          onCommit={(seed) => onChange({ seed })}
        />
      </div>
    </>
  );
}
