/**
 * The interrupted batch Bernoulli process (IBBP), fitted to three points of a peakedness curve. Source: Molnar and
 * Miklos, section 2.5.
 */
import { z } from 'zod';
import { formatNumber, formatPercent } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { between } from '../../../base/ranges.ts';
import { MEASURES, peakednessAt, type Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { leastBy } from '../../../numeric/minimise.ts';
import { chance, linear, logarithmic, positive } from '../../controls.ts';
import { defineFamily, fitted, rounded, slotsOnly } from '../../define-family.ts';
import {
  batchLawSchema,
  batchOf,
  batchSizeControl,
  checkBatches,
  defaultLaw,
  lawControl,
} from '../../engines/chains/batches.ts';
import { batchLaw, type BatchLaw } from '../../engines/chains/laws.ts';
import { chainBehaviour, chainTheory, type ModulatedChain } from '../../engines/chains/modulated.ts';
import type { Fit, FitOptions } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { theoryCurves } from '../../theory.ts';
import {
  chancesOf,
  LEAST_CHANCE,
  missesOf,
  shapeAtMarkers,
  SLACK,
  whyInfeasible,
  type Marker,
  type Traffic,
} from './ibbp-markers.ts';

/** Holding times in slots, about evenly spaced on the logarithmic axis of the peakedness chart. */
const DEFAULT_MARKERS = [2, 6, 20] as const;

/** More than other fits keep: nearly regular batches have their variance in the last digits of their size. */
const DIGITS = 11;

const holding = between(1, 1e9);
const schema = z
  .strictObject({
    /** The chances of turning off and on in a slot. */
    alpha1: between(LEAST_CHANCE, 1),
    alpha2: between(LEAST_CHANCE, 1),
    chance,
    law: batchLawSchema,
    size: positive,
    /** The mean holding times, in slots, at which a fit meets the peakedness curve. */
    markers: z
      .tuple([holding, holding, holding])
      .refine(([a, b, c]) => a < b && b < c, { error: 'The markers must rise.' }),
  })
  .superRefine((params, context) => checkBatches(params.law, [params], context));
export type Ibbp = z.infer<typeof schema>;

const chainOf = ({ alpha1, alpha2, law, ...batch }: Ibbp): ModulatedChain => ({
  moves: twoStateMoves(alpha1, alpha2),
  laws: [batchLaw(law, batch.chance, batch.size), batchLaw('fixed', 0, 1)],
});

/**
 * The paper's procedure, from the mean, the peakedness `atOne` at the service rate μ = 1, and the peakedness `zs` at
 * three smaller rates `mus`. The autocovariance of an IBBP is (mStar - mean²) γ^s, with γ = 1 - α₁ - α₂. So with w =
 * 1 - μ, each point of the curve gives
 *
 *   y = (mStar - mean²) γ (1 - w) / (1 - γ w)
 *
 * A ratio of differences of the three y gives γ, and then mStar and the mean of a slot that is on follow. `phi` and
 * `psi` are the generalised geometric distribution with that slot's two moments. The paper misprints the estimate of
 * mStar and that second moment, which is φ (2 - ψ) / ψ².
 */
export function matchPeakedness(mean: number, atOne: number, mus: number[], zs: number[]) {
  const second = mean * (atOne + mean);
  const w = mus.map((mu) => 1 - mu);
  // Equation 13, less the squared mean, which would swamp it.
  const y = w.map((each, i) => (mean * (1 - each) * ((zs[i] - 1) * (1 + each) + 1 - atOne)) / (2 * each));
  const ratio = (((y[0] - y[1]) / (y[1] - y[2])) * (w[2] - w[1])) / (w[1] - w[0]);
  const gamma = (ratio - 1) / (ratio * w[0] - w[2]);
  const mStar = mean * mean + sum(y.map((each, i) => (each * (1 - gamma * w[i])) / (gamma * (1 - w[i])))) / 3;
  const onMean = mStar / mean;
  const alpha2 = (mean * (1 - gamma)) / onMean;
  const onSecondMoment = (second * (1 - gamma)) / alpha2;
  const psi = (2 * onMean) / (onMean + onSecondMoment);
  return { gamma, mStar, alpha1: 1 - gamma - alpha2, alpha2, onMean, onSecondMoment, phi: onMean * psi, psi };
}

/**
 * Batches that give a slot of a burst this mean and second moment. They are memoryless, as in the paper, unless they must be
 * more regular than that. With ratio = second moment / mean, the mean batch of each law is
 *
 *   geometric: (ratio + 1) / 2      exponential: ratio / 2      Poisson: the root of s + 1 - 1/s = ratio      fixed: ratio
 *
 * and its chance is mean / size. Null if even a fixed batch in every slot varies too much.
 */
function batchesWith(mean: number, secondMoment: number, whole: boolean) {
  const ratio = secondMoment / mean;
  const sizes: [BatchLaw, number][] = whole
    ? [
        ['geometric', (ratio + 1) / 2],
        ['poisson', (ratio - 1 + Math.hypot(ratio - 1, 2)) / 2],
      ]
    : [['exponential', ratio / 2]];
  sizes.push(['fixed', ratio]);
  const least = Math.max(mean, whole ? 1 : 0);
  const found = sizes.find(([, size]) => size >= (1 - 2 * SLACK) * least);
  if (!found) return null;
  const size = Math.max(least, found[1]);
  return { law: found[0], chance: mean / size, size };
}

const REGULAR_BATCHES =
  'The batches are too regular for a generalised geometric distribution, so they have a fixed size.';
const LITTLE_VARIANCE =
  "The trace's variance is less than its switching alone would give, so the curve is missed at short holding times.";

/** A fit from the chances of turning off and on, and the mean and the second moment of a slot that is on. */
function fitFrom(
  [alpha1, alpha2]: number[],
  [onMean, onSecondMoment]: number[],
  [a, b, c]: Marker[],
  whole: boolean,
  relation: string,
): Fit<Ibbp> {
  const markers: Ibbp['markers'] = [a.slots, b.slots, c.slots];
  const batches = batchesWith(onMean, onSecondMoment, whole);
  const params = {
    alpha1,
    alpha2,
    markers,
    ...(batches ?? { law: 'fixed' as const, chance: 1, size: onMean }),
  };
  const label = `${relation} the peakedness at ${markers.map((slots) => formatNumber(slots)).join(', ')} slots`;
  const warnings = params.law === 'fixed' ? [batches ? REGULAR_BATCHES : LITTLE_VARIANCE] : [];
  return { ...fitted(params, label, {}, warnings), params: rounded(params, DIGITS) };
}

/** How the warning starts that a fit misses its markers. */
export const NOT_MET = 'No IBBP passes through these markers';

/** The IBBP with this mean through three markers. If there is none it is the nearest, and a warning says why. */
export function ibbpAt(markers: Marker[], traffic: Traffic): Fit<Ibbp> {
  const { mean, whole } = traffic;
  const { shape, why } = shapeAtMarkers(markers, traffic);
  const onMean = mean + shape.switching;
  // The shape is feasible, so the bounds only take up rounding errors.
  const chances = chancesOf(shape, mean).map((each) => clamp(each, LEAST_CHANCE, 1));
  const moments = [onMean, onMean * (mean + shape.dispersion)];
  const fit = fitFrom(chances, moments, markers, whole, why ? 'Nearest to' : 'Through');
  if (!why) return fit;
  const [a, b, c] = missesOf(shape, markers).map((miss) => formatPercent(Math.abs(miss), 2));
  const missed = `${NOT_MET}: ${why}. This is the nearest one, which misses them by ${a}, ${b} and ${c}.`;
  return { ...fit, warnings: [missed, ...fit.warnings] };
}

/** The paper's IBBP, which keeps the trace's variance and passes near the markers. None if its chances are impossible. */
function ibbpNear(markers: Marker[], { mean, whole }: Traffic, atOne: number): Fit<Ibbp>[] {
  const { alpha1, alpha2, onMean, onSecondMoment } = matchPeakedness(
    mean,
    atOne,
    markers.map(({ slots }) => 1 / slots),
    markers.map(({ peakedness }) => peakedness),
  );
  if (!(Math.min(alpha1, alpha2) > LEAST_CHANCE && Math.max(alpha1, alpha2) <= 1)) return [];
  return [
    fitFrom([alpha1, alpha2], [onMean, onSecondMoment], markers, whole, "With the trace's variance, near"),
  ];
}

const markersOn = (target: Measured, holdings: readonly number[]): Marker[] =>
  holdings.map((slots) => ({ slots, peakedness: peakednessAt(target, 1 / slots) }));

/**
 * Every three points of the curve are tried, and the IBBP through them that follows all of it best is kept. The best by the
 * paper's procedure comes second.
 */
function fitAnywhere(target: Measured, { rough }: FitOptions): Fit<Ibbp>[] {
  requireNonNegative(target);
  const most = rough ? 6 : 12;
  const grid = MEASURES.peakedness.grid(target).filter((_, i, all) => i % Math.ceil(all.length / most) === 0);
  const points = markersOn(target, grid);
  const curve = points.map(({ peakedness }) => peakedness);
  const triples = points.flatMap((a, i) =>
    points.slice(i + 1).flatMap((b, j) => points.slice(i + j + 2).map((c) => [a, b, c])),
  );
  const through = triples
    .filter((markers) => !whyInfeasible(markers, target))
    .map((markers) => ibbpAt(markers, target));
  const near = triples.flatMap((markers) => ibbpNear(markers, target, curve[0]));
  if (through.length + near.length === 0) {
    throw new InputError(
      `No IBBP meets three points of this peakedness curve, which goes from ${formatNumber(curve[0])} to ${formatNumber(curve[curve.length - 1])}. It needs one that rises and then levels off.`,
    );
  }
  const misfit = ({ params }: Fit<Ibbp>) =>
    MEASURES.peakedness.misfit(
      grid,
      curve,
      theoryCurves(chainTheory(chainOf(params)), target.quantity).peakedness(grid) ?? [],
    ) ?? NaN;
  return [through, near].filter((fits) => fits.length > 0).map((fits) => leastBy(fits, misfit));
}

export const ibbp = defineFamily<Ibbp>({
  id: 'ibbp',
  label: 'IBBP',
  group: 'On-off sources',
  summary: "On and off, with batches; drag three markers along the trace's peakedness to fit it.",
  schema,
  unsuited: slotsOnly,
  ...chainBehaviour(chainOf),
  start: (near) => ({
    alpha1: 0.05,
    alpha2: 0.05,
    law: defaultLaw(near),
    ...batchOf(2 * near.mean),
    markers: [...DEFAULT_MARKERS],
  }),
  controls: (params, { unit }) => [
    logarithmic(
      'alpha1',
      'α₁: turning off',
      [Math.min(1e-4, params.alpha1), 1],
      'A burst lasts 1/α₁ slots on average.',
    ),
    logarithmic(
      'alpha2',
      'α₂: turning on',
      [Math.min(1e-4, params.alpha2), 1],
      'A silence lasts 1/α₂ slots on average.',
    ),
    linear('chance', 'φ: chance of a batch', [0, 1], 'In each slot of a burst.'),
    batchSizeControl(params, 'It is 1/ψ for geometric batches.', unit),
    lawControl(),
  ],
  fitters: [
    {
      id: 'peakedness',
      help: 'Places the markers where the whole peakedness curve is followed best.',
      fit: fitAnywhere,
    },
    {
      id: 'markers',
      label: 'At the markers',
      help: 'Passes through the peakedness curve where the markers are, or says why it cannot.',
      fit(target, _, current) {
        requireNonNegative(target);
        const markers = markersOn(target, current?.markers ?? DEFAULT_MARKERS);
        if (!markers.every(({ peakedness }) => peakedness > 0))
          throw new InputError('An IBBP needs a peakedness above 0 at each marker.');
        return [ibbpAt(markers, target), ...ibbpNear(markers, target, peakednessAt(target, 1))];
      },
    },
  ],
});
