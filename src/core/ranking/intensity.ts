/** A Markovian model's stochastic intensity along a trace (Jagerman et al., section 2.7), and a check of the fit. */
import { InputError } from '../base/input-error.ts';
import type { Curve, Measured } from '../measure/measures.ts';
import { afterArrival, arrive, normalise, QuietStretch } from '../models/engines/arrivals/state-filter.ts';
import { asGaps } from '../models/fit-data.ts';
import type { Model } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { flat, type MarkovArrivals } from '../numeric/markov-arrivals.ts';
import { dot, sum } from '../numeric/matrix.ts';

/** As much of the intensity as a chart can show. */
const SHOWN_GAPS = 300;
const POINTS_IN_A_GAP = 6;
/** Multiplications to spend: pieces of gaps times squared states. */
const BUDGET = 3e6;

interface IntensityCheck {
  /** The expected rate of arrivals, given all those so far, through the first gaps. */
  intensity: Curve;
  arrivals: number[];
  /** The gaps that were checked, from the first. */
  count: number;
  /** For each share of the gaps, how far their rescaled distribution lies from the model's. */
  deviation: Curve;
  distance: number;
  /** The distance that a right model exceeds one time in twenty. */
  limit: number;
  /** Between successive rescaled gaps, which a right model leaves independent. */
  correlation: number;
}

/**
 * Checks a model by rescaling time. Under the right model, the integral Λ of the intensity over each gap is an
 * independent exponential of mean 1, so
 *
 *   u = 1 - exp(-Λ)
 *
 * is uniform on (0, 1). `distance` is the Kolmogorov-Smirnov distance of the u from that, and 1.36 / √n its 95%
 * point.
 */
export function checkIntensity(process: MarkovArrivals, gaps: Float64Array): IntensityCheck {
  const m = process.d0.length;
  const [quiet, d1, rates] = [new QuietStretch(process), flat(process.d1), process.d1.map(sum)];
  const [vector, spare] = [afterArrival(process), new Float64Array(m)];
  const [intensity, arrivals, uniforms]: [Curve, number[], number[]] = [{ x: [], y: [] }, [], []];
  let [time, spent] = [0, 0];
  for (const gap of gaps) {
    const shown = arrivals.length < SHOWN_GAPS;
    const pieces = quiet.pieces(gap) * (shown ? POINTS_IN_A_GAP : 1);
    if ((spent += pieces * m * m) > BUDGET) break;
    let integral = 0;
    for (let piece = 0; piece <= pieces; piece++) {
      if (shown && piece % (pieces / POINTS_IN_A_GAP) === 0) {
        intensity.x.push(time + (gap * piece) / pieces);
        intensity.y.push(dot(vector, rates));
      }
      if (piece === pieces) break;
      quiet.advance(vector, gap / pieces);
      integral -= normalise(vector);
    }
    arrive(vector, d1, spare);
    normalise(vector);
    uniforms.push(-Math.expm1(-integral));
    time += gap;
    if (shown) arrivals.push(time);
  }
  const count = uniforms.length;
  const middle = sum(uniforms) / count;
  const centred = uniforms.map((u) => u - middle);
  const sorted = uniforms.toSorted((a, b) => a - b);
  const errors = sorted.map((u, i) => (i + 0.5) / count - u);
  const kept = (_: number, i: number) => i % Math.ceil(count / 200) === 0;
  return {
    intensity,
    arrivals,
    count,
    deviation: { x: sorted.filter(kept), y: errors.filter(kept) },
    distance: errors.reduce((most, error) => Math.max(most, Math.abs(error) + 0.5 / count), 0),
    limit: 1.36 / Math.sqrt(count),
    correlation: dot(centred.slice(1), centred) / dot(centred, centred),
  };
}

/** With this many gaps the check already sees a distance of 0.6%. */
const MOST_GAPS = 50_000;

/** On the trace's own times if it has any. `spread` says that counts were spread inside their slots instead. */
export function intensityAlong(
  { family, params }: Model,
  target: Measured,
  times: Float64Array | undefined,
  seed: number,
) {
  const process = familyOf(family).markovian?.(params);
  if (!process || target.quantity.of === 'work' || target.quantity.of === 'sizes')
    throw new InputError('The check needs a Markovian model of single arrivals. Model counts or gaps.');
  const own =
    target.quantity.of === 'gaps'
      ? target.values
      : times?.subarray(1, MOST_GAPS).map((time, i) => time - times[i]);
  const gaps = own?.subarray(0, MOST_GAPS) ?? asGaps(target, MOST_GAPS, { seed }).values;
  const check = checkIntensity(process, gaps);
  if (check.count < 10)
    throw new InputError(
      "The model's rates are so far above the trace's that it cannot be followed along it.",
    );
  return { ...check, spread: !own };
}
