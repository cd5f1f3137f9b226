/**
 * The interrupted batch Bernoulli process (IBBP), fitted to three points of a peakedness curve. Source: Molnar and
 * Miklos, section 2.5.
 */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { between } from '../../../base/ranges.ts';
import { MEASURES, type Measured } from '../../../measure/measures.ts';
import { sum, twoStateMoves } from '../../../numeric/matrix.ts';
import { leastBy } from '../../../numeric/minimise.ts';
import { chance, linear, logarithmic, positive } from '../../controls.ts';
import { defineFamily, fitted, slotsOnly } from '../../define-family.ts';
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
import type { Fit } from '../../family.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { theoryCurves } from '../../theory.ts';

/** Holding times in slots, about evenly spaced on the logarithmic axis of the peakedness chart. */
const DEFAULT_MARKERS = [2, 6, 20] as const;

const holding = between(1.01, 1e9);
const schema = z
  .strictObject({
    /** The chances of turning off and on in a slot. */
    alpha1: between(1e-12, 1),
    alpha2: between(1e-12, 1),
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

/** The IBBP that meets the curve at the markers, or why there is none. */
export function ibbpAt(
  mean: number,
  whole: boolean,
  markers: Ibbp['markers'],
  [atOne, ...zs]: number[],
): Fit<Ibbp> | string {
  const mus = markers.map((slots) => 1 / slots);
  const { alpha1, alpha2, onMean, onSecondMoment, phi, psi } = matchPeakedness(mean, atOne, mus, zs);
  if (!(Math.min(alpha1, alpha2) > 1e-12 && Math.max(alpha1, alpha2) <= 1)) {
    return 'No IBBP meets the curve there: its chances of turning on and off would not lie between 0 and 1. It needs a curve that rises and then levels off.';
  }
  const spread = onSecondMoment / onMean ** 2;
  const exact = whole ? { chance: phi, size: 1 / psi } : { chance: 2 / spread, size: (onMean * spread) / 2 };
  const label = `Peakedness at ${markers.map((slots) => formatNumber(slots)).join(', ')} slots`;
  const shared = { alpha1, alpha2, markers };
  if (exact.chance > 0 && exact.chance <= 1 && (exact.size >= 1 || !whole))
    return fitted({ ...shared, law: whole ? 'geometric' : 'exponential', ...exact }, label);
  // Batches that are too regular for the generalised geometric: a fixed size can have any smaller variance.
  const regular: { law: BatchLaw; chance: number; size: number } = {
    law: 'fixed',
    chance: Math.min(1, 1 / spread),
    size: onMean * Math.max(1, spread),
  };
  const warning =
    spread < 1
      ? "The trace's variance is less than its switching alone would give, so the curve is missed at short holding times."
      : 'The batches are too regular for a generalised geometric distribution, so they have a fixed size.';
  return fitted({ ...shared, ...regular }, label, {}, [warning]);
}

const peakedness = (target: Measured, holdings: number[]) => MEASURES.peakedness.estimate(target, holdings);

/** Every three points of the curve are tried, and the IBBP that follows all of it best is kept. */
function fitAnywhere(target: Measured): Fit<Ibbp>[] {
  requireNonNegative(target);
  const grid = MEASURES.peakedness
    .grid(target)
    .filter((slots, i, all) => slots === 1 || (slots > 1.01 && i % Math.ceil(all.length / 12) === 0));
  const curve = peakedness(target, grid);
  const places = grid.map((_, i) => i).slice(1);
  const fits = places
    .flatMap((a) =>
      places.filter((b) => b > a).flatMap((b) => places.filter((c) => c > b).map((c) => [a, b, c])),
    )
    .map(([a, b, c]) =>
      ibbpAt(
        target.mean,
        target.whole,
        [grid[a], grid[b], grid[c]],
        [curve[0], curve[a], curve[b], curve[c]],
      ),
    )
    .filter((fit) => typeof fit !== 'string');
  if (fits.length === 0) {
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
  return [leastBy(fits, misfit)];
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
      help: 'Follows the peakedness curve where the markers are.',
      fit(target, _, current) {
        requireNonNegative(target);
        const markers = current?.markers ?? [...DEFAULT_MARKERS];
        const fit = ibbpAt(target.mean, target.whole, markers, peakedness(target, [1, ...markers]));
        if (typeof fit === 'string') throw new InputError(fit);
        return [fit];
      },
    },
  ],
});
