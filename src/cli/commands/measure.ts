import { DEFAULT_LAGS } from '../../core/measure/measures.ts';
import { measure as measureData } from '../../library/measure.ts';
import { defineCommand } from '../command.ts';
import { inputName } from '../file-input.ts';
import { openTrace } from '../open-trace.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { statisticsTable } from '../statistics-table.ts';
import { concerning } from '../system-error.ts';
import { print, printJson, tellNotes } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';
import { listOf, positive, whole } from '../value-types.ts';

export const measure = defineCommand({
  name: 'measure',
  summary: "Print a trace's moments, autocorrelation, peakedness and Hurst parameter",
  details:
    'FILE is a trace, or - for standard input. A statistic that the data cannot give is left out (null in ' +
    'JSON), and a note says why.',
  operands: ['FILE'],
  options: {
    ...READ_OPTIONS,
    lags: { value: whole('N', 0), help: `The last lag of the autocorrelation (default ${DEFAULT_LAGS})` },
    mu: {
      value: listOf('A,B,...', positive('MU')),
      help: 'Service rates for the peakedness: per slot and at most 1, or per second for gaps',
    },
    json: { help: 'Print JSON, with every lag and all digits' },
  },
  examples: [
    'burstlab measure trace.txt',
    'burstlab measure packets.csv --time 1 --value bytes --slot 0.01 --of work --json',
    'cut -d, -f3 log.csv | burstlab measure - --as gaps --time-unit ms',
  ],
  async action({ lags, mu, json, ...read }, [file]) {
    const trace = await openTrace(file, read);
    const tooFast = trace.quantity.of === 'gaps' ? undefined : mu?.find((rate) => rate > 1);
    if (tooFast !== undefined) {
      throw new UsageError(`--mu must be at most 1 unless gaps are measured, not ${tooFast}.`);
    }
    const { notes, ...statistics } = await concerning(inputName(file), () =>
      measureData(trace, { lags, mu }),
    );
    const source = { ...trace.source, notes: [...trace.source.notes, ...notes] };
    await (json ? printJson({ source, ...statistics }) : print(statisticsTable(source, statistics)));
    tellNotes(source.notes);
  },
});
