/** The circulant MMPP, whose spectrum is a sum of bells (Jagerman et al., section 3.8). */
import { z } from 'zod';
import { listOf } from '../../../base/ranges.ts';
import { periodogram, pool } from '../../../measure/hurst/periodogram.ts';
import type { Measured } from '../../../measure/measures.ts';
import { sum, unreachablePair } from '../../../numeric/matrix.ts';
import { leastBy, minimiseSmooth } from '../../../numeric/minimise.ts';
import { enumOf, positive } from '../../controls.ts';
import { defineFamily, fitted, notSizes, statesToFit, timeUnit } from '../../define-family.ts';
import { sizeControls } from '../../engines/mmpp/behaviour.ts';
import { derivedMmpp } from '../../engines/mmpp/derived.ts';
import { rateSchema, type Mmpp } from '../../engines/mmpp/schema.ts';
import { SIZE_LAWS, sizeMoments, UNIT_SIZES, type Sizes } from '../../engines/mmpp/sizes.ts';
import { asCounts } from '../../fit-data.ts';
import { rowEdits } from '../../tables.ts';

/** Many sets of rates share a spectrum. This small weight on the trace's quantiles chooses among them. */
const HISTOGRAM_WEIGHT = 0.05;
/** No band counts for more frequencies than this, or the many high ones would drown the slow changes. */
const MOST_POOL_WEIGHT = 30;

/** The fit searches two numbers for each state, by differences, so its cost grows fast with the ring. */
const MOST_STATES = 16;
const perState = listOf(rateSchema, 2, MOST_STATES, 'states');
const schema = z.strictObject({
  rates: perState,
  /** The rate of moving each number of places round the ring; the first is 0. */
  jumps: perState,
  sizes: z.strictObject({ law: enumOf(SIZE_LAWS), mean: positive }),
});
type Circulant = z.infer<typeof schema>;

function ringToMmpp({ rates, jumps, sizes }: Circulant): Mmpp | string {
  const n = rates.length;
  if (jumps.length !== n || jumps[0] !== 0) return `There must be ${n} jump rates, of which the first is 0.`;
  if (!(sum(rates) > 0)) return 'At least one state needs an arrival rate above 0.';
  if (sizes.law === 'geometric' && sizes.mean < 1) return 'Geometric sizes need a mean of at least 1.';
  const switching = rates.map((_, i) => rates.map((__, j) => jumps[(j - i + n) % n]));
  return unreachablePair(switching) ? 'These jumps do not reach every state.' : { rates, switching, sizes };
}

/**
 * The spectrum of the slots' mean rates at angular frequencies ω, with time in slots. A circulant generator has the
 * Fourier modes as its eigenvectors. Mode k has the eigenvalue -decay + i turn = Σ jumps[j] (exp(2π i j k / n) - 1),
 * and gives the bell
 *
 *   2 decay |R[k]|² / (decay² + (ω - turn)²)
 *
 * where R is the Fourier transform of the rates, divided by n. Averaging over a slot multiplies it by (sin(ω/2) /
 * (ω/2))², and sampling once a slot adds the aliases at ω ± 2π, ω ± 4π and so on.
 */
function rateSpectrum(
  n: number,
  frequencies: number[],
): (rates: ArrayLike<number>, jumps: ArrayLike<number>) => Float64Array {
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from({ length: n }, (_, i) => part((2 * Math.PI * i) / n)),
  );
  const aliases = [-2, -1, 0, 1, 2].map((turn) => frequencies.map((omega) => omega + 2 * Math.PI * turn));
  const windows = aliases.map((row) => row.map((omega) => (Math.sin(omega / 2) / (omega / 2)) ** 2));
  return (rates, jumps) => {
    const spectrum = new Float64Array(frequencies.length);
    for (let k = 1; k < n; k++) {
      let [decay, turn, real, imaginary] = [0, 0, 0, 0];
      for (let j = 0; j < n; j++) {
        decay += jumps[j] * (1 - cos[(j * k) % n]);
        turn += jumps[j] * sin[(j * k) % n];
        real += rates[j] * cos[(j * k) % n];
        imaginary += rates[j] * sin[(j * k) % n];
      }
      const power = (2 * decay * (real * real + imaginary * imaginary)) / (n * n);
      for (let a = 0; a < aliases.length; a++)
        for (let i = 0; i < spectrum.length; i++)
          spectrum[i] += (power * windows[a][i]) / (decay * decay + (aliases[a][i] - turn) ** 2);
    }
    return spectrum;
  };
}

