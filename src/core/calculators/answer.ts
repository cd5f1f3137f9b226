/** Answers a question, and finds its unknown if it has one. */
import { formatAmount } from '../base/amounts.ts';
import { formatFixed } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { resultsOf, type Amounts, type Calculator } from './calculator.ts';
import { isExponential, lawInWords } from './holding-law.ts';
import { evaluate, isReplaced, withValue } from './inputs.ts';
import { curveForLaw, peakednessAt, type Question } from './question.ts';
import { solve } from './solve.ts';

export interface Answer {
  /** The inputs and the results. NaN where an optional input was needed. */
  values: Amounts;
  /** For an unknown count that was rounded to meet the target: the value that meets it exactly. */
  fractional?: number;
}

export function answer(calculator: Calculator, question: Question): Answer {
  const { unknown } = question;
  if (unknown === undefined) return { values: evaluate(calculator, question) };
  const allowed = calculator.unknowns.filter((key) => !isReplaced(calculator, question, key));
  if (!allowed.includes(unknown)) throw new InputError(`The unknown must be one of ${allowed.join(', ')}.`);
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
  return formatFixed(value, decimals).replace(/\.?0+$/, '');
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
  const headline = `${label}: ${formatAmount(kind, values[key])}`;
  if (fractional !== undefined) return `${headline} (${fractionOf(fractional)} meets the target exactly)`;
  return key === 'load' && values.rate >= 0
    ? `${headline} (${formatAmount('perSecond', values.rate)})`
    : headline;
}

/** Names each approximation that has no value here, and is therefore not among the results. */
export function omissionsOf(calculator: Calculator, { values }: Answer): string[] {
  return (calculator.approximations ?? [])
    .filter((key) => Number.isNaN(values[key]))
    .map(
      (key) =>
        `The approximation "${resultsOf(calculator)[key].label}" is left out: at this load its formula gives no probability between 0 and 1.`,
    );
}

/** A peakedness within about 20% of 1, in the logarithm, is taken for that of Poisson calls. */
const NEARLY_POISSON = 0.2;

/** Where the formula, or the peakedness that it was given, is not for the question's law of holding times. */
function lawWarnings(calculator: Calculator, question: Question): string[] {
  const { law, curve } = question;
  if (isExponential(law) || !calculator.simulate) return [];
  if (!calculator.anyLaw)
    return [
      `This formula assumes exponential holding times. Only a check by simulation has ${lawInWords(law)}.`,
    ];
  if (!('peakedness' in calculator.inputs) || curveForLaw(question)) return [];
  return [
    `The peakedness is taken to be for exponential holding times, and was converted to ${lawInWords(law)}. That is close only where calls last longer than the bursts do. ${curve ? 'Take the traffic again' : 'Take it from a trace or a model'} to measure it instead.`,
  ];
}

export const warningsOf = (calculator: Calculator, question: Question, given: Answer): string[] => [
  ...trafficWarnings(calculator, question, given),
  ...lawWarnings(calculator, question),
];

/** Traffic that was taken from a trace may be far from what the formula assumes. */
function trafficWarnings(calculator: Calculator, question: Question, { values }: Answer): string[] {
  const forLaw = calculator.anyLaw ? curveForLaw(question) : undefined;
  const curve = forLaw ?? question.curve;
  if (!curve || calculator.takes?.what !== 'arrivals') return [];
  const [peakedness, most] = [peakednessAt(curve, values.holding, forLaw && 0), Math.max(...curve.y)];
  const [here, highest] = [peakedness, most].map((each) => formatAmount('number', each, { digits: 3 }));
  if (!('peakedness' in calculator.inputs) && Math.abs(Math.log(peakedness)) > NEARLY_POISSON)
    return [
      `This formula assumes Poisson calls, whose peakedness is 1. That of ${curve.name} is ${here} at this holding time, so use ${'meanWait' in values ? 'GI/M/k or Staffing' : 'Hayward'}, and check by simulation.`,
    ];
  if (most <= 2 * peakedness) return [];
  return [
    `The peakedness of ${curve.name} rises from ${here} to ${highest} at longer holding times. Such slow swings can make the real result far worse: check by simulation, or staff each period by itself.`,
  ];
}
