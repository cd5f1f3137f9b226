/** The library's types. Users have none of the bundled packages, so nothing here may lead to one. */
import type { Quantity } from '../core/base/quantity.ts';
import type { ReadOptions as FileOptions } from '../core/read/reading.ts';
import type { SampleOptions } from '../core/trace/sample.ts';
import type { SizeColumn, Source } from '../core/trace/trace.ts';

export type { MeasureOptions, Statistics } from '../core/measure/report.ts';
export type { Quantity, Source };

/** How to read a file, and what to take from it. Whatever is left out is chosen, and the notes say so. */
export interface ReadOptions extends Omit<FileOptions, 'columns'>, SampleOptions {}

/** One quantity taken from a file. */
export interface Trace {
  source: Source;
  quantity: Quantity;
  values: Float64Array;
  /** For arrivals: their sizes and token counts, with NaN for a missing one. `fit` keeps their distribution. */
  columns?: SizeColumn[];
  /** For arrivals: their times in seconds, which `measure` uses. Absent if the file was binned as it was read. */
  times?: Float64Array;
}

/** Values with their meaning, such as a trace; or bare numbers, one for each slot. */
export type Data =
  | { values: ArrayLike<number>; quantity: Quantity; columns?: SizeColumn[]; times?: Float64Array }
  | ArrayLike<number>;

export interface Model {
  name: string;
  /** The id of one of the `families`. */
  family: string;
  /** What the model's values mean. */
  quantity: Quantity;
  /** The family's parameters, as in a model file. */
  params: unknown;
  /** The distribution of each of the trace's `columns`, as in a model file. */
  columns?: unknown[];
  /** How many values the trace had. */
  traceLength?: number;
  /** How the parameters were fitted, with the fitter's figures of merit beside these fields. */
  fit?: { label: string; converged: boolean; warnings: string[]; [figure: string]: unknown };
}

export interface FitOptions {
  /** The id of one of the `families`, or "auto" for the one that predicts the queue best. */
  family: string;
  /** One of the family's `fitters`; its first by default. */
  fitter?: string;
  /** For M/Pareto: the utilisation at which its burst rate is matched to the trace's queue. */
  load?: number;
  /** For "auto": an operating point to favour. The buffer is in the units of the values. */
  buffer?: number;
  loss?: number;
  /** The number of autocorrelations to match; 50 by default. */
  lags?: number;
  /** The number of states, for a family that has states. */
  states?: number;
  /** Seeds the search; 1 by default. */
  seed?: number;
  /** The model's name; its family's by default. */
  name?: string;
}

export interface GenerateOptions {
  count: number;
  /** 1 by default. */
  seed?: number;
}

export interface LinkOptions {
  /** The address of a workbench; by default the one that the `burstlab` command serves. */
  base?: string;
}

export interface Family {
  readonly id: string;
  readonly label: string;
  /** One line on what the family is for. */
  readonly summary: string;
  /** Its kind, such as "Markov". */
  readonly group: string;
  /** The ids of its fitters; the first is the default. */
  readonly fitters: readonly string[];
}
