import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../../test/reference.ts';
import { expectMean, range, total } from '../../../../../test/statistics.ts';
import { thirdCentralMoment } from '../../../measure/moments.ts';
import { voiceToMmpp } from '../../families/on-off/from-sources.ts';
import { voiceCount } from '../../families/on-off/voice.ts';
import { simulate } from '../../model.ts';
import { countThirdMoment, leastSkew, saturation, twoStates } from './heffes-lucantoni.ts';
import { SIZE_LAWS } from './sizes.ts';

const voiceOf = ({ packet_spacing: spacing, mean_talkspurt: talk, mean_silence: silence }) => ({
  spacing,
  talk,
  silence,
});

test.each(referenceCases('voice_counts'))('the moments of a voice source %#', ({ input, expected, rtol }) => {
  const { thirdMoment, ...count } = voiceCount(voiceOf(input), input.time);
  expectClose({ ...count, third_central_moment: thirdMoment }, expected, rtol);
});

test.each(referenceCases('heffes_lucantoni_fit'))(
  'fits many voice sources %#',
  ({ input, expected, rtol }) => {
    const { sources, idc_time: t1, third_moment_time: t2 } = input;
    const { rates, switching } = voiceToMmpp({
      ...voiceOf(input),
      sources,
      data: 0,
      idcTime: t1,
      momentTime: t2,
    });
    expectClose(
      { lambda1: rates[0], lambda2: rates[1], r1: switching[0][1], r2: switching[1][0] },
      expected,
      rtol,
    );
  },
);

test('the least skew gives an IPP', () => {
  const process = { mean: 2, variance: 5, decay: 0.3 };
  expect(twoStates({ ...process, skew: leastSkew(process) }).rates[1]).toBeCloseTo(0, 14);
});

test.each([1e-9, 9e-4, 1.1e-3, 0.019, 0.021, 1])('the kernels follow their power series at %d', (x) => {
  const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
  const series = (term) => total(range(25).map((k) => (-x) ** k * term(k)));
  expectClose(saturation(x), x * series((k) => 1 / factorial(k + 2)), 1e-11);
  const moment = (skew) => countThirdMoment({ mean: 0, variance: 1, decay: x, skew }, 1);
  expectClose(
    moment(1) - moment(0),
    series((k) => (6 * (k + 1)) / factorial(k + 3)),
    1e-9,
  );
});

test.each(SIZE_LAWS)('the third moment with %s sizes agrees with simulation', (law) => {
  const [process, sizes] = [
    { mean: 2, variance: 3, decay: 1, skew: 1 },
    { law, mean: 2.5 },
  ];
  const { rates, exits } = twoStates(process);
  const params = {
    rates,
    switching: [
      [0, exits[0]],
      [exits[1], 0],
    ],
    sizes,
  };
  const model = { family: 'mmpp', quantity: { of: 'work', unit: '', slot: 1.5 }, params };
  const estimates = range(32).map((seed) => thirdCentralMoment(simulate(model, 4000, seed)));
  expectMean(estimates, countThirdMoment(process, 1.5, sizes), 'third moment');
});
