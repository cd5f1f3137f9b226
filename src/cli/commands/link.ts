import { BASE_RULE, isBase, localAddress } from '../../library/address.ts';
import { link as linkTo } from '../../library/link.ts';
import { defineCommand } from '../command.ts';
import { openModel } from '../open-model.ts';
import { print } from '../terminal.ts';
import { textWhere } from '../value-types.ts';

export const link = defineCommand({
  name: 'link',
  summary: 'Print a link that opens a model in the workbench',
  details:
    'MODEL.json is a model file, or - for standard input. The whole model is in the part of the link after ' +
    'the #, which browsers send to no server.',
  operands: ['MODEL.json'],
  options: {
    base: {
      value: textWhere('URL', BASE_RULE, isBase),
      help: `The workbench's address (default ${localAddress()})`,
    },
  },
  examples: ['burstlab link model.json', 'burstlab link model.json --base https://example.org/burstlab/'],
  async action({ base }, [file]) {
    await print([await linkTo(await openModel(file), { base })]);
  },
});
