/** An answer, or a result, against one input. */
import type { Amount } from '../base/amounts.ts';
import { InputError } from '../base/input-error.ts';
import type { AmountInput } from '../base/inputs.ts';
import { pick } from '../base/records.ts';
import { significant } from '../numeric/grid.ts';
import { answer, type Answer } from './answer.ts';
import { resultsOf, type Amounts, type Calculator } from './calculator.ts';
import { evaluate, goalField, goalOf, isReplaced, orRefusal, withValue } from './inputs.ts';
import { GOAL, type Question } from './question.ts';

export interface Sweep {
  x: Amount & { log: boolean; values: number[] };
  /** The first is the main one. NaN where there is no answer. */
  lines: (Amount & { values: number[] })[];
  /** The question's own point. */
  at: [number, number];
}

/** Enough steps for a smooth line, each of which may be a search for the unknown. */
const POINTS = 40;

/**
 * The stretch of an input in which something happens: six mean waits of those who wait, two decades on each side of
 * a small share, or three standard deviations of the busy servers on each side of a count.
 */
function spanOf(key: string, { kind }: AmountInput, value: number, values: Amounts): [number, number] {
  if (key === 'within')
    return [0, Math.max(4 * value || 0, (6 * values.meanWait) / values.waitProbability || values.holding)];
  if (kind === 'share')
    return value > 0.5 ? [0.3, Math.max(value, 0.995)] : [value / 100, Math.min(0.5, value * 100)];
  const reach = 3 * Math.sqrt(value * (values.peakedness || 1));
  if (kind === 'count') return [value - Math.max(4, reach), value + Math.max(4, reach)];
  return [value / 4, 2 * value || 1];
}

function gridOf(field: AmountInput, span: number[], log: boolean): number[] {
  const [low, high] = [Math.max(field.range[0], span[0]), Math.min(field.range[1], span[1])];
  const points = Array.from({ length: POINTS + 1 }, (_, i) =>
    log ? low * (high / low) ** (i / POINTS) : low + ((high - low) * i) / POINTS,
  );
  const shown = points.map((each) => (field.kind === 'count' ? Math.ceil(each) : significant(each, 10)));
  return [...new Set(shown)];
}

/** A line for each of these inputs or results. */
function linesOf(calculator: Calculator, keys: string[], grid: number[], valuesAt: (x: number) => Amounts) {
  const amounts = { ...calculator.inputs, ...resultsOf(calculator) };
  const rows = grid.map((x) => orRefusal(() => valuesAt(x)));
  const line = (key: string) => rows.map((row) => (row instanceof InputError ? NaN : (row[key] ?? NaN)));
  return keys.map((key) => ({ ...amounts[key], values: line(key) }));
}

/** The inputs that the answer can be plotted against, the default one first. */
export function variables(
  calculator: Calculator,
  question: Question,
  { values }: Answer,
): Record<string, AmountInput> {
  const keys = calculator.unknowns.filter(
    (key) => key !== question.unknown && !isReplaced(calculator, question, key) && !Number.isNaN(values[key]),
  );
  return {
    ...pick(calculator.inputs, keys),
    ...(question.unknown && { [GOAL]: goalField(calculator, goalOf(calculator, question).target) }),
  };
}

export function variedOf(calculator: Calculator, question: Question, given: Answer): string {
  const keys = Object.keys(variables(calculator, question, given));
  return keys.find((key) => key === question.varied) ?? keys[0];
}

export function answerSweep(calculator: Calculator, question: Question, given: Answer): Sweep {
  const { unknown } = question;
  const key = variedOf(calculator, question, given);
  const field = variables(calculator, question, given)[key];
  const { target, goal } = goalOf(calculator, question);
  const value = key === GOAL ? goal : given.values[key];
  const log = field.kind === 'share' && value <= 0.5;
  const main =
    unknown ??
    [target, ...Object.keys(calculator.targets)].find((each) => !Number.isNaN(given.values[each])) ??
    target;
  const shown = [main, ...((!unknown && calculator.approximations) || [])];
  const grid = gridOf(field, spanOf(key, field, value, given.values), log);
  const lines = linesOf(calculator, shown, grid, (point) => {
    const asked = withValue(question, key, point);
    const { values, fractional } = answer(calculator, asked);
    return fractional === undefined ? values : { [main]: fractional };
  });
  return { x: { ...field, log, values: grid }, at: [value, given.fractional ?? given.values[main]], lines };
}

/** The calculator's own chart, at the answer. */
export function chartSweep(calculator: Calculator, question: Question, { values }: Answer): Sweep {
  const { x, y, upToValue } = calculator.chart;
  const field = calculator.inputs[x];
  const { unknown } = question;
  const solved = unknown ? withValue(question, unknown, values[unknown]) : question;
  // A peakedness that is varied cannot also follow a curve.
  const unbound = isReplaced(calculator, question, x) ? { ...solved, curve: undefined } : solved;
  // It is varied as the formula uses it: for the question's law of holding times, and so with nothing to convert.
  const forLaw = x === 'peakedness' && values.lawPeakedness > 0;
  const [base, own] = forLaw ? [{ ...unbound, law: undefined }, values.lawPeakedness] : [unbound, values[x]];
  const span = upToValue ? [1, Math.max(1, own)] : spanOf(x, field, own, values);
  const grid = span.every(Number.isFinite) ? gridOf(field, span, false) : [];
  const lines = linesOf(calculator, [y], grid, (point) => evaluate(calculator, withValue(base, x, point)));
  const label = x === 'within' ? 'Wait' : field.label;
  return { x: { ...field, label, log: false, values: grid }, at: [own, values[y]], lines };
}
