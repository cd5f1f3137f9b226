import { READ_INPUTS } from '../api/read.ts';
import { columns } from './columns.ts';
import type { Command } from './command.ts';
import { COMMANDS, DEFAULT_COMMAND } from './commands.ts';
import { flagOf, placeholderOf, type Option } from './options.ts';

type NamedOption = [key: string, option: Option];

const HELP_ROW = ['-h, --help', 'Show this help'];

export function generalHelp(): string[] {
  return [
    'Burstlab measures and models bursty traffic.',
    ...section('Usage', [usage(DEFAULT_COMMAND, 'burstlab'), 'burstlab COMMAND ...']),
    ...section('Commands', columns(COMMANDS.map(({ name, summary }) => [name, summary]))),
    ...section(
      'Options',
      columns([
        ...Object.entries(DEFAULT_COMMAND.options).map(row),
        HELP_ROW,
        ['--version', 'Show the version'],
      ]),
    ),
    ...section(
      'Examples',
      COMMANDS.map(({ examples }) => examples[0]),
    ),
    '',
    'Results go to standard output, and notes to standard error.',
    'Exit status: 0 on success, 1 for bad input, 2 for a wrong call.',
    '"burstlab COMMAND --help" tells more of each command.',
  ];
}

export function commandHelp(command: Command): string[] {
  const entries = Object.entries(command.options);
  const own = entries.filter((entry) => !isRead(entry));
  return [
    `${command.summary}.`,
    ...section('Usage', [usage(command, `burstlab ${command.name}`)]),
    '',
    ...wrap(command.details),
    ...section(
      'Names',
      columns(command.parts?.map(({ name, summary }) => [name.split(' ')[1], summary]) ?? []),
    ),
    ...section('Options', columns([...own.map(row), HELP_ROW])),
    ...section(
      'READ (what is left out is recognised from the file)',
      columns(entries.filter(isRead).map(row)),
    ),
    ...section('Examples', command.examples),
  ];
}

function isRead([, option]: NamedOption): boolean {
  return Object.values<Option>(READ_INPUTS).includes(option);
}

function usage({ operands, options }: Command, call: string): string {
  const parts = Object.entries(options).map((entry) => {
    const [key, option] = entry;
    if (isRead(entry)) return '[READ]';
    const text = (option.short ? `-${option.short}` : flagOf(key, option)) + placeholderOf(option);
    return option.required ? text : `[${text}]`;
  });
  return [call, ...operands, ...new Set(parts)].join(' ');
}

function row([key, option]: NamedOption): string[] {
  const choices =
    option.kind === 'choice' && !option.placeholder?.includes('|') ? `: ${option.choices.join(', ')}` : '';
  const fallback = 'default' in option ? ` (default ${option.default})` : '';
  return [
    `${option.short ? `-${option.short}, ` : ''}${flagOf(key, option)}${placeholderOf(option)}`,
    option.help + choices + fallback,
  ];
}

function section(title: string, lines: string[]): string[] {
  return lines.length ? ['', `${title}:`, ...lines.map((line) => `  ${line}`)] : [];
}

function wrap(paragraph: string): string[] {
  return paragraph.match(/\S.{0,89}(?=\s|$)|\S+/g) ?? [];
}
