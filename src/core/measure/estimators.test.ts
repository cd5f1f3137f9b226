import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/reference.ts';
import { average, expectMean, expectWithin, range, total } from '../../../test/statistics.ts';
import { randomStream } from '../numeric/random.ts';
import { autocorrelation } from './autocorrelation.ts';
import { blockVariance } from './dispersion.ts';
import { histogram, histogramDistance, histogramEdges } from './histogram.ts';
import { moments, thirdCentralMoment } from './moments.ts';
import { bandSpectrum, spectrumBands } from './spectrum.ts';

const noise = (n, seed = 1) => Float64Array.from(range(n), randomStream(seed, 'noise'));

function directAutocorrelation(x, lags) {
  const mean = average(x);
  const sums = range(lags + 1).map((lag) =>
    total(x.subarray(lag).map((value, t) => (value - mean) * (x[t] - mean))),
  );
  return sums.map((sum) => sum / sums[0]);
}

test('moments of a small sample, at any offset', () => {
  for (const offset of [0, 1e12]) {
    const values = Float64Array.of(1, 2, 3, 10).map((value) => value + offset);
    expect(moments(values)).toEqual({
      count: 4,
      mean: 4 + offset,
      variance: 50 / 3,
      min: 1 + offset,
      max: 10 + offset,
      whole: true,
    });
    expect(thirdCentralMoment(values)).toBe(120);
  }
  expect(moments(new Float64Array(7).fill(0.1))).toMatchObject({ mean: 0.1, variance: 0, whole: false });
  expect(blockVariance(Float64Array.of(1, 2, 3, 10, 99), 2)).toBe(50);
});

test.each([
  [2, 1],
  [64, 63],
  [65, 64],
  [500, 64],
  [500, 65],
  [513, 512],
  [300, 0],
])('the autocorrelation of %d values to lag %d is the direct sum', (n, lags) => {
  const x = noise(n);
  expectWithin(autocorrelation(x, average(x), lags), directAutocorrelation(x, lags), 1e-13);
});

describe('spectrum', () => {
  test('the bands hold all the variance', () => {
    const x = noise(777);
    const edges = [1e-4, 0.03, 0.2, 0.5];
    const area = total(bandSpectrum(x, average(x), edges).map((y, i) => y * (edges[i + 1] - edges[i])));
    // Below the first edge lies at most what white noise has there.
    expectWithin([area], [0.5], 1e-4);
  });

  test('a band is the integral of the periodogram, from the direct autocorrelation', () => {
    const x = noise(200);
    const rho = directAutocorrelation(x, 199);
    const integral = (f) =>
      f +
      total(range(199).map((i) => (rho[i + 1] * Math.sin(2 * Math.PI * f * (i + 1))) / (Math.PI * (i + 1))));
    // So low a first edge pads the transform until its sum is close to the integral.
    const edges = [1e-4, 0.05, 0.11, 0.5];
    const expected = range(3).map(
      (i) => (integral(edges[i + 1]) - integral(edges[i])) / (edges[i + 1] - edges[i]),
    );
    expectClose(bandSpectrum(x, average(x), edges), expected, 1e-5);
  });

  test('independent values give 1 when they are cut into segments', () => {
    const edges = spectrumBands(70_000);
    const estimates = range(32).map((seed) => bandSpectrum(noise(70_000, seed), 0.5, edges));
    edges.slice(1).forEach((edge, band) =>
      expectMean(
        estimates.map((each) => each[band]),
        1,
        `band to ${edge}`,
      ),
    );
  });
});

describe('histogram', () => {
  test.each([
    ['tenths, whose greatest lies on an edge', range(40).map((i) => (i % 8) / 10)],
    ['a least value just below an edge', range(40).map((i) => 0.8999999999999999 + (i % 9) / 10)],
    ['values around zero', range(40).map((i) => ((i % 9) - 3) / 10)],
    ['counts', range(40).map((i) => i % 3)],
    ['a tiny spread', range(4000).map((i) => 9e6 + (i % 100) * 1e-8)],
    ['huge whole values', range(40).map((i) => 4e15 + 20 * i)],
  ])('counts every one of %s in its bin', (_, list) => {
    const values = Float64Array.from(list);
    const edges = histogramEdges(values, moments(values));
    const width = (edges.at(-1) - edges[0]) / (edges.length - 1);
    const counts = edges
      .slice(1)
      .map((edge, i) => list.filter((value) => value >= edges[i] && value < edge).length);
    expect(total(counts)).toBe(list.length);
    expectClose(
      histogram(values, edges),
      counts.map((count) => count / list.length / width),
      1e-12,
    );
    expect(edges.filter((edge) => Math.abs(edge) < width / 1000 && edge !== 0)).toEqual([]);
  });

  test('the distance counts what lies outside the bins', () => {
    expect(histogramDistance([0, 1, 2], [1, 0], [0, 1])).toBe(1);
    expect(histogramDistance([0, 1, 2], [0.5, 0.5], [0.5, 0.25])).toBe(0.25);
  });
});
