/**
 * The trace's histogram over a Gaussian base: value = F⁻¹(Φ(base)), with F the histogram's distribution function and
 * Φ the normal one. The histogram is exact whatever the base, which sets only the order of the values.
 */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between, listOf } from '../../../base/ranges.ts';
import { blockLengths } from '../../../measure/dispersion.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp, logistic } from '../../../numeric/bounds.ts';
import { logGrid } from '../../../numeric/grid.ts';
import { sum } from '../../../numeric/matrix.ts';
import { memo } from '../../../numeric/memo.ts';
import { minimiseSmooth } from '../../../numeric/minimise.ts';
import { normal } from '../../../numeric/normal.ts';
import type { Random } from '../../../numeric/random.ts';
import { normalBelow } from '../../../numeric/special.ts';
import { choice, enumOf, linear } from '../../controls.ts';
import { anyQuantity, defineFamily, fitted } from '../../define-family.ts';
import { fgnCorrelation, gaussianNoise } from '../../engines/gaussian/noise.ts';
import { hermiteTransform, type Transform } from '../../engines/gaussian/transform.ts';
import { fitMarginal, starterMarginal } from '../../engines/marginal/fit-marginal.ts';
import {
  DEFAULT_CELLS,
  marginalMoments,
  marginalSchema,
  probabilityBelow,
  quantileFunction,
  type Marginal,
} from '../../engines/marginal/marginal.ts';
import { scaleMisfit } from '../../engines/variance-time/scales.ts';
import { smoothTheory } from '../../engines/variance-time/smooth-theory.ts';
import type { Fill } from '../../family.ts';
import { fieldRows, rowEdits } from '../../tables.ts';
import { farimaCorrelation, farimaNoise } from '../self-similar/fractional.ts';

/** A fitted term with a smaller share of the variance is dropped, to keep the table of terms short. */
const LEAST_WEIGHT = 0.002;

const BASES = ['ar', 'fgn', 'farima'] as const;
/** Every term costs one normal draw for each value. */
const MOST_TERMS = 8;

const schema = z.strictObject({
  base: enumOf(BASES),
  /** For the mix of AR(1) terms: each has a share of the variance, and forgets in `time` values. 0 is white noise. */
  terms: listOf(
    z.strictObject({ weight: between(1e-9, 1e9), time: between(0, 1e8) }),
    1,
    MOST_TERMS,
    'terms',
  ),
  /** For the other bases. FARIMA has d = hurst - 0.5, and one AR coefficient. */
  hurst: between(0.05, 0.99),
  ar: between(-0.99, 0.99),
  marginal: marginalSchema,
});
type Shaped = z.infer<typeof schema>;

const filterOf = ({ hurst, ar }: Shaped) => ({ d: clamp(hurst - 0.5, -0.49, 0.49), ar: [ar], ma: [] });
const decayOf = (time: number) => (time > 0 ? Math.exp(-1 / time) : 0);

/** The autocorrelation of the base. For AR(1) terms it is Σ weight exp(-lag / time) / Σ weight. */
function correlationOf(params: Shaped): (lag: number) => number {
  if (params.base === 'fgn') return fgnCorrelation(params.hurst);
  if (params.base === 'farima') return farimaCorrelation(filterOf(params)).at;
  const total = sum(params.terms.map(({ weight }) => weight));
  return (lag) =>
    params.terms.reduce(
      (all, { weight, time }) => all + (lag > 40 * time ? 0 : weight * Math.exp(-lag / time)),
      0,
    ) / total;
}

/** Gaussian noise of variance 1, as a sum of independent AR(1) terms that each start in their stationary state. */
export function arMixture(terms: Shaped['terms'], random: Random): Fill {
  const total = sum(terms.map(({ weight }) => weight));
  const decays = Float64Array.from(terms, ({ time }) => decayOf(time));
  const steps = decays.map((decay, k) => Math.sqrt(((1 - decay * decay) * terms[k].weight) / total));
  const states = Float64Array.from(terms, ({ weight }) => Math.sqrt(weight / total) * normal(random));
  return (block) => {
    for (let t = 0; t < block.length; t++) {
      let value = 0;
      for (let k = 0; k < states.length; k++)
        value += states[k] = decays[k] * states[k] + steps[k] * normal(random);
      block[t] = value;
    }
  };
}

/** The table of Φ covers this many standard deviations on each side, beyond which Φ is within 1e-17 of 0 or 1. */
const REACH = 8.5;
/** Its entries in each standard deviation. Straight lines between them are right to 5e-7. */
const PER_UNIT = 256;
let table: Float64Array | undefined;
/** Φ(z), the normal distribution function, from a table, which is ten times faster. */
function uniformOf(z: number): number {
  table ??= Float64Array.from({ length: 2 * REACH * PER_UNIT + 2 }, (_, i) =>
    normalBelow(i / PER_UNIT - REACH),
  );
  const place = (clamp(z, -REACH, REACH) + REACH) * PER_UNIT;
  const below = place | 0;
  return table[below] + (place - below) * (table[below + 1] - table[below]);
}

const transforms = memo<Transform>(8);

function transformOf(marginal: Marginal): Transform {
  return transforms(marginal, () => {
    const [quantile, { mean, variance }] = [quantileFunction(marginal), marginalMoments(marginal)];
    return hermiteTransform((z) => quantile(uniformOf(z)), mean, variance);
  });
}

function theory(params: Shaped, { mean, variance, covariance } = transformOf(params.marginal)) {
  const correlation = correlationOf(params);
  const own = smoothTheory(mean, (lag) => (lag === 0 ? variance : covariance(correlation(lag))));
  return Object.assign(
    own,
    { below: (x: number) => probabilityBelow(params.marginal, x) },
    params.base !== 'ar' && { hurst: params.hurst },
  );
}

