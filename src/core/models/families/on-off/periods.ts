/** The on and off periods of a source: their laws, and how one follows another (Lu et al., sections 4 and 8). */
import { randomGamma } from 'd3-random';
import { z } from 'zod';
import { between, wholeBetween } from '../../../base/ranges.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { dot, sum } from '../../../numeric/matrix.ts';
import { normal } from '../../../numeric/normal.ts';
import { exponential, type Random } from '../../../numeric/random.ts';
import { solveBetween } from '../../../numeric/root.ts';
import { normalBelow, normalDensity, normalQuantile } from '../../../numeric/special.ts';
import { enumOf } from '../../controls.ts';

export const PERIOD_LAWS = ['exponential', 'erlang', 'hyperexponential'] as const;
export const MOST_PHASES = 6;
export const SCV_RANGE: [number, number] = [1.01, 1000];
/** At 1 a source would repeat one length for ever. */
export const MOST_CORRELATION = 0.99;

/** `phases` is for the Erlang law, and `scv`, the variance over the squared mean, for the hyperexponential. */
export const periodSchema = z.strictObject({
  law: enumOf(PERIOD_LAWS),
  mean: between(1e-14, 1e14),
  phases: wholeBetween(2, MOST_PHASES),
  scv: between(...SCV_RANGE),
});
export type Period = z.infer<typeof periodSchema>;

/** The rank correlation of an on period with the off period after it, and of an off period with the next on period. */
export const correlationSchema = z.strictObject({
  onOff: between(-MOST_CORRELATION, MOST_CORRELATION),
  offOn: between(-MOST_CORRELATION, MOST_CORRELATION),
});
export type PeriodCorrelation = z.infer<typeof correlationSchema>;

export const exponentialPeriod = (mean: number): Period => ({ law: 'exponential', mean, phases: 3, scv: 4 });

/**
 * The probability of the short branch of a hyperexponential period, (1 + √((scv - 1) / (scv + 1))) / 2. With it, the
 * two branches carry equal shares of the mean.
 */
export const shortShare = ({ scv }: Period) => (1 + Math.sqrt((scv - 1) / (scv + 1))) / 2;

/** Draws a source's next period, in slots; or, `atRandomTime`, what a random moment has left of one. */
export type PeriodDraw = (source: number, atRandomTime: boolean) => number;

export function independentPeriods(own: Period, slot: number, random: Random): PeriodDraw {
  const { law, phases } = own;
  const mean = own.mean / slot;
  if (law === 'exponential') return () => mean * exponential(random);
  if (law === 'erlang') {
    const gamma = randomGamma.source(random);
    const whole = gamma(phases, mean / phases);
    return (_, atRandomTime) =>
      (atRandomTime ? gamma(1 + Math.floor(phases * random()), mean / phases) : whole)();
  }
  const share = shortShare(own);
  return (_, atRandomTime) =>
    (mean * exponential(random)) / (2 * (random() < (atRandomTime ? 0.5 : share) ? share : 1 - share));
}

/** The chance that a period exceeds x times its mean. */
function survival(own: Period, x: number): number {
  if (own.law === 'exponential') return Math.exp(-x);
  if (own.law === 'hyperexponential') {
    const share = shortShare(own);
    return share * Math.exp(-2 * share * x) + (1 - share) * Math.exp(-2 * (1 - share) * x);
  }
  // Fewer than `phases` events of a Poisson process have happened.
  const events = own.phases * x;
  let total = 0;
  for (let k = 0, term = Math.exp(-events); k < own.phases; term *= events / ++k) total += term;
  return total;
}

/** A normal score beyond this comes once in 1e12 draws, and its probability would be lost in rounding. */
const MOST_SCORE = 7;

/** The length, over the mean, that has the same rank among periods as `score` has among standard normal numbers. */
function lengthAt(own: Period, score: number): number {
  const logAbove = Math.log(normalBelow(-clamp(score, -MOST_SCORE, MOST_SCORE)));
  if (own.law === 'exponential') return -logAbove;
  const excess = (x: number) => Math.log(survival(own, x)) - logAbove;
  let high = 1;
  while (excess(high) > 0) high *= 4;
  return solveBetween(excess, 0, high);
}

const scoreAt = (own: Period, length: number) =>
  clamp(-normalQuantile(Math.min(1, survival(own, length))), -MOST_SCORE, MOST_SCORE);

/**
 * The length, over the mean, of the period that a random moment falls in. Periods are met in proportion to their
 * length, which adds one phase to each law, and makes a hyperexponential's two branches equally likely.
 */
function coveringLength(own: Period, random: Random): number {
  const phases = own.law === 'erlang' ? own.phases : 1;
  const length = sum(Array.from({ length: phases + 1 }, () => exponential(random))) / phases;
  if (own.law !== 'hyperexponential') return length;
  return length / (2 * (random() < 0.5 ? shortShare(own) : 1 - shortShare(own)));
}

/** The correlation of two normal numbers whose rank correlation is ρ: 2 sin(π ρ / 6). */
const scoreCorrelation = (rank: number) => 2 * Math.sin((Math.PI * rank) / 6);

/**
 * Draws for off and for on periods that depend on the one before. Each source keeps a standard normal score, which
 * moves at every change of state as
 *
 *   score' = r score + √(1 - r²) noise
 *
 * and a period is the quantile of its own law at that score. So the laws, and with them the load, stay as they are.
 */
export function correlatedPeriods(
  { sources, on, off }: { sources: number; on: Period; off: Period },
  { onOff, offOn }: PeriodCorrelation,
  slot: number,
  random: Random,
): PeriodDraw[] {
  const scores = new Float64Array(sources);
  const drawOf = (own: Period, r: number): PeriodDraw => {
    const mean = own.mean / slot;
    return (source, atRandomTime) => {
      if (atRandomTime) {
        const length = coveringLength(own, random);
        scores[source] = scoreAt(own, length);
        return mean * length * random();
      }
      scores[source] = r * scores[source] + Math.sqrt(1 - r * r) * normal(random);
      return mean * lengthAt(own, scores[source]);
    };
  };
  return [drawOf(off, scoreCorrelation(onOff)), drawOf(on, scoreCorrelation(offOn))];
}

/** An even grid of scores. The step resolves the narrowest conditional law, whose deviation is 0.13. */
const SCORE_STEP = 0.1;
const SCORES = Array.from(
  { length: (2 * MOST_SCORE) / SCORE_STEP + 1 },
  (_, i) => i * SCORE_STEP - MOST_SCORE,
);

/**
 * The ordinary (Pearson) correlation of two adjacent periods with this rank correlation, which is the paper's C_ts or
 * C_st. It is a double integral over the two scores, by the trapezoidal rule.
 */
export function ordinaryCorrelation(first: Period, second: Period, rank: number): number {
  const r = scoreCorrelation(rank);
  const spread = Math.sqrt(1 - r * r);
  const weights = SCORES.map((score) => SCORE_STEP * normalDensity(score));
  const [x, y] = [first, second].map((own) => {
    const lengths = SCORES.map((score) => lengthAt(own, score));
    const mean = dot(weights, lengths);
    const squares = lengths.map((length) => (length - mean) ** 2);
    const deviation = Math.sqrt(dot(weights, squares));
    return lengths.map((length) => (length - mean) / deviation);
  });
  const meanAfter = (score: number) =>
    sum(SCORES.map((next, j) => (y[j] * SCORE_STEP * normalDensity((next - r * score) / spread)) / spread));
  return sum(SCORES.map((score, i) => weights[i] * x[i] * meanAfter(score)));
}
