/**
 * The steps of TES around a cycle. The cycle gives the swings, so the walk only has to stay and to move on: a narrow
 * step around zero is the drift within a scene or an hour, and a wide one is the change to the next.
 *
 * Many such pairs give about the same autocorrelation. But the narrower the first and the wider the second, the longer
 * the walk stays among the peaks, and the more capacity it needs. So a ladder of pairs is fitted to the
 * autocorrelation, and a bisection finds the rung that queues as the trace does.
 */
import { formatNumber } from '../../../../base/format.ts';
import type { Progress } from '../../../../base/progress.ts';
import { autocorrelation } from '../../../../measure/autocorrelation.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { moments } from '../../../../measure/moments.ts';
import { capacitiesOf } from '../../../../measure/required-capacity.ts';
import { timeOfValue } from '../../../../measure/stationarity/cycles.ts';
import { clamp, logistic } from '../../../../numeric/bounds.ts';
import { significant } from '../../../../numeric/grid.ts';
import { dot, sum } from '../../../../numeric/matrix.ts';
import { leastBy, minimiseSmooth } from '../../../../numeric/minimise.ts';
import { quantileOf } from '../../../../numeric/quantiles.ts';
import { randomStream } from '../../../../numeric/random.ts';
import type { Composite } from '../../../engines/cycles/composite.ts';
import { phaseAt } from '../../../engines/cycles/profile.ts';
import { probabilityBelow } from '../../../engines/marginal/marginal.ts';
import { tesGenerator } from './generator.ts';
import { arcFitter, type HarmonicBand } from './objective.ts';
import type { Distortion, Step, Tes } from './schema.ts';

/** The width of the narrow step, and the least width of the wide one. The narrowest can still be seen and grabbed. */
const LADDER = [
  ...[0.5, 0.35, 0.25, 0.17, 0.11, 0.07, 0.045, 0.028, 0.017].map((narrow) => ({
    narrow,
    wide: Math.max(0.12, 2 * narrow),
  })),
  ...[0.17, 0.25, 0.35, 0.5, 1].map((wide) => ({ narrow: 0.01, wide })),
  { narrow: 0.005, wide: 1 },
];
/** A rung is tried only if its autocorrelation error is within this of the least. */
const SLACK = 0.012;
/** The noise is at most this, so that the steps still do something. */
const MOST_NOISE = 0.9;
/** The harmonics that are taken one by one. Steps around zero pass neighbouring ones alike. */
const EXACT_HARMONICS = 24;
/** An error of 10% in the capacity counts as much as 0.025 in the autocorrelation. */
const CAPACITY_WEIGHT = 0.25;
/** A path as rough as the trace's is preferred, unless its capacity is further off by more than this. */
const TEXTURE_WORTH = 0.03;
/** Where the capacity is compared. Buffers are in mean slots; without one, the histograms alone decide. */
const POINTS = [3, 10, 30, 100].flatMap((buffer) => [1e-2, 1e-3].map((loss) => ({ buffer, loss })));
/** The values that are simulated for each rung, in paths as long as the trace, within limits. */
const SIMULATED = { values: 7e5, longest: 1e5, fewestPaths: 5, mostPaths: 41 };

export interface CyclicFit {
  params: Tes;
  converged: boolean;
  /** How the candidate differs from the others. */
  label: string;
}

const centred = (width: number, weight: number): Step => ({ left: -width / 2, right: width / 2, weight });

/** The trace's autocorrelation, what the cycle's means give of it, and the number of values that it was measured on. */
interface Goal {
  target: Float64Array;
  offset: Float64Array;
  count: number;
}

/**
 * What steps around zero add to the autocorrelation at each lag, and about the sum of that over all lags. Their
 * coefficients are real: f = Σ P sinc(π v width).
 */
function correlationOf(bands: HarmonicBand[], steps: Step[]): { added: Float64Array; total: number } {
  const added = new Float64Array(bands[0].real.length);
  let total = 0;
  for (const { harmonic, share, steady, real } of bands) {
    const angle = 2 * Math.PI * harmonic;
    const f = sum(steps.map(({ right, weight }) => (weight * Math.sin(angle * right)) / (angle * right)));
    for (let s = 1, power = f; s < added.length && Math.abs(power) * share > 1e-9; s++, power *= f)
      added[s] += real[s] * power;
    total += (steady * f) / (1 - f);
  }
  return { added, total };
}

