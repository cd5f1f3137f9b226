/** Doubts as the command gives them: with flags in place of the library's options. */
import { assumption } from '../api/read.ts';
import type { Doubt } from '../api/types.ts';
import { shellWord } from '../core/base/format.ts';
import { flagOf } from './options.ts';

function argumentsOf(options: Doubt['options']): string[] {
  return Object.entries(options).flatMap(([key, value]) => [
    flagOf(key),
    value === null ? 'none' : typeof value === 'object' ? `${value.column}=${value.equals}` : String(value),
  ]);
}

/** Each `options` is a list of arguments to add to the call. */
export const doubtJson = ({ options, others, ...rest }: Doubt) => ({
  ...rest,
  options: argumentsOf(options),
  others: others.map((other) => ({ ...other, options: argumentsOf(other.options) })),
});

const typed = (options: Doubt['options']) =>
  argumentsOf(options)
    .map((word) => (word.startsWith('--') ? word : shellWord(word)))
    .join(' ');

/** Adds the options to use to each warning that repeats one of the doubts. */
export function withOptions(warnings: string[], doubts: Doubt[] = []): string[] {
  return warnings.map((warning) => {
    const doubt = doubts.find((each) => assumption(each) === warning);
    const others = doubt?.others.map(({ label, options }) => `${typed(options)} (${label})`).join(', or ');
    return doubt ? `${warning} Confirm that with ${typed(doubt.options)}, or give ${others}.` : warning;
  });
}
