import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GAPS, VALUES } from '../../../test/odd-data.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../../test/public-traces.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, expectWithin, range, total } from '../../../test/statistics.ts';
import { randomStream } from '../numeric/random.ts';
import { fgnSpectrum } from './hurst/whittle.ts';
import { measureSample } from './report.ts';

const measure = (values, options, quantity = VALUES) =>
  measureSample({ values: Float64Array.from(values), quantity, notes: [] }, options);
const noise = (n, seed) => range(n).map(randomStream(seed, 'noise'));

// From R 4.2: acf, and longmemo::WhittleEst with the fGn model.
test.for([
  ['series/ethernet-beran.txt', 0.6912, 0.0104, [0.314818, 0.116203, 0.118489]],
  ['series/video-vbr.txt', 0.9899, 0.0215, [0.958413, 0.883801, 0.808203]],
  ['files/nile-minima.txt', 0.8374, 0.026, [0.574938, 0.436975, 0.397939]],
])('%s agrees with R', ([name, h, error, rho], { skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const { acf, hurst } = measure(readFileSync(publicTrace(name), 'utf8').trim().split('\n').map(Number), {
    lags: 3,
  });
  expectWithin(acf.slice(1), rho, 5e-7);
  // R normalises the spectrum by a sum of its own and takes the information as an integral, so the two
  // estimators differ by terms that vanish with the length.
  expectWithin([hurst.whittle.h], [h], error / 4);
  expectClose((hurst.whittle.high - hurst.whittle.low) / (2 * 1.96), error, 0.05);
});

test.each([0.2, 0.5, 0.9])('the fGn spectrum at H = %d is the whole sum over aliases', (h) => {
  const terms = 20_000;
  for (const f of [0.01, 1, 3]) {
    const sum = total(
      range(2 * terms + 1).map((k) => Math.abs(f + 2 * Math.PI * (k - terms)) ** (-2 * h - 1)),
    );
    const rest = (2 * Math.PI * terms) ** (-2 * h) / (2 * Math.PI * h);
    expectClose(fgnSpectrum(f, h), Math.sin(f / 2) ** 2 * (sum + rest), 2e-4);
  }
});

test('independent values have H = 0.5, with the scatter that the interval claims', () => {
  const found = range(40).map((seed) => measure(noise(1024, seed)).hurst.whittle);
  expectMean(
    found.map(({ h }) => h),
    0.5,
    'H',
  );
  expectMean(
    found.map(({ h, high }) => ((1.96 * (h - 0.5)) / (high - h)) ** 2),
    1,
    'squared standard score',
  );
});

test.each([
  ['no values', [], /too short/, { acf: null, peakedness: null }],
  ['one value', [3], /No variance/, { series: { variance: null } }],
  ['a constant', [42, 42, 42], /No autocorrelation.*variance is zero/, { acf: null }],
  ['negative values', [1, -2, 3], /No peakedness.*negative/, { peakedness: null }],
  ['an alternation', range(100).map((i) => i % 2), /only alternates/, { hurst: { whittle: null } }],
  ['a trend', range(600), /not stationary/, {}],
  ['a short series', noise(100, 1), /short \(100 values\)/, {}],
])('explains what it cannot give for %s', (_, values, note, nulls) => {
  expect(measure(values).notes.join('\n')).toMatch(note);
  expect(measure(values)).toMatchObject(nulls);
});

test('warns of a holding time that is long for the trace', () => {
  expect(measure([1, 2], { mu: [2] }, GAPS).notes.join()).toMatch(/too low a peakedness/);
  const { peakedness, notes } = measure([1, 2], { mu: [1e-300] }, GAPS);
  expect([peakedness, notes.join()]).toEqual([null, expect.stringMatching(/Choose a larger mu/)]);
});
