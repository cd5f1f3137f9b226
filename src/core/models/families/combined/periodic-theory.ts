/**
 * The theory of Y(t) = f(t) X(t), where the factor f is periodic and starts at a random phase, independent of X. With m
 * and k the mean and the autocovariance of X, and with a and r those of f,
 *
 *   E[Y] = a m       Cov[Y(t), Y(t + s)] = a² k(s) + m² r(s) + k(s) r(s)
 *
 * The three terms are the inner model, the cycle, and the swelling and shrinking of the inner model's swings.
 */
import { MOST_LAGS } from '../../../measure/measures.ts';
import { sum } from '../../../numeric/matrix.ts';
import { memo } from '../../../numeric/memo.ts';
import { MOST_PHASES, phaseAt } from '../../engines/cycles/profile.ts';
import { modalTheory, type Modes } from '../../modes.ts';
import { sumTheory, type Theory } from '../../theory.ts';
import { LEAST_VARIANCE } from '../../whole-values.ts';

/** The factors for equal parts of a period, which is in values. Their plain mean is 1. */
export interface Cycle {
  factors: number[];
  period: number;
}

/** Harmonics for each phase. Those left out hold under 1% of the variance of even a single spike. */
const HARMONICS = 24;
/** A draft takes no more than this many. The rest are finer than a third of a phase, and count as white noise. */
const DRAFT_HARMONICS = 3 * MOST_PHASES;
/** A draft follows k(s) r(s) for this many periods, and past every lag on a chart. It swings about 0, so it soon cancels. */
const DRAFT_PERIODS = 16;
/** A week in minutes, and some more. */
const MOST_CELLS_TABLED = 2 ** 14;

/**
 * A period as equal cells, and the first cell of each phase. In a whole period the cells are its values, of which some
 * phases may get one more than others. Any other period is sampled everywhere in time, so its cells are its phases.
 */
function cellsOf({ factors, period }: Cycle) {
  const cells = Number.isInteger(period) ? period : factors.length;
  const edges = Array.from({ length: factors.length + 1 }, (_, i) =>
    Math.ceil((i * cells) / factors.length - 0.5),
  );
  return { cells, edges, shares: factors.map((_, i) => (edges[i + 1] - edges[i]) / cells) };
}

/** The mean factor over time, which is 1 unless the phases differ in length. */
export function meanFactor(cycle: Cycle): number {
  const { cells, shares } = cellsOf(cycle);
  return cells % shares.length === 0 ? 1 : sum(shares.map((share, i) => share * cycle.factors[i]));
}

/** r(s): the mean product of the factor's swings with themselves, s values later. It is linear between whole cells. */
function factorCovariance(cycle: Cycle): (lag: number) => number {
  const { cells, edges } = cellsOf(cycle);
  const level = meanFactor(cycle);
  const swings = cycle.factors.map((factor) => factor - level);
  const before = [0];
  swings.forEach((swing, i) => before.push(before[i] + swing * (edges[i + 1] - edges[i])));
  // The swings of a whole period add up to 0, so their running total is periodic too.
  const totalBefore = (cell: number) => {
    const phase = phaseAt(cell, cells, swings.length);
    return before[phase] + swings[phase] * ((cell % cells) - edges[phase]);
  };
  // A table of two periods serves every shift, unless the period is too long for one.
  const totals = Float64Array.from({ length: cells <= MOST_CELLS_TABLED ? 2 * cells + 1 : 0 }, (_, cell) =>
    totalBefore(cell),
  );
  const totalAt = (cell: number) => (cell < totals.length ? totals[cell] : totalBefore(cell));
  const known = new Map<number, number>();
  const productAt = (shift: number) => {
    let total = 0;
    for (let i = 0, start = totalAt(shift); i < swings.length; i++) {
      const end = totalAt(edges[i + 1] + shift);
      total += swings[i] * (end - start);
      start = end;
    }
    known.set(shift, total / cells);
    return total / cells;
  };
  const shiftedBy = (shift: number) => known.get(shift) ?? productAt(shift);
  return (lag) => {
    const shift = (lag % cycle.period) * (cells / cycle.period);
    const [whole, part] = [Math.floor(shift), shift % 1];
    return part === 0 ? shiftedBy(whole) : (1 - part) * shiftedBy(whole) + part * shiftedBy(whole + 1);
  };
}

/**
 * r(s) as waves that never die out. The factor is a staircase, so harmonic j follows from its jumps:
 *
 *   weight = 2 |Σ jump exp(2πi j edge / cells)|² / d²
 *
 * with d = 2π j, or d = 2 period sin(π j / period) for the values of a whole period.
 */
