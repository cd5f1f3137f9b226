import { InputError } from '../core/base/input-error.ts';

/** Options that do not go together. The message has each option's name in backticks, which the command turns into its flag. */
export class OptionError extends InputError {}

export const optionNames = (keys: string[], word = 'and') =>
  keys.map((key) => `\`${key}\``).join(` ${word} `);
