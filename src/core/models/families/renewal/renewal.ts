/** A renewal process: independent gaps from one distribution. */
import { randomGamma } from 'd3-random';
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between } from '../../../base/ranges.ts';
import { blockLengths, blockVariance } from '../../../measure/dispersion.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { significant } from '../../../numeric/grid.ts';
import { normal } from '../../../numeric/normal.ts';
import { cumulative, exponential, locate, type Random } from '../../../numeric/random.ts';
import { bisect } from '../../../numeric/root.ts';
import { gammaBelow, gammaln, normalBelow } from '../../../numeric/special.ts';
import { sizesSchema } from '../../columns.ts';
import { choice, enumOf, logarithmic, logAround, positive } from '../../controls.ts';
import { defineFamily, fitted, timeUnit } from '../../define-family.ts';
import { arrivalBehaviour } from '../../engines/arrivals/behaviour.ts';
import { fitMarginal } from '../../engines/marginal/fit-marginal.ts';
import {
  DEFAULT_CELLS,
  marginalMoments,
  probabilityBelow,
  quantileFunction,
} from '../../engines/marginal/marginal.ts';
import { minimiseOnLogScale } from '../../engines/variance-time/scales.ts';
import { requireArrivals } from '../../fit-data.ts';
import { independentTheory } from '../../theory.ts';

/** The Kolmogorov-Smirnov test at the 5% level accepts a distance of up to this over the root of the sample size. */
const KOLMOGOROV_LIMIT = 1.36;

/** A Pareto exponent that gives a heavy tail and still a finite variance. */
const DEFAULT_TAIL = 2.5;

const LAWS = ['gamma', 'weibull', 'lognormal', 'pareto', 'empirical'] as const;
/** The least squared coefficient of variation (variance / mean²): gaps within about 1% of their mean. */
const LEAST_SCV = 1e-4;
/** Beyond this, nearly all of the mean comes from gaps too rare for a path to show. */
const MOST_SCV = 100;

const schema = z
  .strictObject({
    law: enumOf(LAWS),
    mean: positive,
    /** The variance over the squared mean, for the first three laws. */
    scv: between(LEAST_SCV, MOST_SCV),
    /** The Pareto exponent. */
    tail: between(1.05, 100),
    /** The empirical law, which is stretched to the mean. */
    marginal: sizesSchema
      .refine((marginal) => marginalMoments(marginal).mean > 0, { error: 'The gaps cannot all be zero.' })
      .optional(),
  })
  .refine(({ law, marginal }) => law !== 'empirical' || marginal, {
    error: 'The empirical law comes from a fit to gaps.',
    path: ['law'],
  });
type Renewal = z.infer<typeof schema>;

/** A gap of mean 1. `covering` draws the gap that a random moment falls in, which is in proportion to its length. */
interface UnitGap {
  scv: number;
  below(x: number): number;
  draw(random: Random, covering: boolean): () => number;
}

/**
 * Each law, scaled to a mean of 1:
 *
 *   gamma      shape 1 / scv
 *   lognormal  the logarithm has the variance ln(1 + scv)
 *   Weibull    an exponential variable to the power p, where Γ(1 + 2p) / Γ(1 + p)² = 1 + scv
 *   Pareto     P(X > x) = (least / x)^tail, with least = 1 - 1 / tail
 */
function unitGapOf({ law, scv, tail, marginal }: Renewal): UnitGap {
  if (law === 'empirical' && marginal) {
    const { mean, variance } = marginalMoments(marginal);
    const ends = cumulative(marginal.cells.map(([left, right, weight]) => weight * (left + right)));
    const quantile = quantileFunction(marginal);
    const drawCovering = (random: Random) => {
      const [left, right] = marginal.cells[locate(ends, random())];
      return Math.sqrt(left ** 2 + random() * (right ** 2 - left ** 2));
    };
    return {
      scv: variance / mean ** 2,
      below: (x) => probabilityBelow(marginal, x * mean),
      draw: (random, covering) => () => (covering ? drawCovering(random) : quantile(random())) / mean,
    };
  }
  if (law === 'pareto') {
    const least = 1 - 1 / tail;
    return {
      scv: tail > 2 ? 1 / (tail * (tail - 2)) : Infinity,
      below: (x) => (x > least ? 1 - (least / x) ** tail : 0),
      draw: (random, covering) => () => least * Math.exp(exponential(random) / (tail - Number(covering))),
    };
  }
  if (law === 'lognormal') {
    const spread = Math.log1p(scv);
    return {
      scv,
      below: (x) => (x > 0 ? normalBelow((Math.log(x) + spread / 2) / Math.sqrt(spread)) : 0),
      draw: (random, covering) => () =>
        Math.exp((covering ? spread : -spread) / 2 + Math.sqrt(spread) * normal(random)),
    };
  }
  if (law === 'weibull') {
    const power = bisect((p) => gammaln(1 + 2 * p) - 2 * gammaln(1 + p) - Math.log1p(scv), 0, 10);
    const scale = Math.exp(-gammaln(1 + power));
    return {
      scv,
      below: (x) => (x > 0 ? -Math.expm1(-((x / scale) ** (1 / power))) : 0),
      draw(random, covering) {
        const base = randomGamma.source(random)(covering ? 1 + power : 1);
        return () => scale * base() ** power;
      },
    };
  }
  return {
    scv,
    below: (x) => gammaBelow(x / scv, 1 / scv),
    draw: (random, covering) => randomGamma.source(random)(1 / scv + Number(covering), scv),
  };
}

