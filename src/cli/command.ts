import { parseArgs } from 'node:util';
import { OptionError } from '../api/option-error.ts';
import { quote } from '../core/base/format.ts';
import { InputError, withOptionNames } from '../core/base/input-error.ts';
import { parseInput } from '../core/base/inputs.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { keysOf, mapValues, pick } from '../core/base/records.ts';
import { expectedOf, flagOf, type Option, type Options, type OptionValues } from './options.ts';
import { UsageError } from './usage-error.ts';

/** What a command accepts, and all that its help is made from. */
interface Description<O extends Options> {
  name: string;
  /** One line for the list of commands. */
  summary: string;
  /** A paragraph for the command's own help. */
  details: string;
  /** The names of the arguments, all of which must be given. A last one that ends in "..." may be repeated. */
  operands: string[];
  options: O;
  examples: string[];
}

export interface Command extends Description<Options> {
  run(args: string[]): Promise<void>;
  /** Commands that are named by a second word. */
  parts?: Command[];
}

/** Reads some options again, now that the traffic is known and a typed "64kB" or "50/s" has a meaning. */
type InUnitsOf<O extends Options> = <Key extends keyof O>(
  quantity: Quantity,
  keys: Record<Key, unknown>,
) => Pick<OptionValues<O>, Key>;

type Action<O extends Options> = (
  values: OptionValues<O>,
  operands: string[],
  inUnitsOf: InUnitsOf<O>,
  /** Each option as it was typed. */
  texts: Record<string, string | true>,
) => Promise<void>;

/** Makes a command whose action receives checked and typed values. */
export function defineCommand<O extends Options>({
  action,
  ...description
}: Description<O> & { action: Action<O> }): Command {
  const { options } = description;
  return {
    ...description,
    async run(args) {
      const { texts, operands } = split(description, args);
      const valuesOf = (some: typeof texts, quantity?: Quantity) =>
        mapValues(
          some,
          (text, key) => text === true || valueOf(key, options[key], text, quantity),
        ) as OptionValues<O>;
      const values = valuesOf(texts);
      const missing = keysOf(options).find((key) => options[key].required && !(key in texts));
      if (missing)
        throw new UsageError(
          `${flagOf(missing, options[missing])} is missing: give ${expectedOf(options[missing])}.`,
        );
      try {
        await action(
          values,
          operands,
          (quantity, keys) => valuesOf(pick(texts, keysOf(keys)), quantity),
          texts,
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const message = withOptionNames(error.message, (key, value) =>
          Object.hasOwn(options, key) ? [flagOf(key, options[key]), value].join(' ').trim() : undefined,
        );
        throw error instanceof OptionError ? new UsageError(message) : new InputError(message);
      }
    },
  };
}

function valueOf(key: string, option: Option, text: string, quantity?: Quantity): unknown {
  const value = parseInput(option, text, quantity);
  if (value !== undefined) return value;
  throw new UsageError(`${flagOf(key, option)} must be ${expectedOf(option)}, not ${quote(text)}.`);
}

/** The text given for each option, or true for a switch; and the other arguments. */
function split({ operands: names, options }: Description<Options>, args: string[]) {
  const known = Object.entries(options).map(([key, option]) => ({
    key,
    name: flagOf(key, option).slice(2),
    option,
  }));
  const { tokens, positionals: operands } = parseArgs({
    args,
    options: Object.fromEntries(
      known.map(({ name, option: { kind, short } }) => [
        name,
        { type: kind === 'switch' ? 'boolean' : 'string', ...(short && { short }) } as const,
      ]),
    ),
    // Strict mode's messages speak of its own API, and it lets an option be given twice.
    strict: false,
    tokens: true,
  });

  const texts: Record<string, string | true> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value: text, inlineValue } = token;
    const { key, option } = known.find(({ name }) => name === token.name) ?? {};
    if (!key || !option) throw new UsageError(`There is no option ${quote(rawName)}.`);
    if (key in texts) throw new UsageError(`${rawName} is given twice.`);
    if (option.kind === 'switch' && text !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (option.kind !== 'switch' && (text === undefined || (!inlineValue && /^-[-a-z]/i.test(text))))
      throw new UsageError(`${rawName} needs a value: ${expectedOf(option)}.`);
    texts[key] = text ?? true;
  }
  if (operands.length < names.length)
    throw new UsageError(`${names[operands.length].replace('...', '')} is missing.`);
  if (operands.length > names.length && !names.at(-1)?.endsWith('...'))
    throw new UsageError(`The argument ${quote(operands[names.length])} was not expected.`);
  return { texts, operands };
}
