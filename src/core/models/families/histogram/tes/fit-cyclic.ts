/**
 * The steps of TES around a cycle. The cycle gives the swings, so the walk only has to stay and to move on: a narrow
 * step around zero is the drift within a scene or an hour, and a wide one is the change to the next.
 *
 * Many such pairs give about the same autocorrelation, but the narrower the first, the longer the walk stays among the
 * peaks, and the more capacity it needs. So each width is fitted to the autocorrelation, and then tried in a queue.
 */
import { formatNumber } from '../../../../base/format.ts';
import type { Progress } from '../../../../base/progress.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { capacitiesOf } from '../../../../measure/required-capacity.ts';
import { clamp, logistic } from '../../../../numeric/bounds.ts';
import { significant } from '../../../../numeric/grid.ts';
import { dot, sum } from '../../../../numeric/matrix.ts';
import { leastBy, minimiseSmooth } from '../../../../numeric/minimise.ts';
import { quantileOf } from '../../../../numeric/quantiles.ts';
import { randomStream } from '../../../../numeric/random.ts';
import { tesGenerator } from './generator.ts';
import { arcFitter, type HarmonicBand } from './objective.ts';
import type { Distortion, Step, Tes } from './schema.ts';

/** The widths that are tried for the narrow step: from 0.5 to 0.002, which can still be grabbed. */
const WIDTHS = Array.from({ length: 13 }, (_, i) => significant(0.5 * 0.004 ** (i / 12), 2));
/** The wide step is at least this wide, or it would only be a second narrow one. */
const LEAST_WIDE = 0.2;
/** The noise is at most this, so that the steps still do something. */
const MOST_NOISE = 0.9;
/** The harmonics that are taken one by one. Steps around zero pass neighbouring ones alike. */
const EXACT_HARMONICS = 24;
/** An error of 10% in the capacity counts as much as 0.025 in the autocorrelation. */
const CAPACITY_WEIGHT = 0.25;
/** Where the capacity is compared. Buffers are in mean slots; without one, the histograms alone decide. */
const POINTS = [3, 10, 30, 100].flatMap((buffer) => [1e-2, 1e-3].map((loss) => ({ buffer, loss })));
/** The values that are simulated for each width, in paths as long as the trace, within limits. */
const SIMULATED = { values: 5e5, longest: 1e5, fewestPaths: 5, mostPaths: 21 };

export interface CyclicFit {
  params: Tes;
  converged: boolean;
  /** How the candidate differs from the others. */
  label: string;
}

const centred = (width: number, weight: number): Step => ({ left: -width / 2, right: width / 2, weight });

/** What steps around zero add to the autocorrelation at each lag. Their coefficients are real: Σ P sinc(π v width). */
function correlationOf(bands: HarmonicBand[], steps: Step[]): Float64Array {
  const added = new Float64Array(bands[0].real.length);
  for (const { harmonic, share, real } of bands) {
    const angle = 2 * Math.PI * harmonic;
    const f = sum(steps.map(({ right, weight }) => (weight * Math.sin(angle * right)) / (angle * right)));
    for (let s = 1, power = f; s < added.length && Math.abs(power) * share > 1e-9; s++, power *= f)
      added[s] += real[s] * power;
  }
  return added;
}

/** The wide step and the noise that go best with a narrow step. `rest` is 0 at lag 0. */
function fitToWidth(bands: HarmonicBand[], rest: Float64Array, width: number) {
  const stepsAt = ([chance, spread]: ArrayLike<number> & Iterable<number>) => [
    centred(width, 1 - logistic(chance)),
    centred(Math.max(LEAST_WIDE, 2 * width) ** logistic(spread), logistic(chance)),
  ];
  // The noise scales all that the steps add, so its best value is a regression.
  const judge = (steps: Step[]) => {
    const added = correlationOf(bands, steps);
    const kept = clamp(dot(added, rest) / (dot(added, added) || 1), (1 - MOST_NOISE) ** 2, 1);
    const squares = sum(added.map((value, s) => (kept * value - rest[s]) ** 2));
    return { noise: 1 - Math.sqrt(kept), error: Math.sqrt(squares / (rest.length - 1)) };
  };
  const errorAt = (x: ArrayLike<number> & Iterable<number>) => judge(stepsAt(x)).error;
  const start = leastBy(
    [-7, -5, -3, -1, 1].map((chance) => [chance, 0]),
    errorAt,
  );
  const { x, converged } = minimiseSmooth(errorAt, start);
  const steps = stepsAt(x)
    .filter(({ weight }) => weight >= 1e-5)
    .map(({ right, weight }) => centred(significant(2 * right, 3), significant(weight, 4)));
  return { width, steps, converged, ...judge(stepsAt(x)) };
}

/** For a model, the mean of |ln(its capacity / the trace's)|; always 0 for values that are no load. */
function capacityError({ values, count, mean, min }: Measured, seed: number): (params: Tes) => number {
  const targets = POINTS.filter(({ buffer }) => buffer <= count / 14).map(({ buffer, loss }) => ({
    buffer: buffer * mean,
    loss,
  }));
  if (min < 0 || targets.length === 0) return () => 0;
  const needed = capacitiesOf(values, targets, 1e-2);
  const path = new Float64Array(Math.min(count, SIMULATED.longest));
  const paths = clamp(Math.round(SIMULATED.values / path.length), SIMULATED.fewestPaths, SIMULATED.mostPaths);
  return (params) => {
    const runs = Array.from({ length: paths }, (_, run) => {
      tesGenerator(params, randomStream(seed, `tes-fit ${run}`))(path);
      return capacitiesOf(path, targets, 1e-2, needed);
    });
    const errors = needed.map((need, i) =>
      Math.abs(
        Math.log(
          quantileOf(
            runs.map((run) => run[i]),
            0.5,
          ) / need,
        ),
      ),
    );
    return Math.min(1, sum(errors) / errors.length);
  };
}

/** The best few, best first. `target` is the trace's autocorrelation. */
export function fitCyclic(
  data: Measured,
  shape: Distortion,
  target: Float64Array,
  seed: number,
  progress: Progress,
): CyclicFit[] {
  const { bands, offset } = arcFitter(shape, target.length - 1, EXACT_HARMONICS);
  const rest = target.map((value, lag) => (lag === 0 ? 0 : value - offset[lag]));
  const byError = WIDTHS.map((width) => fitToWidth(bands, rest, width)).sort((a, b) => a.error - b.error);
  const queueError = capacityError(data, seed);
  const tried: (CyclicFit & { score: number })[] = [];
  for (const [i, { width, steps, noise, error, converged }] of byError.entries()) {
    // Not even the right capacity would make this one the best.
    if (tried.some(({ score }) => score <= error)) break;
    progress((i + 1) / (WIDTHS.length + 1));
    const params = { ...shape, steps, noise: Number(noise.toFixed(3)) };
    const label = `A walk of width ${formatNumber(width)}`;
    tried.push({ params, converged, label, score: error + CAPACITY_WEIGHT * queueError(params) });
  }
  return tried.sort((a, b) => a.score - b.score).slice(0, 3);
}
