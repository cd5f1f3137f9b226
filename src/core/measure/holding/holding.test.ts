import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../test/reference.ts';
import { average, expectMean, range, total } from '../../../../test/statistics.ts';
import { mapGapTheory } from '../../models/engines/arrivals/map-theory.ts';
import { markovian } from '../../models/engines/mmpp/structure.ts';
import { theoryCurves } from '../../models/theory.ts';
import { dot, stationaryDistribution } from '../../numeric/matrix.ts';
import { exponential, randomStream } from '../../numeric/random.ts';
import { runningSum } from '../../trace/sample.ts';
import { arrivalPeakedness, slotPeakedness } from '../peakedness.ts';
import { changeHolding, concentration, fromArrivalTheory, fromGaps } from './continuous.ts';
import {
  fromAutocovariance,
  fromCounts,
  fromDispersion,
  fromTheory,
  modified,
  survival,
} from './discrete.ts';
import { phasesOf } from './laws.ts';
import { filterArrivals, filterSlots, simulateArrivals, simulateSlots } from './server-group.ts';

const COUNTS = { of: 'count', unit: '', slot: null };
const LAWS = ['exponential', 'deterministic', 'erlang', 'hyperexponential', 'coxian'];
const moment = (pmf, power) => total(pmf.map((p, size) => p * size ** power));

/** A theory from a mean, a variance and the first autocovariances, after which they are zero. */
function theoryOf(mean, k) {
  const autocovariance = (lags) => Float64Array.from({ length: lags + 1 }, (_, s) => k[s] ?? 0);
  return {
    mean,
    k: Float64Array.from(k),
    curves: theoryCurves({ mean, variance: k[0], autocovariance }, COUNTS),
  };
}

function modulated({ transitionMatrix, meanByState, secondMomentByState }) {
  const shares = stationaryDistribution(transitionMatrix);
  const mean = dot(shares, meanByState);
  let ahead = Matrix.columnVector(meanByState.map((each) => each - mean));
  const later = range(400).map(() => {
    ahead = new Matrix(transitionMatrix).mmul(ahead);
    return total(shares.map((share, i) => share * (meanByState[i] - mean) * ahead.get(i, 0)));
  });
  return theoryOf(mean, [dot(shares, secondMomentByState) - mean ** 2, ...later]);
}

/** From the renewal sequence: the probability of a batch s slots after one. */
function renewal(intervals, batches) {
  const rate = 1 / total(intervals.map((p, i) => p * (i + 1)));
  const hits = [1];
  for (let s = 1; s < 600; s++) hits.push(total(intervals.slice(0, s).map((p, i) => p * hits[s - 1 - i])));
  const [size, mean] = [moment(batches, 1), rate * moment(batches, 1)];
  return theoryOf(
    mean,
    hits.map((hit, s) => rate * (s ? size ** 2 * hit : moment(batches, 2)) - mean ** 2),
  );
}

const geometric = (theory, mu) => theory.curves.peakedness([1 / mu])[0];

describe('reference cases', () => {
  const each = (topic, compute) =>
    test.each(referenceCases(topic))(`${topic} %#`, ({ input, expected, rtol }) =>
      expectClose(compute(input), expected, rtol),
    );

  each('peakedness.batchBernoulli', ({ mean, secondMoment, mu }) =>
    geometric(theoryOf(mean, [secondMoment - mean ** 2]), mu),
  );
  each('peakedness.mmbbp', (input) => geometric(modulated(input), input.mu));
  each('peakedness.sbbp', (input) => geometric(modulated(input), input.mu));
  each('idc.mmbbp', (input) => modulated(input).curves.dispersion(input.windows));
  each('peakedness.limitAtMuZero', (input) => ({
    idcLimit: modulated(input).curves.dispersion([1e12])[0],
    peakedness: geometric(modulated(input), 1e-12),
  }));
  each('peakedness.batchRenewal', (input) =>
    geometric(renewal(input.intervalPmfFromOne, input.batchPmfFromZero), input.mu),
  );
  each('peakedness.batchRenewalShiftedGeometric', ({ sigma, tau, batchPmfFromZero, mu }) =>
    geometric(
      renewal([1 - sigma, ...range(600).map((i) => sigma * tau * (1 - tau) ** i)], batchPmfFromZero),
      mu,
    ),
  );
  each('peakedness.generalHolding', (input) => {
    const { mean, k } = modulated(input);
    const tail = Float64Array.from(input.holdingPmfFromOne, (_, s) =>
      total(input.holdingPmfFromOne.slice(s)),
    );
    const result = fromAutocovariance(k, mean, tail);
    return { peakedness: result.z, modifiedPeakedness: modified(result, mean, k[0]) };
  });
  // Batches in continuous time are the limit of ever shorter slots.
  const batchPoisson = (rate, batchiness, mu) =>
    geometric(theoryOf(1e-11 * rate, [1e-11 * rate * batchiness]), 1e-11 * mu);
  each('peakedness.exponential.batchPoisson', ({ batchRate, batchiness, mu }) =>
    batchPoisson(batchRate, batchiness, mu),
  );
  each(
    'peakedness.continuousGeneralHolding.batchPoisson',
    ({ batchRate, batchiness, holdingUniformOn: [, top] }) => {
      const squaredSurvival = average(range(1e4).map((i) => (1 - (i + 0.5) / 1e4) ** 2)) * top;
      return changeHolding(batchPoisson(batchRate, batchiness, 1), squaredSurvival / (top / 2));
    },
  );
  each('mmpp2_peakedness_general', ({ lambda1, lambda2, r1, r2, service }) => {
    const { arrivals } = mapGapTheory(
      markovian({
        rates: [lambda1, lambda2],
        switching: [
          [0, r1],
          [r2, 0],
        ],
      }),
    );
    if (!service.probs)
      return fromArrivalTheory(
        arrivals,
        phasesOf({ holding: service.type, phases: service.phases }, service.mean),
        service.mean,
      );
    const means = service.rates.map((rate) => 1 / rate);
    return fromArrivalTheory(
      arrivals,
      { means, start: service.probs, onward: [0, 0] },
      dot(means, service.probs),
    );
  });
  each('peakedness.countTrace.fromEmpty', ({ counts, mu, warmUpEpochs }) =>
    filterSlots(Float64Array.from(counts), mu, warmUpEpochs),
  );
  each('peakedness.timestampTrace.fromEmpty', ({ times, mu, measureFrom, measureTo }) =>
    filterArrivals(Float64Array.from(times), mu, measureFrom, measureTo),
  );
});

