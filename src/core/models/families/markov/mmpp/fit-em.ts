/** The likeliest MMPP, by expectation-maximisation (EM). */
import { formatNumber } from '../../../../base/format.ts';
import type { Progress } from '../../../../base/progress.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { flat } from '../../../../numeric/markov-arrivals.ts';
import { dot, sum } from '../../../../numeric/matrix.ts';
import { fitted, statesToFit } from '../../../define-family.ts';
import { afterArrival, arrive, normalise, QuietStretch } from '../../../engines/arrivals/state-filter.ts';
import { likeliest, startingChains, type StateStatistics } from '../../../engines/chains/hidden-chain.ts';
import { gammaEmission } from '../../../engines/chains/laws.ts';
import { sortStates, withoutStays } from '../../../engines/chains/modulated.ts';
import { longRun, MOST_STATES, type Mmpp } from '../../../engines/mmpp/schema.ts';
import { UNIT_SIZES, type Sizes } from '../../../engines/mmpp/sizes.ts';
import { markovian } from '../../../engines/mmpp/structure.ts';
import type { Fit, FitOptions } from '../../../family.ts';
import { asGaps, excerpt, requireNonNegative } from '../../../fit-data.ts';

type Rates = Pick<Mmpp, 'rates' | 'switching'>;

/**
 * Rates of switching from the probabilities of a chain that moves once a step. A state that is left with probability
 * p in a step of length t gets the rate -ln(1 - p) / t.
 */
function switchingOf(transitions: number[][], step: (state: number) => number): number[][] {
  return withoutStays(transitions).map((row, i) => {
    const leaving = Math.min(sum(row), 0.99);
    return row.map((p) => (p / sum(row)) * (-Math.log1p(-leaving) / step(i)));
  });
}

/**
 * One step of Rydén's EM on gaps. Given the gaps and the present rates, it finds what is expected to have happened:
 *
 *   rates[i]        = arrivals in state i / time in state i
 *   switching[i][j] = moves from i to j / time in state i
 *
 * The integrals over each gap are taken by uniformisation. `logLikelihood` is that of the rates before the step.
 */
export function emStep(own: Rates, gaps: Float64Array): Rates & { logLikelihood: number } {
  const { rates, switching } = own;
  const process = markovian(own);
  const [m, d1, quiet] = [rates.length, flat(process.d1), new QuietStretch(process)];
  const pieces = gaps.reduce((total, gap) => total + quiet.pieces(gap), 0);
  const starts = new Float64Array(pieces * m);
  const [vector, spare] = [afterArrival(process), new Float64Array(m)];
  let [at, logLikelihood] = [0, 0];
  for (const gap of gaps) {
    const count = quiet.pieces(gap);
    for (let piece = 1; piece <= count; piece++, at += m) {
      starts.set(vector, at);
      quiet.advance(vector, gap / count);
      if (piece === count) arrive(vector, d1, spare);
      logLikelihood += normalise(vector);
    }
  }

  // between[i m + j] integrates the chance of the past up to state i, times that of the future from state j.
  const [between, arrivals] = [new Float64Array(m * m), new Float64Array(m)];
  const [later, tail] = [new Float64Array(m).fill(1), new Float64Array(m)];
  const { ticks, weights, step, clock } = quiet;
  for (let k = gaps.length - 1; k >= 0; k--) {
    const count = quiet.pieces(gaps[k]);
    for (let piece = count; piece >= 1; piece--) {
      at -= m;
      for (let i = 0; i < m; i++) vector[i] = starts[at + i];
      quiet.advance(vector, gaps[k] / count);
      if (piece === count) for (let i = 0; i < m; i++) later[i] *= rates[i] + 1e-200;
      const scale = dot(vector, later);
      for (let i = 0; i < m; i++) later[i] /= scale;
      if (piece === count) for (let i = 0; i < m; i++) arrivals[i] += vector[i] * later[i];
      tail.fill(0);
      for (let n = quiet.terms; n >= 0; n--) {
        for (let i = 0; i < m; i++) {
          spare[i] = weights[n] * later[i];
          for (let j = 0; j < m; j++) {
            between[i * m + j] += (ticks[n * m + i] * tail[j]) / clock;
            spare[i] += step[i * m + j] * tail[j];
          }
        }
        for (let i = 0; i < m; i++) tail[i] = spare[i];
      }
      later.set(tail);
    }
  }
  const time = (i: number) => between[i * m + i] + 1e-200;
  return {
    logLikelihood,
    rates: rates.map((_, i) => arrivals[i] / time(i)),
    switching: switching.map((row, i) =>
      row.map((rate, j) => (i === j ? 0 : Math.max(1e-9 / sum(gaps), (rate * between[i * m + j]) / time(i)))),
    ),
  };
}

