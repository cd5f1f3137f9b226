/** The default control of a described input. Its label, help, unit, parsing and range all come from the description. */
import type { ReactNode } from 'react';
import type { TrafficScale } from '../../core/base/amounts.ts';
import {
  expected,
  inRange,
  parseInput,
  type AmountInput,
  type Input,
  type ValueOf,
} from '../../core/base/inputs.ts';
import { Checkbox } from './checkbox.tsx';
import { Field, type FieldProps } from './field.tsx';
import { notationOf, shownUnit } from './notation.ts';
import { Segmented } from './segmented.tsx';
import { Select, type Option } from './select.tsx';
import { Slider, type SliderScale } from './slider.tsx';
import { TextField, type Refusal } from './text-field.tsx';

export interface ControlProps<Value> extends Partial<FieldProps> {
  value: Value | undefined;
  onChange: (value: Value) => Refusal;
  /** In place of `onChange` for a menu or a slider, which cannot show a refusal themselves. */
  onPick?: (value: Value) => void;
  /** In place of the input's own, where that would not tell two controls apart. */
  label?: string;
  /** Gives work, rates and times their units. */
  traffic?: TrafficScale;
  /** In place of the unit beside the field. */
  unit?: string;
  /** Adds a slider. Its range is in the unit that the amount is held in. */
  slider?: SliderScale;
  /** Makes a menu of these, where the data decides what can be chosen. */
  options?: readonly Option<Value>[];
  /** Shows the choices side by side. */
  segmented?: boolean;
  /** What an empty field, or no choice, stands for. */
  placeholder?: string;
  /** Widens a field in a toolbar. */
  roomy?: boolean;
  digits?: number;
  disabled?: boolean;
}

type Props<I, Value> = ControlProps<Value> & { input: I; label: string; optional?: boolean };

function Amount(props: Props<AmountInput, number | undefined>) {
  const { input, label, value = input.default ?? NaN, traffic, slider, onChange, onPick = onChange } = props;
  const { unit, write, read, expects } = notationOf(input, traffic, props.digits);
  const { name, toShown, toHeld } = shownUnit(input.kind, traffic);
  const commit = (text: string) => {
    if (props.optional && text.trim() === '') return onChange(undefined);
    const amount = read(text);
    if (typeof amount === 'string') return amount;
    return inRange(input, amount) ? onChange(amount) : `Must be ${expects()}.`;
  };
  const isDuration = name === 's' && !input.asPrinted;
  return (
    <>
      <TextField
        label={label}
        className={`${isDuration ? '' : 'number'} ${props.roomy ? 'roomy' : ''}`}
        value={Number.isFinite(value) ? write(value) : ''}
        placeholder={props.placeholder}
        disabled={props.disabled}
        onCommit={commit}
      />
      {(props.unit ?? unit) && <small>{props.unit ?? unit}</small>}
      {slider && (
        <Slider
          key={slider.followsValue ? undefined : slider.range.join()}
          unit={name}
          whole={input.whole}
          {...slider}
          label={label}
          range={[toShown(slider.range[0]), toShown(slider.range[1])]}
          value={toShown(value)}
          onChange={(shown) => inRange(input, toHeld(shown)) && void onPick(toHeld(shown))}
        />
      )}
    </>
  );
}

function Control(props: Props<Input, unknown>) {
  const { input, label, value, placeholder, options, onChange, onPick = onChange } = props;
  const pick = { label, onChange: (picked: unknown) => void onPick(picked) };
  if (options) return <Select {...pick} value={value} options={options} />;
  if (input.kind === 'switch') return <Checkbox {...pick} value={value === true} />;
  if (input.kind === 'choice') {
    const choices = input.choices.map((each) => ({ value: each, label: input.labels?.[each] ?? each }));
    if (props.segmented) return <Segmented {...pick} value={String(value)} options={choices} />;
    const none = placeholder ? [{ value: undefined, label: placeholder }] : [];
    return <Select {...pick} value={value} options={[...none, ...choices]} />;
  }
  if (input.kind !== 'text') return <Amount {...(props as Props<AmountInput, number | undefined>)} />;
  const commit = (text: string) => {
    if (props.optional && text.trim() === '') return onChange(undefined);
    const parsed = parseInput(input, text.trim());
    return parsed === undefined ? `Must be ${expected(input)}.` : onChange(parsed);
  };
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  return (
    <TextField
      label={label}
      value={text}
      placeholder={placeholder}
      maxLength={input.longest}
      onCommit={commit}
    />
  );
}

/** With a `layout` it has a caption; `children` follow the control. Emptying an `optional` one gives undefined. */
export function InputControl<I extends Input, Optional extends boolean = false>(
  props: { input: I; optional?: Optional } & NoInfer<
    ControlProps<ValueOf<I> | (Optional extends true ? undefined : never)>
  >,
): ReactNode;
export function InputControl({
  layout,
  caption,
  help,
  children,
  ...props
}: ControlProps<unknown> & { input: Input }) {
  const { input, label = input.label, traffic } = props;
  const control = <Control {...props} label={label} />;
  if (!layout) return control;
  // The help on an amount of traffic speaks of the command line's units, which are not the field's.
  return (
    <Field
      layout={layout}
      caption={caption ?? input.caption ?? label}
      help={help ?? (traffic ? undefined : input.help)}
    >
      {control}
      {children}
    </Field>
  );
}