/**
 * The noise that goes best with some steps, and the error that is left. The trace's autocorrelation is measured about
 * its own mean, which takes v = Var[the mean of n values] / variance from it. So it is compared with what a path as
 * long would show:
 *
 *   (1 - s / n) (r(s) - v) / (1 - v)
 */
function judge(bands: HarmonicBand[], { target, offset, count }: Goal, steps: Step[]) {
  const { added, total } = correlationOf(bands, steps);
  const lost = (2 * total) / (count + 4 * Math.abs(total));
  const seen = target.map((value, s) => (s === 0 ? 0 : value / (1 - s / count)));
  const rest = seen.map((value, s) => (s === 0 ? 0 : value - offset[s]));
  const own = added.map((value, s) => (s === 0 ? 0 : value - lost * (1 - seen[s])));
  // The noise scales all that the steps add, so its best value is a regression.
  const kept = clamp(dot(own, rest) / (dot(own, own) || 1), (1 - MOST_NOISE) ** 2, 1);
  const squares = sum(own.map((value, s) => ((kept * value - rest[s]) * (1 - s / count)) ** 2));
  return { noise: 1 - Math.sqrt(kept), error: Math.sqrt(squares / (rest.length - 1)) };
}

/** The steps and the noise that are best on a rung. */
function fitRung(bands: HarmonicBand[], goal: Goal, { narrow, wide }: (typeof LADDER)[number]) {
  const stepsAt = ([chance, spread]: ArrayLike<number> & Iterable<number>) => [
    centred(narrow, 1 - logistic(chance)),
    centred(wide ** logistic(spread), logistic(chance)),
  ];
  const errorAt = (x: ArrayLike<number> & Iterable<number>) => judge(bands, goal, stepsAt(x)).error;
  const start = leastBy(
    [-7, -5, -3, -1, 1].map((chance) => [chance, 0]),
    errorAt,
  );
  const { x, converged } = minimiseSmooth(errorAt, start);
  const steps = stepsAt(x)
    .filter(({ weight }) => weight >= 1e-5)
    .map(({ right, weight }) => centred(significant(2 * right, 3), significant(weight, 4)));
  return { steps, converged, ...judge(bands, goal, stepsAt(x)) };
}

/**
 * Compares a model's paths with the trace: ln(the median capacity / the trace's) at each point, and the root mean square
 * error of a path's own autocorrelation, which a walk that is too slow for the trace's length makes far larger than theory's.
 * Null for a trace that is no load, or too short to tell.
 */
function simulatedErrors({ values, count, mean, min }: Measured, target: Float64Array, seed: number) {
  const targets = POINTS.filter(({ buffer }) => buffer <= count / 14).map(({ buffer, loss }) => ({
    buffer: buffer * mean,
    loss,
  }));
  if (min < 0 || targets.length === 0) return null;
  const needed = capacitiesOf(values, targets, 1e-2);
  const path = new Float64Array(Math.min(count, SIMULATED.longest));
  const paths = clamp(Math.round(SIMULATED.values / path.length), SIMULATED.fewestPaths, SIMULATED.mostPaths);
  const lags = target.length - 1;
  return (params: Tes) => {
    const runs = Array.from({ length: paths }, (_, run) => {
      tesGenerator(params, randomStream(seed, `tes-fit ${run}`))(path);
      const own = moments(path);
      const gaps =
        own.variance > 0 ? autocorrelation(path, own.mean, lags).map((r, lag) => r - target[lag]) : target;
      return {
        capacities: capacitiesOf(path, targets, 1e-2),
        error: Math.sqrt(dot(gaps, gaps) / lags),
      };
    });
    const median = (of: (run: (typeof runs)[number]) => number) => quantileOf(runs.map(of), 0.5);
    return {
      capacities: needed.map((need, i) =>
        Math.log(Math.max(1e-9, median((run) => run.capacities[i]) / need)),
      ),
      correlation: Math.sqrt(sum(runs.map(({ error }) => error * error)) / paths),
    };
  };
}

