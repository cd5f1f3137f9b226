/** What a queueing experiment is, and how its replications become estimates. */
import type { Amount, AmountKind, Estimate } from '../base/amounts.ts';
import { mapValues } from '../base/records.ts';
import { sum } from '../numeric/matrix.ts';
import { studentFactor } from '../numeric/special.ts';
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
}

export interface ResultLayout {
  /** With `most`, the greatest of all replications. */
  figures: Record<string, Plotted & { most?: boolean }>;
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
  figures: Record<string, number>;
  /** On the experiment's grids; NaN where the formula gives nothing. */
  curves: Record<string, number[]>;
}

/** What is known without simulating. */
export interface Assessment {
  /** Best first. */
  analyses: FormulaResult[];
  warnings: string[];
  notes: string[];
}

export interface Experiment {
  label: string;
  /** A mean has a 95% confidence interval. A median has the band that holds 90% of the paths. */
  centre: 'mean' | 'median';
  /** Whether a trace, too, gives another result for each seed. */
  random: boolean;
  /** The traffic that is run beside the user's, to compare with. */
  baseline?: string;
  layout: (setup: ResolvedSettings) => ResultLayout;
  run(feed: QueueInput, setup: ResolvedSettings, seed: number): Replication;
  assess(feed: QueueInput, setup: ResolvedSettings): Assessment;
}

export interface Estimates {
  replications: number;
  figures: Record<string, Estimate>;
  curves: Record<string, Estimate[]>;
}

/** The value below which a share of sorted values lies, counting the places between them. */
export function quantileOf(sorted: ArrayLike<number>, p: number): number {
  const place = Math.min(sorted.length - 1, Math.max(0, p * (sorted.length + 1) - 1));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

export function estimate(
  all: number[],
  centre: Experiment['centre'] | 'most',
  kind: AmountKind,
  observed: number,
): Estimate {
  const values = all.filter(Number.isFinite);
  const n = values.length;
  if (n === 0) return { value: null, low: null, high: null };
  // The rule of three: an event that this many trials missed has a chance below this, with 95% confidence.
  if (kind === 'chance' && values.every((value) => value === 0))
    return { value: null, low: 0, high: Math.min(1, 3 / observed) };
  if (n === 1 || centre === 'most') return { value: Math.max(...values), low: null, high: null };
  if (centre === 'median') {
    values.sort((a, b) => a - b);
    return { value: quantileOf(values, 0.5), low: quantileOf(values, 0.05), high: quantileOf(values, 0.95) };
  }
  const value = sum(values) / n;
  const margin =
    studentFactor(n - 1) * Math.sqrt(sum(values.map((each) => (each - value) ** 2)) / (n - 1) / n);
  return {
    value,
    low: Math.max(0, value - margin),
    high: Math.min(kind === 'chance' ? 1 : Infinity, value + margin),
  };
}

/** Give the replications in the order of their seeds, and the result does not depend on who ran them. */
export function combine(experiment: Experiment, setup: ResolvedSettings, runs: Replication[]): Estimates {
  const { centre } = experiment;
  const { figures, curves } = experiment.layout(setup);
  const observed = sum(runs.map((run) => run.observed));
  return {
    replications: runs.length,
    figures: mapValues(figures, ({ kind, most }, id) =>
      estimate(
        runs.map((run) => run.figures[id]),
        most ? 'most' : centre,
        kind,
        observed,
      ),
    ),
    curves: mapValues(curves, ({ grid, path, y }, id) =>
      grid.map((_, i) =>
        estimate(
          (path ? runs.slice(0, 1) : runs).map((run) => run.curves[id]?.[i]),
          centre,
          y.kind,
          observed,
        ),
      ),
    ),
  };
}
