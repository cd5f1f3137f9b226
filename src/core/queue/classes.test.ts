import { describe, expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { BURSTY, expectAgrees, experiment, POISSON } from '../../../test/queue.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, range } from '../../../test/statistics.ts';
import { queue } from '../../index.ts';
import { addModel, removeModels } from '../document/edit.ts';
import { documentSchema, EMPTY_DOCUMENT } from '../document/schema.ts';
import { simulate } from '../models/model.ts';
import { serverLoad } from './classes.ts';
import { replicate } from './experiments.ts';
import { stationFor } from './station.ts';

const VOICE = { name: 'Voice', ...BURSTY };
const run = (source, settings) => experiment('servers', source, { length: 1500, ...settings });
const waitsIn = (figures) =>
  Object.keys(figures)
    .filter((key) => key.startsWith('meanWait'))
    .map((key) => figures[key]);

/** The simulation and the product's formula each give these waits. */
function expectWaits({ figures, analyses }, waits) {
  expectClose(waitsIn(analyses[0].figures), waits, 1e-9);
  waits.forEach((wait, i) => expectAgrees(waitsIn(figures)[i], wait, `the wait of class ${i + 1}`));
}

test.each([
  // The arrivals at 1 and 2 fill both places, so the one at 2.5 is turned away whatever its class.
  ['none', [(0 + 4) / 2, 3], [0, 0.5]],
  ['first', [(0 + 2) / 2, 4], [0, 0.5]],
  ['last', [(0 + 4) / 2, 3], [0, 0.5]],
])('with priority "%s", four arrivals wait as worked out by hand', (priority, waits, blocking) => {
  const settings = { servers: 1, serviceTime: 1, priority, beside: [{ rate: 1 }] };
  const station = stationFor(settings, { room: 2, stretch: 1, plan: { warmUp: 0, length: 3 } });
  station.serve({
    size: 4,
    times: [0, 1, 2, 2.5],
    services: [4, 2, 1, 1],
    classes: [0, 1, 0, 1],
    before: [0, 1, 1, 2],
  });
  station.finish();
  expect(station.tallies.map((tally) => tally.waits.mean)).toEqual(waits);
  expect(station.tallies.map((tally) => tally.blocking)).toEqual(blocking);
});

describe('Poisson classes', () => {
  // The loads are 0.2, 0.3 and 0.1, and the mean residual work is (2 × 0.02 + 1 × 0.09 + 0.5 × 0.08) / 2.
  const THREE = {
    serviceTime: 0.1,
    beside: [
      { rate: 1, serviceTime: 0.3, service: 'deterministic' },
      { rate: 0.5, serviceTime: 0.2 },
    ],
  };
  const RESIDUAL = 0.085;

  test.each([
    ['none', [0.4, 0.4, 0.4]],
    ['first', [1 * 0.8, 0.8 * 0.5, 0.5 * 0.4]],
    ['last', [0.6 * 0.4, 1 * 0.7, 0.7 * 0.6]],
  ])('have Cobham’s waits with priority "%s"', (priority, divisors) => {
    expectWaits(
      run(POISSON, { ...THREE, priority }),
      divisors.map((divisor) => RESIDUAL / divisor),
    );
  });

  test('have Cobham’s waits at two servers', () => {
    // At a load of 60%, Erlang C is 2 ρ² / (1 + ρ) = 0.45, and a server comes free every 0.2 s.
    const result = run(POISSON, { servers: 2, serviceTime: 0.4, beside: [{ rate: 1 }], priority: 'first' });
    expectWaits(result, [0.09 / 0.6, 0.09 / (0.6 * 0.4)]);
  });

  test('are all turned away as in M/M/1/K, whoever is served first', () => {
    const given = { serviceTime: 0.25, room: 2, beside: [{ rate: 2 }], priority: 'last' };
    const { figures, analyses } = run(POISSON, given);
    expectAgrees(figures.blocking, 1 / 4, 'the blocking of class 1');
    expectAgrees(figures.blockingOfClass2, 1 / 4, 'the blocking of class 2');
    expect(analyses).toEqual([]);
  });
});

describe('bursty voice beside data', () => {
  const DATA = { rate: 0.8, serviceTime: 0.25, service: 'exponential' };
  const SHARED = { serviceTime: 0.1, service: 'deterministic', beside: [DATA], length: 3000 };

  test('in one line, voice waits longer than data, as the formula says', () => {
    const result = run(BURSTY, SHARED);
    const [voice, data] = waitsIn(result.analyses[0].figures);
    expect(result.analyses[0]).toMatchObject({ label: 'MMPP/G/1', exact: true });
    expect(voice).toBeGreaterThan(1.3 * data);
    expectWaits(result, [voice, data]);
  });

  test('with the same service, their mean is the wait of one MMPP with both rates', () => {
    const formula = (model, given) =>
      run(model, { serviceTime: 0.1, replications: 1, ...given }).analyses[0].figures;
    const [voice, data] = waitsIn(formula(BURSTY, { beside: [{ rate: 1 }] }));
    const both = { ...BURSTY, params: { ...BURSTY.params, rates: [10, 3] } };
    expectClose((3.75 * voice + data) / 4.75, formula(both).meanWait, 1e-9);
  });

  test.each(['first', 'last'])('priority "%s" conserves the waits, weighted by load', (priority) => {
    const { settings, analyses } = run(BURSTY, { ...SHARED, replications: 1 });
    const weighted = (figures) => 0.375 * figures.meanWait + 0.2 * figures.meanWaitOfClass2;
    const runs = range(32).map((i) => replicate({ model: BURSTY }, 'servers', { ...settings, priority }, i));
    expectMean(
      runs.map(({ figures }) => weighted(figures)),
      weighted(analyses[0].figures),
      'the weighted wait',
    );
  });

  test('a model beside itself is independent of it', () => {
    const result = run(BURSTY, { serviceTime: 0.06, beside: [{ model: VOICE }] });
    const [wait] = waitsIn(result.analyses[0].figures);
    expectWaits(result, [wait, wait]);
  });
});

test('a trace is queued whole beside a model, and a load counts every class', () => {
  const trace = { values: simulate(BURSTY, 200, 1), quantity: COUNTS };
  const beside = [{ model: VOICE }, { rate: 2, serviceTime: 0.1 }];
  const options = { experiment: 'servers', load: 0.7, beside, priority: 'first', replications: 2 };
  const result = queue(trace, options);
  const { serviceTime } = result.settings;
  expectClose((result.mean + 3.75) * serviceTime + 0.2, 0.7, 1e-9);
  expect(result.beside.map(({ name }) => name)).toEqual(['Voice', 'Poisson']);
  const waits = waitsIn(result.figures).map(({ value }) => value);
  expect(waits).toEqual(waits.toSorted((a, b) => a - b));
  const { settings, warnings } = run(POISSON, { serviceTime: 0.3, beside: [{ rate: 2 }], replications: 1 });
  expectClose(serverLoad(settings), 1.2, 1e-9);
  expect(warnings.join()).toContain('The load is 120%');
});

test.each([
  [{ priority: 'first' }, 'needs another class'],
  [{ beside: [{}] }, 'either a rate or a model'],
  [{ beside: [{ rate: 1 }], experiment: 'loss' }, 'does not use'],
  [{ beside: [{ rate: 1, serviceTime: 0.9 }], load: 0.5 }, 'alone load the servers to 90%'],
  [{ beside: [{ rate: 1e12 }] }, 'the other classes bring'],
  [{ beside: [{ model: { ...VOICE, quantity: { ...COUNTS, slot: null } } }] }, 'timed in seconds'],
])('%j is refused', (options, message) => {
  expect(() => queue(VOICE, { experiment: 'servers', ...options })).toThrow(message);
});

test('a class leaves the workspace with its model', () => {
  const document = addModel(EMPTY_DOCUMENT, VOICE, false);
  const shared = { ...document, inputs: { ...document.inputs, beside: [{ model: 1 }, { rate: 2 }] } };
  expect(documentSchema.parse(shared)).toEqual(shared);
  expect(removeModels(shared, () => true).inputs.beside).toEqual([{ rate: 2 }]);
  expect(documentSchema.safeParse({ ...shared, models: [] }).success).toBe(false);
});
