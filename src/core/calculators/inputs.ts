/** A question's inputs: which are needed, whether they are in range, and those that follow from others. */
import { formatAmount } from '../base/amounts.ts';
import { InputError } from '../base/input-error.ts';
import { amountInput, expected, inRange, type AmountInput } from '../base/inputs.ts';
import { mapValues } from '../base/records.ts';
import { significant } from '../numeric/grid.ts';
import { resultsOf, type Amounts, type Calculator } from './calculator.ts';
import { GOAL, peakednessAt, type Question } from './question.ts';

export function checked(field: AmountInput, value: number): number {
  if (inRange(field, value) || (field.optional && Number.isNaN(value))) return value;
  const given = Number.isNaN(value)
    ? 'is missing. It'
    : `is ${formatAmount(field.kind, value, { digits: 6 })}, and`;
  throw new InputError(`${field.label} ${given} must be ${expected(field)}.`);
}

export const isReplaced = ({ takes }: Calculator, { curve }: Question, key: string) =>
  Boolean(curve && takes?.replaces.includes(key));

/** Every input, checked. A rate, where there is one, sets the load. */
function inputsOf(calculator: Calculator, question: Question): Amounts {
  const { inputs, lists = {} } = calculator;
  const values = mapValues(inputs, (_, key) => question.values[key] ?? NaN);
  const holding = () => checked({ ...inputs.holding, optional: false }, values.holding);
  if ('load' in inputs) {
    if (Number.isNaN(values.rate)) values.rate = values.load / values.holding;
    else values.load = significant(checked(inputs.rate, values.rate) * holding(), 15);
  }
  for (const [key, field] of Object.entries(inputs))
    if (key !== 'rate' && !isReplaced(calculator, question, key)) checked(field, values[key]);
  if (question.curve && 'peakedness' in inputs) values.peakedness = peakednessAt(question.curve, holding());
  for (const [name, { columns }] of Object.entries(lists))
    for (const row of question.rows?.[name] ?? [])
      columns.forEach((field, i) => checked(field, row[i] ?? NaN));
  return values;
}

/** The inputs and the results of a question that has no unknown. */
export function evaluate(calculator: Calculator, question: Question): Amounts {
  const inputs = inputsOf(calculator, question);
  return {
    ...mapValues(resultsOf(calculator), () => NaN),
    ...inputs,
    ...calculator.evaluate(inputs, question),
  };
}

/** A result, or the error with which its inputs were refused. Searches and charts go on past such points. */
export function orRefusal<T>(compute: () => T): T | InputError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The question with an input or its goal set as its own, or emptied. Of the rate and the load, the one set last holds. */
export function withValue(question: Question, key: string, value: number | undefined): Question {
  const rival = { load: 'rate', rate: 'load' }[key];
  const stays = (each: string) => each !== key && each !== rival;
  const owning = { ...question, ...(question.borrowed && { borrowed: question.borrowed.filter(stays) }) };
  if (key === GOAL) return { ...owning, goal: value };
  const others = Object.entries(question.values).filter(([each]) => stays(each));
  return {
    ...owning,
    values: { ...Object.fromEntries(others), ...(value !== undefined && { [key]: value }) },
  };
}

/** A result as an input, for its goal. */
export function goalField(calculator: Calculator, target: string): AmountInput {
  const { label, kind } = resultsOf(calculator)[target];
  const range: [number, number] = kind === 'share' ? [1e-300, 0.999999] : [1e-12, 1e8];
  return amountInput(label, kind, range, `A target: ${label.toLowerCase()}`);
}

/** The target and its goal, which are the calculator's defaults unless the question has its own. */
export function goalOf({ targets }: Calculator, question: Question): { target: string; goal: number } {
  const target = question.target ?? Object.keys(targets)[0];
  if (!Object.hasOwn(targets, target))
    throw new InputError(`The target must be one of ${Object.keys(targets).join(', ')}.`);
  return { target, goal: question.goal ?? targets[target] };
}
