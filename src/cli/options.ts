/** An input as an option of a command: its flag, and how help and errors show it. */
import { z } from 'zod';
import { expected, switchInput, textInput, type Input, type ValueOf } from '../core/base/inputs.ts';

export type Option = Input & {
  /** By default its name with hyphens: `timeUnit` is `--time-unit`. */
  flag?: string;
  short?: string;
  required?: boolean;
};

export type Options = Record<string, Option>;

export type OptionValues<O extends Options> = {
  [Key in keyof O]: ValueOf<O[Key]> | (O[Key] extends { required: true } ? never : undefined);
};

export const flagOf = (key: string, option?: Option) =>
  `--${option?.flag ?? key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

export const required = <I extends Option>(option: I) => ({ ...option, required: true as const });

const PLACEHOLDERS: Partial<Record<Input['kind'], string>> = {
  count: 'N',
  load: 'A',
  time: 'TIME',
  share: 'SHARE',
  work: 'SIZE',
  data: 'SIZE',
  perSecond: 'RATE',
  perSlot: 'RATE',
  flow: 'RATE',
};

export const placeholderOf = ({ kind, placeholder }: Option) =>
  kind === 'switch' ? '' : ` ${placeholder ?? PLACEHOLDERS[kind] ?? 'X'}`;

/** Completes "must be ...". Here a share with no % is a fraction. */
export const expectedOf = (option: Option) =>
  option.kind === 'share' && !option.asPrinted
    ? `${expected({ ...option, kind: 'number' })}, or ${expected(option)}`
    : expected(option);

export const pathOption = (placeholder: string, help: string, short?: string) => ({
  ...textInput('File', help, { placeholder, expects: "a file's name, or -", schema: z.string().min(1) }),
  short,
});

export const jsonOption = (help: string) => switchInput('JSON', help);
