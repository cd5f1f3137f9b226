import { z } from 'zod';
import { formatNumber } from '../core/base/format.ts';
import {
  expected,
  parseInput,
  switchInput,
  textInput,
  type AmountInput,
  type Input,
  type Inputs,
} from '../core/base/inputs.ts';
import { keysOf, mapValues, pick } from '../core/base/records.ts';
import { parseNumber, undecorated } from '../core/base/typed-amounts.ts';
import { answer, omissionsOf, sentenceOf, warningsOf, type Answer } from '../core/calculators/answer.ts';
import type { Amounts, Calculator } from '../core/calculators/calculator.ts';
import { check, type Check } from '../core/calculators/check.ts';
import { takeTraffic, type OfferedTraffic } from '../core/calculators/from-traffic.ts';
import { checkedLaw, LAW_INPUTS, type Law } from '../core/calculators/holding-law.ts';
import { goalField } from '../core/calculators/inputs.ts';
import { MOST_ROWS, type CalculatorId, type Question, type SheetId } from '../core/calculators/question.ts';
import { CALCULATORS } from '../core/calculators/registry.ts';
import { STAFFING_INPUTS, staffingSentence, type StaffingRow } from '../core/calculators/staffing-fields.ts';
import { checkStaffing, staffing } from '../core/calculators/staffing.ts';
import { usualStaffing } from '../core/calculators/usual-staffing.ts';
import { SEED_INPUT } from '../core/document/schema.ts';
import { DEFAULT_SEED } from '../core/models/model.ts';
import { assumedOf, type TraceOrModel } from '../core/models/trace-or-model.ts';
import { significant } from '../core/numeric/grid.ts';
import { sum } from '../core/numeric/matrix.ts';
import { serviceOf, serviceTimesOf } from '../core/planning/servers/service-times.ts';
import { trafficStatsOf } from '../core/queue/queue-input.ts';
import type { Sample } from '../core/trace/sample.ts';
import { OptionError, optionNames } from './option-error.ts';
import { monitor, type Run } from './run.ts';
import type { CalcResult } from './types.ts';

/** The traffic to take a load from, in place of a typed one. `slot` is for gaps. */
export interface CalcTraffic<Trace = Sample> {
  source: TraceOrModel<Trace>;
  seed?: number;
  slot?: number;
}

const offered = ({ source, seed = DEFAULT_SEED, slot }: CalcTraffic): OfferedTraffic => ({
  source,
  seed,
  traffic: trafficStatsOf(source, slot),
});

export const SIMULATION_INPUTS = {
  simulate: switchInput('Simulate', 'Check the answer by simulating that traffic'),
  seed: SEED_INPUT,
};

/** Every input of a sheet by name: its amounts, its lists of rows, and its results as targets. */
export function calcInputs(name: SheetId): Inputs {
  const asPrinted = (input: AmountInput) => ({ ...input, asPrinted: true });
  if (name === 'staffing') return mapValues(STAFFING_INPUTS, asPrinted);
  const calculator = CALCULATORS[name];
  return {
    ...mapValues(calculator.inputs, asPrinted),
    ...(calculator.simulate && LAW_INPUTS),
    ...mapValues(calculator.lists ?? {}, ({ label, columns }) => rowsInput(label, columns.map(asPrinted))),
    ...mapValues(calculator.targets, (_, key) => asPrinted(goalField(calculator, key))),
  };
}

function rowsInput(label: string, columns: AmountInput[]): Input {
  const shape = columns.map((column) => column.label.toLowerCase()).join(':');
  return textInput(label, `${label}, each ${shape}`, {
    placeholder: 'ROW,...',
    expects: `up to ${MOST_ROWS} rows with commas, each ${shape} (${columns.map(expected).join('; ')})`,
    schema: z.array(z.array(z.number()).length(columns.length)).max(MOST_ROWS),
    parse: (text) =>
      text
        .split(',')
        .map((row) => row.split(':').map((cell, i) => columns[i] && parseInput(columns[i], cell))),
  });
}

/** The unknown is the one input that was left out. `traced` says that a trace or a model will give the traffic. */
function questionOf(calculator: Calculator, given: Record<string, unknown>, traced: boolean): Question {
  const { inputs, lists = {}, targets, unknowns, takes } = calculator;
  const has = (key: string) => given[key] !== undefined;
  const taken = traced && takes ? [...takes.replaces, 'load', 'rate'] : [];
  const clash = has('load') && has('rate') ? 'load' : taken.find(has);
  if (clash) throw new OptionError(`Give either ${optionNames([clash, traced ? 'trace' : 'rate'], 'or')}.`);
  const rated = has('rate') || (traced && 'rate' in inputs);
  const absent = keysOf(inputs).filter(
    (key) => !has(key) && !taken.includes(key) && !(key === 'load' && rated),
  );
  const missing = absent.filter((key) => !inputs[key].optional || (key === 'holding' && rated));
  const [target, second] = keysOf(targets).filter(has);
  if (second) throw new OptionError(`Give one target, not ${optionNames([target, second])}.`);
  const candidates = missing.length > 0 ? missing : absent.filter((key) => unknowns.includes(key));
  if (target ? candidates.length !== 1 || !unknowns.includes(candidates[0]) : missing.length > 0)
    throw new OptionError(
      missing.length > 0
        ? `${optionNames(missing)} ${missing.length > 1 ? 'are' : 'is'} missing. One input can be left out, if a target such as \`${keysOf(targets)[0]}\` is given.`
        : `With \`${target}\`, leave out just the one input to find.`,
    );
  return {
    values: pick(given, keysOf(inputs)) as Amounts,
    rows: pick(given, keysOf(lists)) as Question['rows'],
    law: checkedLaw(pick(given, keysOf(LAW_INPUTS)) as Law),
    ...(target && { unknown: candidates[0], target, goal: given[target] as number }),
  };
}

