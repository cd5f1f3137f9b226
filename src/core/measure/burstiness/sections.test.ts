import { expect, test } from 'vitest';
import { VALUES } from '../../../../test/odd-data.ts';
import { expectClose } from '../../../../test/reference.ts';
import { expectMean, expectWithin, range } from '../../../../test/statistics.ts';
import { modelForms } from '../../models/model-forms.ts';
import { simulate } from '../../models/model.ts';
import { exponential, randomStream } from '../../numeric/random.ts';
import { measureSample } from '../report.ts';
import { partialAutocorrelation } from './second-order.ts';
import { measureSection } from './sections.ts';
import { HOLDING_LAWS } from './settings.ts';
import { GAPS, measured, traceForms } from './traffic-forms.ts';

const COUNTS = { of: 'count', unit: '', slot: 1 };
const measure = (values, options, quantity = VALUES) =>
  measureSample({ values: Float64Array.from(values), quantity, notes: [] }, options);
const mmpp = (switchRate, quantity = COUNTS) => ({
  family: 'mmpp',
  quantity,
  params: {
    rates: [9, 1],
    switching: [
      [0, switchRate],
      [switchRate, 0],
    ],
    sizes: { law: 'fixed', mean: 1 },
  },
});

test('first-order figures of a small sample, worked by hand', () => {
  const { firstOrder } = measure([0, 0, 1, 1, 2, 2, 3, 3, 4, 14]);
  expectClose(firstOrder.scv, 150 / 9 / 9, 1e-12);
  expectClose(firstOrder.skewness, (1260 * 10) / 72 / (150 / 9) ** 1.5, 1e-12);
  expect(firstOrder.tail).toEqual({ x: [1, 2, 3, 4], y: [0.6, 0.4, 0.2, 0.1] });
  expectClose(firstOrder.peakToMean.y, [14 / 3], 1e-12);
  expectClose(firstOrder.quantiles.y[firstOrder.quantiles.x.indexOf(0.9)], 5, 1e-12);
});

test('the partial autocorrelation of an AR(2) process ends at lag 2', () => {
  const acf = [1, 0.5 / 0.7];
  for (let lag = 2; lag < 6; lag++) acf.push(0.5 * acf[lag - 1] + 0.3 * acf[lag - 2]);
  expectWithin(partialAutocorrelation(acf), [0.5 / 0.7, 0.3, 0, 0, 0], 1e-12);
});

test.each(HOLDING_LAWS)(
  "a model's exact curves are what its paths measure, with %s holding times",
  (holding) => {
    const options = { lags: 3, holding };
    const curves = (subject) => ({
      ...measureSection('correlation', subject, options),
      ...measureSection('peakedness', subject, options),
    });
    const exact = curves(modelForms(mmpp(0.5), { values: 4000, arrivals: 4000 }, 1, false));
    const found = range(32).map((seed) =>
      curves(traceForms(measured(simulate(mmpp(0.5), 4000, seed), COUNTS))),
    );
    for (const name of ['pacf', 'varianceTime', 'rateCorrelation', 'slots', 'modified']) {
      expect(exact[name].exact).toBe(true);
      expectMean(
        found.map((each) => each[name].y[1]),
        exact[name].y[1],
        name,
      );
    }
  },
);

test('the sentences tell Poisson traffic, short memory and long memory apart', () => {
  const random = randomStream(1, 'gaps');
  expect(
    measure(
      range(20_000).map(() => exponential(random)),
      {},
      GAPS,
    ).summary.join(' '),
  ).toMatch(/about as variable as Poisson.*next to no memory.*stationary model can describe/);
  expect(measure(simulate(mmpp(0.1), 50_000, 1), {}, COUNTS).summary[1]).toMatch(
    /builds up within \d\d(\.\d)? s/,
  );
  // A state lasts a sixth of the trace. One path shows that as shifts of level, and another as swings with no end.
  const [shifting, swinging] = [1, 2].map((seed) =>
    measure(simulate(mmpp(0.0003), 20_000, seed), {}, COUNTS),
  );
  expect(shifting.summary.join(' ')).toMatch(/Apart from its changes of level.*the level shifts/);
  expect(swinging.summary[1]).toMatch(/unclear.*every scale/);
});
