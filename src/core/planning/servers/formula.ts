/**
 * The text of a service time. It is parsed by this grammar, and never run as code:
 *
 *   sum     = product { ("+" | "-") product }
 *   product = factor { ("*" | "/") factor }
 *   factor  = number [unit] | column | "quoted column" | distribution "(" number [unit] { "," ... } ")"
 *           | "(" sum ")" | "-" factor
 *
 * Brackets are multiplied out, so the result is always a sum of products.
 */
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { parseDuration } from '../../base/typed-amounts.ts';
import { DISTRIBUTIONS, PHASES, type Distribution } from './distributions.ts';

/** What differs from one request to the next. `at` is its index in the text. */
export type Variable = { at: number } & ({ column: string } | { distribution: Distribution; args: number[] });

export interface Term {
  at: number;
  /** The product of its numbers, with times in seconds. */
  coefficient: number;
  /** How many of those were written with a unit of time, less those that it is divided by. */
  timePower: number;
  factors: { variable: Variable; divides: boolean }[];
}

interface Token {
  kind: 'number' | 'name' | 'quoted' | 'sign' | 'end';
  text: string;
  at: number;
}

const MOST_TERMS = 64;

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(?<name>[\p{L}_][\p{L}\p{N}_.]*)|(?<quoted>"(?:[^"]|"")*"|'[^']*')|(?<sign>[-+*/(),])|\S/giu;

export const formulaError = (text: string, at: number, cause: string) =>
  new InputError(`In the service time ${quote(text)}, at character ${at + 1}: ${cause}`);

function tokensOf(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: found, index: at, groups }): Token => {
    const kind = (['number', 'name', 'quoted', 'sign'] as const).find((each) => groups?.[each]);
    if (kind) return { kind, text: found, at };
    throw formulaError(
      text,
      at,
      `"'`.includes(found)
        ? 'this quotation mark is never closed.'
        : `${quote(found)} has no meaning here. Use + - * / and brackets, and put a column's name in quotes if it has other signs.`,
    );
  });
  return [...tokens, { kind: 'end', text: '', at: text.length }];
}

const constant = (at: number, coefficient: number, timePower = 0): Term => ({
  at,
  coefficient,
  timePower,
  factors: [],
});

const termOf = (variable: Variable, timePower = 0): Term => ({
  ...constant(variable.at, 1, timePower),
  factors: [{ variable, divides: false }],
});

const negated = (terms: Term[]) => terms.map((term) => ({ ...term, coefficient: -term.coefficient }));

