import { countOf, formatNumber } from '../../../../base/format.ts';
import type { Progress } from '../../../../base/progress.ts';
import { autocorrelation, whiteNoiseBand } from '../../../../measure/autocorrelation.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { leastBy } from '../../../../numeric/minimise.ts';
import { randomStream } from '../../../../numeric/random.ts';
import type { Marginal } from '../../../engines/marginal/marginal.ts';
import type { Fit, FitOptions } from '../../../family.ts';
import { fitCyclic } from './fit-cyclic.ts';
import { cycleInLabel, fitHistograms, strongCycle } from './fit-histograms.ts';
import { arcFitter, optimiseArcs } from './objective.ts';
import type { Tes } from './schema.ts';
import { CENTRED_ARCS, mergeArcs, startingArcs, toSteps } from './search.ts';
import { tesTheory } from './theory.ts';

/** The harmonics that are taken one by one while many starts are compared. The rest are pooled, for speed. */
const ROUGH_HARMONICS = 16;
/** The same for the last search, whose error must be that of the full theory. */
const FINE_HARMONICS = 96;

type Candidate = Pick<Fit<Tes>, 'params' | 'converged' | 'label'>;
type Shape = Pick<Tes, 'sign' | 'stitching'>;

/** Stitching at x and at 1 - x gives the same autocorrelation, and at 0.5 the sign makes no difference. */
const SHAPES: Shape[] = [
  ...[0.5, 0.7, 0.85, 0.95, 1].map((stitching) => ({ sign: '+' as const, stitching })),
  ...[0.7, 0.85, 1].map((stitching) => ({ sign: '-' as const, stitching })),
];
/** The best shapes on the grid that are refined and offered. Refining is the slow part of the fit. */
const CANDIDATES = 4;

const labelOf = ({ sign, stitching, steps }: Tes) =>
  `TES${sign === '+' ? '+' : '−'}, stitching ${stitching}, ${countOf(steps.length, 'step')}`;

/** The root mean square difference between the model's autocorrelation and the target, over the lags from 1. */
function autocorrelationError(params: Tes, target: Float64Array): number {
  const k = tesTheory(params).autocovariance(target.length - 1);
  const squares = target.reduce((total, value, lag) => total + (k[lag] / k[0] - value) ** 2, 0);
  return Math.sqrt(squares / (target.length - 1));
}

/**
 * Least squares on the autocorrelation. Every sign and stitching is tried on a grid of steps from a few
 * starts; the best are merged down to a few steps, whose edges are then set free.
 */
function fitPlain(marginal: Marginal, target: Float64Array, seed: number, progress: Progress): Candidate[] {
  const bandsOf = (shape: Shape, exact: number) =>
    arcFitter({ ...shape, marginal }, target.length - 1, exact).bands;
  const starts = startingArcs(target, randomStream(seed, 'tes-fit'));

  const onGrid = SHAPES.map((shape, i) => {
    progress((0.4 * i) / SHAPES.length);
    const bands = bandsOf(shape, ROUGH_HARMONICS);
    const solutions = starts
      .map((arcs) => optimiseArcs(bands, target, arcs, false, 80))
      .sort((a, b) => a.error - b.error);
    return { shape, bands, solutions: solutions.slice(0, 2) };
  }).sort((a, b) => a.solutions[0].error - b.solutions[0].error);

  // The least error often comes from a sawtooth that looks nothing like the trace, so a plain walk is offered too.
  const [smooth] = onGrid.filter(({ shape }) => shape === SHAPES[0]);
  const walk = { ...smooth, solutions: [optimiseArcs(smooth.bands, target, CENTRED_ARCS, true, 80)] };

  const fits = [...onGrid.slice(0, CANDIDATES), walk].map(({ shape, bands, solutions }, i) => {
    progress(0.4 + (0.6 * i) / (CANDIDATES + 1));
    const [few] = solutions
      .map((solution) => mergeArcs(bands, target, solution))
      .sort((a, b) => a.error - b.error);
    const { arcs, converged } = optimiseArcs(bandsOf(shape, FINE_HARMONICS), target, few.arcs, true, 400);
    const params = { ...shape, steps: toSteps(arcs), marginal };
    return { params, converged, label: labelOf(params), error: autocorrelationError(params, target) };
  });
  fits.sort((a, b) => a.error - b.error);
  const repeats = (a: (typeof fits)[number], b: typeof a) => a.label === b.label && b.error - a.error < 5e-4;
  return fits.filter((fit, i) => !fits.slice(0, i).some((better) => repeats(better, fit)));
}

/** A rough fit tries only the extreme shapes on few harmonics, frees the likeliest steps of the best, and merges none. */
function fitRoughly(marginal: Marginal, target: Float64Array, seed: number): Fit<Tes> {
  const starts = startingArcs(target, randomStream(seed, 'tes-fit'));
  const onGrid = SHAPES.filter(({ stitching }) => stitching === 0.5 || stitching === 1).flatMap((shape) => {
    const { bands } = arcFitter({ ...shape, marginal }, target.length - 1, ROUGH_HARMONICS, FINE_HARMONICS);
    return starts.map((arcs) => ({ shape, bands, ...optimiseArcs(bands, target, arcs, false, 12) }));
  });
  const { shape, bands, arcs } = leastBy(onGrid, ({ error }) => error);
  const likeliest = arcs.toSorted((a, b) => b.probability - a.probability).slice(0, 8);
  const found = optimiseArcs(bands, target, likeliest, true, 40);
  const params = { ...shape, steps: toSteps(found.arcs), marginal };
  return { params, converged: found.converged, label: labelOf(params), warnings: [], figures: {} };
}

export function fitTes(
  data: Measured,
  options: FitOptions,
  current: Tes | undefined,
  progress: Progress,
): Fit<Tes>[] {
  const { marginal, cycle } = fitHistograms(data, options, current);
  const lags = Math.min(options.lags, data.count - 1);
  const target = autocorrelation(data.values, data.mean, lags);
  if (options.rough && !cycle) return [fitRoughly(marginal, target, options.seed)];
  // The other shapes give sawteeth and zigzags, which only stand in for a cycle.
  const candidates = cycle
    ? fitCyclic(data, { ...SHAPES[0], marginal, cycle }, target, options.seed, progress)
    : fitPlain(marginal, target, options.seed, progress);
  return candidates.map(({ params, converged, label }) => {
    const acfError = autocorrelationError(params, target);
    return {
      params,
      converged,
      warnings: warnings(acfError, lags, options, data, params),
      label: label + cycleInLabel(params),
      figures: { acfError, lags },
    };
  });
}

function warnings(error: number, lags: number, asked: FitOptions, data: Measured, { cycle }: Tes): string[] {
  const { count } = data;
  const found: string[] = [];
  if (asked.states !== undefined) found.push('TES has no states, so their number was not used.');
  if (lags < asked.lags)
    found.push(`The trace has ${countOf(count, 'value')}, so only ${lags} lags were matched.`);
  if (error > Math.max(0.05, whiteNoiseBand(count))) {
    const missed = !cycle && strongCycle(data);
    found.push(
      `The autocorrelation is still off by ${formatNumber(error, 2)} (root mean square). ` +
        (missed
          ? `The trace repeats every ${formatNumber(missed.period, 5)} values: fit TES with that cycle.`
          : 'TES may not be able to give this shape with this marginal.'),
    );
  }
  return found;
}
