/** Traffic is never negative, and a Gaussian value can be. */
import { formatNumber, formatPercent } from '../../../base/format.ts';
import type { Quantity } from '../../../base/quantity.ts';
import type { Measured } from '../../../measure/measures.ts';
import { sum } from '../../../numeric/matrix.ts';
import { bisect } from '../../../numeric/root.ts';
import { normalBelow, normalDensity } from '../../../numeric/special.ts';
import { choice, enumOf, logAround, meanControl, positive, signed } from '../../controls.ts';
import { valueUnit } from '../../define-family.ts';
import type { Control, Description, Fill, Problem } from '../../family.ts';
import { MOST_SCATTER } from '../variance-time/path-mean.ts';
import { hermiteTransform, linearTransform, type Transform } from './transform.ts';

const RULES = ['zero', 'keep'] as const;
export const negativesSchema = enumOf(RULES);
type Negatives = (typeof RULES)[number];

export const LEVEL_FIELDS = { mean: signed, deviation: positive, negatives: negativesSchema };
/** The mean and the standard deviation of a Gaussian value before anything is done about its `negatives`. */
export interface GaussianLevel {
  mean: number;
  deviation: number;
  negatives: Negatives;
}

/**
 * The mean and the variance of Y = max(0, z + a standard normal). With Φ and φ the normal distribution and density:
 *
 *   E[Y] = z Φ(z) + φ(z)     E[Y²] = (z² + 1) Φ(z) + z φ(z)
 */
function clippedMoments(z: number): [mean: number, variance: number] {
  const first = z * normalBelow(z) + normalDensity(z);
  return [first, (z * z + 1) * normalBelow(z) + z * normalDensity(z) - first * first];
}

/** The trace's own mean and standard deviation. Negative values are kept only if the trace has some. */
export const plainLevel = ({ mean, variance, min }: Measured): GaussianLevel => ({
  mean,
  deviation: Math.sqrt(variance),
  negatives: min < 0 ? 'keep' : 'zero',
});

/** The level that has the trace's mean and variance once negative values are set to zero, so that the load is right. */
export function levelOf(target: Measured): GaussianLevel {
  const plain = plainLevel(target);
  if (!isClipped(plain)) return plain;
  const z = bisect(
    (each) => clippedMoments(each)[0] / Math.sqrt(clippedMoments(each)[1]) - plain.mean / plain.deviation,
    -3.9,
    NEVER_NEGATIVE,
  );
  const deviation = plain.mean / clippedMoments(z)[0];
  return { ...plain, mean: z * deviation, deviation };
}

/**
 * The level at which a typical path as long as the trace has its mean and variance, when the share `between` of the
 * Gaussian variance lies between paths. The typical path is centred on the level's mean, and shows only the rest.
 */
export function pathLevelOf(target: Measured, between: number): GaussianLevel {
  const level = levelOf(target);
  return { ...level, deviation: level.deviation / Math.sqrt(1 - between) };
}

/**
 * The greatest share of the Gaussian variance that may lie between paths, for their means to scatter by at most
 * `MOST_SCATTER`. A path's level is off by deviation · √(share / (1 - share)), and that moves its mean by the part of
 * the values that are not set to zero. Values that go negative are no load, so they have no limit.
 */
export function mostBetweenPaths(target: Measured): number {
  if (target.min < 0) return 1;
  const { mean, deviation } = levelOf(target);
  const odds = ((MOST_SCATTER * target.mean) / (deviation * normalBelow(mean / deviation))) ** 2;
  return odds / (1 + odds);
}

/** Every value multiplied by a factor, for any model with a mean and a standard deviation among its parameters. */
export const scaledLevel = <P extends Omit<GaussianLevel, 'negatives'>>(params: P, factor: number): P => ({
  ...params,
  mean: factor * params.mean,
  deviation: factor * params.deviation,
});

export const negativesControl = () =>
  choice(
    'negatives',
    'Negative values',
    RULES,
    'Setting them to zero raises the mean; keeping them is no traffic.',
    { zero: 'set to 0' },
  );

export function levelControls({ mean, deviation }: GaussianLevel, quantity: Quantity): Control[] {
  const unit = valueUnit(quantity);
  return [
    meanControl(mean, unit),
    logAround('deviation', 'Std dev', deviation, 'The spread of one value, before any is set to zero.', unit),
  ];
}

export function levelProblems({ mean, deviation, negatives }: GaussianLevel, { of }: Quantity): Problem[] {
  if (negatives === 'keep')
    return of === 'gaps' ? [{ path: ['negatives'], message: 'Gaps cannot be negative.' }] : [];
  const message = 'With a mean so far below zero, nearly every value would be set to zero.';
  return mean > -4 * deviation ? [] : [{ path: ['mean'], message }];
}

/** Takes noise of variance 1 to the level. */
export function atLevel(noise: Fill, { mean, deviation, negatives }: GaussianLevel): Fill {
  const cut = negatives === 'zero';
  return (block) => {
    noise(block);
    shiftAndScale(block, mean, deviation, cut);
  };
}

function shiftAndScale(block: Float64Array, mean: number, deviation: number, cut: boolean): void {
  for (let i = 0; i < block.length; i++) {
    const value = mean + deviation * block[i];
    block[i] = cut && value <= 0 ? 0 : value;
  }
}

/** Beyond this many deviations, no path will meet a negative value. */
const NEVER_NEGATIVE = 6.5;

const isClipped = ({ mean, deviation, negatives }: GaussianLevel) =>
  negatives === 'zero' && mean < NEVER_NEGATIVE * deviation;

/** What the level makes of standard Gaussian noise: its moments, its covariance and its distribution function. */
export function levelTransform(level: GaussianLevel): Transform & { below: (x: number) => number } {
  const { mean, deviation } = level;
  const below = (x: number) =>
    x <= 0 && level.negatives === 'zero' ? 0 : normalBelow((x - mean) / deviation);
  if (!isClipped(level)) return { ...linearTransform(mean, deviation), below };
  const z = mean / deviation;
  const [first, variance] = clippedMoments(z);
  const clipped = (each: number) => deviation * Math.max(0, z + each);
  return { ...hermiteTransform(clipped, deviation * first, deviation ** 2 * variance), below };
}

function negativeNote(share: number, negatives: Negatives, raised: string): string[] {
  if (share < 1e-6) return [];
  return [
    `${formatPercent(share)} of the values go negative, and ${negatives === 'keep' ? 'are kept so' : `are set to zero, ${raised}`}.`,
  ];
}

export function describeLevel(level: GaussianLevel): Description {
  const { mean, deviation, negatives } = level;
  const raised = `which raises the mean from ${formatNumber(mean, 4)} to ${formatNumber(deviation * clippedMoments(mean / deviation)[0], 4)}`;
  return { facts: [], notes: negativeNote(normalBelow(-mean / deviation), negatives, raised) };
}

/** From a path, where theory cannot tell. A value that was set to zero is exactly zero. */
export function negativesIn(path: Float64Array, negatives: Negatives): string[] {
  const share =
    sum(path.map((value) => Number(negatives === 'keep' ? value < 0 : value === 0))) / path.length;
  return negativeNote(share, negatives, 'which raises the mean').map(
    (note) => `In a simulated path, ${note}`,
  );
}
