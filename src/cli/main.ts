#!/usr/bin/env node
import { version } from '../../package.json';
import { quote } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import type { Command } from './command.ts';
import { COMMANDS, DEFAULT_COMMAND } from './commands.ts';
import { commandHelp, generalHelp } from './help.ts';
import { print, tell } from './terminal.ts';
import { UsageError } from './usage-error.ts';

const [BAD_INPUT, WRONG_CALL] = [1, 2];

function findCommand(name: string): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (command) return command;
  const names = COMMANDS.map((each) => each.name).join(', ');
  throw new UsageError(`There is no command ${quote(name)}. Choose from ${names}.`);
}

async function main(args: string[]): Promise<void> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const [first, ...rest] = args;
  let named: Command | undefined;
  try {
    if (first === 'help') return await print(rest[0] ? commandHelp(findCommand(rest[0])) : generalHelp());
    if (first !== undefined && !first.startsWith('-')) named = findCommand(first);
    const part = named?.parts?.find(({ name }) => name === `${first} ${rest[0]}`);
    named = part ?? named;
    if (flags.includes('--help') || flags.includes('-h')) {
      return await print(named ? commandHelp(named) : generalHelp());
    }
    if (flags.includes('--version')) return await print([version]);
    await (named ? named.run(rest.slice(part ? 1 : 0)) : DEFAULT_COMMAND.run(args));
  } catch (error) {
    // Anything else is a fault in Burstlab, and its stack trace is what a bug report needs.
    if (!(error instanceof UsageError || error instanceof InputError)) throw error;
    tell(`burstlab: ${error.message}`);
    if (error instanceof UsageError) tell(`See "burstlab ${named ? `${named.name} ` : ''}--help".`);
    process.exitCode = error instanceof UsageError ? WRONG_CALL : BAD_INPUT;
  }
}

await main(process.argv.slice(2));
