import type { ExportStart } from '../../api/export-preview.ts';
import type { Quantity } from '../../core/base/quantity.ts';
import { SEED_INPUT } from '../../core/document/schema.ts';
import { WRITE_INPUTS } from '../../core/write/inputs.ts';
import type { WriteOptions, Writer } from '../../core/write/writer.ts';
import { Field } from '../controls/field.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Select } from '../controls/select.tsx';

interface ExportFieldsProps {
  start: ExportStart;
  writer: Writer;
  options: WriteOptions;
  onChange: (change: Partial<WriteOptions>) => void;
}

type AmountKey = Exclude<keyof typeof WRITE_INPUTS, 'ramp' | 'spike'>;

/** The properties that tie a control to one of the options. */
function bound(key: AmountKey, { options, onChange }: ExportFieldsProps, otherwise?: number) {
  return {
    input: WRITE_INPUTS[key],
    value: options[key] ?? otherwise,
    onChange: (value: number | undefined) => onChange({ [key]: value }),
  };
}

/** What a length starts at when the user turns to it, if the trace suggests none. */
const TEN_MINUTES = 600;

function ModelLength(props: ExportFieldsProps) {
  const { start, writer, options, onChange } = props;
  const timed = options.duration !== undefined;
  const lengths = [
    { value: false, label: writer.content === 'values' ? 'values' : 'records' },
    { value: true, label: 'of time' },
  ];
  const turn = (toTime: boolean) =>
    onChange({
      duration: toTime ? (start.span ?? TEN_MINUTES) : undefined,
      count: toTime ? undefined : start.count,
    });
  return (
    <InputControl layout="field pair" caption="Length" {...bound(timed ? 'duration' : 'count', props)}>
      <Select label="Length in" value={timed} options={lengths} onChange={turn} />
    </InputControl>
  );
}

const rateUnit = ({ of, unit }: Quantity) =>
  `${of === 'gaps' || of === 'count' ? 'arrivals' : unit || 'units'} a second`;

/** More users, or else the values multiplied: by a factor, or to a rate. */
function ModelLoad(props: ExportFieldsProps) {
  const { start, options, onChange } = props;
  const way =
    options.rate !== undefined ? 'rate' : options.scale !== undefined || !start.canGrow ? 'scale' : 'growth';
  const ways = [
    { value: 'growth', label: 'times the users', disabled: !start.canGrow },
    { value: 'scale', label: 'times each value' },
    { value: 'rate', label: rateUnit(start.quantity) },
  ] as const;
  const factor = options.growth ?? options.scale ?? 1;
  const turn = (to: typeof way) =>
    onChange({ growth: undefined, scale: undefined, rate: undefined, [to]: to === 'rate' ? 100 : factor });
  return (
    <InputControl layout="field pair" caption="Load" {...bound(way, props, 1)}>
      <Select label="Load in" value={way} options={ways} onChange={turn} />
    </InputControl>
  );
}

function TraceStretch(props: ExportFieldsProps) {
  const { start, options, onChange } = props;
  const stretches = [
    { value: false, label: 'All that is selected' },
    { value: true, label: 'The worst stretch' },
  ];
  const usual =
    [TEN_MINUTES, 60, 10, 1].find((length) => 2 * length <= (start.span ?? 0)) ?? (start.span ?? 0) / 2;
  return (
    <>
      <Field caption="Part" help="A window that you drag on the timeline is exported alone.">
        <Select
          label="Part of the trace"
          value={options.worst !== undefined}
          options={stretches}
          onChange={(worst) => onChange({ worst: worst ? usual : undefined })}
        />
      </Field>
      {options.worst !== undefined && (
        <InputControl layout="field" caption="Its length" {...bound('worst', props)} />
      )}
    </>
  );
}

/** The length and the load of an export, and behind a fold what is seldom changed. */
export function ExportFields(props: ExportFieldsProps) {
  const { start, writer, options, onChange } = props;
  const { ofModel, quantity, columns, canGrow, hasClock } = start;
  const constantField = (constant: Writer['constants'][number]) => (
    <InputControl
      key={constant}
      optional
      layout="field"
      placeholder={
        columns[constant] === undefined ? 'a constant' : `as in "${columns[constant]}", or a constant`
      }
      {...bound(constant, props)}
    />
  );
  const shapeField = (key: 'ramp' | 'spike', example: string) => (
    <InputControl
      optional
      layout="field"
      input={WRITE_INPUTS[key]}
      placeholder={`none; such as ${example}`}
      value={options[key]}
      onChange={(text) => onChange({ [key]: text })}
    />
  );
  return (
    <>
      {ofModel ? <ModelLength {...props} /> : hasClock && <TraceStretch {...props} />}
      {ofModel ? (
        <ModelLoad {...props} />
      ) : (
        canGrow && (
          <InputControl
            layout="field pair"
            caption="Load"
            unit="times the users"
            {...bound('growth', props, 1)}
          />
        )
      )}
      {!ofModel && hasClock && (
        <InputControl layout="field pair" unit="times as fast" {...bound('speed', props, 1)} />
      )}
      {!hasClock && (
        <InputControl
          optional
          layout="field"
          caption={quantity.of === 'sizes' ? 'Spacing' : undefined}
          placeholder="unknown; such as 40 ms"
          {...bound('slot', props)}
        />
      )}
      {writer.constants.filter((constant) => columns[constant] === undefined).map(constantField)}
      <details className="notes">
        <summary>{ofModel && canGrow ? 'Ramp, spike and more' : 'More options'}</summary>
        <div className="export-fields">
          {ofModel && canGrow && shapeField('ramp', '1:3')}
          {ofModel && canGrow && shapeField('spike', '5x@2min+30s')}
          {writer.constants.filter((constant) => columns[constant] !== undefined).map(constantField)}
          <InputControl
            layout="field"
            input={SEED_INPUT}
            label="Export seed"
            caption={SEED_INPUT.label}
            value={options.seed}
            onChange={(seed) => onChange({ seed })}
          />
        </div>
      </details>
    </>
  );
}
