import { measure, MEASURE_INPUTS } from '../../api/measure.ts';
import { assumption, READ_INPUTS, sampleIn } from '../../api/read.ts';
import { switchInput } from '../../core/base/inputs.ts';
import { partition } from '../../core/base/records.ts';
import { defineCommand } from '../command.ts';
import { doubtJson, withOptions } from '../doubts.ts';
import { inputName } from '../file-input.ts';
import { openTrace } from '../open.ts';
import { jsonOption } from '../options.ts';
import { statisticsTable } from '../statistics-table.ts';
import { concerning } from '../system-error.ts';
import { print, printJson, tellNotes, withProgress } from '../terminal.ts';

export const measureCommand = defineCommand({
  name: 'measure',
  summary: 'Say how bursty a trace is, on which time scales, and whether it is stationary',
  details:
    'FILE is a trace, or - for standard input. Several traces are joined in the order of time. ' +
    'A statistic that the data cannot give is left out (null in ' +
    'JSON), and a note says why.',
  operands: ['FILE...'],
  options: {
    ...READ_INPUTS,
    ...MEASURE_INPUTS,
    ranges: { ...MEASURE_INPUTS.ranges, flag: 'scales' },
    pairs: switchInput(
      'Pairs',
      'Also follow the trains between each source and destination (implied by --train-gap)',
    ),
    json: jsonOption('Print JSON, with every curve and all digits'),
  },
  examples: [
    'burstlab measure trace.txt',
    'burstlab measure packets.csv --time 1 --value bytes --slot 0.01 --of work --json',
    'burstlab measure access.log access.log.1 access.log.2.gz --slot 1',
    'burstlab measure capture.pcap --pairs',
    'cut -d, -f3 log.csv | burstlab measure - --as gaps --time-unit ms',
  ],
  async action({ json, pairs, ...values }, files) {
    const [read, options] = partition(values, READ_INPUTS);
    const trace = await openTrace(files, { ...read, pairs: pairs ?? options.trainGap !== undefined });
    const { notes, ...statistics } = await concerning(inputName(...files), () =>
      withProgress('Measuring', (progress) => measure(sampleIn(trace), options, { progress })),
    );
    const source = { ...trace.source, notes: [...trace.source.notes, ...notes] };
    const { doubts } = source;
    await (json
      ? printJson({ source: { ...source, doubts: doubts.map(doubtJson) }, ...statistics })
      : print(statisticsTable(source, statistics)));
    tellNotes(source.notes, withOptions(doubts.map(assumption), doubts));
  },
});
