/**
 * What a question has in common with the workspace's target and traffic, and with other questions.
 *
 * A question lists as `borrowed` the inputs that are not its own. Each has the workspace's value where there is one,
 * and is otherwise an assumption. A question with no such list owns every value, and nothing here changes it.
 */
import { inRange } from '../base/inputs.ts';
import { keysOf } from '../base/records.ts';
import { MEGABITS_IN, parseDuration } from '../base/typed-amounts.ts';
import type { Calculator } from '../calculators/calculator.ts';
import { withValue } from '../calculators/inputs.ts';
import { GOAL, type Question, type SheetId } from '../calculators/question.ts';
import { CALCULATORS } from '../calculators/registry.ts';
import { DEFAULT_STAFFING, STAFFING_INPUTS } from '../calculators/staffing-fields.ts';
import { significant } from '../numeric/grid.ts';
import type { TrafficStats } from '../queue/resolved-settings.ts';
import {
  WORKSPACE_TARGET_INPUTS,
  type GivenTarget,
  type ResolvedTarget,
  type TargetKey,
} from './workspace-target.ts';

/** A value that the workspace has for an input: the user's own target, its traffic's, or an assumption. */
export interface Offer {
  value: number;
  from: 'target' | 'traffic' | 'assumed';
}

/** By the name of the input, or for a goal by the name of its result. */
export type Offers = Partial<Record<string, Offer>>;

type Sheet = Pick<Calculator, 'inputs' | 'defaults' | 'targets' | 'unknowns' | 'takes'>;

const STAFFING: Sheet = {
  inputs: STAFFING_INPUTS,
  defaults: { values: DEFAULT_STAFFING },
  targets: {},
  unknowns: [],
};

export const sheetOf = (id: SheetId): Sheet => (id === 'staffing' ? STAFFING : CALCULATORS[id]);

/** The question before anything was typed. */
export function untouched(id: SheetId): Question {
  const { defaults } = sheetOf(id);
  return {
    ...defaults,
    borrowed: [...keysOf(defaults.values), ...(id === 'staffing' ? ['cycle', 'period'] : [GOAL])],
  };
}

export const borrows = ({ borrowed = [] }: Question, key: string) => borrowed.includes(key);

export const borrowing = (question: Question, key: string): Question => ({
  ...question,
  borrowed: [...new Set([...(question.borrowed ?? []), key])],
});

/** An input's name, or for the goal that of the result which must meet it. */
export const nameIn = (id: SheetId, question: Question, key: string) =>
  key === GOAL ? (question.target ?? keysOf(sheetOf(id).targets)[0]) : key;

export const valueIn = (id: SheetId, question: Question, key: string): number | undefined =>
  key === GOAL ? (question.goal ?? sheetOf(id).targets[nameIn(id, question, key)]) : question.values[key];

/** The question with the workspace's values in place of those that it borrows. */
export function withOffers(id: SheetId, question: Question, offers: Offers): Question {
  const { borrowed } = question;
  const filled = (borrowed ?? []).reduce((asked, key) => {
    const offer = offers[nameIn(id, question, key)];
    // Another trace's cycle is no assumption for this one.
    return offer || key === 'cycle' ? withValue(asked, key, offer?.value) : asked;
  }, question);
  return { ...filled, borrowed };
}

/** The mean of a service time such as "200ms" or "exponential(3min)". NaN for any other kind. */
export function plainMean(service: string | number): number {
  const text = String(service).trim();
  return parseDuration(/^exponential\((.*)\)$/.exec(text)?.[1] ?? text);
}

/** The target's waits are a calculator's only for single arrivals in real time. */
export const hasCalls = ({ quantity, arrivalRate }: TrafficStats) =>
  quantity.slot !== null && arrivalRate !== null;

/** Fewer than a number has, so that a change of unit and back does not show. */
const DIGITS = 12;

/** `holding` is the mean of the target's service time; it is left out where that is not known. */
export function offersOf(traffic: TrafficStats, target: ResolvedTarget, holding?: Offer): Offers {
  const offer = (key: TargetKey, value: number): Offer => ({
    value: significant(value, DIGITS),
    from: target.assumed.includes(key) ? 'assumed' : 'target',
  });
  const megabits = MEGABITS_IN[traffic.quantity.unit];
  return {
    ...(hasCalls(traffic) && {
      rate: { value: significant((traffic.arrivalRate ?? 0) * target.growth, 7), from: 'traffic' },
      holding,
      within: offer('wait', target.wait),
      serviceLevel: offer('percentile', target.percentile / 100),
    }),
    ...(megabits && {
      overflow: offer('loss', target.loss),
      buffer: offer('buffer', target.buffer * megabits),
    }),
  };
}

