import fc from 'fast-check';
import { describe, test } from 'vitest';
import { COUNTS, GAPS, magnitude, runs } from '../../../../../test/odd-data.ts';
import { expectClose, referenceCases } from '../../../../../test/reference.ts';
import { expectWithin, range, total } from '../../../../../test/statistics.ts';
import { spectrumBands } from '../../../measure/spectrum.ts';
import { mmpp } from '../../families/markov/mmpp/index.ts';
import { modalTheory } from '../../modes.ts';
import { theoryCurves } from '../../theory.ts';
import { countThirdMoment, saturation } from './heffes-lucantoni.ts';
import { UNIT_SIZES } from './sizes.ts';

const twoStates = ({ lambda1, lambda2, r1, r2 }) => ({
  rates: [lambda1, lambda2],
  switching: [
    [0, r1],
    [r2, 0],
  ],
  sizes: UNIT_SIZES,
});
const slotted = (params, slot) => mmpp.theory(params, { ...COUNTS, slot });
const curves = (params, quantity) => theoryCurves(mmpp.theory(params, quantity), quantity);

/** The closed forms for two states. */
function rateProcess({ lambda1, lambda2, r1, r2 }) {
  const decay = r1 + r2;
  return {
    decay,
    mean: (lambda1 * r2 + lambda2 * r1) / decay,
    variance: (r1 * r2 * (lambda1 - lambda2) ** 2) / decay ** 2,
    skew: ((lambda1 - lambda2) * (r1 - r2)) / decay,
  };
}

describe('reference cases', () => {
  test.each(referenceCases('mmpp2_counts'))('counts %#', ({ input, expected, rtol }) => {
    const params = twoStates(input);
    for (const slots of [1, 8]) {
      const idc = input.times.map(
        (time) => curves(params, { ...COUNTS, slot: time / slots }).dispersion([slots])[0],
      );
      expectClose(idc, expected.idc, rtol);
    }
    const { mean, variance, autocovariance } = slotted(params, 1);
    expectClose((2 * total(autocovariance(5000)) - variance) / mean, expected.idc_limit, rtol);
    expectClose(
      input.times.map((time) => countThirdMoment(rateProcess(input), time)),
      expected.third_central_moment,
      rtol,
    );
  });

  test.each(referenceCases('mmpp2_peakedness_exponential'))('peakedness %#', ({ input, expected, rtol }) => {
    expectClose(
      curves(twoStates(input), GAPS).peakedness(input.service_rates.map((mu) => 1 / mu)),
      expected,
      rtol,
    );
  });

  test.each(referenceCases('peakedness.exponential.mmpp'))(
    'peakedness by the chain %#',
    ({ input, expected, rtol }) => {
      const [[lambda1, lambda2], [r1, r2]] = [input.arrivalRateByState, input.leaveRateByState];
      expectClose(
        curves(twoStates({ lambda1, lambda2, r1, r2 }), GAPS).peakedness([1 / input.mu]),
        [expected],
        rtol,
      );
    },
  );

  test.each(referenceCases('mmpp2_intervals'))('intervals %#', ({ input, expected, rtol }) => {
    const { mean, variance } = mmpp.theory(twoStates(input), GAPS);
    const { acf, dispersion } = curves(twoStates(input), GAPS);
    const rho = acf(range(Math.max(...input.lags) + 1));
    const autocorrelation = input.lags.map((lag) => rho[lag]);
    expectClose(
      { mean, scv: variance / mean ** 2, autocorrelation, idi: dispersion(input.idi_sizes) },
      expected,
      rtol,
    );
  });

  test.each(referenceCases('circulant_mmpp'))('circulant %#', ({ input, expected, rtol }) => {
    const { generator_first_row: row, arrival_rates: rates } = input;
    const n = rates.length;
    const switching = range(n).map((i) => range(n).map((j) => (i === j ? 0 : row[(j - i + n) % n])));
    const params = { rates, switching, sizes: UNIT_SIZES };
    expectClose(slotted(params, 1).mean, expected.mean_rate, rtol);

    // Counts in slots of length h have covariance h^2 (R(t) + O(h^2)); two lengths cancel that term.
    const ofRate = (time, h) =>
      slotted(params, h)
        .autocovariance(Math.round(time / h))
        .at(-1) /
      h ** 2;
    const covariance = input.lags.map((time) =>
      time === 0 ? ofRate(1e-12, 1e-12) : (4 * ofRate(time, 1 / 512) - ofRate(time, 1 / 256)) / 3,
    );
    expectClose(covariance, expected.rate_autocovariance, rtol);

    // Counts in unit slots have the rate's spectrum at frequency 0, over the Poisson floor.
    const { mean, variance, autocovariance } = slotted(params, 1);
    const atZero = expected.spectrum_without_dc[input.angular_frequencies.indexOf(0)];
    expectClose(2 * total(autocovariance(200)) - variance - mean, atZero, rtol);
  });
});