/** The base whose transformed variance follows the trace's over all time scales. */
function fitBase(target: Measured, start: Shaped, iterations: number) {
  const transform = transformOf(start.marginal);
  const longest = Math.max(4, blockLengths(target.count).at(-1) ?? 4);
  const times = [0, ...logGrid(1.5, longest, Math.min(1.3, 5 / Math.log10(longest)))];
  const unpack = (x: Float64Array): Shaped =>
    start.base === 'ar'
      ? { ...start, terms: times.map((time, k) => ({ weight: Math.exp(6 * Math.tanh(x[k] / 6)), time })) }
      : {
          ...start,
          hurst: 0.05 + 0.94 * logistic(x[0]),
          ar: start.base === 'farima' ? 0.95 * Math.tanh(x[1]) : 0,
        };
  const misfit = (x: Float64Array) => {
    const { variance, lagSums } = theory(unpack(x), transform);
    return scaleMisfit(target)((slots) => slots * variance + 2 * (lagSums?.triangleSum(slots) ?? 0)) ** 2;
  };
  const guess = { ar: times.map(() => 0), fgn: [1], farima: [1, 0] }[start.base];
  const { x, value, converged } = minimiseSmooth(misfit, guess, iterations, 1e-2);
  const found = unpack(x);
  const total = sum(found.terms.map(({ weight }) => weight));
  const terms = found.terms
    .map(({ weight, time }) => ({ weight: weight / total, time }))
    .filter(({ weight }) => weight > LEAST_WEIGHT);
  const label = {
    ar: `${terms.length} AR(1) terms`,
    fgn: `fGn with H = ${formatNumber(found.hurst, 2)}`,
    farima: `FARIMA with H = ${formatNumber(found.hurst, 2)}`,
  }[start.base];
  return {
    misfit: Math.sqrt(value),
    fit: fitted({ ...found, terms }, label, { scaleError: Math.sqrt(value) }, [], converged),
  };
}

const startWith = (marginal: Marginal): Shaped => ({
  base: 'ar',
  terms: [
    { weight: 0.4, time: 0 },
    { weight: 0.6, time: 8 },
  ],
  hurst: 0.8,
  ar: 0,
  marginal,
});

export const shaped = defineFamily<Shaped>({
  id: 'shaped-gaussian',
  label: 'Shaped Gaussian',
  group: 'Fitted histogram',
  summary: "The trace's histogram over AR(1) terms, fGn or FARIMA.",
  schema,
  unsuited: anyQuantity,
  start: (near) => startWith(starterMarginal(near)),
  controls: ({ base }) => [
    choice('base', 'Base', BASES, 'The Gaussian process that sets the order of the values.', {
      ar: 'AR mix',
      fgn: 'fGn',
      farima: 'FARIMA',
    }),
    ...(base === 'ar'
      ? []
      : [
          linear('hurst', 'Hurst parameter', [0.05, 0.99], 'Of the base, and so of the values at long lags.'),
        ]),
    ...(base === 'farima' ? [linear('ar', 'AR 1', [-0.99, 0.99], 'It shapes the first few lags.')] : []),
  ],
  tables(params) {
    const { base, terms } = params;
    const slowerTerm = { weight: 0.1, time: Math.min(1e8, 5 * (terms[terms.length - 1].time || 1)) };
    const add = () => ({ ...params, terms: [...terms, slowerTerm] });
    const remove = (row: number) => ({ ...params, terms: terms.toSpliced(row, 1) });
    const table = {
      title: 'AR(1) terms',
      help: 'Each has a share of the variance, and forgets in so many values. 0 is white noise.',
      columns: ['weight', 'time'],
      rows: fieldRows('terms', terms, ['weight', 'time']),
      ...rowEdits(terms.length, [1, MOST_TERMS], add, remove),
    };
    return base === 'ar' ? [table] : [];
  },
  generator(params, _, random, length) {
    const { base, terms, hurst } = params;
    const noise =
      base === 'ar'
        ? arMixture(terms, random)
        : base === 'fgn'
          ? gaussianNoise(['fgn', hurst], length, random)
          : farimaNoise(filterOf(params), length, random);
    const quantile = quantileFunction(params.marginal);
    return (block) => {
      noise(block);
      for (let t = 0; t < block.length; t++) block[t] = quantile(uniformOf(block[t]));
    };
  },
  effort: ({ terms }) => 2 + terms.length,
  theory: (params) => theory(params),
  withMarginals: (params, change) => ({ ...params, marginal: change(params.marginal) }),
  tuningDirections: (params) =>
    params.base === 'ar'
      ? params.terms.map((_, k) => (own, step) => ({
          ...own,
          terms: own.terms.with(k, { ...own.terms[k], weight: own.terms[k].weight * Math.exp(2 * step) }),
        }))
      : [
          (own, step) => ({ ...own, hurst: clamp(own.hurst + 0.1 * step, 0.05, 0.99) }),
          ...(params.base === 'farima'
            ? [(own: Shaped, step: number) => ({ ...own, ar: clamp(own.ar + 0.2 * step, -0.95, 0.95) })]
            : []),
        ],
  fitters: [
    {
      id: 'scales',
      help: "Takes the trace's histogram, and fits each base to its variance over all time scales.",
      fit(target, { rough }) {
        const start = startWith(fitMarginal(target, DEFAULT_CELLS));
        // The mix of AR(1) terms can follow most of what the other bases can.
        return (rough ? (['ar'] as const) : BASES)
          .map((base) => fitBase(target, { ...start, base }, rough ? 8 : 40))
          .sort((a, b) => a.misfit - b.misfit)
          .map(({ fit }) => fit);
      },
    },
  ],
});
