import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oddTarget, runs, skipIfRefused } from '../../../test/odd-data.ts';
import { BURSTY, experiment } from '../../../test/queue.ts';
import { expectClose, referenceCases } from '../../../test/reference.ts';
import { expectMean, range } from '../../../test/statistics.ts';
import { replicate } from './experiments.ts';
import { EXPERIMENT_IDS } from './settings.ts';

test('with sizes, the chain is labelled approximate and is near', () => {
  const model = {
    ...BURSTY,
    quantity: { of: 'work', unit: 'bytes', slot: 1 },
    params: { ...BURSTY.params, sizes: { law: 'exponential', mean: 700 } },
  };
  const { analyses, figures } = experiment('overflow', model, { slot: 1, capacity: 4000 });
  expect(analyses.map(({ method, exact }) => [method, exact])).toEqual([
    ['markov', false],
    ['fluid', false],
    ['short-range', false],
  ]);
  expectClose(analyses[0].figures.meanBacklog, figures.meanBacklog.value, 0.05);
});

test('the crossbar has the exact means under Bernoulli input, and carries its load from sources', () => {
  const [{ input, expected }] = referenceCases('crossbar.bernoulli');
  const { settings, figures } = experiment('crossbar', BURSTY, {
    ports: input.ports,
    portLoad: input.load,
    length: 2500,
  });
  const plain = range(32).map((index) => replicate('poisson', 'crossbar', settings, index).figures);
  expectMean(
    plain.map(({ meanDelay }) => meanDelay),
    expected.meanDelayWithTransmission,
    'the delay',
  );
  expectMean(
    plain.map(({ meanQueue }) => meanQueue),
    expected.meanCellsPerCrosspoint,
    'the queue',
  );
  const loads = range(32).map(
    (index) => replicate({ model: BURSTY }, 'crossbar', settings, index).observed / (2500 * input.ports),
  );
  expectMean(loads, input.load, 'the load');
  expect(figures.peakDelay.value).toBeGreaterThan(figures.meanDelay.value);
});

test.each(EXPERIMENT_IDS)('%s gives numbers or a message for odd data', (id) => {
  const property = fc.property(oddTarget, (target) => {
    const result = skipIfRefused(() => experiment(id, target, { replications: 2, length: 200 }));
    const estimates = [...Object.values(result.figures), ...Object.values(result.curves).flat()];
    expect(estimates.flatMap(Object.values).every((value) => value === null || Number.isFinite(value))).toBe(
      true,
    );
  });
  fc.assert(property, runs(20));
});