function gaps(params: Renewal, random: Random, atRandomTime: boolean): () => number {
  const shape = unitGapOf(params);
  const first = atRandomTime ? [random() * shape.draw(random, true)()] : [];
  const next = shape.draw(random, false);
  return () => params.mean * (first.pop() ?? next());
}

/** Each law with the gaps' mean, ranked by the largest distance between its distribution function and theirs. */
function fitGaps(target: Measured) {
  const { mean, variance, count } = target;
  const sorted = target.values.toSorted();
  const ranks = Array.from({ length: 200 }, (_, i) => Math.floor(((i + 0.5) * count) / 200));
  const distance = (params: Renewal) => {
    const shape = unitGapOf(params);
    return Math.max(
      ...ranks.map((rank) => Math.abs(shape.below(sorted[rank] / mean) - (rank + 0.5) / count)),
    );
  };
  const scv = clamp(variance / mean ** 2, LEAST_SCV, MOST_SCV);
  const tail =
    1 + minimiseOnLogScale(0.05, 99, (excess) => distance({ law: 'pareto', mean, scv, tail: 1 + excess }));
  const marginal = fitMarginal({ values: sorted, whole: false }, DEFAULT_CELLS);
  const laws = LAWS.map((law): Renewal => ({ law, mean, scv, tail, marginal }));
  // The empirical law is always nearest, so a law that the Kolmogorov-Smirnov test would accept goes before it.
  const score = (params: Renewal) =>
    params.law === 'empirical' ? KOLMOGOROV_LIMIT / Math.sqrt(count) : distance(params);
  const limited =
    scv === variance / mean ** 2 ? [] : [`The gaps' variance over their squared mean was limited to ${scv}.`];
  return laws
    .sort((a, b) => score(a) - score(b))
    .map((params) =>
      fitted(
        params,
        `${params.law[0].toUpperCase()}${params.law.slice(1)} gaps`,
        { distance: distance(params) },
        limited,
      ),
    );
}

export const renewal = defineFamily<Renewal>({
  id: 'renewal',
  label: 'General gaps',
  group: 'Renewal',
  summary: 'Independent gaps: gamma, Weibull, lognormal, Pareto or as measured.',
  schema,
  ...arrivalBehaviour(({ mean }: Renewal) => 1 / mean, gaps),
  start: ({ rate }) => ({ law: 'gamma', mean: 1 / rate, scv: 2, tail: DEFAULT_TAIL }),
  controls: ({ law, mean, marginal }, quantity) => [
    choice('law', 'Law', marginal ? LAWS : LAWS.slice(0, -1), 'The distribution of a gap.', {
      weibull: 'Weibull',
      pareto: 'Pareto',
    }),
    logAround('mean', 'Mean gap', mean, 'One over the mean rate.', timeUnit(quantity)),
    ...(law === 'pareto'
      ? [
          logarithmic(
            'tail',
            'Tail exponent',
            [1.05, 100],
            'Below 2 the variance is infinite, and counts are long-range dependent.',
          ),
        ]
      : []),
    ...(law === 'pareto' || law === 'empirical'
      ? []
      : [
          logarithmic(
            'scv',
            'Variance / mean²',
            [0.01, MOST_SCV],
            '1 is as variable as Poisson traffic. It is also the limit of the IDC.',
          ),
        ]),
  ],
  theory(params, { of }) {
    const { mean } = params;
    const shape = unitGapOf(params);
    const variance = shape.scv * mean * mean;
    if (of !== 'gaps' || !Number.isFinite(variance)) return null;
    return { ...independentTheory(mean, variance), below: (x) => shape.below(x / mean) };
  },
  withMarginals(params, change) {
    if (params.law !== 'empirical' || !params.marginal) return params;
    const marginal = change(params.marginal);
    // The law is stretched to the mean, which would otherwise take the edit's effect on it back.
    const mean = (params.mean * marginalMoments(marginal).mean) / marginalMoments(params.marginal).mean;
    // Twelve digits drop the rounding errors of the edits on the way, so that taking them back gives the mean back.
    return { ...params, marginal, mean: marginal.edit ? mean : significant(mean, 12) };
  },
  fitters: [
    {
      id: 'moments',
      help: "Matches the gaps' mean and variance with each law. From counts it matches the IDC at long scales.",
      fit(target, _, current) {
        requireArrivals(target);
        if (target.quantity.of === 'gaps') return fitGaps(target);
        const lengths = blockLengths(target.count);
        const length = lengths[Math.floor(0.6 * lengths.length)];
        const idc = blockVariance(target.values, length) / (length * target.mean);
        const law = current?.law === 'weibull' || current?.law === 'lognormal' ? current.law : 'gamma';
        const scv = clamp(idc, LEAST_SCV, MOST_SCV);
        const warnings =
          scv === idc ? [] : [`The IDC is ${formatNumber(idc)}, and the model's was limited to ${scv}.`];
        const mean = (target.quantity.slot ?? 1) / target.mean;
        const tail = current?.tail ?? DEFAULT_TAIL;
        return [fitted({ law, mean, scv, tail }, `The IDC of ${length} slots`, {}, warnings)];
      },
    },
  ],
});
