import { describe, expect, test } from 'vitest';
import { measuredPath } from '../../../../../test/family-cases.ts';
import { average, expectMean, range, total } from '../../../../../test/statistics.ts';
import { randomStream } from '../../../numeric/random.ts';
import { fitFamily, simulate } from '../../model.ts';
import { familyOf } from '../../registry.ts';
import { correlatedPeriods, exponentialPeriod, ordinaryCorrelation } from './periods.ts';

const quantity = { of: 'work', unit: '', slot: 1 };
const LAWS = {
  exponential: { period: exponentialPeriod(2), scv: 1 },
  erlang: { period: { ...exponentialPeriod(2), law: 'erlang', phases: 4 }, scv: 1 / 4 },
  hyperexponential: { period: { ...exponentialPeriod(2), law: 'hyperexponential', scv: 3 }, scv: 3 },
};
const source = (on, off, correlation) => ({
  family: 'on-off',
  quantity,
  params: {
    sources: 1,
    peak: 5,
    on: exponentialPeriod(on),
    off: exponentialPeriod(off),
    cell: 0,
    ...(correlation && { correlation }),
  },
});

describe('correlated periods', () => {
  test.each(Object.keys(LAWS))('%s ones keep their law, and have the stated ordinary correlations', (law) => {
    const { period: on, scv } = LAWS[law];
    const off = exponentialPeriod(3);
    const runs = range(32).map((seed) => {
      const [drawOff, drawOn] = correlatedPeriods(
        { sources: 1, on, off },
        { onOff: 0.7, offOn: -0.4 },
        1,
        randomStream(seed, 'test'),
      );
      drawOff(0, true);
      const cycles = range(1001).map(() => [
        (drawOn(0, false) - 2) / (2 * Math.sqrt(scv)),
        (drawOff(0, false) - 3) / 3,
      ]);
      const mean = (of) => average(range(1000).map((i) => of(cycles[i], cycles[i + 1])));
      return [mean(([x]) => x), mean(([x]) => x * x), mean(([x, y]) => x * y), mean(([, y], [x]) => x * y)];
    });
    [0, 1, ordinaryCorrelation(on, off, 0.7), ordinaryCorrelation(off, on, -0.4)].forEach((expected, i) =>
      expectMean(
        runs.map((run) => run[i]),
        expected,
        `figure ${i}`,
      ),
    );
  });

  test('two exponentials come near their least correlation, 1 - π²/6', () => {
    const period = exponentialPeriod(1);
    // A rank correlation of -0.99 is a correlation of -0.9909 between the scores, so within 1% of the bound.
    expect(ordinaryCorrelation(period, period, -0.99) / (1 - Math.PI ** 2 / 6)).toBeCloseTo(0.995, 2);
    expect(ordinaryCorrelation(period, period, 0)).toBeCloseTo(0, 9);
  });

  test('the variance of a long sum is that of a renewal-reward process', () => {
    // With only on-to-off correlation c, cycles are independent. For equal exponential means m, a time t has the
    // variance peak² t Var[(on - off) / 2] / (2 m) = peak² t m (1 - c) / 4, and a constant that 100 cycles make small.
    const c = ordinaryCorrelation(exponentialPeriod(1), exponentialPeriod(1), 0.6);
    const path = simulate(source(1, 1, { onOff: 0.6, offOn: 0 }), 200 * 1500, 1);
    const squares = range(1500).map((i) => (total(path.subarray(200 * i, 200 * (i + 1))) - 500) ** 2);
    expectMean(squares, (25 * 200 * (1 - c)) / 4, 'variance');
  });

  test('theory steps aside, but not for correlations of 0, which keep the path too', () => {
    const family = familyOf('on-off');
    const [plain, zero, correlated] = [undefined, { onOff: 0, offOn: 0 }, { onOff: 0, offOn: 0.1 }].map(
      (each) => source(3, 9, each),
    );
    expect(family.theory(correlated.params, quantity)).toBeNull();
    expect(family.structure(correlated.params, quantity)).toEqual({});
    expect(family.mean(correlated.params, quantity)).toBe(1.25);
    expect(family.theory(zero.params, quantity).variance).toBe(
      family.theory(plain.params, quantity).variance,
    );
    expect(simulate(zero, 300, 1)).toEqual(simulate(plain, 300, 1));
  });

  test('are recovered by the fit', () => {
    const fits = range(12).map((seed) => {
      const target = measuredPath(source(150, 250, { onOff: 0.6, offOn: -0.3 }), 150_000, seed);
      return fitFamily('on-off', target, { fitter: 'periods' })[0].params;
    });
    expectMean(
      fits.map(({ correlation }) => correlation.onOff),
      0.6,
      'on to off',
    );
    expectMean(
      fits.map(({ correlation }) => correlation.offOn),
      -0.3,
      'off to on',
    );
    expectMean(
      fits.map(({ on }) => on.mean),
      150,
      'on',
    );
    expectMean(
      fits.map(({ off }) => off.mean),
      250,
      'off',
    );
  });
});
