import { families } from '../../api/families.ts';
import { columns } from '../columns.ts';
import { defineCommand } from '../command.ts';
import { jsonOption } from '../options.ts';
import { print, printJson } from '../terminal.ts';

export const modelsCommand = defineCommand({
  name: 'models',
  summary: 'List the model families',
  details: 'Each line starts with the id that "burstlab fit --model" takes.',
  operands: [],
  options: { json: jsonOption('Print JSON: a list of objects with id, label, summary, group and fitters') },
  examples: ['burstlab models', 'burstlab models --json'],
  action: ({ json }) =>
    json
      ? printJson(families)
      : print(
          columns(
            families.map(({ id, label, summary, fitters }) => [
              id,
              label,
              `${summary}${fitters.length > 1 ? ` Fitters: ${fitters.join(', ')}.` : ''}`,
            ]),
          ),
        ),
});
