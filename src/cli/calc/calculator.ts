import { formatAmount } from '../../core/base/amounts.ts';
import { answer, headlineOf, sentenceOf, warningsOf, type Answer } from '../../core/calculators/answer.ts';
import { resultsOf, type Calculator } from '../../core/calculators/calculator.ts';
import { check, type Check } from '../../core/calculators/check.ts';
import { takeTraffic } from '../../core/calculators/from-traffic.ts';
import { goalField } from '../../core/calculators/inputs.ts';
import { matchedModel } from '../../core/calculators/matched-model.ts';
import type { CalculatorId, Question } from '../../core/calculators/question.ts';
import { CALCULATORS } from '../../core/calculators/registry.ts';
import { formatEstimate } from '../../core/calculators/simulated.ts';
import { writeModelFile } from '../../core/document/model-file.ts';
import { mapValues } from '../../core/queue/experiment.ts';
import { columns } from '../columns.ts';
import { defineCommand, type Command } from '../command.ts';
import { writeOutput } from '../file-output.ts';
import { flagOf } from '../option.ts';
import { partition } from '../queue-options.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { print, printJson, tell, tellNotes, withProgress } from '../terminal.ts';
import { UsageError } from '../usage-error.ts';
import { outputPath } from '../value-types.ts';
import { fieldOption, listOption, openSource, SOURCE_OPTIONS } from './options.ts';

const flags = (keys: string[], word = 'and') => keys.map((key) => `--${flagOf(key)}`).join(` ${word} `);

/** The unknown is the one input that was left out. `traced` says that a file will give the traffic. */
function questionOf(
  { inputs, lists = {}, targets, unknowns, takes }: Calculator,
  given: Record<string, unknown>,
  traced: boolean,
): Question {
  const has = (key: string) => given[key] !== undefined;
  const taken = traced && takes ? [...takes.replaces, 'load', 'rate'] : [];
  const clash = has('load') && has('rate') ? 'load' : taken.find(has);
  if (clash) throw new UsageError(`Give either ${flags([clash, traced ? 'trace' : 'rate'], 'or')}.`);
  const rated = has('rate') || (traced && 'rate' in inputs);
  const absent = Object.keys(inputs).filter(
    (key) => !has(key) && !taken.includes(key) && !(key === 'load' && rated),
  );
  const missing = absent.filter((key) => !inputs[key].optional || (key === 'holding' && rated));
  const [target, second] = Object.keys(targets).filter(has);
  if (second) throw new UsageError(`Give one target, not ${flags([target, second])}.`);
  const candidates = missing.length > 0 ? missing : absent.filter((key) => unknowns.includes(key));
  if (target ? candidates.length !== 1 || !unknowns.includes(candidates[0]) : missing.length > 0)
    throw new UsageError(
      missing.length > 0
        ? `${flags(missing)} ${missing.length > 1 ? 'are' : 'is'} missing. One input can be left out, if a target such as ${flags(Object.keys(targets).slice(0, 1))} is given.`
        : `With ${flags([target])}, leave out just the one input to find.`,
    );
  const pick = <T>(keys: string[]) =>
    Object.fromEntries(keys.filter(has).map((key) => [key, given[key] as T]));
  return {
    values: pick<number>(Object.keys(inputs)),
    rows: pick<number[][]>(Object.keys(lists)),
    ...(target && { unknown: candidates[0], target, goal: given[target] as number }),
  };
}

function report(calculator: Calculator, question: Question, given: Answer, simulated?: Check): string[] {
  const groups = Object.entries(calculator.results).flatMap(([title, results]) => {
    const rows = Object.entries(results)
      .filter(([key]) => Number.isFinite(given.values[key]))
      .map(([key, { label, kind }]) => {
        const seen = simulated?.figures[key];
        return [
          `  ${label}`,
          formatAmount(kind, given.values[key], 6),
          seen ? `simulated: ${formatEstimate(kind, seen).join(' ')}` : '',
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
    ...(rows.length > 1 ? ['', ...columns(table)] : []),
  ];
}

function exampleOf(id: CalculatorId): string {
  const { inputs, defaults, targets } = CALCULATORS[id];
  const [[target, goal]] = Object.entries(targets);
  const typed = (key: string, value: number) =>
    `--${flagOf(key)} ${formatAmount((inputs[key] ?? resultsOf(CALCULATORS[id])[key]).kind, value).replaceAll(/[ ,]/g, '')}`;
  const given = Object.entries(defaults.values).filter(([key]) => key !== defaults.unknown);
  return [
    'burstlab calc',
    id,
    ...given.map(([key, value]) => typed(key, value)),
    ...(defaults.unknown ? [typed(target, goal)] : []),
  ].join(' ');
}

export function calculatorCommand(id: CalculatorId): Command {
  const calculator = CALCULATORS[id];
  const { inputs, lists = {}, targets, takes, details } = calculator;
  const own: Record<never, never> = {
    ...mapValues(inputs, fieldOption),
    ...mapValues(lists, listOption),
    ...mapValues(targets, (_, key) => ({
      ...fieldOption(goalField(calculator, key)),
      help: `A target: ${goalField(calculator, key).label.toLowerCase()}`,
    })),
  };
  const model = {
    value: outputPath('MODEL.json'),
    short: 'o',
    help: 'Write the matched IPP as a model file',
  };
  return defineCommand({
    name: `calc ${id}`,
    summary: calculator.summary,
    details: `Give every input for the results, or a target in place of one input to find that: ${flags(calculator.unknowns, 'or')}.`,
    operands: [],
    options: {
      ...own,
      ...((takes ? SOURCE_OPTIONS : {}) as typeof SOURCE_OPTIONS),
      ...(('ippRate' in resultsOf(calculator) ? { model } : {}) as { model: typeof model }),
      json: { help: 'Print JSON, with times in seconds, rates per second and shares as fractions' },
    },
    examples: [exampleOf(id)],
    async action({ json, trace, simulate, seed, model: output, ...values }) {
      const [read, given] = partition(values, READ_OPTIONS);
      const idle = Object.keys({ ...read, ...(simulate && { simulate }) });
      if (!trace && idle.length > 0) throw new UsageError(`${flags(idle.slice(0, 1))} needs --trace.`);
      const asked = questionOf(calculator, given, Boolean(trace));
      const source = trace ? await openSource(trace, read, seed) : undefined;
      const question = source ? takeTraffic(calculator, asked, source) : asked;
      const found = answer(calculator, question);
      const simulated =
        source &&
        simulate &&
        (await withProgress('Simulating', (progress) =>
          check(calculator, found.values, question, source, progress),
        ));
      const warnings = warningsOf(calculator, question, found);
      if (output) await writeOutput(output, [writeModelFile(matchedModel(found.values))]);
      if (output === '-') return;
      await (json
        ? printJson({
            ...found.values,
            fractional: found.fractional ?? null,
            ...(details && { [details.name]: details.rows(found.values, question) }),
            simulated: simulated?.figures ?? null,
            answer: sentenceOf(calculator, found),
            warnings,
          })
        : print(report(calculator, question, found, simulated)));
      tellNotes(simulated?.notes ?? []);
      for (const warning of warnings) tell(`warning: ${warning}`);
    },
  });
}
