/** The kinds of value that an option takes. */
import { parseNumber } from '../core/base/typed-amounts.ts';

export interface ValueType<T> {
  /** What stands for the value in the help. */
  placeholder: string;
  /** Completes "must be ...". */
  expects: string;
  /** Undefined when the text is malformed or out of range. */
  parse: (text: string) => T | undefined;
}

function numberWhere(placeholder: string, expects: string, fits: (x: number) => boolean): ValueType<number> {
  return {
    placeholder,
    expects,
    parse: (text) => (fits(parseNumber(text)) ? Number(text) : undefined),
  };
}

export function whole(placeholder: string, least: number, most = Number.MAX_SAFE_INTEGER): ValueType<number> {
  const expects = `a whole number from ${least} to ${most}`;
  return numberWhere(placeholder, expects, (x) => Number.isInteger(x) && x >= least && x <= most);
}

export function between(placeholder: string, least: number, most: number): ValueType<number> {
  return numberWhere(placeholder, `a number from ${least} to ${most}`, (x) => x >= least && x <= most);
}

export function positive(placeholder: string): ValueType<number> {
  return numberWhere(placeholder, 'a number above 0', (x) => x > 0 && Number.isFinite(x));
}

export function listOf<T>(placeholder: string, item: ValueType<T>): ValueType<T[]> {
  return {
    placeholder,
    expects: `a list with commas, each item ${item.expects}`,
    parse(text) {
      const items = text.split(',').map((each) => item.parse(each.trim()));
      return items.every((each): each is T => each !== undefined) ? items : undefined;
    },
  };
}

export function oneOf<T extends string>(
  choices: readonly T[],
  placeholder = choices.join('|'),
): ValueType<T> {
  return {
    placeholder,
    expects: `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`,
    parse: (text) => choices.find((choice) => choice === text),
  };
}

export function textWhere(
  placeholder: string,
  expects: string,
  fits: (text: string) => boolean,
): ValueType<string> {
  return { placeholder, expects, parse: (text) => (fits(text) ? text : undefined) };
}

export function shortText(placeholder: string, longest: number): ValueType<string> {
  return textWhere(
    placeholder,
    `1 to ${longest} characters`,
    ({ length }) => length >= 1 && length <= longest,
  );
}

export function outputPath(placeholder: string): ValueType<string> {
  return textWhere(placeholder, "a file's name, or - for standard output", (text) => text !== '');
}