describe('stiff chains', () => {
  const rate = magnitude(-15, 15);
  const inputs = fc.record({ lambda1: rate, lambda2: fc.oneof(fc.constant(0), rate), r1: rate, r2: rate });

  test('counts follow the closed forms', () => {
    const property = fc.property(inputs, magnitude(-12, 12), (input, slot) => {
      fc.pre(mmpp.problems(twoStates(input), { ...COUNTS, slot }).length === 0);
      const { mean, variance, decay } = rateProcess(input);
      const theory = slotted(twoStates(input), slot);
      expectClose(
        theory.variance,
        mean * slot + (2 * variance * slot * saturation(decay * slot)) / decay,
        1e-9,
      );
      const lagOne = variance * (Math.expm1(-decay * slot) / decay) ** 2;
      expectWithin(
        theory.autocovariance(2).slice(1),
        [lagOne, lagOne * Math.exp(-decay * slot)],
        1e-9 * theory.variance,
      );
    });
    fc.assert(property, runs(300));
  });

  test('gaps follow the closed forms', () => {
    const property = fc.property(inputs, (input) => {
      fc.pre(mmpp.problems(twoStates(input), GAPS).length === 0);
      const { lambda1, lambda2, r1, r2 } = input;
      const { mean, variance, decay } = rateProcess(input);
      const e = lambda1 * lambda2 + lambda1 * r2 + lambda2 * r1;
      const scv = 1 + (2 * variance) / e;
      const { acf, dispersion, peakedness } = curves(twoStates(input), GAPS);
      expectClose(dispersion([1]), [scv], 1e-9);
      expectWithin(acf([0, 1]), [1, (((scv - 1) / (2 * scv)) * lambda1 * lambda2) / e], 1e-9);
      expectClose(peakedness([100 / mean]), [1 + variance / (mean * (decay + mean / 100))], 1e-9);
    });
    fc.assert(property, runs(300));
  });

  test.each([COUNTS, GAPS])('a state that is left at once changes no $of', (quantity) => {
    const direct = twoStates({ lambda1: 9, lambda2: 1, r1: 0.3, r2: 0.1 });
    const detour = {
      ...direct,
      rates: [9, 1, 0],
      switching: [
        [0, 0, 0.3],
        [0.1, 0, 0],
        [0, 1e15, 0],
      ],
    };
    expectClose(
      mmpp.theory(detour, quantity).autocovariance(10),
      mmpp.theory(direct, quantity).autocovariance(10),
      1e-10,
    );
  });

  test.each([1e-3, 1e-5, 1e-6, 1e-8])(
    'the spectrum is right to a hundredth when states change at the rate %d',
    (r) => {
      const params = twoStates({ lambda1: 1e5, lambda2: 0, r1: r, r2: r });
      const { mean, variance, autocovariance } = slotted(params, 1);
      const z = Math.exp(-2 * r);
      const geometric = modalTheory(mean, variance, {
        weight: [autocovariance(1)[1] / z],
        real: [z],
        imaginary: [0],
      });
      const bands = spectrumBands(1e6);
      expectClose(
        curves(params, COUNTS).spectrum(bands),
        theoryCurves(geometric, COUNTS).spectrum(bands),
        0.01,
      );
    },
  );
});