const random = randomStream(1, 'holding');
const counts = Float64Array.from(range(150), (t) => Math.floor((t % 30 < 8 ? 9 : 2) * random()));
const gaps = Float64Array.from(range(200), (i) =>
  i % 7 === 0 ? 0 : exponential(random) * (i % 40 < 30 ? 0.2 : 3),
);

function drawHolding(phases, mean, stream) {
  if (!phases) return mean;
  let time = 0;
  for (let phase = stream() < phases.start[0] ? 0 : 1; ; phase++) {
    time += phases.means[phase] * exponential(stream);
    if (stream() >= phases.onward[phase]) return time;
  }
}

describe.each(LAWS)('%s holding times', (holding) => {
  const phases = phasesOf({ holding }, 6);

  test('have the stated mean and variability', () => {
    const draws = range(40).map((seed) => {
      const stream = randomStream(seed, holding);
      return range(4000).map(() => drawHolding(phases, 6, stream));
    });
    const scv = { exponential: 1, deterministic: 0, erlang: 1 / 3 }[holding] ?? 4;
    expectMean(draws.map(average), 6, 'mean');
    expectMean(
      draws.map((times) => average(times.map((time) => time ** 2))),
      36 * (1 + scv),
      'second moment',
    );
    expectClose(total([...survival(phases, 6)]), 6, 1e-9);
  });

  test('in slots, the filter agrees with equation 6 on the circular autocovariance', () => {
    const mean = average([...counts]);
    const k = Float64Array.from(range(3000), (s) =>
      average(range(150).map((t) => (counts[t] - mean) * (counts[(t + s) % 150] - mean))),
    );
    const direct = fromAutocovariance(k, mean, survival(phases, 6));
    expectClose(fromCounts(counts, mean, phases, 6), direct, 1e-8);
    expectClose(fromTheory(k, mean, phases, 6), direct, 1e-8);
    if (holding === 'exponential') expectClose(direct.z, slotPeakedness(counts, mean, 1 / 6), 1e-8);
  });

  test('in continuous time, the pair sums agree with servers whose times are drawn', () => {
    const times = runningSum(gaps);
    const period = times[times.length - 1];
    const load = (6 * gaps.length) / period;
    const variances = range(40).map((seed) => {
      const stream = randomStream(seed, `servers/${holding}`);
      const events = range(8).flatMap((back) =>
        [...times].flatMap((time) => [
          [time - back * period, 1],
          [time - back * period + drawHolding(phases, 6, stream), -1],
        ]),
      );
      let [busy, now, squares] = [0, 0, 0];
      for (const [at, change] of [...events, [period, 0]].sort((a, b) => a[0] - b[0])) {
        const until = Math.min(period, Math.max(0, at));
        squares += (busy - load) ** 2 * (until - now);
        [busy, now] = [busy + change, until];
      }
      return squares / period;
    });
    expectMean(
      variances.map((variance) => variance / load),
      fromGaps(gaps, phases, 6),
      'peakedness',
      1e-9,
    );
    if (holding === 'exponential')
      expectClose(fromGaps(gaps, phases, 6), arrivalPeakedness(gaps, 1 / 6), 1e-9);
  });

  test('equation 47 predicts them from exponential ones, when they are long', () => {
    const { arrivals } = mapGapTheory(
      markovian({
        rates: [9, 1],
        switching: [
          [0, 2],
          [1, 0],
        ],
      }),
    );
    const predicted = changeHolding(1 + arrivals.transform(1e-7, 0), concentration(phases, 6));
    expectClose(fromArrivalTheory(arrivals, phasesOf({ holding }, 1e7), 1e7), predicted, 1e-5);
  });
});

test('equation 8 gives the peakedness from the whole IDC curve', () => {
  const theory = modulated(referenceCases('peakedness.mmbbp')[0].input);
  const lengths = range(800).map((i) => i + 1);
  for (const holding of [1, 2.5, 20]) {
    expectClose(
      fromDispersion(lengths, theory.curves.dispersion(lengths), holding),
      geometric(theory, 1 / holding),
      1e-9,
    );
  }
});

test("the paper's one-pass simulation agrees with the exact filter", () => {
  // A ratio from one pass is biased by about 1/(mu N), so the passes are long.
  const long = Float64Array.from(range(30_000), (t) => counts[t % 150]);
  const times = runningSum(Float64Array.from(range(20_000), (i) => gaps[i % 200]));
  const streams = range(32).map((seed) => randomStream(seed, 'pass'));
  expectMean(
    streams.map((stream) => simulateSlots(long, 0.2, 25, stream)),
    filterSlots(long, 0.2, 25),
    'in slots',
  );
  expectMean(
    streams.map((stream) => simulateArrivals(times, 0.5, 10, 9000, stream)),
    filterArrivals(times, 0.5, 10, 9000),
    'in time',
  );
  expect(simulateSlots(long, 1, 0, streams[0])).toBeCloseTo(filterSlots(long, 1, 0), 12);
});