/** A service time with this mean. A fixed one stays fixed, and any other becomes exponential, as the formulas have it. */
function serviceWith(mean: number, before: string | number): string {
  const [factor, unit] = mean < 1 ? [1000, 'ms'] : mean % 60 === 0 ? [1 / 60, 'min'] : [1, 's'];
  const time = `${significant(mean * factor, DIGITS)}${unit}`;
  return Number.isNaN(parseDuration(String(before))) ? `exponential(${time})` : time;
}

/** What a typed value does to the target; undefined assumes it again. Null if the target has no place for the value. */
export function targetChange(
  name: string,
  value: number | undefined,
  { traffic, target }: { traffic: TrafficStats; target: ResolvedTarget },
): GivenTarget | null {
  if (name === 'holding')
    return hasCalls(traffic)
      ? { service: value === undefined ? value : serviceWith(value, target.service) }
      : null;
  const places: Partial<Record<string, ['wait' | 'percentile' | 'loss' | 'buffer', number]>> = {
    within: ['wait', 1],
    serviceLevel: ['percentile', 100],
    overflow: ['loss', 1],
    buffer: ['buffer', 1 / (MEGABITS_IN[traffic.quantity.unit] ?? NaN)],
  };
  const place = offersOf(traffic, target)[name] && places[name];
  if (!place) return null;
  const [key, factor] = place;
  if (value === undefined) return { [key]: undefined };
  const amount = significant(value * factor, DIGITS);
  return inRange(WORKSPACE_TARGET_INPUTS[key], amount) ? { [key]: amount } : null;
}

/** The inputs that bear on a question's answer, with its goal if it has an unknown. */
function keysAsked(id: SheetId, question: Question): string[] {
  const { inputs, takes } = sheetOf(id);
  const { unknown, curve, values } = question;
  const follows = (key: string) =>
    key === unknown || (key === 'rate' && unknown === 'load') || (curve && takes?.replaces.includes(key));
  return [...keysOf(inputs).filter((key) => key in values && !follows(key)), ...(unknown ? [GOAL] : [])];
}

/** Where each input of a filled-in question comes from. `differs` is an own value that the workspace has otherwise. */
export function originsOf(id: SheetId, question: Question, offers: Offers) {
  const originOf = (key: string) => {
    const offer = offers[nameIn(id, question, key)];
    if (borrows(question, key)) return offer?.from ?? 'assumed';
    const own = valueIn(id, question, key) ?? NaN;
    return offer && Math.abs(own - offer.value) > 1e-6 * offer.value ? 'differs' : 'own';
  };
  return Object.fromEntries(keysAsked(id, question).map((key) => [key, originOf(key)] as const));
}

export type Origins = Partial<ReturnType<typeof originsOf>>;

/** The numbers that the user typed, by their names. */
function typedIn(id: SheetId, question: Question): [string, number][] {
  return keysAsked(id, question).flatMap((key) => {
    const value = key === GOAL ? question.goal : question.values[key];
    return borrows(question, key) || value === undefined ? [] : [[nameIn(id, question, key), value]];
  });
}

/**
 * The question for the sheet `to`, with the numbers that were typed into `from`. An input that `from` does not have
 * takes what was typed into any other sheet, unless it has its own, so that a number outlasts a formula with no use
 * for it. A link's sources are not callers, so admission neither gives nor takes.
 */
export function carriedOver(
  from: SheetId,
  to: SheetId,
  questions: Partial<Record<SheetId, Question>>,
): Question {
  const [left, before] = [from, to].map((id) => questions[id] ?? untouched(id));
  if (from === 'admission' || to === 'admission') return before;
  const [source, sheet] = [sheetOf(from), sheetOf(to)];
  const elsewhere = keysOf(questions)
    .filter((id) => id !== 'admission')
    .flatMap((id) => typedIn(id, questions[id] ?? untouched(id)))
    .filter(([name]) => !(name in source.inputs) && borrows(before, name === 'load' ? 'rate' : name));
  let question = before;
  for (const [name, value] of [...elsewhere, ...typedIn(from, left)]) {
    if (name in sheet.inputs) question = withValue(question, name, value);
    else if (name in sheet.targets) question = withValue({ ...question, target: name }, GOAL, value);
  }
  const asksTheSame = left.unknown ? sheet.unknowns.includes(left.unknown) : sheet.unknowns.length > 0;
  if (asksTheSame && source.unknowns.length > 0 && left.unknown !== source.defaults.unknown)
    question = { ...question, unknown: left.unknown };
  const hasLaw = (id: SheetId) => sheetOf(id).takes?.what === 'arrivals';
  if (hasLaw(from) && hasLaw(to) && (left.law ?? question.law)) question = { ...question, law: left.law };
  const keepsCurve = left.curve && sheet.takes && !sheet.takes.replaces.includes(question.unknown ?? '');
  return keepsCurve ? { ...question, curve: left.curve } : question;
}