/** Whittle's likelihood on the periodogram, with the rates held near the trace's own quantiles. */
function fit(data: Measured, n: number) {
  const { values, mean, variance, count, whole, quantity } = data;
  const pools = pool(periodogram(values, mean), count, 0.25);
  const weights = pools.map(({ size }) => Math.min(size, MOST_POOL_WEIGHT));
  const spectrumOf = rateSpectrum(
    n,
    pools.map(({ x }) => (2 * Math.PI) / x),
  );
  const sorted = values.toSorted();
  const levels = Array.from({ length: n }, (_, i) =>
    sorted.subarray(Math.floor((i * count) / n), Math.floor(((i + 1) * count) / n)),
  ).map((part) => sum(part) / part.length);
  const floor = Math.min(...pools.slice(-4).map(({ y }) => y)) / mean;
  const sized = quantity.of !== 'count' && (!whole || floor > 3);
  const unpack = (x: Float64Array) => {
    const raw = x.subarray(0, n).map(Math.exp);
    const sizes: Sizes = !sized
      ? UNIT_SIZES
      : whole
        ? { law: 'geometric', mean: 1 + floor * Math.exp(x[n]) }
        : { law: 'exponential', mean: floor * Math.exp(x[n]) };
    return {
      work: raw.map((rate) => (rate * n * mean) / sum(raw)),
      jumps: x.subarray(n).map((log, j) => j && 1e-3 / count + 3 / (1 + Math.exp(-log))),
      sizes,
    };
  };
  const deviance = (x: Float64Array) => {
    const { work, jumps, sizes } = unpack(x);
    const noise = mean * sizeMoments(sizes).second;
    const misses = spectrumOf(work, jumps).map(
      (power, i) =>
        weights[i] * (pools[i].y / (power + noise) - Math.log(pools[i].y / (power + noise) + 1e-300) - 1),
    );
    const kept = Math.sqrt(Math.max(0, 1 - noise / variance));
    const shape =
      work.toSorted().reduce((total, rate, i) => total + (rate - mean - kept * (levels[i] - mean)) ** 2, 0) /
      (n * variance);
    return sum(misses) / sum(weights) + HISTOGRAM_WEIGHT * shape;
  };
  // A ring that turns gives a peak, and one that wanders gives a slope.
  const peak = (2 * Math.PI) / leastBy(pools, ({ x, y }) => -y / x).x;
  const starts = [
    (j: number) => (j === 1 ? (peak * n) / (2 * Math.PI) : 0.01 * peak),
    (j: number) => 0.3 * 4 ** -Math.min(j, n - j),
    (j: number) => (j === n >> 1 ? 0.2 : j % 2 ? 0.001 : 0.02),
  ];
  const ringLevels = levels
    .map((_, i) => levels[2 * i < n ? 2 * i : 2 * (n - i) - 1])
    .map((level) => Math.log(level / mean + 0.05));
  const found = starts.map((jump) =>
    minimiseSmooth(
      deviance,
      [...ringLevels, -1, ...levels.slice(1).map((_, j) => Math.log(Math.min(2, jump(j + 1)) / 3))],
      120,
      1e-3,
    ),
  );
  const best = leastBy(found, ({ value }) => value);
  const { work, jumps, sizes } = unpack(best.x);
  const slot = quantity.slot ?? 1;
  const params = {
    rates: Array.from(work, (rate) => rate / sizes.mean / slot).map((rate) => (rate < 1e-15 ? 0 : rate)),
    jumps: Array.from(jumps, (rate) => rate / slot),
    sizes,
  };
  const warnings =
    best.value > 0.1
      ? [
          'The spectrum is followed only roughly. An MMPP cannot be smoother than Poisson traffic, and its peaks are broad.',
        ]
      : [];
  const label = `${n} states matched to the spectrum`;
  return [fitted(params, label, { spectrumError: best.value }, warnings, best.converged)];
}

export const circulant = defineFamily<Circulant>({
  id: 'circulant',
  label: 'Circulant MMPP',
  group: 'Markov',
  summary: 'States on a ring, which can match a spectrum with several time scales or a cycle.',
  schema,
  unsuited: notSizes,
  ...derivedMmpp(ringToMmpp),
  start: ({ rate, step }) => ({
    rates: [0.4, 0.7, 1.3, 1.9, 1.2, 0.5].map((share) => share * rate),
    jumps: [0, 0.25 / step, 0, 0, 0, 0],
    sizes: UNIT_SIZES,
  }),
  controls: ({ sizes }, quantity) => sizeControls(sizes, quantity),
  tables(params, quantity) {
    const { rates, jumps } = params;
    const add = () => ({
      ...params,
      rates: [...rates, rates[rates.length - 1]],
      jumps: [...jumps, Math.max(...jumps) / 100],
    });
    const remove = (row: number) => ({
      ...params,
      rates: rates.toSpliced(row, 1),
      jumps: jumps.slice(0, -1),
    });
    return [
      {
        title: 'Ring',
        help: 'Row k holds the arrival rate of state k, and the rate of jumping k − 1 places from any state.',
        columns: [`arrivals (/${timeUnit(quantity)})`, `jumps (/${timeUnit(quantity)})`],
        rows: rates.map((_, i) => [['rates', i], i > 0 ? ['jumps', i] : null]),
        ...rowEdits(rates.length, [2, MOST_STATES], add, remove),
      },
    ];
  },
  fitters: [
    {
      id: 'spectrum',
      help: "Matches the trace's spectrum with as many states as the model has.",
      fit: (target, options, current) =>
        fit(asCounts(target), statesToFit(options, current?.rates.length ?? 8, 2, MOST_STATES)),
    },
  ],
});
