import type { Amount } from '../base/amounts.ts';
import type { AmountInput } from '../base/inputs.ts';
import type { Question } from './question.ts';

export type Amounts = Record<string, number>;

/** Inputs that come in rows, such as further streams. */
export interface List {
  label: string;
  /** What one row is called. */
  item: string;
  columns: AmountInput[];
  defaults: number[];
}

export type Extras = Pick<Question, 'rows' | 'curve' | 'law'>;

/** Runs the traffic through some servers, at the question's load. `patience` is in mean holding times. */
export type Serve = (
  servers: number,
  patience: number,
) => Record<'abandonment' | 'waitProbability' | 'serviceLevel' | 'waitsLonger' | 'meanWait', number>;

export interface Calculator {
  label: string;
  /** One line on when it applies. */
  summary: string;
  inputs: Record<string, AmountInput>;
  lists?: Record<string, List>;
  /** What the page opens with. */
  defaults: Question;
  /** The inputs that can be found. */
  unknowns: string[];
  /** The results that can be asked for, each with a default goal. The first is the main result. */
  targets: Amounts;
  /** Titled groups of results. */
  results: Record<string, Record<string, Amount>>;
  /** Throws an InputError for an unstable system. */
  evaluate(values: Amounts, extras: Extras): Amounts;
  /** A result for each row of a list. */
  details?: {
    name: string;
    item: string;
    columns: Record<string, Amount>;
    rows(values: Amounts, extras: Extras): Amounts[];
  };
  /** `text` writes an input or a result with its unit. */
  sentence(text: (key: string) => string, values: Amounts): string;
  /** A result against an input, beside the chart of the answer. */
  chart: { title: string; help: string; x: string; y: string; upToValue?: boolean };
  /** Results that approximate the main one. */
  approximations?: string[];
  /** What it takes from a trace or a model, and the inputs that a taken curve stands in for. */
  takes?: { what: 'arrivals' | 'bandwidth'; replaces: string[] };
  /** Whether its formula holds for any law of holding times, and not only for the exponential. */
  anyLaw?: boolean;
  /** The results that a simulation of arrivals gives. */
  simulate?(serve: Serve, values: Amounts, extras: Extras): Amounts;
}

export const resultsOf = ({ results }: Calculator): Record<string, Amount> =>
  Object.fromEntries(Object.values(results).flatMap((group) => Object.entries(group)));
