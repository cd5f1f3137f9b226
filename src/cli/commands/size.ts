import { inline } from '../../api/parts.ts';
import { READ_INPUTS } from '../../api/read.ts';
import { checkSizeOptions, size, SIZE_INPUTS } from '../../api/size.ts';
import { partition } from '../../core/base/records.ts';
import { defineCommand } from '../command.ts';
import { withOptions } from '../doubts.ts';
import { openTraffic } from '../open.ts';
import { jsonOption, required } from '../options.ts';
import { print, printJson, tellNotes, withProgress } from '../terminal.ts';

export const sizeCommand = defineCommand({
  name: 'size',
  summary: 'Find the capacity that a trace or a model needs',
  details:
    'FILE is a trace or a model file, or - for standard input. Several traces are joined in the order of time. ' +
    'The answer is the least capacity at which a queue ' +
    'with that buffer loses at most that fraction of the work. Arrivals are queued at their own times, or ' +
    'with --slot in slots. For a model it is the median over paths as long as ' +
    'its trace, with a band that holds 90% of them. Times are in seconds, or in slots if their length is unknown.',
  operands: ['FILE...'],
  options: {
    ...READ_INPUTS,
    ...SIZE_INPUTS,
    loss: required(SIZE_INPUTS.loss),
    json: jsonOption('Print JSON, in which capacities are per slot'),
  },
  examples: [
    'burstlab size packets.csv --of work --buffer 64000 --loss 1e-3',
    'burstlab size model.json --delay 0.05 --loss 1e-4 --json',
  ],
  async action({ json, ...values }, files, inUnitsOf) {
    checkSizeOptions(values);
    const { source, slot, traffic, unused, doubts } = await openTraffic(
      files,
      partition(values, READ_INPUTS)[0],
    );
    const options = { ...inUnitsOf(traffic.quantity, SIZE_INPUTS), slot };
    const sizing = await withProgress('Sizing', (progress) =>
      size(source, options, { runner: inline, progress }),
    );
    sizing.notes.unshift(...unused);
    await (json ? printJson(sizing) : print([sizing.answer]));
    tellNotes(sizing.notes, withOptions(sizing.warnings, doubts));
  },
});
