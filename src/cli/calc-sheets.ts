/** A command for each calculator, and one for the staffing table. */
import { calc, calcInputs, SIMULATION_INPUTS } from '../api/calc.ts';
import { READ_INPUTS } from '../api/read.ts';
import { estimateInWords, formatAmount } from '../core/base/amounts.ts';
import { mapValues, partition } from '../core/base/records.ts';
import { headlineOf, omissionsOf, sentenceOf, type Answer } from '../core/calculators/answer.ts';
import { resultsOf, type Calculator } from '../core/calculators/calculator.ts';
import type { Check } from '../core/calculators/check.ts';
import { matchedModel } from '../core/calculators/matched-model.ts';
import type { CalculatorId, Question, SheetId } from '../core/calculators/question.ts';
import { CALCULATORS } from '../core/calculators/registry.ts';
import { staffingCells } from '../core/calculators/staffing-fields.ts';
import { writeModelFile } from '../core/document/model-file.ts';
import { csvLine } from '../core/write/csv.ts';
import { columns } from './columns.ts';
import { defineCommand, type Command } from './command.ts';
import { withOptions } from './doubts.ts';
import { STANDARD } from './file-input.ts';
import { writeOutput } from './file-output.ts';
import { openTraffic } from './open.ts';
import { flagOf, jsonOption, pathOption, required, type OptionValues } from './options.ts';
import { print, printJson, stream, tell, tellNotes, withProgress } from './terminal.ts';
import { UsageError } from './usage-error.ts';

function report(calculator: Calculator, question: Question, given: Answer, simulated?: Check): string[] {
  const groups = Object.entries(calculator.results).flatMap(([title, results]) => {
    const rows = Object.entries(results)
      .filter(([key]) => Number.isFinite(given.values[key]))
      .map(([key, { label, kind }]) => {
        const seen = simulated?.figures[key];
        return [
          `  ${label}`,
          formatAmount(kind, given.values[key], { digits: 6 }),
          seen ? `simulated: ${estimateInWords(kind, seen)}` : '',
        ];
      });
    return rows.length > 0 ? [[], [title], ...rows] : [];
  });
  const { details } = calculator;
  const rows = details?.rows(given.values, question) ?? [];
  const shown = Object.entries(details?.columns ?? {});
  const table = [
    [details?.item ?? '', ...shown.map(([, { label }]) => label)],
    ...rows.map((row, i) => [String(i + 1), ...shown.map(([key, { kind }]) => formatAmount(kind, row[key]))]),
  ];
  return [
    headlineOf(calculator, question, given),
    sentenceOf(calculator, given),
    ...columns(groups),
    ...omissionsOf(calculator, given),
    ...(rows.length > 1 ? ['', ...columns(table)] : []),
  ];
}

function exampleOf(id: CalculatorId): string {
  const { inputs, defaults, targets } = CALCULATORS[id];
  const [[target, goal]] = Object.entries(targets);
  const typed = (key: string, value: number) =>
    `${flagOf(key)} ${formatAmount((inputs[key] ?? resultsOf(CALCULATORS[id])[key]).kind, value).replaceAll(/[ ,]/g, '')}`;
  const given = Object.entries(defaults.values).filter(([key]) => key !== defaults.unknown);
  return [
    'burstlab calc',
    id,
    ...given.map(([key, value]) => typed(key, value)),
    ...(defaults.unknown ? [typed(target, goal)] : []),
  ].join(' ');
}

const TRAFFIC_OPTIONS = {
  trace: pathOption('FILE', 'Take the traffic from this trace or model file'),
  ...SIMULATION_INPUTS,
  ...READ_INPUTS,
};

/** `values` holds the sheet's own inputs too, which differ from sheet to sheet. */
async function calculate(
  name: SheetId,
  values: OptionValues<typeof TRAFFIC_OPTIONS>,
  typed?: Record<string, unknown>,
) {
  const { trace, simulate, seed, ...rest } = values;
  const [read, inputs] = partition(rest, READ_INPUTS);
  const [idle] = Object.keys(read);
  if (idle && !trace) throw new UsageError(`${flagOf(idle)} needs --trace.`);
  const opened = trace ? await openTraffic([trace], read) : undefined;
  if (opened)
    tellNotes([...opened.unused, ...opened.notes.filter((note) => !opened.traffic.notes.includes(note))]);
  const traffic = opened && { source: opened.source, slot: opened.slot, seed };
  const found = await withProgress('Calculating', (progress) =>
    calc(name, { inputs, typed, traffic, simulate }, { progress }),
  );
  return { ...found, warnings: withOptions(found.result.warnings, opened?.doubts) };
}

export function calculatorCommand(id: CalculatorId): Command {
  const calculator = CALCULATORS[id];
  const model = pathOption(
    'MODEL.json',
    'Write the matched interrupted Poisson process as a model file',
    'o',
  );
  return defineCommand({
    name: `calc ${id}`,
    summary: calculator.summary,
    details: `Give every input for the results, or a target in place of one input to find that: ${calculator.unknowns.map((key) => flagOf(key)).join(' or ')}.`,
    operands: [],
    options: {
      ...(calcInputs(id) as Record<never, never>),
      ...((calculator.takes ? TRAFFIC_OPTIONS : {}) as typeof TRAFFIC_OPTIONS),
      ...(('ippRate' in resultsOf(calculator) ? { model } : {}) as { model: typeof model }),
      json: jsonOption('Print JSON, with times in seconds, rates per second and shares as fractions'),
    },
    examples: [exampleOf(id)],
    async action({ json, model: output, ...values }, _operands, _inUnitsOf, typed) {
      const { result, simulated, solved, warnings } = await calculate(id, values, typed);
      if (output && solved) await writeOutput(output, [writeModelFile(matchedModel(solved.answer.values))]);
      if (output === STANDARD || !solved) return;
      await (json ? printJson(result) : print(report(calculator, solved.question, solved.answer, simulated)));
      tellNotes(simulated?.notes ?? [], warnings);
    },
  });
}

export const staffingCommand = defineCommand({
  name: 'calc staffing',
  summary: 'The agents or servers that each slot of a trace needs',
  details:
    'Prints a CSV table, by Erlang C, or by Erlang A if a patience is given. Times in it are in seconds.',
  operands: [],
  options: {
    ...(mapValues(calcInputs('staffing'), (input) => ({
      ...input,
      required: !('optional' in input && input.optional),
    })) as Record<never, never>),
    ...TRAFFIC_OPTIONS,
    trace: required(pathOption('FILE', 'The calls, as counts or times')),
    json: jsonOption('Print JSON'),
  },
  examples: [
    'burstlab calc staffing --trace calls.txt --slot 300 --holding 3min --service-level 80% --within 20s',
  ],
  async action({ json, ...values }) {
    const { result, simulated, rows = [], warnings } = await calculate('staffing', values);
    await (json ? printJson(result) : stream(staffingCells(rows).map(csvLine)));
    tell(result.answer);
    tellNotes([], warnings);
    if (simulated)
      tellNotes([
        `Simulated service level: ${estimateInWords('share', simulated.figures.serviceLevel)}.`,
        ...simulated.notes,
      ]);
  },
});
