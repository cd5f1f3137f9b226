import { OptionError } from '../../api/option-error.ts';
import { inline } from '../../api/parts.ts';
import { checkPlanOptions, plan, PLAN_INPUTS } from '../../api/plan.ts';
import { READ_INPUTS } from '../../api/read.ts';
import { columnsToKeep } from '../../api/servers.ts';
import type { Plan, PlanOptions } from '../../api/types.ts';
import { formatAmount } from '../../core/base/amounts.ts';
import { partition } from '../../core/base/records.ts';
import { capacityInWords, policyRows } from '../../core/planning/forecast/words.ts';
import { scheduleCsv } from '../../core/write/schedule-csv.ts';
import { columns } from '../columns.ts';
import { defineCommand } from '../command.ts';
import { withOptions } from '../doubts.ts';
import { STANDARD } from '../file-input.ts';
import { refuseOverwriting, writeOutput } from '../file-output.ts';
import { openTraffic } from '../open.ts';
import { jsonOption, pathOption, required } from '../options.ts';
import { print, printJson, tellNotes, withProgress } from '../terminal.ts';

function scheduleRows(result: Plan): string[][] {
  const rows = result.schedule.map(({ start, time, capacity, median, replicas, closed }) => [
    time ?? `+${formatAmount('time', start, { traffic: result, digits: 6 })}`,
    ...(closed ? ['closed'] : [capacity, median].map((each) => capacityInWords(each, result))),
    ...(replicas === null || closed ? [] : [String(replicas)]),
  ]);
  return [['From', 'Plan for', 'Best guess', ...(result.replicas === null ? [] : ['Replicas'])], ...rows];
}

function report(result: Plan, withSchedule: boolean): string[] {
  const { answer, backtest } = result;
  return [
    answer,
    ...(withSchedule ? ['', ...columns(scheduleRows(result))] : []),
    '',
    backtest.answer,
    ...(backtest.policies.length > 0 ? ['', ...columns(policyRows(backtest, result))] : []),
  ];
}

export const planCommand = defineCommand({
  name: 'plan',
  summary: 'Plan the capacity, or the servers, for the time after a trace',
  details:
    'FILE is a trace, or - for standard input. Several traces are joined in the order of time. The goal is given as ' +
    'for size. The answer suffices for the horizon after the end of the trace with the given confidence, and --every ' +
    'adds a schedule. Each plan is also made at earlier times, from only what was known then, and replayed on what ' +
    'followed, beside an autoscaler. Times are in seconds, or in slots if their length is unknown.',
  operands: ['FILE...'],
  options: {
    ...READ_INPUTS,
    ...PLAN_INPUTS,
    horizon: required(PLAN_INPUTS.horizon),
    output: pathOption('FILE', 'Write the schedule to a CSV file, or with - print only that', 'o'),
    json: jsonOption('Print JSON, in which capacities are per slot'),
  },
  examples: [
    'burstlab plan requests.csv --horizon 7d --delay 1s --loss 0.1%',
    'burstlab plan calls.csv --horizon 7d --every 30min --service "exponential(3min)" --wait 20s --percentile 80 -o agents.csv',
  ],
  async action({ json, output, ...values }, files, inUnitsOf) {
    checkPlanOptions(values as PlanOptions);
    if (output !== undefined && values.every === undefined)
      throw new OptionError('`output` is for a schedule, so give `every` too.');
    if (output === STANDARD && json)
      throw new OptionError(
        'The schedule and the JSON cannot both be printed. Give `output` the name of a file.',
      );
    if (output !== undefined) for (const file of files) refuseOverwriting(file, output);
    const keep = values.service === undefined ? undefined : columnsToKeep(values.service);
    const { source, slot, traffic, doubts } = await openTraffic(
      files,
      partition(values, READ_INPUTS)[0],
      keep,
    );
    const options = { ...(inUnitsOf(traffic.quantity, PLAN_INPUTS) as PlanOptions), slot };
    const result = await withProgress('Planning', (progress) =>
      plan(source, options, { runner: inline, progress }),
    );
    if (output !== undefined) await writeOutput(output, [scheduleCsv(result)]);
    if (json) await printJson(result);
    else if (output !== STANDARD) await print(report(result, result.every !== null && output === undefined));
    tellNotes(result.notes, withOptions(result.warnings, doubts));
  },
});
