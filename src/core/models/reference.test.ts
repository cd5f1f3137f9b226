import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { expectClose, referenceCases } from '../../../test/reference.ts';
import { bisect } from '../numeric/root.ts';
import { batchLaw } from './engines/chains/laws.ts';
import { FlowSlots } from './engines/flows/flows.ts';
import { burstVariance, dominantTerm, paretoRemainder } from './engines/flows/pareto.ts';
import { chainFacts } from './families/on-off/chains.ts';
import { overloadToMmpp } from './families/on-off/from-sources.ts';
import { matchPeakedness } from './families/on-off/ibbp.ts';
import { voiceGaps } from './families/on-off/voice.ts';
import { burstsOf } from './families/self-similar/m-pareto.ts';
import { familyOf } from './registry.ts';
import { theoryCurves } from './theory.ts';

const theoryOf = (family, params) => familyOf(family).theory(params, COUNTS);

const overload =
  (match) =>
  ({ sources, peak_rate: peak, mean_on: meanOn, mean_off: meanOff, link_rate: link }) => {
    const { rates, switching } = overloadToMmpp({ sources, peak, meanOn, meanOff, link, match });
    return {
      overload_arrival_rate: rates[0],
      underload_arrival_rate: rates[1],
      overload_exit_rate: switching[0][1],
      underload_exit_rate: switching[1][0],
    };
  };

/** The paper's parameters as the family's. */
function mPareto({ burstArrivalRate: burstRate, rateInBurst, gamma, delta }) {
  const deviation = rateInBurst * Math.sqrt(burstRate * burstVariance({ gamma, delta }, 1));
  return { mean: 0, deviation, hurst: (3 - gamma) / 2, shortest: delta, burstRate, negatives: 'keep' };
}

const TOPICS = {
  voice_intervals({ packet_spacing: spacing, mean_talkspurt: talk, mean_silence: silence }) {
    const { rate, scv } = voiceGaps({ spacing, talk, silence });
    return { packet_rate: rate, scv };
  },
  two_state_chain({ stay_on_probability: p, stay_off_probability: q, lags }) {
    const own = { copies: 1, peak: 1, meanOn: 1 / (1 - p), meanOff: 1 / (1 - q), unit: 1 };
    const { mean, variance, autocovariance } = theoryOf('on-off-chain', { classes: [own] });
    return {
      activity: mean,
      autocorrelation: lags.map((lag) => autocovariance(lag)[lag] / variance),
      rate_correlation: chainFacts(own).rateCorrelation,
    };
  },
  overload_underload_mmpp: overload('overload'),
  overload_underload_mmpp_tail_matched: overload('tail'),
  'fit.ibbp': ({ meanRate, peakednessAtMuOne, mus, peakedness }) =>
    matchPeakedness(meanRate, peakednessAtMuOne, mus, peakedness),
  'generalizedGeometric.moments'({ phi, psi }) {
    const { mean, variance } = batchLaw('geometric', phi, 1 / psi);
    return { mean, secondMoment: variance + mean ** 2 };
  },
  'peakedness.batchRenewalShiftedGeometric'({ sigma, tau, meanBatch, mu }) {
    // Batches of 1 or 3 have the mean and the variance of one more than a Poisson count.
    return theoryCurves(
      theoryOf('batch-renewal', { sigma, tau, law: 'poisson', size: meanBatch }),
      COUNTS,
    ).peakedness([1 / mu])[0];
  },
  'mPareto.workInInterval'(given) {
    const { rate, active, period } = burstsOf(mPareto(given));
    return {
      mean: active * rate * given.t,
      variance: given.burstArrivalRate * rate ** 2 * burstVariance(period, given.t),
    };
  },
  'mPareto.slotAutocovariance': (given) =>
    given.lags.map((lag) => theoryOf('m-pareto', mPareto(given)).autocovariance(lag)[lag]),
  'mPareto.dominantTerm': (given) => ({
    coefficient: given.burstArrivalRate * given.rateInBurst ** 2 * dominantTerm(given),
    hurst: theoryOf('m-pareto', mPareto(given)).hurst,
  }),
  'mPareto.stationaryStart': (given) => ({
    meanActiveBursts: burstsOf(mPareto(given)).active,
    probabilityRemainingExceeds: given.remainingLengths.map((length) =>
      bisect((u) => length - paretoRemainder(given, u), 0, 1),
    ),
  }),
  'mPareto.fit'({ slotMean: mean, slotVariance, hurst, burstArrivalRate: burstRate, delta: shortest }) {
    const { period, rate, constant } = burstsOf({
      mean,
      deviation: Math.sqrt(slotVariance),
      hurst,
      shortest,
      burstRate,
    });
    return { gamma: period.gamma, rateInBurst: rate, constantRate: constant };
  },
  'mPareto.slotWork'({ burstsAsStartAndLength: bursts, slots, rateInBurst }) {
    const [flows, work] = [new FlowSlots(slots), new Float64Array(slots)];
    for (const [start, length] of bursts) flows.add(start, start + length, rateInBurst);
    flows.drain(work);
    return work;
  },
};

test.each(Object.keys(TOPICS).flatMap(referenceCases))(
  '$topic, case %#',
  ({ topic, input, expected, rtol }) => expectClose(TOPICS[topic](input), expected, rtol),
);

test('the aggregation slider keeps the mean, the variance and H', () => {
  const [few, many] = [0.01, 100].map((burstRate) =>
    theoryOf('m-pareto', { mean: 50, deviation: 9, hurst: 0.8, shortest: 1, burstRate, negatives: 'keep' }),
  );
  expectClose(few.autocovariance(300), many.autocovariance(300), 1e-12);
  expect([few.mean, many.mean, many.variance]).toEqual([50, 50, expect.closeTo(81, 10)]);
});
