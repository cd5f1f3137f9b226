/** Fitters against the models that made their data, and simulated queues against exact ones. */
import { expect, test } from 'vitest';
import { measuredPath, starterWith } from '../../../test/family-cases.ts';
import { COUNTS, VALUES } from '../../../test/odd-data.ts';
import { expectAgrees, experiment } from '../../../test/queue.ts';
import { average, expectMean, expectWithin, range } from '../../../test/statistics.ts';
import { MEASURES } from '../measure/measures.ts';
import { searchAggregation } from '../ranking/aggregation.ts';
import { armaCovariance } from './engines/gaussian/arma-filter.ts';
import { farimaCorrelation } from './families/self-similar/fractional.ts';
import { fitFamily } from './model.ts';
import { familyOf } from './registry.ts';
import { theoryCurves } from './theory.ts';

test('AIC finds the orders of an ARMA model', () => {
  const labels = range(8).map((seed) =>
    fitFamily(
      'arma',
      measuredPath(starterWith('arma', VALUES, { mean: 100, ar: [0.9], ma: [0.6] }), 8000, seed),
    ).map(({ label }) => label),
  );
  expect(labels.filter((best) => best.includes('ARMA(1, 1)')).length).toBeGreaterThan(4);
});

test("the search finds M/Pareto's burst rate from its queue", () => {
  const from = starterWith('m-pareto', COUNTS, {
    mean: 10,
    deviation: 8,
    hurst: 0.6,
    shortest: 1,
    burstRate: 0.1,
  });
  const found = range(8).map((seed) =>
    Math.log10(
      searchAggregation(measuredPath(from, 3000, seed), { ...from.params, burstRate: 5 }, 0.5, seed).fit
        .params.burstRate,
    ),
  );
  expectMean(found, -1, 'the logarithm of the burst rate');
  // The search starts at 5. Scatter alone must not pass: on average it ends within a factor of 3 of the truth.
  expect(Math.abs(average(found) + 1)).toBeLessThan(Math.log10(3));
});

/** The best fits of a family's fitter to eight paths of one model. */
const fitsTo = (from, count, fitter) =>
  range(8).map((seed) => fitFamily(from.family, measuredPath(from, count, seed), { fitter })[0].params);

/** Unbiased within its standard error, and each estimate near the truth, so that a wild fitter cannot pass on its scatter. */
function expectRecovered(estimates, truth, tolerance, what) {
  expectMean(estimates, truth, what);
  expectWithin(
    estimates,
    estimates.map(() => truth),
    tolerance,
  );
}

// AIC may choose more coefficients than the truth has, so these fits are judged by what the coefficients imply.
test('the default FARIMA fit finds both the long memory and the short', () => {
  const from = starterWith('farima', VALUES, { mean: 100, d: 0.3, ar: [-0.5] });
  const fits = fitsTo(from, 16_000);
  // Pure fractional noise gives d a standard error of √(6 / (π² n)) = 0.006. Each AR or MA term widens it.
  expectRecovered(
    fits.map(({ d }) => d),
    0.3,
    0.1,
    'd',
  );
  const correlation = (params, lag) => farimaCorrelation(params).at(lag);
  // The filter turns the 0.43 of pure fractional noise at lag 1 into a negative correlation.
  for (const lag of [1, 2])
    expectRecovered(
      fits.map((params) => correlation(params, lag)),
      correlation(from.params, lag),
      0.1,
      `lag ${lag}`,
    );
});

test.each([
  ['ARMA', undefined, { ar: [0.6], ma: [0.4], differences: 0 }],
  ['ARIMA', 'arima', { ar: [0.6], ma: [0.4], differences: 1 }],
])('the %s fit finds the correlation and the size of the steps', (_, fitter, filter) => {
  const count = 8000;
  const fits = fitsTo(
    starterWith('arma', VALUES, { mean: 100, deviation: 2, negatives: 'keep', ...filter }),
    count,
    fitter,
  );
  expect(fits.map(({ differences }) => differences)).toEqual(fits.map(() => filter.differences));
  // ARMA(1, 1) has r(1) = (1 + a b)(a + b) / (1 + 2 a b + b²), and each later lag is a times the one before.
  const lagOne = 1.24 / 1.64;
  // Bartlett's formula bounds each standard error here by that of a far lag, √((1 + 2 Σ r²) / count).
  const error = Math.sqrt((1 + (2 * lagOne ** 2) / (1 - 0.6 ** 2)) / count);
  for (const lag of [1, 2, 5]) {
    const found = fits.map((params) => armaCovariance(params, lag)).map((k) => k[lag] / k[0]);
    expectRecovered(found, lagOne * 0.6 ** (lag - 1), 4 * error, `lag ${lag}`);
  }
  expectRecovered(
    fits.map(({ deviation }) => deviation),
    2,
    4 * Math.SQRT2 * error,
    'the standard deviation',
  );
});

