import { quote } from '../../core/base/format.ts';
import { CALCULATOR_IDS, SHEET_IDS } from '../../core/calculators/question.ts';
import { calculatorCommand, staffingCommand } from '../calc-sheets.ts';
import type { Command } from '../command.ts';
import { UsageError } from '../usage-error.ts';

export const calcCommand: Command = {
  name: 'calc',
  summary: 'Erlang, Engset, overflow and admission calculators',
  details:
    '"burstlab calc NAME --help" lists the inputs of one calculator. Amounts take their units, as in 3min, 200/h or 1%.',
  operands: ['NAME', '--option value ...'],
  options: {},
  examples: [
    'burstlab calc erlang-b --servers 10 --load 7',
    'burstlab calc erlang-c --rate 100/30min --holding 3min --within 20s --service-level 80%',
  ],
  parts: [...CALCULATOR_IDS.map(calculatorCommand), staffingCommand],
  run([name]) {
    const problem =
      name === undefined || name.startsWith('-')
        ? 'NAME is missing'
        : `There is no calculator ${quote(name)}`;
    throw new UsageError(`${problem}. Choose from ${SHEET_IDS.join(', ')}.`);
  },
};
