import fc from 'fast-check';
import { expect, test } from 'vitest';
import { casesOf, starterWith } from '../../test/family-cases.ts';
import { anyQuantity, COUNTS, magnitude, orRefused, runs, skipIfRefused } from '../../test/odd-data.ts';
import { valuesMade } from '../../test/values-made.ts';
import { MOST_STEPS } from '../core/base/cost.ts';
import { effortOf, modelProblems } from '../core/models/model.ts';
import { FAMILIES } from '../core/models/registry.ts';
import { assess, EXPERIMENTS, replicate } from '../core/queue/experiments.ts';
import { queueInputOf, trafficStatsOf } from '../core/queue/queue-input.ts';
import { resolveSettings } from '../core/queue/resolved-settings.ts';
import { EXPERIMENT_IDS } from '../core/queue/settings.ts';
import { calc, queue } from '../index.ts';

const POISSON = { name: 'Poisson', ...starterWith('poisson', COUNTS, { rate: 1 }) };

test('5,000 servers at 99% wait as often as Erlang C says', () => {
  const { figures, warnings } = queue(POISSON, { experiment: 'servers', servers: 5000, serviceTime: 4950 });
  const { waitProbability } = calc('erlang-c', { servers: 5000, load: 4950 });
  expect(waitProbability).toBeCloseTo(0.366, 3);
  expect(figures.waited.low).toBeLessThan(waitProbability);
  expect(figures.waited.high).toBeGreaterThan(waitProbability);
  expect(figures.waited.high - figures.waited.low).toBeLessThan(0.15);
  expect(warnings).toEqual([]);
});

test('a check of 20,000 lines waits until they have filled', () => {
  const asked = { trace: POISSON, holding: 21_000, servers: 20_000, simulate: true };
  const { blocking, simulated } = calc('erlang-b', asked);
  const { value, high } = simulated.blocking;
  // The interval's half-width is about two standard errors, and four are allowed.
  expect(Math.abs(value - blocking)).toBeLessThan(2 * (high - value));
  expect(high - value).toBeLessThan(blocking / 20);
});

const extremeModel = fc
  .constantFrom(...FAMILIES)
  .chain((family) =>
    fc.record({
      family: fc.constant(family.id),
      quantity: anyQuantity,
      params: casesOf(family).extremes,
      traceLength: magnitude(2, 12),
    }),
  )
  .filter((model) => modelProblems(model).length === 0);

const extremeSettings = fc.record(
  {
    length: magnitude(2, 12),
    replications: magnitude(0, 4),
    servers: magnitude(0, 5),
    room: magnitude(0, 5),
  },
  { requiredKeys: [] },
);

test('an extreme job is refused, or makes about as much traffic as was estimated', () => {
  const jobs = [extremeModel, fc.constantFrom(...EXPERIMENT_IDS), extremeSettings];
  const property = fc.property(...jobs, (model, id, given) => {
    const settings = skipIfRefused(() => resolveSettings(trafficStatsOf({ model }), given, 1));
    const { count, stepsEach } = skipIfRefused(() =>
      EXPERIMENTS[id].size(queueInputOf({ model }, settings), settings),
    );
    const steps = count * stepsEach;
    expect(steps).toBeGreaterThan(0);
    if (steps * settings.replications > MOST_STEPS.answer)
      expect(() => assess({ model }, id, settings)).toThrow('too much work');
    // Only cheap runs are tried. Values are made in blocks, and a stalled path is given a million gaps.
    else if (steps < 3e6)
      expect(valuesMade(model, () => orRefused(() => replicate({ model }, id, settings, 0)))).toBeLessThan(
        (10 * steps) / effortOf(model) + 2e6,
      );
  });
  fc.assert(property, runs(40));
});
