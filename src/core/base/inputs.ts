/**
 * The one description of an input. Its validation in links and in the library, its flag and help on the command
 * line, and its control in the page all follow from it.
 */
import { z } from 'zod';
import { formatAmount, type Amount, type AmountKind } from './amounts.ts';
import type { Quantity } from './quantity.ts';
import { between, wholeBetween } from './ranges.ts';
import { mapValues } from './records.ts';
import { parseAmount, undecorated } from './typed-amounts.ts';

export interface Described {
  label: string;
  /** What the page shows beside the control, where that is not the label. Screen readers get the label. */
  caption?: string;
  /** One line on what it does. */
  help: string;
  /** What stands for the value in the command's help, where its kind's word would not do. */
  placeholder?: string;
}

export interface AmountInput extends Described, Amount {
  /** In the unit that the kind is held in. */
  range: [number, number];
  whole?: boolean;
  /** A default that does not depend on the data. */
  default?: number;
  /** In a calculator: it may be left out, and is then NaN, as is every result that needs it. */
  optional?: boolean;
  /** It may be typed as a calculator prints it, such as "1,800 calls/h". Elsewhere 1,500 might mean one and a half. */
  asPrinted?: boolean;
}

export interface ChoiceInput<T extends string = string> extends Described {
  kind: 'choice';
  choices: readonly T[];
  /** For the choices that a menu shows otherwise than they are stored. */
  labels?: Partial<Record<string, string>>;
}

/** On or off; on the command line, a flag with no value. */
export interface SwitchInput extends Described {
  kind: 'switch';
}

/** Anything else, such as a name or a list. */
export interface TextInput<T = unknown> extends Described {
  kind: 'text';
  /** Completes "must be ...". */
  expects: string;
  schema: z.ZodType<T>;
  /** The most characters that a field takes. */
  longest?: number;
  /** Turns typed text into what the schema takes, where that is not the text itself. */
  parse?: (text: string) => unknown;
}

export type Input = AmountInput | ChoiceInput | SwitchInput | TextInput;

/** By name in camel case: `timeUnit` in the library is `--time-unit` on the command line. */
export type Inputs = Record<string, Input>;

export type ValueOf<I> = I extends { choices: readonly (infer T)[] }
  ? T
  : I extends { schema: z.ZodType<infer T> }
    ? T
    : I extends SwitchInput
      ? boolean
      : number;
export type ValuesOf<I> = { [Key in keyof I]?: ValueOf<I[Key]> };

/** Any amount above zero that can be computed with. */
export const POSITIVE: [number, number] = [1e-100, 1e100];
export const MOST_WHOLE = Number.MAX_SAFE_INTEGER;

type Range = AmountInput['range'];
type More = Pick<AmountInput, 'caption' | 'placeholder' | 'default' | 'optional'>;

export function amountInput<Also extends More = object>(
  label: string,
  kind: AmountKind,
  range: Range,
  help: string,
  more?: Also,
) {
  return { label, kind, range, help, ...more } as AmountInput & Also;
}

export function wholeInput<Also extends More = object>(
  label: string,
  range: Range,
  help: string,
  more?: Also,
) {
  return { ...amountInput(label, 'count', range, help, more), whole: true };
}

export function choiceInput<const T extends string>(
  label: string,
  choices: readonly T[],
  help: string,
  placeholder = choices.join('|'),
): ChoiceInput<NoInfer<T>> {
  return { kind: 'choice', label, choices, help, placeholder };
}

export const switchInput = (label: string, help: string): SwitchInput => ({ kind: 'switch', label, help });

export function textInput<T>(
  label: string,
  help: string,
  form: Omit<TextInput<T>, 'kind' | 'label' | 'help'>,
): TextInput<NoInfer<T>> {
  return { kind: 'text', label, help, ...form };
}

export function nameInput(label: string, longest: number, help: string, shortest = 1): TextInput<string> {
  const schema = z.string().min(shortest).max(longest);
  return textInput(label, help, {
    placeholder: 'NAME',
    expects: `${shortest} to ${longest} characters`,
    longest,
    schema,
  });
}

/** Amounts with commas between them. */
export function listInput(item: AmountInput, placeholder: string): TextInput<number[]> {
  return textInput(item.label, item.help, {
    placeholder,
    expects: `a list with commas, each item ${expected(item)}`,
    schema: z.array(schemaOf(item)).min(1),
    parse: (text) => text.split(',').map((each) => parseInput(item, each)),
  });
}

export function schemaOf<I extends Input>(input: I): z.ZodType<ValueOf<I>>;
export function schemaOf(input: Input): z.ZodType {
  if (input.kind === 'text') return input.schema;
  if (input.kind === 'choice') return z.enum(input.choices);
  if (input.kind === 'switch') return z.boolean();
  return (input.whole ? wholeBetween : between)(...input.range);
}

/** The fields of an object schema in which each of the inputs may be left out. */
export function shapeOf<I extends Inputs>(inputs: I) {
  return mapValues(inputs, (input) => schemaOf(input).optional()) as {
    [Key in keyof I]: z.ZodOptional<z.ZodType<ValueOf<I[Key]>>>;
  };
}

export const inRange = ({ range: [low, high], whole }: AmountInput, value: number) =>
  value >= low && value <= high && (!whole || Number.isInteger(value));

/** Undefined when the text is malformed or out of range. `quantity` gives amounts of traffic their unit. */
export function parseInput<I extends Input>(
  input: I,
  text: string,
  quantity?: Quantity,
): ValueOf<I> | undefined;
export function parseInput(input: Input, text: string, quantity?: Quantity): unknown {
  if (!('range' in input))
    return schemaOf(input).safeParse('parse' in input ? input.parse?.(text) : text).data;
  const value = parseAmount(input.kind, input.asPrinted ? undecorated(text) : text, quantity);
  return inRange(input, value) ? value : undefined;
}

const NOUNS: Partial<Record<AmountKind, string>> = {
  time: 'a time, such as 20s or 3min,',
  perSecond: 'a rate, such as 200/h or 100/30min,',
  share: 'a share',
  data: 'a size, such as 64kB or 5Mbit,',
  flow: 'a rate, such as 100Mbit/s,',
};

/** Completes "must be ...". */
export function expected(input: Input): string {
  if (input.kind === 'text') return input.expects;
  if (input.kind === 'choice') return `one of ${input.choices.map((choice) => `"${choice}"`).join(', ')}`;
  if (input.kind === 'switch') return 'on or off';
  const { kind, range, whole } = input;
  const noun = NOUNS[kind] ?? (whole ? 'a whole number' : 'a number');
  const [low, high] = range.map((end) => formatAmount(kind === 'load' ? 'number' : kind, end, { digits: 6 }));
  // Bounds that only keep the arithmetic sound would tell the user nothing.
  const [tiny, huge] = [range[0] > 0 && range[0] <= POSITIVE[0], range[1] >= POSITIVE[1]];
  if (tiny) return `${noun} above 0${kind === 'share' ? '%' : ''}${huge ? '' : ` and at most ${high}`}`;
  return `${noun} from ${low}${huge ? '' : ` to ${high}`}`;
}

/** The defaults that the inputs state themselves. */
export function defaultsOf<I extends Inputs>(inputs: I) {
  const stated = Object.entries(inputs).flatMap(([key, each]) =>
    'default' in each ? [[key, each.default]] : [],
  );
  return Object.fromEntries(stated) as {
    [Key in keyof I as I[Key] extends { default: number } ? Key : never]: number;
  };
}