/**
 * The jitter at which a value's rank among its kind moves about as far from one value to the next as the trace's does.
 * Stitching doubles it, and two draws from a stretch of width 2 w lie 2 w (1 - √½) apart in the median.
 */
function jitterOf(data: Measured, { period, phases, marginals }: Composite): number {
  const timeOf = timeOfValue(data);
  const ranks = data.values.subarray(0, SIMULATED.longest / 10).map((value, t) => {
    const own = marginals[phases[phaseAt(timeOf(t), period, phases.length)]];
    return (probabilityBelow(own, value) + probabilityBelow(own, value + Number(own.whole))) / 2;
  });
  const moves = Array.from(ranks.subarray(1), (rank, t) => Math.abs(rank - ranks[t]));
  // The steps and the noise make some of each move.
  return significant(Math.min(0.5, (0.8 * quantileOf(moves, 0.5)) / (2 - Math.SQRT2)), 2);
}

/** The best few, best first. `target` is the trace's autocorrelation. */
export function fitCyclic(
  data: Measured,
  shape: Distortion & { cycle: Composite },
  target: Float64Array,
  seed: number,
  progress: Progress,
): CyclicFit[] {
  // Counts are rough from slot to slot, but jitter breaks up a film's long peaks. So there is a ladder with and without.
  const ladders = [...new Set([0, jitterOf(data, shape.cycle)])].map((jitter) => {
    const { bands, offset } = arcFitter({ ...shape, jitter }, target.length - 1, EXACT_HARMONICS);
    return LADDER.map((rung) => {
      const { steps, noise, error, converged } = fitRung(bands, { target, offset, count: data.count }, rung);
      const widths = steps.map(({ right }) => formatNumber(2 * right, 2)).join(' and ');
      const label = `${steps.length > 1 ? 'Steps' : 'A step'} ${widths} wide${jitter > 0 ? ' with jitter' : ''}`;
      return {
        params: { ...shape, steps, jitter, noise: Number(noise.toFixed(3)) },
        converged,
        label,
        error,
      };
    });
  });
  const closest = leastBy(ladders.flat(), ({ error }) => error);
  const errorsOf = simulatedErrors(data, target, seed);
  if (!errorsOf) return [closest];

  const tried = new Map<string, CyclicFit & { capacities: number[]; capacity: number; score: number }>();
  const attempt = ({ params, converged, label }: CyclicFit) => {
    progress(tried.size / (2 * Math.log2(2 * LADDER.length)));
    const { capacities, correlation } = errorsOf(params);
    const capacity = sum(capacities.map(Math.abs)) / capacities.length;
    return {
      params,
      converged,
      label,
      capacities,
      capacity,
      score: correlation + CAPACITY_WEIGHT * capacity,
    };
  };
  // Jitter only shortens the peaks, so the second ladder starts from the last rung that was too low on the first.
  let lowest = 0;
  for (const ladder of ladders) {
    const near = ladder.filter(({ error }) => error <= closest.error + SLACK);
    const higher = near.filter((rung) => ladder.indexOf(rung) >= lowest);
    const open = higher.length > 0 ? higher : near.slice(-1);
    for (let [low, high] = [0, open.length - 1]; low <= high;) {
      const middle = (low + high) >> 1;
      // Neighbouring rungs often end on the same steps.
      const found = tried.get(open[middle].label) ?? attempt(open[middle]);
      tried.set(found.label, found);
      if (sum(found.capacities) < 0) [low, lowest] = [middle + 1, ladder.indexOf(open[middle])];
      else high = middle - 1;
    }
  }
  const ranked = [...tried.values()].sort((a, b) => a.score - b.score);
  const [smooth, rough] = [
    ranked.filter(({ params }) => !params.jitter),
    ranked.filter(({ params }) => params.jitter),
  ];
  const roughFirst =
    rough.length > 0 &&
    rough[0].capacity <= Math.min(...smooth.map(({ capacity }) => capacity)) + TEXTURE_WORTH;
  return (roughFirst ? [rough, smooth] : [smooth, rough]).flatMap((fits) => fits.slice(0, 2));
}
