import { describe, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { expectClose } from '../../../test/reference.ts';
import { range, total } from '../../../test/statistics.ts';
import { modalTheory } from './modes.ts';
import { theoryCurves } from './theory.ts';

const mode = (radius, angle) =>
  modalTheory(3, 2, { weight: [2], real: [radius * Math.cos(angle)], imaginary: [radius * Math.sin(angle)] });

test.each([
  [0.5, 0],
  [0.9, 2],
  [0.99, Math.PI],
  [1 - 1e-9, 1e-6],
  [1 - 1e-9, 0.7],
])('the lag sums of a mode with radius %d and angle %d are its direct sums', (radius, angle) => {
  const { lagSums, autocovariance } = mode(radius, angle);
  const k = (s) => 2 * radius ** s * Math.cos(angle * s);
  const over = (last, term) => total(range(last).map((i) => k(i + 1) * term(i + 1)));
  expectClose(autocovariance(5), range(6).map(k), 1e-12);
  expectClose(
    lagSums.powerSum(0.95),
    over(1000, (s) => 0.95 ** s),
    1e-10,
  );
  for (const n of [2, 7, 100, 1001])
    expectClose(
      lagSums.triangleSum(n),
      over(n - 1, (s) => n - s),
      1e-9,
    );
  if (radius < 0.999)
    expectClose(
      lagSums.sineSum(1.1),
      over(5000, (s) => Math.sin(1.1 * s) / s),
      1e-10,
    );
});

describe.each([
  ['closed forms', mode(0.8, 0)],
  ['sums term by term', { ...mode(0.8, 0), lagSums: undefined }],
])('AR(1) by %s', (_, theory) => {
  const curves = theoryCurves(theory, COUNTS);

  test('spectrum', () => {
    const integral = (f) => Math.atan(9 * Math.tan(Math.PI * f)) / Math.PI;
    expectClose(
      curves.spectrum([0.01, 0.1, 0.5]),
      [(integral(0.1) - integral(0.01)) / 0.09, (0.5 - integral(0.1)) / 0.4],
      1e-10,
    );
  });

  test('dispersion', () => {
    const variance = (n) => total(range(n).flatMap((i) => range(n).map((j) => 2 * 0.8 ** Math.abs(i - j))));
    expectClose(
      curves.dispersion([1, 2, 40]),
      [1, 2, 40].map((n) => variance(n) / (3 * n)),
      1e-10,
    );
  });

  test('peakedness', () => {
    // The busy servers' mean is an AR(1) filter of the input, and thinning adds w / (1 + w).
    const z = (w) => (((2 / (1 - w * w)) * (1 + 0.8 * w)) / (1 - 0.8 * w)) * ((1 - w) / 3) + w / (1 + w);
    expectClose(curves.peakedness([1, 2, 100]), [0, 0.5, 0.99].map(z), 1e-10);
  });
});
