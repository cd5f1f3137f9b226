/** What a queueing experiment is, and how its replications become estimates. */
import type { Amount, AmountKind, Estimate } from '../base/amounts.ts';
import { mapValues } from '../base/records.ts';
import { sum } from '../numeric/matrix.ts';
import { bandOf } from '../numeric/quantiles.ts';
import { studentFactor } from '../numeric/special.ts';
import { Peaks } from './blocks.ts';
import type { RunSize } from './cost.ts';
import type { QueueInput } from './queue-input.ts';
import type { ResolvedSettings } from './resolved-settings.ts';

export interface Plotted extends Amount {
  log?: boolean;
}

export interface CurveSpec {
  title: string;
  /** One sentence on how to read it. */
  help: string;
  x: Plotted;
  y: Plotted;
  grid: number[];
  /** A stretch of the first path, not an estimate. */
  path?: boolean;
  /** The curve whose chart this one lies under, as context. */
  under?: string;
  /** For a class beside the main traffic: the curve whose chart it shares, and its index among the classes. */
  ofClass?: { chart: string; index: number };
}

/** What a curve plots: `y` against `x`, at the points of `grid`. */
export const plot = (title: string, y: Plotted, x: Plotted, grid: number[]) => ({ title, x, y, grid });

/** A curve that follows the first path for as long as the trace, by its peak in each short stretch. */
export function overTime(title: string, y: Plotted, { traffic, step }: ResolvedSettings) {
  const times = Peaks.starts(traffic.count).map((slot) => slot * step);
  return { ...plot(title, y, { label: 'time', kind: 'time' }, times), path: true };
}

/** The axes that several experiments have. */
export const BUFFER: Plotted = { label: 'buffer', kind: 'work', log: true };
export const CAPACITY: Plotted = { label: 'capacity', kind: 'perSlot' };
export const LOAD: Plotted = { label: 'load', kind: 'share' };
export const LOSS: Plotted = { label: 'share lost', kind: 'chance', log: true };
export const PROBABILITY: Plotted = { label: 'probability', kind: 'chance', log: true };
export const delayAxis = ({ percentile }: ResolvedSettings): Plotted => ({
  label: `${percentile}% delay`,
  kind: 'time',
});

export interface ResultLayout {
  /** With `most`, the greatest of all replications. One `ofOtherClass` repeats a figure for a class beside the main traffic. */
  figures: Record<string, Plotted & { most?: boolean; ofOtherClass?: boolean }>;
  curves: Record<string, CurveSpec>;
}

/** NaN stands for a value that this replication could not give. */
export interface Replication {
  /** The slots or arrivals in which a rare event had its chance. */
  observed: number;
  figures: Record<string, number>;
  curves: Record<string, number[]>;
}

export interface FormulaResult {
  method: string;
  label: string;
  exact: boolean;
  /** Whether the true values are proved to be no greater than these. */
  upperBound?: boolean;
  figures: Record<string, number>;
  /** On the experiment's grids; NaN where the formula gives nothing. */
  curves: Record<string, number[]>;
}

export const exactness = ({ exact, upperBound }: FormulaResult) =>
  exact ? 'exact' : upperBound ? 'upper bound' : 'approximate';

/** What is known without simulating. */
export interface Assessment {
  /** Best first. */
  analyses: FormulaResult[];
  /** Whether the traffic goes through the queue in slots, and not as single arrivals. */
  inSlots: boolean;
  warnings: string[];
  notes: string[];
}

export interface Experiment {
  label: string;
  /** A mean has a 95% confidence interval. A median has the band that holds 90% of the paths. */
  centre: 'mean' | 'median';
  /** The traffic that is run beside the user's, to compare with. */
  baseline?: string;
  layout: (settings: ResolvedSettings) => ResultLayout;
  /** What one run goes through, from which its cost is known before it starts. */
  size(input: QueueInput, settings: ResolvedSettings): RunSize;
  run(input: QueueInput, settings: ResolvedSettings, seed: number): Replication;
  assess(input: QueueInput, settings: ResolvedSettings): Partial<Assessment>;
}

export interface Estimates {
  replications: number;
  figures: Record<string, Estimate>;
  curves: Record<string, Estimate[]>;
}

/**
 * One figure from its value in each of n independent runs; runs that gave NaN are left out. A mean has the 95%
 * interval
 *
 *   mean ± t s / √n
 *
 * with s the runs' standard deviation and t Student's factor, cut to what the figure can be. `observed` counts the
 * trials in all runs together, which bounds a chance that was never seen.
 *
 * @example estimate([1, 2, 3], 'mean', 'number', 3).high // 4.48
 */
export function estimate(
  all: number[],
  centre: Experiment['centre'] | 'most',
  kind: AmountKind,
  observed: number,
): Estimate {
  // A run for which no capacity is enough gives Infinity. It still has its place in the order that a median needs.
  const endless = centre === 'median' ? all.filter((value) => value === Infinity) : [];
  const values = all.filter(Number.isFinite);
  const n = values.length;
  if (n <= endless.length) return { value: null, low: null, high: null };
  if (endless.length > 0) {
    const { value, low, high } = bandOf([...values, ...endless]);
    return Number.isFinite(high) ? { value, low, high } : { value, low: null, high: null };
  }
  // The rule of three: an event that this many trials missed has a chance below this, with 95% confidence.
  if (kind === 'chance' && values.every((value) => value === 0))
    return { value: null, low: 0, high: Math.min(1, 3 / observed) };
  if (n === 1 || centre === 'most') return { value: Math.max(...values), low: null, high: null };
  if (centre === 'median') return bandOf(values);
  const value = sum(values) / n;
  const variance = sum(values.map((each) => (each - value) ** 2)) / (n - 1);
  const margin = studentFactor(n - 1) * Math.sqrt(variance / n);
  const most = kind === 'chance' ? 1 : Infinity;
  return { value, low: Math.max(0, value - margin), high: Math.min(most, value + margin) };
}

/** Give the replications in the order of their seeds, and the result does not depend on who ran them. */
export function combine(experiment: Experiment, settings: ResolvedSettings, runs: Replication[]): Estimates {
  const { centre } = experiment;
  const { figures, curves } = experiment.layout(settings);
  const observed = sum(runs.map((run) => run.observed));
  return {
    replications: runs.length,
    figures: mapValues(figures, ({ kind, most }, id) => {
      const values = runs.map((run) => run.figures[id]);
      return estimate(values, most ? 'most' : centre, kind, observed);
    }),
    curves: mapValues(curves, ({ grid, path, y }, id) => {
      const valuesAt = (i: number) => (path ? runs.slice(0, 1) : runs).map((run) => run.curves[id]?.[i]);
      return grid.map((_, i) => estimate(valuesAt(i), centre, y.kind, observed));
    }),
  };
}