/** A column's name as a formula must write it. */
export const nameInFormula = (name: string) =>
  /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`;

const unquoted = (text: string) =>
  text[0] === '"' ? text.slice(1, -1).replaceAll('""', '"') : text.slice(1, -1);

/** Whatever in the text could be a column's name, so that a file can be read with those columns before it is parsed. */
export function namesIn(text: string): string[] {
  const found = [...text.matchAll(TOKEN)].flatMap(({ groups }) =>
    groups?.quoted ? unquoted(groups.quoted) : (groups?.name ?? []),
  );
  return [text.trim(), ...found];
}

class Parser {
  private readonly text: string;
  private readonly tokens: Token[];
  private place = 0;

  constructor(text: string) {
    this.text = text;
    this.tokens = tokensOf(text);
  }

  whole(): Term[] {
    const terms = this.sum();
    const { kind, text } = this.next;
    if (kind === 'end') return terms;
    if (text === ')') throw this.error('this bracket was never opened.');
    if (text === ',')
      throw this.error('a comma has no meaning here. Write decimals with a point, as in 0.5.');
    throw this.error(
      `+, -, * or / is missing before ${quote(text)}. A column's name with spaces goes in quotes.`,
    );
  }

  private get next(): Token {
    return this.tokens[this.place];
  }

  private error(cause: string, at = this.next.at): InputError {
    return formulaError(this.text, at, cause);
  }

  private takes(sign: string): boolean {
    const found = this.next.kind === 'sign' && this.next.text === sign;
    if (found) this.place++;
    return found;
  }

  private sum(): Term[] {
    const terms = this.product();
    for (;;) {
      if (this.takes('+')) terms.push(...this.product());
      else if (this.takes('-')) terms.push(...negated(this.product()));
      else return terms;
    }
  }

  private product(): Term[] {
    for (let terms = this.factor(); ;) {
      const { at } = this.next;
      const others = this.takes('*') ? this.factor() : this.takes('/') ? [this.reciprocal()] : null;
      if (!others) return terms;
      if (terms.length * others.length > MOST_TERMS)
        throw this.error(`multiplied out, this has more than ${MOST_TERMS} terms.`, at);
      terms = terms.flatMap((left) =>
        others.map((right) => ({
          at: left.at,
          coefficient: left.coefficient * right.coefficient,
          timePower: left.timePower + right.timePower,
          factors: [...left.factors, ...right.factors],
        })),
      );
    }
  }

  private reciprocal(): Term {
    const { at } = this.next;
    const [{ coefficient, timePower, factors }, ...more] = this.factor();
    if (more.length > 0) throw this.error('a sum cannot be divided by, only a number or a column.', at);
    if (coefficient === 0) throw this.error('this divides by zero.', at);
    return {
      ...constant(at, 1 / coefficient, -timePower),
      factors: factors.map(({ variable, divides }) => ({ variable, divides: !divides })),
    };
  }

  private factor(): Term[] {
    const { kind, text, at } = this.next;
    if (kind === 'number') return [this.number()];
    if (this.takes('-')) return negated(this.factor());
    if (this.takes('(')) {
      const terms = this.sum();
      if (this.takes(')')) return terms;
      throw this.error(`+, -, *, / or the end of the bracket at character ${at + 1} is missing.`);
    }
    if (kind === 'sign' || kind === 'end')
      throw this.error(
        `a number or a column is missing ${kind === 'end' ? 'at the end' : `before ${quote(text)}`}.`,
      );
    this.place++;
    if (kind === 'quoted') return [termOf({ at, column: unquoted(text) })];
    return [this.takes('(') ? this.draw(text, at) : termOf({ at, column: text })];
  }

  private number(): Term {
    const { text, at } = this.tokens[this.place++];
    if (!Number.isFinite(Number(text))) throw this.error('this number is too large.', at);
    if (this.next.kind !== 'name') return constant(at, Number(text));
    const unit = this.next.text;
    const seconds = /^\p{L}+$/u.test(unit) ? parseDuration(`${text} ${unit}`) : NaN;
    if (Number.isNaN(seconds))
      throw this.error(
        `${quote(unit)} is not a unit of time: ns, us, ms, s, min, h or d. To multiply by a column, put * before it.`,
      );
    this.place++;
    return constant(at, seconds, 1);
  }

  private draw(name: string, at: number): Term {
    const distribution = DISTRIBUTIONS.get(name.toLowerCase());
    if (!distribution)
      throw this.error(
        `there is no distribution ${quote(name)}. Choose from ${[...DISTRIBUTIONS.keys()].join(', ')}.`,
        at,
      );
    const { takes, example } = distribution;
    const misused = (where?: number) =>
      this.error(`${name} takes its ${takes.join(' and its ')}, as in ${example}.`, where);
    const given = takes.map((what, i) => {
      if ((i > 0 && !this.takes(',')) || this.next.kind !== 'number') throw misused();
      const number = this.number();
      if (what === PHASES && number.timePower) throw misused(number.at);
      return number;
    });
    if (!this.takes(')')) throw misused();
    const args = given.map(({ coefficient }) => coefficient);
    const problem =
      takes[0] === 'mean' && args[0] === 0
        ? 'the mean must be above 0'
        : distribution.problem?.(args[0], args[1]);
    if (problem) throw this.error(`${problem}, as in ${example}.`, at);
    return termOf({ at, distribution, args }, Math.max(...given.map(({ timePower }) => timePower)));
  }
}

/**
 * A text that is the whole name of one of the `columns` needs no quotes.
 *
 * @example parseFormula('50ms + tokens/40').map((term) => term.coefficient) // [0.05, 0.025]
 */
export function parseFormula(text: string, columns: string[] = []): Term[] {
  const whole = text.trim();
  const seconds = parseDuration(whole);
  if (whole.includes(':') && seconds >= 0) return [constant(0, seconds, 1)];
  if (Number.isNaN(seconds) && columns.some((name) => name.toLowerCase() === whole.toLowerCase()))
    return [termOf({ at: text.indexOf(whole), column: whole })];
  return new Parser(text).whole();
}
