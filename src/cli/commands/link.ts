import { link, LINK_INPUTS } from '../../api/link.ts';
import { defineCommand } from '../command.ts';
import { openModel } from '../open.ts';
import { print } from '../terminal.ts';

export const linkCommand = defineCommand({
  name: 'link',
  summary: 'Print a link that opens a model in the workbench',
  details:
    'MODEL.json is a model file, or - for standard input. The whole model is in the part of the link after ' +
    'the #, which browsers send to no server.',
  operands: ['MODEL.json'],
  options: LINK_INPUTS,
  examples: ['burstlab link model.json', 'burstlab link model.json --base https://example.org/burstlab/'],
  async action({ base }, [file]) {
    await print([await link(await openModel(file), base)]);
  },
});