/** The work after which EM stops unconverged: pieces of gaps times squared states, over all steps. */
const BUDGET = 1.2e7;

/** A quick chain that moves only at arrivals gives the start, and `emStep` refines it. */
function fromGaps(target: Measured, n: number, seed: number, progress: Progress) {
  const { values, stretch, warnings } = asGaps(target, 20_000, { seed });
  const starts = startingChains(values, n, (stats) => gammaEmission(stats, 1), [2, 12]);
  const { stateStats, transitions } = likeliest(starts, 30, 1e-5).chain;
  let own = {
    rates: stateStats.map(({ mean }) => 1 / mean),
    switching: switchingOf(transitions, (i) => stateStats[i].mean),
    logLikelihood: NaN,
  };
  let converged = false;
  for (let spent = 0; !converged;) {
    spent += n * n * (values.length + (Math.max(...own.rates) * sum(values)) / 10);
    if (spent > BUDGET) break;
    progress(spent / BUDGET);
    const before = own.logLikelihood;
    own = emStep(own, values);
    converged = own.logLikelihood - before < 1e-6 * values.length;
  }
  const slower = (rate: number) => rate / stretch;
  return {
    rates: own.rates.map(slower),
    switching: own.switching.map((row) => row.map(slower)),
    sizes: UNIT_SIZES,
    warnings,
    converged,
    figures: { logLikelihood: own.logLikelihood },
  };
}

/** Work is far noisier than a count. Half the mean squared step tells the noise, and so the size of an arrival. */
function sizesOf({ values, mean, whole, quantity }: Measured): Sizes {
  const noise =
    values.reduce((total, value, t) => total + (t && (value - values[t - 1]) ** 2), 0) /
    (2 * values.length * mean);
  if (quantity.of === 'count' || (whole && noise < 3)) return UNIT_SIZES;
  return whole ? { law: 'geometric', mean: (noise + 1) / 2 } : { law: 'exponential', mean: noise / 2 };
}

/** A hidden chain of Poisson counts, whose state is taken to hold through each slot. */
function fromSlots(target: Measured, n: number) {
  const sizes = sizesOf(target);
  const noise = sizes === UNIT_SIZES ? 1 : 2 * sizes.mean;
  const values = excerpt(target.values, 60_000).map((value) => value / noise);
  const level = ({ weight, busy, mean }: StateStatistics) => (busy * mean) / weight + 1e-100;
  const poissonEmission = (stats: StateStatistics) => {
    const mean = level(stats);
    return { atZero: -mean, constant: -mean, linear: Math.log(mean), log: 0 };
  };
  const starts = startingChains(values, n, poissonEmission, [1, 8], 1.5);
  const { stateStats, transitions, converged } = likeliest(starts, 100).chain;
  const slot = target.quantity.slot ?? 1;
  const own = { rates: stateStats.map(level), switching: switchingOf(transitions, () => slot), sizes };
  const factor = target.mean / (longRun(own).rate * slot * sizes.mean);
  const fast = Math.max(...own.switching.map(sum)) * slot;
  const message = `A state lasts only ${formatNumber(1 / fast)} slots, so its rates are rough. Fit to gaps, or to shorter slots.`;
  const warnings = fast > 1 ? [message] : [];
  return { ...own, rates: own.rates.map((rate) => rate * factor), warnings, converged, figures: {} };
}

export function fitMmppByEm(
  target: Measured,
  options: FitOptions,
  current: Mmpp | undefined,
  progress: Progress,
): Fit<Mmpp>[] {
  const n = statesToFit(options, current?.rates.length ?? 3, 2, MOST_STATES);
  requireNonNegative(target);
  const gaps = target.quantity.of === 'gaps';
  const { rates, switching, sizes, warnings, converged, figures } = gaps
    ? fromGaps(target, n, options.seed, progress)
    : fromSlots(target, n);
  const { states, moves } = sortStates(rates, switching, (rate) => -rate);
  const params = {
    rates: states.map((rate) => (rate < 1e-15 ? 0 : rate)),
    switching: moves.map((row) => row.map((rate) => rate && Math.max(rate, 1e-15))),
    sizes,
  };
  return [fitted(params, `${n} states by EM on ${gaps ? 'gaps' : 'slots'}`, figures, warnings, converged)];
}
