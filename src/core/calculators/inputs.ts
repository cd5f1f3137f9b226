/** A question's inputs: which are needed, whether they are in range, and those that follow from others. */
import { formatAmount } from '../base/amounts.ts';
import { InputError } from '../base/input-error.ts';
import { expected, inRange, type AmountInput } from '../base/inputs.ts';
import { significant } from '../numeric/grid.ts';
import { resultsOf, type Amounts, type Calculator } from './calculator.ts';
import { peakednessAt, type Question } from './question.ts';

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
export function inputsOf(calculator: Calculator, question: Question): Amounts {
  const { inputs, lists = {} } = calculator;
  const values = Object.fromEntries(Object.keys(inputs).map((key) => [key, question.values[key] ?? NaN]));
  if ('load' in inputs) {
    if (Number.isNaN(values.rate)) values.rate = values.load / values.holding;
    else
      values.load = significant(
        checked(inputs.rate, values.rate) * checked({ ...inputs.holding, optional: false }, values.holding),
        15,
      );
  }
  for (const [key, field] of Object.entries(inputs))
    if (key !== 'rate' && !isReplaced(calculator, question, key)) checked(field, values[key]);
  if (question.curve && 'peakedness' in inputs)
    values.peakedness = peakednessAt(
      question.curve,
      checked({ ...inputs.holding, optional: false }, values.holding),
    );
  for (const [name, { columns }] of Object.entries(lists))
    for (const row of question.rows?.[name] ?? [])
      columns.forEach((field, i) => checked(field, row[i] ?? NaN));
  return values;
}

/** The question with one input set, or emptied. Of the rate and the load, the one that was set last holds. */
export function withValue(question: Question, key: string, value: number | undefined): Question {
  const rival = { load: 'rate', rate: 'load' }[key];
  const others = Object.entries(question.values).filter(([each]) => each !== key && each !== rival);
  return {
    ...question,
    values: { ...Object.fromEntries(others), ...(value !== undefined && { [key]: value }) },
  };
}

/** A result as an input, for its goal. */
export function goalField(calculator: Calculator, target: string): AmountInput {
  const { label, kind } = resultsOf(calculator)[target];
  return {
    label,
    kind,
    range: kind === 'share' ? [1e-300, 0.999999] : [1e-12, 1e8],
    help: `A target: ${label.toLowerCase()}`,
  };
}

/** The target and its goal, which are the calculator's usual ones unless the question has its own. */
export function goalOf({ targets }: Calculator, question: Question): { target: string; goal: number } {
  const target = question.target ?? Object.keys(targets)[0];
  if (!Object.hasOwn(targets, target))
    throw new InputError(`The target must be one of ${Object.keys(targets).join(', ')}.`);
  return { target, goal: question.goal ?? targets[target] };
}
