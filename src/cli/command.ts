import { parseArgs } from 'node:util';
import { quote } from '../core/base/format.ts';
import { flagOf, type Options, type Values } from './option.ts';
import { UsageError } from './usage-error.ts';

/** What a command accepts, and all that its help is made from. */
interface Description<O extends Options> {
  name: string;
  /** One line for the list of commands. */
  summary: string;
  /** A paragraph for the command's own help. */
  details: string;
  /** The names of the arguments, all of which must be given. */
  operands: string[];
  options: O;
  examples: string[];
}

export interface Command extends Description<Options> {
  run(args: string[]): Promise<void>;
  /** Commands that are named by a second word. */
  parts?: Command[];
}

/** Makes a command whose action receives checked and typed values. */
export function defineCommand<O extends Options>({
  action,
  ...description
}: Description<O> & { action: (values: Values<O>, operands: string[]) => Promise<void> }): Command {
  return {
    ...description,
    run(args) {
      const { values, operands } = parse(description, args);
      return action(values as Values<O>, operands);
    },
  };
}

function parse({ operands: names, options }: Description<Options>, args: string[]) {
  const known = Object.entries(options).map(([key, option]) => ({ key, name: flagOf(key), option }));
  const { tokens, positionals: operands } = parseArgs({
    args,
    options: Object.fromEntries(
      known.map(({ name, option: { value, short } }) => [
        name,
        { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
      ]),
    ),
    // Strict mode's messages speak of its own API, and it lets an option be given twice.
    strict: false,
    tokens: true,
  });

  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value: text, inlineValue } = token;
    const { key, option } = known.find(({ name }) => name === token.name) ?? {};
    if (!key || !option) throw new UsageError(`There is no option ${quote(rawName)}.`);
    if (key in values) throw new UsageError(`${rawName} is given twice.`);
    if (!option.value) {
      if (text !== undefined) throw new UsageError(`${rawName} takes no value.`);
      values[key] = true;
      continue;
    }
    const { expects, parse: read } = option.value;
    if (text === undefined || (!inlineValue && /^-[-a-z]/i.test(text))) {
      throw new UsageError(`${rawName} needs a value: ${expects}.`);
    }
    values[key] = read(text);
    if (values[key] === undefined) throw new UsageError(`${rawName} must be ${expects}, not ${quote(text)}.`);
  }

  if (operands.length < names.length) throw new UsageError(`${names[operands.length]} is missing.`);
  if (operands.length > names.length) {
    throw new UsageError(`The argument ${quote(operands[names.length])} was not expected.`);
  }
  const missing = known.find(({ key, option }) => option.required && !(key in values));
  if (missing) throw new UsageError(`--${missing.name} is missing: give ${missing.option.value?.expects}.`);
  return { values, operands };
}
