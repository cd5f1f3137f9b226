import type { z } from 'zod';
import type { ChoiceInput, Described } from '../base/inputs.ts';
import type { Progress } from '../base/progress.ts';
import type { Quantity } from '../base/quantity.ts';
import type { CutSettings } from '../measure/burstiness/settings.ts';
import type { Measured } from '../measure/measures.ts';
import type { MarkovArrivals } from '../numeric/markov-arrivals.ts';
import type { Random } from '../numeric/random.ts';
import type { Marginal } from './engines/marginal/marginal.ts';
import type { Sizes } from './engines/mmpp/sizes.ts';
import type { Structure } from './structure.ts';
import type { Theory } from './theory.ts';

/** Where a parameter sits inside a model's parameters. */
export type Path = readonly (string | number)[];

/** A model inside another's parameters. `path` leads to its own `params`. */
export interface Place {
  family: string;
  params: unknown;
  path: Path;
  /** What tells it from the models beside it, such as "2. Poisson". */
  title: string;
}

/** Why parameters are invalid, to be shown at the field that `path` leads to. */
export interface Problem {
  path: Path;
  message: string;
}

/** A parameter is described as any input is, but its family's schema decides which values are valid. */
interface Parameter extends Described {
  path: Path;
}

export interface NumberControl extends Parameter {
  kind: 'number';
  unit: string;
  scale: 'linear' | 'log';
  /** What the slider covers; typed values may lie outside. On a log scale, the left end gives 0 if `zero` is set. */
  range: [number, number];
  zero?: boolean;
  whole?: boolean;
  /** The fitter that must run on the trace whenever this parameter changes. */
  refit?: string;
}

export type ChoiceControl = Parameter & ChoiceInput;

/** The page builds a model's panel from these. */
export type Control = NumberControl | ChoiceControl;

/** Writes the next values of one path. How the path is cut into blocks does not change it. */
export type Fill = (block: Float64Array) => void;

export interface FitOptions {
  /** The autocorrelations to match. */
  lags: number;
  seed: number;
  /** For a family that has states; by default as many as the model being edited has. */
  states?: number;
  /** For a fitter that starts from the trace's bursts or trains: how to cut them. */
  cuts?: CutSettings;
  /**
   * For TES: the length of a cycle to follow, in values. "auto" finds it, and "strong" does where one holds much of the
   * variance. By default, that of the model being edited.
   */
  cycle?: number | 'auto' | 'strong' | 'none';
  /**
   * Asks a slow fitter for a quick first answer, from fewer starts, steps or values. It need only show how well the
   * family could do, and is never handed to the user as a model.
   */
  rough?: boolean;
}

export interface Fit<P = unknown> {
  params: P;
  converged: boolean;
  warnings: string[];
  /** What tells this candidate from the others, in a few words. */
  label: string;
  /** Figures of merit, saved in the model file's `fit`. */
  figures: Record<string, number>;
}

export interface Fitter<P> {
  id: string;
  label: string;
  help: string;
  /** What it starts from, if that is the trace's bursts or its trains by node pair. It then follows `cuts`. */
  from?: 'bursts' | 'pairs';
  /**
   * One or more candidates, best first. `current` is the model being edited, if any. An infeasible target
   * throws an InputError that gives the feasible range.
   */
  fit(target: Measured, options: FitOptions, current: P | undefined, progress: Progress): Fit<P>[];
}

/** A special case of a family, made from the current parameters. */
export interface Preset<P> {
  id: string;
  label: string;
  help: string;
  /** For one that few need: the title of the fold that it lies under, after "More:". */
  more?: string;
  apply(params: P): P;
}

/** Parameters that come in rows, which the page shows as a grid of fields. */
export interface Table<P> {
  title: string;
  help: string;
  columns: string[];
  /** Null leaves a place empty. */
  rows: (Path | null)[][];
  /** The parameters with one more row, or one fewer. */
  add?: () => P;
  remove?: (row: number) => P;
}

/** What follows from the parameters, and what the user should know about the values. */
export interface Description {
  facts: [name: string, text: string][];
  notes: string[];
}

/**
 * Moves parameters along one direction: a step of 0 changes nothing, and a step of 1 or -1 is a large change.
 * It is declared as a method, so that a `Family<P>` can be listed as a `Family<unknown>`.
 */
export type TuningDirection<P> = { move(params: P, step: number): P }['move'];

export const GROUPS = [
  'Fitted histogram',
  'Renewal',
  'Markov',
  'On-off sources',
  'Autoregressive',
  'Self-similar',
  'Combined',
] as const;

export interface Family<P = unknown> {
  id: string;
  label: string;
  group: (typeof GROUPS)[number];
  /** One line on what the family is for. */
  summary: string;
  /** A model of arrivals in continuous time, which can be binned at any slot or read as gaps. */
  arrivals: boolean;
  /** Slots of work as single arrivals, for a queue: the parameters that give their gaps, and their sizes. */
  workArrivals?(params: P): { gaps: P; sizes: Sizes };
  schema: z.ZodType<P>;
  /** Why the family cannot describe a quantity, or null when it can. */
  unsuited(quantity: Quantity): string | null;
  /** Limits that depend on the quantity, beyond the schema's. */
  problems?(params: P, quantity: Quantity): Problem[];
  /** Somewhere to start editing from: near the target if there is one. */
  starter(quantity: Quantity, target: Measured | null): P;
  controls(params: P, quantity: Quantity): Control[];
  tables?(params: P, quantity: Quantity): Table<P>[];
  /** The models that it is made of. Each has its own controls, tables, presets and editor. */
  parts?(params: P): Place[];
  /** `path` gives simulated values, for what theory cannot tell. */
  describe?(params: P, quantity: Quantity, path: () => Float64Array): Description;
  presets: Preset<P>[];
  /**
   * Starts in the stationary state. `length` is about how many values will be asked for, which few families need.
   * A cycle draws its start from `phases`, if that is given, so that several paths can keep time with each other.
   */
  generator(params: P, quantity: Quantity, random: Random, length: number, phases?: Random): Fill;
  /** Whether the model has a cycle of its own. */
  cyclic?(params: P): boolean;
  /** Roughly how many random draws one value takes, where that can be many; it bounds live simulation. */
  effort?(params: P, quantity: Quantity): number;
  /** Null for parameters that have none. A draft may leave out what a chart would not show. */
  theory?(params: P, quantity: Quantity, draft?: boolean): Theory | null;
  /** Where only the mean is known. */
  mean?(params: P, quantity: Quantity): number | null;
  /** For a Markovian arrival process: the rates of its changes of state without an arrival, and with one. */
  markovian?(this: void, params: P): MarkovArrivals | null;
  /** What queueing theory can use, for a quantity in slots. */
  structure?(params: P, quantity: Quantity): Structure;
  /** The length of the stretches that a path is made in, where making one is slow. Copies of a source then share one. */
  horizon?(params: P): number;
  /** Parameters whose short paths look the same and are quicker to make, to follow a drag. */
  draft?(params: P): P;
  /** Ways to change the dependence that leave the histogram about as it is, for tuning against a queue. */
  tuningDirections?(params: P): TuningDirection<P>[];
  /** The parameters with every value multiplied by a factor, to bring a typical path to the trace's mean. */
  scaled?(params: P, factor: number): P;
  /**
   * The parameters with `change` applied to each histogram that they hold, which is how a histogram is edited. One that
   * is kept but that no value is drawn from is passed as `idle`.
   */
  withMarginals?(params: P, change: (marginal: Marginal, idle?: boolean) => Marginal): P;
  /** The first is the default. */
  fitters: Fitter<P>[];
}
