import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { average, expectMean, range } from '../../../../../../test/statistics.ts';
import { measured } from '../../../../measure/burstiness/traffic-forms.ts';
import { kindShares } from '../../../engines/cycles/composite.ts';
import { phaseAt } from '../../../engines/cycles/profile.ts';
import { fitFamily, simulate } from '../../../model.ts';
import { tesTheory } from './theory.ts';

const quantity = { of: 'values', unit: '', slot: null };
const histogram = (...cells) => ({ resolution: 64, whole: false, cells });
const KINDS = [
  histogram([0, 1, 6], [1, 8, 1]),
  histogram([3, 6, 4], [6, 12, 1]),
  histogram([8, 18, 1], [18, 20, 3]),
];
const pathOf = (params, count, seed) => simulate({ family: 'tes', quantity, params }, count, seed);
const step = (left, right, weight = 1) => ({ left, right, weight });
const film = {
  sign: '+',
  stitching: 0.5,
  noise: 0.1,
  marginal: KINDS[0],
  steps: [step(-0.014, 0.014, 0.97), step(-0.5, 0.5, 0.03)],
  cycle: { period: 12, phases: [2, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0], marginals: KINDS },
};

function expectTheory(params, lags, count) {
  const { mean, autocovariance } = tesTheory(params);
  const k = autocovariance(Math.max(...lags));
  const paths = range(32).map((seed) => pathOf(params, count, seed).map((value) => value - mean));
  for (const lag of lags)
    expectMean(
      paths.map((path) => average(path.subarray(lag).map((value, t) => value * path[t]))),
      k[lag],
      `lag ${lag}`,
    );
}

describe('theory agrees with simulation', () => {
  const drifting = { ...film, stitching: 1, steps: [step(0.05, 0.2)] };
  test.each([
    ['a group of pictures', film],
    ['a drift without stitching', { ...drifting, cycle: { ...film.cycle, period: 3, phases: [0, 1, 2] } }],
    ['jitter', { ...drifting, jitter: 0.3 }],
    ['TES-', { ...drifting, sign: '-' }],
    [
      'a period that is not whole',
      { ...drifting, cycle: { ...film.cycle, period: 7.3, phases: [0, 1, 2, 0, 0] } },
    ],
    ['a long period', { ...film, cycle: { ...film.cycle, period: 1000 } }],
  ])('%s', (_, params) => expectTheory(params, [0, 1, 2, 3, 7, 12, 40], 6000));

  // Five steps of 0.2 go once round the circle.
  test.each([
    [0, 1],
    [0.2, 5],
  ])('the narrowest step at %d repeats a rare value after %d', (at, lag) => {
    const rare = 1e-4;
    const steps = [step(at - 5e-5, at + 5e-5, 9), step(-0.5, 0.5)];
    const params = { sign: '+', stitching: 1, steps, marginal: histogram([0, 0, 1 - rare], [1, 1, rare]) };
    const again = tesTheory(params).autocovariance(lag)[lag] / rare + rare;
    const surprises = range(32).map((seed) => {
      const path = pathOf(params, 300_000, seed);
      let total = 0;
      for (let t = lag; t < path.length; t++) total += path[t - lag] * (path[t] - again);
      return total;
    });
    expectMean(surprises, 0, 'repeats beyond theory');
  });
});

test("each kind's share is that of the values in a whole period", () => {
  const cycles = fc.record({
    period: fc.integer({ min: 2, max: 500 }),
    phases: fc.array(fc.nat(2), { minLength: 2, maxLength: 40 }),
  });
  fc.assert(
    fc.property(cycles, ({ period, phases }) => {
      const kinds = range(period).map((t) => phases[phaseAt(t, period, phases.length)]);
      kindShares({ period, phases, marginals: KINDS }).forEach((share, kind) =>
        expect(share).toBeCloseTo(kinds.filter((each) => each === kind).length / period, 12),
      );
    }),
    { seed: 1 },
  );
});

describe('fitting', () => {
  const trace = measured(pathOf(film, 12_000, 1), quantity);
  const withoutSteps = (request, data = trace) =>
    fitFamily('tes', data, { fitter: 'marginal', ...request })[0].params;

  test('finds the cycle, the types of frame and the noise', () => {
    const [{ params, figures }] = fitFamily('tes', trace, { cycle: 'auto' });
    const { period, phases } = params.cycle;
    const first = phases.indexOf(Math.max(...phases));
    expect([period, [...phases.slice(first), ...phases.slice(0, first)]]).toEqual([12, film.cycle.phases]);
    expect(figures.acfError).toBeLessThan(2 / Math.sqrt(trace.count));
    // The correlation at lag 1, which shows the noise, is known to about 0.03 from 360 scenes.
    expect(Math.abs(params.noise - film.noise)).toBeLessThan(0.08);
  });

  test('keeps the steps and the cycle of the model being edited, until told otherwise', () => {
    const current = { ...film, cycle: { ...film.cycle, period: 6 } };
    expect(withoutSteps({ current })).toMatchObject({ steps: film.steps, cycle: { period: 6 } });
    expect(withoutSteps({ current, cycle: 'none' })).not.toHaveProperty('cycle');
    expect(withoutSteps({})).not.toHaveProperty('cycle');
    expect(withoutSteps({ cycle: 'strong' }).cycle.period).toBe(12);
  });

  test('a plain fit names the cycle that it misses', () => {
    expect(fitFamily('tes', trace)[0].warnings.join()).toContain('repeats every 12 values');
  });

  test('says why it cannot', () => {
    const flat = measured(pathOf({ ...film, cycle: undefined }, 3000, 1), quantity);
    expect(withoutSteps({ cycle: 'strong' }, flat)).not.toHaveProperty('cycle');
    expect(() => withoutSteps({ cycle: 'auto' }, flat)).toThrow('shows no cycle');
    expect(() => withoutSteps({ cycle: 1001 }, flat)).toThrow('must fit 3 times');
    const gaps = measured(flat.values, { of: 'gaps', unit: 's', slot: null });
    expect(() => withoutSteps({ cycle: 12 }, gaps)).toThrow('not gaps');
  });
});
