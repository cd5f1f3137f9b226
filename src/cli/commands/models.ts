import { families } from '../../api/families.ts';
import { OptionError } from '../../api/option-error.ts';
import { PRESET_INPUTS, presetModel, presetsOf } from '../../api/presets.ts';
import { writeModelFile } from '../../core/document/model-file.ts';
import { columns } from '../columns.ts';
import { defineCommand } from '../command.ts';
import { STANDARD } from '../file-input.ts';
import { writeOutput } from '../file-output.ts';
import { jsonOption, pathOption } from '../options.ts';
import { escapeJson, print, printJson } from '../terminal.ts';

function listFamilies(): string[] {
  const listed = (what: string, ids: readonly string[]) => ` ${what}: ${ids.join(', ')}.`;
  return columns(
    families.map(({ id, label, summary, fitters }) => {
      const presets = presetsOf(id).map((preset) => preset.id);
      return [
        id,
        label,
        summary +
          (fitters.length > 1 ? listed('Fitters', fitters) : '') +
          (presets.length > 0 ? listed('Presets', presets) : ''),
      ];
    }),
  );
}

export const modelsCommand = defineCommand({
  name: 'models',
  summary: 'List the model families, or write a model file from a preset',
  details:
    'Each line starts with the id that "burstlab fit --model" takes. With --model it writes a model of that family ' +
    'instead: the one that the workbench starts from, or a preset of it.',
  operands: [],
  options: {
    json: jsonOption('Print JSON: a list of objects with id, label, summary, group and fitters'),
    ...PRESET_INPUTS,
    family: { ...PRESET_INPUTS.family, flag: 'model' },
    output: pathOption('MODEL.json', 'The model file to write (default: standard output)', 'o'),
  },
  examples: [
    'burstlab models',
    'burstlab models --json',
    'burstlab models --model mmbbp --preset sole-alpha -o alpha.json',
  ],
  action({ json, family, output, ...options }) {
    if (family !== undefined)
      return writeOutput(output ?? STANDARD, [escapeJson(writeModelFile(presetModel(family, options)))]);
    if (output !== undefined || Object.keys(options).length > 0)
      throw new OptionError('Give `family` too, to say which model to write.');
    return json ? printJson(families) : print(listFamilies());
  },
});
