/** Answers a question, and finds its unknown if it has one. */
import { formatAmount } from '../base/amounts.ts';
import { InputError } from '../base/input-error.ts';
import { solveBetween } from '../numeric/root.ts';
import { resultsOf, type Amounts, type Calculator } from './calculator.ts';
import { checked, goalField, goalOf, inputsOf, isReplaced, withValue } from './inputs.ts';
import { peakednessAt, type Question } from './question.ts';

export interface Answer {
  /** The inputs and the results. NaN where an optional input was needed. */
  values: Amounts;
  /** For an unknown count that was rounded to meet the target: the value that meets it exactly. */
  fractional?: number;
}

export function evaluate(calculator: Calculator, question: Question): Amounts {
  const inputs = inputsOf(calculator, question);
  const absent = Object.keys(resultsOf(calculator)).map((key): [string, number] => [key, NaN]);
  return { ...Object.fromEntries(absent), ...inputs, ...calculator.evaluate(inputs, question) };
}

/** Where the search for an unknown first looks. */
const DECADES = [1e-200, 1e-100, 1e-30, 1e-12, 1e-6, 1e-3, 0.1, 1, 10, 100, 1e3, 1e4, 1e6, 1e9];
const TOLERANCE = 1e-9;

/** Of two whole numbers on either side of a change of sign, the one at which `miss` is not above 0. */
function solveWhole(miss: (value: number) => number, met: number, missed: number): number {
  while (Math.abs(missed - met) > 1) {
    const middle = Math.round((met + missed) / 2);
    if (miss(middle) <= TOLERANCE) met = middle;
    else missed = middle;
  }
  return met;
}

/** The least value of the unknown that just meets the goal; for a count, the fraction too. */
function solve(
  calculator: Calculator,
  question: Question,
  unknown: string,
): { value: number; fractional?: number } {
  const { target, goal } = goalOf(calculator, question);
  const [field, aim] = [calculator.inputs[unknown], goalField(calculator, target)];
  checked(aim, goal);
  let refusal: InputError | undefined;
  let lacking = false;
  const reached = (value: number) => {
    try {
      const result = evaluate(calculator, withValue(question, unknown, value))[target];
      lacking ||= Number.isNaN(result);
      return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (value <= 1) refusal = error;
      return NaN;
    }
  };
  // An unstable system misses every goal.
  const miss = (value: number) => {
    const result = reached(value);
    return Number.isNaN(result)
      ? Infinity
      : Math.log(target === 'serviceLevel' ? Math.max(0, 1 - result) / (1 - goal) : result / goal);
  };

  const [low, high] = field.range;
  const scan = [low, ...DECADES.filter((each) => each > low && each < high), high];
  let missed = miss(low) > 0;
  if (!missed && field.kind === 'count' && unknown !== 'sources') return { value: Math.ceil(low) };
  for (let i = 1; i < scan.length; i++) {
    const [from, to] = [scan[i - 1], scan[i]];
    if (missed === miss(to) > 0) continue;
    missed = !missed;
    if (field.whole) return { value: missed ? solveWhole(miss, from, to) : solveWhole(miss, to, from) };
    const at = (u: number) => Math.min(to, from ? from * (to / from) ** u : to * u);
    const value = at(solveBetween((u) => miss(at(u)), 0, 1));
    // The edge of what is refused also looks like a change of sign.
    const exact = Math.abs(miss(value)) < 1e-4;
    if (!exact && field.kind === 'count' && !missed) return { value: Math.floor(value) + 1 };
    if (!exact) continue;
    if (field.kind !== 'count') return { value };
    const nearest = Math.round(value);
    return { value: miss(nearest) <= TOLERANCE ? nearest : nearest + (missed ? -1 : 1), fractional: value };
  }

  const results = scan.map(reached).filter(Number.isFinite);
  if (results.length === 0) {
    const absent = ['within', 'holding', 'secondary'].filter(
      (key) => key in calculator.inputs && key !== unknown && !(key in question.values),
    );
    throw !lacking && refusal
      ? refusal
      : new InputError(
          `"${aim.label}" needs ${absent.map((key) => `"${calculator.inputs[key].label}"`).join(' and ') || 'at least one server'}.`,
        );
  }
  const [least, most] = [Math.min(...results), Math.max(...results)].map((each) =>
    formatAmount(aim.kind, each),
  );
  throw new InputError(
    `No value of "${field.label}" gives exactly that. With the other inputs as they are, "${aim.label}" ${least === most ? `is always ${least}` : `runs from about ${least} to ${most}`}.`,
  );
}

export function answer(calculator: Calculator, question: Question): Answer {
  const { unknown } = question;
  if (unknown === undefined) return { values: evaluate(calculator, question) };
  if (!calculator.unknowns.includes(unknown) || isReplaced(calculator, question, unknown))
    throw new InputError(
      `The unknown must be one of ${calculator.unknowns.filter((key) => !isReplaced(calculator, question, key)).join(', ')}.`,
    );
  const { value, fractional } = solve(calculator, question, unknown);
  return { values: evaluate(calculator, withValue(question, unknown, value)), fractional };
}

export function sentenceOf(calculator: Calculator, { values }: Answer): string {
  const amounts = { ...calculator.inputs, ...resultsOf(calculator) };
  return calculator.sentence((key) => formatAmount(amounts[key].kind, values[key], { digits: 3 }), values);
}

/** With two decimals, or as many as show that it is not whole. */
function fractionOf(value: number): string {
  const decimals = [2, 3, 4, 6].find((each) => !Number.isInteger(Number(value.toFixed(each)))) ?? 2;
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}

/** Such as "Servers: 18 (17.44 meets the target exactly)". */
export function headlineOf(
  calculator: Calculator,
  { unknown }: Question,
  { values, fractional }: Answer,
): string {
  const key =
    unknown ?? Object.keys(calculator.targets).find((target) => !Number.isNaN(values[target])) ?? '';
  const { label, kind } = calculator.inputs[key] ?? resultsOf(calculator)[key];
  const aside =
    fractional !== undefined
      ? ` (${fractionOf(fractional)} meets the target exactly)`
      : key === 'load' && values.rate >= 0
        ? ` (${formatAmount('perSecond', values.rate)})`
        : '';
  return `${label}: ${formatAmount(kind, values[key])}${aside}`;
}

/** Traffic that was taken from a trace may be far from what the formula assumes. */
export function warningsOf(calculator: Calculator, { curve }: Question, { values }: Answer): string[] {
  if (!curve || calculator.takes?.what !== 'arrivals') return [];
  const [peakedness, most] = [peakednessAt(curve, values.holding), Math.max(...curve.y)];
  const [here, highest] = [peakedness, most].map((each) => formatAmount('number', each, { digits: 3 }));
  if (!('peakedness' in calculator.inputs) && Math.abs(Math.log(peakedness)) > 0.2)
    return [
      `This formula assumes Poisson calls, whose peakedness is 1. That of ${curve.name} is ${here} at this holding time, so use ${'meanWait' in values ? 'GI/M/k or Staffing' : 'Hayward'}, and check by simulation.`,
    ];
  return most > 2 * peakedness
    ? [
        `The peakedness of ${curve.name} rises from ${here} to ${highest} at longer holding times. Such slow swings can make the real result far worse: check by simulation, or staff each period by itself.`,
      ]
    : [];
}