/** The question, with its load and peakedness, or its effective bandwidth, measured on the traffic. */
export const withTraffic = (traffic: CalcTraffic, id: CalculatorId, question: Question) =>
  takeTraffic(CALCULATORS[id], question, offered(traffic));

/** Runs the traffic through the system that an answer describes. */
export const checkAnswer = (
  traffic: CalcTraffic,
  id: CalculatorId,
  question: Question,
  values: Amounts,
  run: Run = {},
) => check(CALCULATORS[id], values, question, offered(traffic), monitor(run));

export const staffingTable = (traffic: CalcTraffic, values: Amounts) => staffing(values, offered(traffic));

export const staffingStart = (traffic: CalcTraffic) => usualStaffing(offered(traffic));

/** Draws of a service time, enough for its mean to about 0.3% if it varies as much as an exponential one. */
const SERVICE_DRAWS = 100_000;

/** The mean of a service time, in seconds, over a trace's requests where it names their columns. */
export function meanService(source: TraceOrModel, given: string | number): number {
  const service = serviceOf(
    given,
    'trace' in source
      ? source.trace
      : { values: new Float64Array(0), quantity: source.model.quantity, notes: [] },
  );
  const [column] = service.cells.values();
  const times = serviceTimesOf(service, column?.length ?? SERVICE_DRAWS, DEFAULT_SEED);
  return significant(sum(times) / times.length, service.random ? 3 : 6);
}

export const checkStaffingTable = (traffic: CalcTraffic, values: Amounts, run: Run = {}) =>
  checkStaffing(values, offered(traffic), monitor(run));

const BARE_UNITS: Partial<Record<Input['kind'], { unit: string; example: string }>> = {
  data: { unit: 'Mbit', example: '64kB' },
  flow: { unit: 'Mbit/s', example: '100kbit/s' },
};

/** Says how each size or rate that was typed with no unit was read: 64000 is more often meant as bytes than as Mbit. */
function bareAmounts(name: CalculatorId, typed: Record<string, unknown>): string[] {
  const { inputs, lists = {} } = CALCULATORS[name];
  const warningOf = ({ kind, label }: AmountInput, text: unknown) => {
    const bare = BARE_UNITS[kind];
    const value = typeof text === 'string' ? parseNumber(undecorated(text)) : NaN;
    if (!bare || !(value > 0)) return [];
    return `${label} ${value} has no unit, and was read as ${formatNumber(value, 12)} ${bare.unit}. For anything else give the unit, as in ${bare.example}.`;
  };
  const inRows = Object.entries(lists).flatMap(([key, { columns }]) => {
    const rows = typeof typed[key] === 'string' ? typed[key].split(',') : [];
    return rows.flatMap((row) => row.split(':').flatMap((cell, i) => warningOf(columns[i], cell)));
  });
  return [
    ...Object.entries(inputs).flatMap(([key, input]) => warningOf(input, typed[key])),
    ...new Set(inRows),
  ];
}

interface CalcRequest {
  /** By the names in `calcInputs`. */
  inputs: Record<string, unknown>;
  /** The same as they were typed, where they were. */
  typed?: Record<string, unknown>;
  traffic?: CalcTraffic;
  simulate?: boolean;
}

export interface Calculation {
  /** As `calc --json` and the library give it. */
  result: CalcResult;
  simulated?: Check;
  /** A calculator has the first of these, and a staffing table the second. */
  solved?: { question: Question; answer: Answer };
  rows?: StaffingRow[];
}

/** Answers a calculator's question, or makes a staffing table. */
export function calc(
  name: SheetId,
  { inputs, typed = {}, traffic, simulate }: CalcRequest,
  run: Run = {},
): Calculation {
  run.signal?.throwIfAborted();
  if (simulate && !traffic) throw new OptionError('`simulate` needs `trace`.');
  const assumed = traffic ? assumedOf(traffic.source) : [];
  if (name === 'staffing') {
    if (!traffic) throw new OptionError('`trace` is missing: a staffing table needs the calls.');
    const values = pick(inputs, keysOf(inputs)) as Amounts;
    const table = staffingTable(traffic, values);
    const simulated = simulate ? checkStaffing(values, offered(traffic), monitor(run), table) : undefined;
    const result = {
      ...pick(table, ['rows', 'peak', 'serverHours', 'serviceLevel', 'cycles', 'unknownRows']),
      simulated: simulated?.figures ?? null,
      answer: [staffingSentence(table, values), ...assumed].join(' '),
      warnings: [...assumed, ...table.warnings],
    };
    return { result, simulated, rows: table.rows };
  }
  const calculator = CALCULATORS[name];
  const { details } = calculator;
  const asked = questionOf(calculator, inputs, traffic !== undefined);
  const question = traffic ? withTraffic(traffic, name, asked) : asked;
  const found = answer(calculator, question);
  const simulated = traffic && simulate ? checkAnswer(traffic, name, question, found.values, run) : undefined;
  const result = {
    ...found.values,
    fractional: found.fractional ?? null,
    ...(details && { [details.name]: details.rows(found.values, question) }),
    simulated: simulated?.figures ?? null,
    answer: [sentenceOf(calculator, found), ...assumed].join(' '),
    warnings: [...assumed, ...bareAmounts(name, typed), ...warningsOf(calculator, question, found)],
    notes: omissionsOf(calculator, found),
  };
  return { result, simulated, solved: { question, answer: found } };
}
