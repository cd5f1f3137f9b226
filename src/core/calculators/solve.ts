/** Finds the value of one input at which a result meets its goal. */
import { formatAmount } from '../base/amounts.ts';
import { InputError } from '../base/input-error.ts';
import type { AmountInput } from '../base/inputs.ts';
import { solveBetween } from '../numeric/root.ts';
import type { Calculator } from './calculator.ts';
import { isExponential } from './holding-law.ts';
import { checked, evaluate, goalField, goalOf, orRefusal, withValue } from './inputs.ts';
import type { Question } from './question.ts';

/** The search looks between each two of these. They lie closest where everyday answers do. */
const LANDMARKS = [1e-200, 1e-100, 1e-30, 1e-12, 1e-6, 1e-3, 0.1, 1, 10, 100, 1e3, 1e4, 1e6, 1e9];
/** About the least peakedness that converts to every law of holding times. A smaller one may be refused. */
const SMOOTHEST = 0.51;
/** A count that misses the goal by less than this, which is rounding, meets it. */
const ROUNDING = 1e-9;
/** A change of sign that still misses by more than this is a jump, at the edge of what is refused, and no root. */
const JUMP = 1e-4;

/** How far a value is from the goal, as ln(result / goal): above 0 if it misses, and Infinity if it is refused. */
type Miss = (value: number) => number;
type Solution = { value: number; fractional?: number };

/** By bisection between a whole number that meets a test and one that does not: the last that still meets it. */
export function lastToMeet(meets: (value: number) => boolean, met: number, missed: number): number {
  while (Math.abs(missed - met) > 1) {
    const middle = Math.round((met + missed) / 2);
    if (meets(middle)) met = middle;
    else missed = middle;
  }
  return met;
}

/** Between two values of which just one meets the goal. A count is rounded towards that one. */
function solveInside(field: AmountInput, miss: Miss, from: number, to: number): Solution | null {
  const meets = (value: number) => miss(value) <= ROUNDING;
  const moreIsBetter = miss(from) > 0;
  if (field.whole) return { value: moreIsBetter ? lastToMeet(meets, to, from) : lastToMeet(meets, from, to) };
  // The ends may be many decades apart, so the root is sought on a logarithmic scale, unless one is 0.
  const at = (share: number) => Math.min(to, from ? from * (to / from) ** share : to * share);
  const value = at(solveBetween((share) => miss(at(share)), 0, 1));
  const isRoot = Math.abs(miss(value)) < JUMP;
  if (field.kind !== 'count') return isRoot ? { value } : null;
  // At a jump, the first count that is stable already meets the goal.
  if (!isRoot) return moreIsBetter ? { value: Math.floor(value) + 1 } : null;
  const nearest = Math.round(value);
  return { value: meets(nearest) ? nearest : nearest + (moreIsBetter ? 1 : -1), fractional: value };
}

/**
 * The least value of the unknown that just meets the goal; for a count, the fraction too. It walks up the unknown's
 * range until the goal turns from missed to met, or back, and solves there. If it never does, the error says why.
 */
export function solve(calculator: Calculator, question: Question, unknown: string): Solution {
  const { target, goal } = goalOf(calculator, question);
  const [field, aim] = [calculator.inputs[unknown], goalField(calculator, target)];
  checked(aim, goal);
  // NaN where the result needs an input that was left out.
  const resultAt = (value: number) =>
    orRefusal(() => evaluate(calculator, withValue(question, unknown, value))[target]);
  const miss: Miss = (value) => {
    const result = resultAt(value);
    if (result instanceof InputError || Number.isNaN(result)) return Infinity;
    // Only of the service level is more better, so it is compared by the calls that fail it.
    return Math.log(target === 'serviceLevel' ? Math.max(0, 1 - result) / (1 - goal) : result / goal);
  };

  const [low, high] = field.range;
  const converted = unknown === 'peakedness' && !isExponential(question.law);
  const landmarks = converted ? [...LANDMARKS, SMOOTHEST].sort((a, b) => a - b) : LANDMARKS;
  const scan = [low, ...landmarks.filter((each) => each > low && each < high), high];
  let missed = miss(low) > 0;
  // Servers are wanted as few as will do, and sources as many.
  if (!missed && field.kind === 'count' && unknown !== 'sources') return { value: Math.ceil(low) };
  for (let i = 1; i < scan.length; i++) {
    if (missed === miss(scan[i]) > 0) continue;
    missed = !missed;
    const solution = solveInside(field, miss, scan[i - 1], scan[i]);
    if (solution) return solution;
  }

  const outcomes = scan.map(resultAt);
  const results = outcomes.filter((each) => typeof each === 'number');
  const reached = results.filter(Number.isFinite);
  if (reached.length > 0) {
    const [least, most] = [Math.min(...reached), Math.max(...reached)].map((each) =>
      formatAmount(aim.kind, each),
    );
    throw new InputError(
      `No value of "${field.label}" gives exactly that. With the other inputs as they are, "${aim.label}" ${least === most ? `is always ${least}` : `runs from about ${least} to ${most}`}.`,
    );
  }
  // Every value was refused. The reason at a value near 1 is about the other inputs, and not about an extreme.
  const refusal = outcomes.findLast((each, i) => each instanceof InputError && scan[i] <= 1);
  if (refusal instanceof InputError && !results.some(Number.isNaN)) throw refusal;
  const absent = ['within', 'holding', 'secondary']
    .filter((key) => key in calculator.inputs && key !== unknown && !(key in question.values))
    .map((key) => `"${calculator.inputs[key].label}"`);
  throw new InputError(`"${aim.label}" needs ${absent.join(' and ') || 'at least one server'}.`);
}
