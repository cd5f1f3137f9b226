/** Seeded processes whose memory, cycles and stationarity are known, and how often the verdicts say what of them. */
import { randomNormal, randomPareto, randomPoisson } from 'd3-random';
import { measured } from '../src/core/measure/burstiness/traffic-forms.ts';
import { judgeMemory } from '../src/core/measure/memory/memory.ts';
import { levelMoves, stationarity } from '../src/core/measure/stationarity/stationarity.ts';
import { powerOfTwo } from '../src/core/numeric/fft.ts';
import { randomStream } from '../src/core/numeric/random.ts';
import { fgn } from './fgn.ts';

/** Slots of half an hour, so that even the shortest series is tested for a daily cycle. */
const QUANTITY = { of: 'values', unit: '', slot: 1800 };
const DAY = 48;
export const LENGTHS = [500, 4000];

const draws = (n, draw) => Float64Array.from({ length: n }, () => draw());
const white = (n, seed, name = 'white') => draws(n, randomNormal.source(randomStream(seed, name))());
const long = (h) => (n, seed) => fgn(h, powerOfTwo(n), seed).subarray(0, n);
const day = (t) => Math.sin((2 * Math.PI * t) / DAY);

/** With a variance of 1 from its first value on. */
const ar = (phi) => (n, seed) => {
  let level = 0;
  return white(n, seed, `ar ${phi}`).map(
    (x, t) => (level = t ? phi * level + Math.sqrt(1 - phi ** 2) * x : x),
  );
};
const twoTerms = (n, seed) => {
  const slow = ar(0.95)(n, seed);
  return ar(0.5)(n, seed).map((x, t) => (x + slow[t]) / Math.SQRT2);
};
/** A mean of 100 and a standard deviation of 10, plus a shape. */
const around =
  (noise, shape = () => 0) =>
  (n, seed) =>
    noise(n, seed).map((x, t) => 100 + 10 * x + shape(t, n));
const counts = (rates, seed) => {
  const poisson = randomPoisson.source(randomStream(seed, 'counts'));
  return rates.map((rate) => poisson(rate)());
};
const pareto = (n, seed) => draws(n, randomPareto.source(randomStream(seed, 'pareto'))(1.5));

export const PROCESSES = {
  'White noise': around(white),
  'Poisson counts, mean 2': (n, seed) => counts(new Float64Array(n).fill(2), seed),
  'Pareto values, shape 1.5': pareto,
  'AR(1), 0.5': around(ar(0.5)),
  'AR(1), 0.9': around(ar(0.9)),
  'AR(1) terms of 0.5 and 0.95': around(twoTerms),
  'fGn, H = 0.6': around(long(0.6)),
  'fGn, H = 0.7': around(long(0.7)),
  'fGn, H = 0.8': around(long(0.8)),
  'fGn, H = 0.9': around(long(0.9)),
  'Counts at the rate 5 exp(fGn), H = 0.8': (n, seed) =>
    counts(
      long(0.8)(n, seed).map((x) => 5 * Math.exp(x)),
      seed,
    ),
  'White noise + daily sine of 60': around(white, (t) => 60 * day(t)),
  'fGn, H = 0.8 + daily sine of 5': around(long(0.8), (t) => 5 * day(t)),
  'Pareto values × (1 + daily sine of 0.1)': (n, seed) =>
    pareto(n, seed).map((x, t) => x * (1 + 0.1 * day(t))),
  'White noise + rise of 30': around(white, (t, n) => (30 * t) / n),
  'AR(1), 0.5 + shift of 30': around(ar(0.5), (t, n) => (t > 0.37 * n ? 30 : 0)),
  'fGn, H = 0.8 + shift of 30': around(long(0.8), (t, n) => (t > 0.37 * n ? 30 : 0)),
};

export const OUTCOMES = ['none', 'short', 'long', 'unclear', 'cycle', 'level moves', 'not stationary'];

/** The share of the paths, one for each seed, that gets each outcome. */
export function verdictRates(process, length, seeds) {
  const found = seeds.map((seed) => {
    const data = measured(PROCESSES[process](length, seed), QUANTITY);
    const judged = stationarity(data);
    return {
      [judgeMemory(data).memory]: true,
      cycle: judged.cycles.length > 0,
      'level moves': levelMoves(judged),
      'not stationary': !judged.steady,
    };
  });
  return OUTCOMES.map((outcome) => found.filter((each) => each[outcome]).length / seeds.length);
}