function harmonicsOf(cycle: Cycle, most: number): Modes {
  const { factors, period } = cycle;
  const { cells, edges } = cellsOf(cycle);
  const whole = Number.isInteger(period);
  const count = Math.min(HARMONICS * factors.length, whole ? Math.floor(period / 2) : Infinity, most);
  // The sum over the jumps repeats after as many harmonics as there are cells.
  const distinct = Math.min(count, cells);
  const [cosines, sines] = [new Float64Array(distinct), new Float64Array(distinct)];
  factors.forEach((factor, i) => {
    const angle = (2 * Math.PI * edges[i]) / cells;
    const [stepCos, stepSin] = [Math.cos(angle), Math.sin(angle)];
    let cos = factor - factors[(i || factors.length) - 1];
    for (let j = 0, sin = 0; j < distinct; j++) {
      const next = cos * stepCos - sin * stepSin;
      sines[j] += sin = sin * stepCos + cos * stepSin;
      cosines[j] += cos = next;
    }
  });
  const angles = Array.from({ length: count }, (_, j) => (2 * Math.PI * (j + 1)) / period);
  const weight = angles.map((angle, j) => {
    const divisor = period * (whole ? 2 * Math.sin(angle / 2) : angle);
    // Every harmonic has a mirror image, but for the one that alternates from value to value.
    const images = whole && 2 * (j + 1) === period ? 1 : 2;
    return (images * (cosines[j % cells] ** 2 + sines[j % cells] ** 2)) / divisor ** 2;
  });
  return { weight, real: angles.map(Math.cos), imaginary: angles.map(Math.sin) };
}

/** A drag of the inner model leaves the cycle as it is. */
const factorTheories = memo<Theory>(8);

function factorTheory(cycle: Cycle, draft: boolean): Theory {
  const covariance = factorCovariance(cycle);
  let waves: Theory | undefined;
  return {
    mean: meanFactor(cycle),
    variance: covariance(0),
    autocovariance: (lags) => new Float64Array(lags + 1).map((_, lag) => covariance(lag)),
    get lagSums() {
      return (waves ??= modalTheory(0, 0, harmonicsOf(cycle, draft ? DRAFT_HARMONICS : Infinity))).lagSums;
    },
  };
}

/** The term k(s) r(s). It fades to 0 at the lag `last`, since cutting it off would ring. */
function swellingTheory(inner: Theory, factor: Theory, last: number): Theory {
  const upTo = (lags: number) => [inner, factor].map((each) => each.autocovariance(lags));
  let all: Float64Array[] | undefined;
  return {
    mean: 0,
    variance: inner.variance * factor.variance,
    autocovariance(lags) {
      // A search for the last significant lag asks twice for most of them.
      const [k, r] = 2 * lags < last ? upTo(lags) : (all ??= upTo(last));
      const product = new Float64Array(lags + 1);
      for (let lag = 0; lag <= lags && lag <= last; lag++)
        product[lag] = k[lag] * r[lag] * Math.min(1, 2 - (2 * lag) / last);
      return product;
    },
  };
}

/**
 * Null where `whole` values vary too little. Rounding at random keeps the mean and the covariances, and adds about 1/6
 * to the variance of each value whose factor is not whole.
 */
export function periodicTheory(inner: Theory, cycle: Cycle, whole: boolean, draft = false): Theory | null {
  const { factors, period } = cycle;
  const { shares } = cellsOf(cycle);
  const factor = factorTheories([cycle, draft], () => factorTheory(cycle, draft));
  const last = draft ? Math.ceil(Math.max(2 * MOST_LAGS, DRAFT_PERIODS * period)) : Infinity;
  const product = sumTheory([
    { theory: inner, copies: factor.mean ** 2 },
    { theory: factor, copies: inner.mean ** 2 },
    { theory: swellingTheory(inner, factor, last), copies: 1 },
  ]);
  if (whole && product.variance < LEAST_VARIANCE) return null;

  const overPhases = (of: (each: number) => number) => sum(factors.map((each, i) => shares[i] * of(each)));
  const variance =
    product.variance + (whole ? overPhases((each) => (Number.isInteger(each) ? 0 : 1 / 6)) : 0);
  const { below } = inner;
  return {
    ...product,
    mean: factor.mean * inner.mean,
    variance,
    autocovariance: (lags) => product.autocovariance(lags).fill(variance, 0, 1),
    ...(below &&
      !whole && { below: (x) => overPhases((each) => (each > 0 ? below(x / each) : Number(x > 0))) }),
  };
}