// The markers often land on long holding times, where the curve is noisy, so a single fit's alpha1 can be off by 80%.

test('the default IBBP fit finds the peakedness curve, and its parameters on average', () => {
  const count = 60_000;
  const from = starterWith('ibbp', COUNTS, { alpha1: 0.2, alpha2: 0.1, chance: 0.8, size: 2 });
  const fits = fitsTo(from, count);
  for (const name of ['alpha1', 'alpha2', 'chance', 'size'])
    expectMean(
      fits.map((params) => params[name]),
      from.params[name],
      name,
    );
  const { peakedness } = MEASURES;
  // A fit with fixed batches is rounded afterwards. The curve that the fitter matched is the one before that.
  const misfitOf = (params, seed) => {
    const path = measuredPath(from, count, seed);
    const holdings = peakedness.grid(path);
    const curve = theoryCurves(
      familyOf('ibbp').theory({ ...params, rounding: 'none' }, COUNTS),
      COUNTS,
    ).peakedness(holdings);
    return peakedness.misfit(holdings, peakedness.estimate(path, holdings), curve);
  };
  // The true model's misfit is a path's sampling error. The fit tries only some IBBPs, so it beats that on average.
  expect(average(fits.map(misfitOf))).toBeLessThan(
    average(fits.map((_, seed) => misfitOf(from.params, seed))),
  );
});

const analysis = ({ analyses }, method) => analyses.find((each) => each.method === method);
const period = (mean) => ({ law: 'exponential', mean, phases: 3, scv: 4 });

test('on-off fluid in short slots queues as Anick, Mitra and Sondhi say', () => {
  const result = experiment(
    'overflow',
    starterWith('on-off', COUNTS, { sources: 6, peak: 1, on: period(50), off: period(125) }),
    { capacity: 2.5, buffer: 50 },
  );
  for (const figure of ['overflow', 'meanBacklog'])
    expectAgrees(result.figures[figure], analysis(result, 'fluid').figures[figure], figure);
});

test('the cell-level term gives the short backlogs that fluid misses', () => {
  // Slots are a tenth of a cell time. Ten sources never overload this link.
  const cells = starterWith('on-off', COUNTS, {
    sources: 10,
    peak: 0.008,
    cell: 1,
    on: period(2000),
    off: period(1000),
  });
  const result = experiment('overflow', cells, { capacity: 0.1, buffer: 1.45 });
  expectAgrees(result.figures.overflow, analysis(result, 'cells').figures.overflow, 'overflow');
  expect(analysis(result, 'fluid')).toBeUndefined();
});

test.each([
  [
    'on-off-chain',
    {
      classes: [
        { copies: 3, peak: 2, meanOn: 4, meanOff: 8, unit: 1 },
        { copies: 1, peak: 3, meanOn: 9, meanOff: 20, unit: 1 },
      ],
    },
    4,
  ],
  [
    'mmbbp',
    {
      law: 'geometric',
      states: [
        { chance: 0.9, size: 4 },
        { chance: 0.5, size: 1.5 },
      ],
    },
    3,
  ],
  [
    'map',
    {
      arriving: [
        [5, 0.3],
        [0.06, 1],
      ],
    },
    3,
  ],
])('%s queues as its exact backlog says', (family, params, capacity) => {
  // The formula is for slots, so a model of arrivals is binned too.
  const result = experiment('overflow', starterWith(family, COUNTS, params), {
    capacity,
    length: 20_000,
    slot: COUNTS.slot,
  });
  const { exact, figures } = analysis(result, 'markov');
  for (const figure of ['overflow', 'busy', 'meanBacklog'])
    expectAgrees(result.figures[figure], figures[figure], figure);
  expect(exact).toBe(true);
});

test.each([
  ['arma', { ar: [0.5] }, 'short-range', 1.6],
  ['fgn', { hurst: 0.7 }, 'long-range', 3],
])("%s overflows within the Gaussian formula's known factor", (family, params, method, factor) => {
  const result = experiment(
    'overflow',
    starterWith(family, COUNTS, { mean: 100, deviation: 10, ...params }),
    {
      capacity: 105,
      buffer: 50,
      length: 10_000,
    },
  );
  expect(
    Math.abs(Math.log(result.figures.overflow.value / analysis(result, method).figures.overflow)),
  ).toBeLessThan(Math.log(factor));
});
