import { OptionError } from '../../api/option-error.ts';
import { inline } from '../../api/parts.ts';
import { READ_INPUTS } from '../../api/read.ts';
import {
  asksForServers,
  columnsToKeep,
  HAVE_SERVERS,
  SERVER_INPUTS,
  sizeServers,
} from '../../api/servers.ts';
import { checkSizeOptions, size, SIZE_INPUTS } from '../../api/size.ts';
import type { ServerOptions, SizeOptions } from '../../api/types.ts';
import { partition } from '../../core/base/records.ts';
import { defineCommand } from '../command.ts';
import { withOptions } from '../doubts.ts';
import { openTraffic } from '../open.ts';
import { jsonOption } from '../options.ts';
import { print, printJson, tellNotes, withProgress } from '../terminal.ts';

export const sizeCommand = defineCommand({
  name: 'size',
  summary: 'Find the capacity, or the servers, that a trace or a model needs',
  details:
    'FILE is a trace or a model file, or - for standard input. Several traces are joined in the order of time. ' +
    'With --loss and --buffer or --delay, the answer is the least capacity at which a queue ' +
    'with that buffer loses at most that fraction of the work. With --service, --wait and --percentile, it is the ' +
    'fewest servers, first come first served, at which that percentage of the requests waits no longer. ' +
    'Arrivals are queued at their own times, or ' +
    'with --slot in slots. For a model it is the median over paths as long as ' +
    'its trace, with a band that holds 90% of them. Times are in seconds, or in slots if their length is unknown.',
  operands: ['FILE...'],
  options: {
    ...READ_INPUTS,
    ...SIZE_INPUTS,
    ...SERVER_INPUTS,
    json: jsonOption('Print JSON, in which capacities are per slot'),
  },
  examples: [
    'burstlab size packets.csv --of work --buffer 64000 --loss 1e-3',
    'burstlab size model.json --delay 0.05 --loss 1e-4 --json',
    'burstlab size requests.csv --service 200ms --wait 1s --percentile 99',
    'burstlab size requests.csv --delay 200ms --loss 1% --growth 3 --have 100/s',
  ],
  async action({ json, ...values }, files, inUnitsOf, texts) {
    const inServers = asksForServers(values);
    if (inServers && /[^\d\s]/.test(String(texts.have ?? ''))) throw new OptionError(HAVE_SERVERS);
    if (!inServers) checkSizeOptions(values as SizeOptions);
    const keep = values.service === undefined ? undefined : columnsToKeep(values.service);
    const { source, slot, traffic, unused, doubts } = await openTraffic(
      files,
      partition(values, READ_INPUTS)[0],
      keep,
    );
    const sizing = await withProgress('Sizing', (progress) => {
      const run = { runner: inline, progress };
      return inServers
        ? sizeServers(source, inUnitsOf(traffic.quantity, SERVER_INPUTS) as ServerOptions, run)
        : size(source, { ...inUnitsOf(traffic.quantity, SIZE_INPUTS), slot } as SizeOptions, run);
    });
    if (inServers && slot) unused.push('Servers take a model or gaps as they are, so --slot was not used.');
    sizing.notes.unshift(...unused);
    await (json ? printJson(sizing) : print([sizing.answer]));
    tellNotes(sizing.notes, withOptions(sizing.warnings, doubts));
  },
});
