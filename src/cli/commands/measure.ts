import { BURST_RULES, HOLDING_LAWS, HURST_METHODS } from '../../core/measure/burstiness/settings.ts';
import { DEFAULT_PHASES, DEFAULT_SCV } from '../../core/measure/holding/laws.ts';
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
import { between, listOf, oneOf, positive, whole } from '../value-types.ts';

export const measure = defineCommand({
  name: 'measure',
  summary: 'Say how bursty a trace is, on which time scales, and whether it is stationary',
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
    holding: {
      value: oneOf(HOLDING_LAWS, 'LAW'),
      help: `Holding times for the peakedness curves: ${HOLDING_LAWS.join(', ')}`,
    },
    phases: {
      value: whole('N', 2, 10),
      help: `The phases of an Erlang holding time (default ${DEFAULT_PHASES})`,
    },
    scv: {
      value: between('C2', 1.1, 20),
      help: `The variability of a hyperexponential or Coxian one (default ${DEFAULT_SCV})`,
    },
    simulate: { help: 'Also simulate the infinite server group' },
    scales: {
      value: listOf('LEAST,GREATEST', between('N', 1, 1e15)),
      help: 'The scales, in values, that every Hurst estimator fits',
    },
    maig: {
      value: between('GAP', 1e-15, 1e15),
      help: 'The gap that ends a burst, in slots or seconds (default: the mean gap)',
    },
    rule: {
      value: oneOf(BURST_RULES),
      help: 'What a burst must exceed: a length (the default), or a number of cells',
    },
    minimum: { value: between('N', 0, 1e15), help: 'That length (default: the MAIG) or number (default 2)' },
    json: { help: 'Print JSON, with every curve and all digits' },
  },
  examples: [
    'burstlab measure trace.txt',
    'burstlab measure packets.csv --time 1 --value bytes --slot 0.01 --of work --json',
    'cut -d, -f3 log.csv | burstlab measure - --as gaps --time-unit ms',
  ],
  async action(
    { lags, mu, holding, phases, scv, simulate, scales, maig, rule, minimum, json, ...read },
    [file],
  ) {
    if (scales && !(scales.length === 2 && scales[0] < scales[1]))
      throw new UsageError('--scales must be two rising numbers.');
    const ranges =
      scales &&
      Object.fromEntries(HURST_METHODS.map((method) => [method, [scales[0], scales[1]] as [number, number]]));
    const trace = await openTrace(file, read);
    const tooFast = trace.quantity.of === 'gaps' ? undefined : mu?.find((rate) => rate > 1);
    if (tooFast !== undefined) {
      throw new UsageError(`--mu must be at most 1 unless gaps are measured, not ${tooFast}.`);
    }
    const { notes, ...statistics } = await concerning(inputName(file), () =>
      measureData(trace, { lags, mu, holding, phases, scv, simulate, ranges, maig, rule, minimum }),
    );
    const source = { ...trace.source, notes: [...trace.source.notes, ...notes] };
    await (json ? printJson({ source, ...statistics }) : print(statisticsTable(source, statistics)));
    tellNotes(source.notes);
  },
});
