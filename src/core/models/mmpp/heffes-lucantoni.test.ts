import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../test/reference.ts';
import { expectMean, range, total } from '../../../../test/statistics.ts';
import { thirdCentralMoment } from '../../measure/moments.ts';
import { simulate } from '../model.ts';
import {
  countThirdMoment,
  leastSkew,
  matchDispersion,
  matchThirdMoment,
  saturation,
  twoStates,
} from './heffes-lucantoni.ts';
import { SIZE_LAWS } from './sizes.ts';

/** The regularised lower incomplete gamma function for a whole k: the chance of k or more Poisson events. */
function gammaP(k, x) {
  let below = 0;
  for (let i = 0, term = Math.exp(-x); i < k; term *= x / ++i) below += term;
  return 1 - below;
}

/** The count of one voice source in a time t, from its factorial moments. */
function voice({ packet_spacing: spacing, mean_talkspurt: talk, mean_silence: silence }, t) {
  const [p, beta] = [1 - spacing / talk, 1 / silence];
  const rate = 1 / (spacing + (1 - p) * silence);
  let [f2, f3] = [0, 0];
  for (let j = 1; j * spacing < t; j++) {
    const y = t - j * spacing;
    let g = 0;
    for (let k = 0, binomial = p ** j; k <= j; binomial *= ((j - k) / ++k) * ((1 - p) / p)) {
      g += binomial * (y * gammaP(k, beta * y) - (k / beta) * gammaP(k + 1, beta * y));
    }
    f2 += 2 * rate * g;
    f3 += 6 * rate * (j - 1) * g;
  }
  const f1 = rate * t;
  return {
    rate,
    limit: (1 - p * p) / (spacing * beta + 1 - p) ** 2,
    mean: f1,
    idc: (f2 + f1 - f1 * f1) / f1,
    third_central_moment: f3 + 3 * f2 + f1 - 3 * f1 * (f2 + f1) + 2 * f1 ** 3,
  };
}

test.each(referenceCases('voice_counts'))('the moments of a voice source %#', ({ input, expected, rtol }) => {
  expectClose(voice(input, input.time), expected, rtol);
});

test.each(referenceCases('heffes_lucantoni_fit'))(
  'fits many voice sources %#',
  ({ input, expected, rtol }) => {
    const { sources, idc_time: t1, third_moment_time: t2 } = input;
    const { rate, idc, limit } = voice(input, t1);
    const moment = sources * voice(input, t2).third_central_moment;
    const { rates, exits } = twoStates(
      matchThirdMoment(matchDispersion(sources * rate, t1, idc, limit), t2, moment),
    );
    expectClose({ lambda1: rates[0], lambda2: rates[1], r1: exits[0], r2: exits[1] }, expected, rtol);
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
