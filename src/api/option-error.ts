import { InputError } from '../core/base/input-error.ts';

/** Options that do not go together. The command takes that for a wrong call, and not for bad input. */
export class OptionError extends InputError {}

export const optionNames = (keys: string[], word = 'and') =>
  keys.map((key) => `\`${key}\``).join(` ${word} `);
