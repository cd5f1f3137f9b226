import { randomBinomial, randomExponential, randomPoisson } from 'd3-random';
import { expect, test } from 'vitest';
import { COUNTS, GAPS, VALUES } from '../../../../../../test/odd-data.ts';
import { expectClose } from '../../../../../../test/reference.ts';
import { range } from '../../../../../../test/statistics.ts';
import { withMoments } from '../../../../measure/summary.ts';
import { randomStream } from '../../../../numeric/random.ts';
import { fitFamily } from '../../../model.ts';
import { mmpp } from './index.ts';

const target = (quantity, draw) => withMoments({ values: Float64Array.from(range(5000), draw), quantity });

test.each([
  ['Poisson counts', COUNTS, (random) => randomPoisson.source(random)(5)],
  ['Poisson values', VALUES, (random) => randomPoisson.source(random)(5)],
  ['Poisson gaps', GAPS, (random) => randomExponential.source(random)(5)],
  ['binomial counts', COUNTS, (random) => randomBinomial.source(random)(10, 0.5)],
])('says that no MMPP reaches the IDC of %s', (_, quantity, law) => {
  for (const seed of range(10)) {
    const data = target(quantity, law(randomStream(seed, 'smooth')));
    expect(() => fitFamily('mmpp', data)).toThrow(/No MMPP can reach.*above 1 and rises/);
  }
});

test('refuses negative values, sizes, and too many states', () => {
  expect(() =>
    fitFamily(
      'mmpp',
      target(VALUES, (i) => i - 3),
    ),
  ).toThrow(/goes down to -3/);
  expect(() =>
    fitFamily(
      'mmpp',
      target({ ...VALUES, of: 'sizes' }, (i) => i),
    ),
  ).toThrow(/not their sizes/);
  expect(() =>
    fitFamily(
      'mmpp',
      target(COUNTS, (i) => i),
      { states: 13 },
    ),
  ).toThrow(/2 to 12 states, not 13/);
});

test('keeps the mean and warns when the third moment is out of reach', () => {
  const random = randomStream(1, 'on-off');
  let on = true;
  const bursts = target(COUNTS, () => {
    on = random() < (on ? 0.98 : 0.2);
    return on ? 30 : 0;
  });
  const [{ params, warnings }] = fitFamily('mmpp', bursts);
  expect(params.rates[1]).toBe(0);
  expect(warnings.join()).toMatch(/an IPP/);
  // The parameters are kept to six digits.
  expectClose(mmpp.theory(params, COUNTS).mean, bursts.mean, 2e-5);
});
