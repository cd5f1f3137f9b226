import type { Field } from '../../core/base/amounts.ts';
import { formatEstimate } from '../../core/calculators/simulated.ts';
import { STAFFING_INPUTS, staffingCells, staffingSentence } from '../../core/calculators/staffing-fields.ts';
import { checkStaffing, staffing } from '../../core/calculators/staffing.ts';
import { mapValues } from '../../core/queue/experiment.ts';
import { csvLine } from '../../core/write/csv.ts';
import { defineCommand } from '../command.ts';
import { partition } from '../queue-options.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { printJson, stream, tell, tellNotes, withProgress } from '../terminal.ts';
import { fieldOption, openSource, SOURCE_OPTIONS } from './options.ts';

const INPUTS: Record<never, never> = mapValues(STAFFING_INPUTS, (field: Field) => ({
  ...fieldOption(field),
  required: !field.optional,
}));

export const staffingCommand = defineCommand({
  name: 'calc staffing',
  summary: 'The servers that each slot of a trace needs',
  details:
    'Prints a CSV table, by Erlang C, or by Erlang A if a patience is given. Times in it are in seconds.',
  operands: [],
  options: {
    ...INPUTS,
    ...SOURCE_OPTIONS,
    trace: { ...SOURCE_OPTIONS.trace, required: true, help: 'The calls, as counts or times' },
    json: { help: 'Print JSON' },
  },
  examples: [
    'burstlab calc staffing --trace calls.txt --slot 300 --holding 3min --service-level 80% --within 20s',
  ],
  async action({ json, trace, simulate, seed, ...given }) {
    const [read, rest] = partition(given, READ_OPTIONS);
    const values = rest as Record<string, number>;
    const source = await openSource(trace, read, seed);
    const table = staffing(values, source);
    const simulated =
      simulate && (await withProgress('Simulating', (progress) => checkStaffing(values, source, progress)));
    const { rows, peak, serverHours, serviceLevel, cycles } = table;
    const answer = staffingSentence(table, values);
    if (json)
      await printJson({
        rows,
        peak,
        serverHours,
        serviceLevel,
        cycles,
        simulated: simulated?.figures ?? null,
        answer,
      });
    else await stream(staffingCells(rows).map(csvLine));
    tell(answer);
    if (simulated)
      tellNotes([
        `Simulated service level: ${formatEstimate('share', simulated.figures.serviceLevel).join(' ')}.`,
        ...simulated.notes,
      ]);
  },
});
