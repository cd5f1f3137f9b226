import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { BURSTY, expectAgrees, experiment, POISSON } from '../../../test/queue.ts';
import { expectClose } from '../../../test/reference.ts';
import { familyOf } from '../models/registry.ts';
import { assess } from './experiments.ts';

test('loss, delay and backlog of a few arrivals are those worked by hand', () => {
  const trace = {
    values: Float64Array.of(3, 1, 0, 0, 0),
    quantity: COUNTS,
    times: Float64Array.of(0, 0.25, 0.5, 1.5, 5),
  };
  // Served at 1 a second with a buffer of 2, they leave backlogs of 1, 1.75, 2, 2 and 1; the third loses a half.
  const { loss, meanDelay, episodeLength } = experiment('loss', trace, { capacity: 1, buffer: 2 }).figures;
  expectClose([loss.value, meanDelay.value, episodeLength.value], [0.1, 6.75 / 4.5, 1], 1e-12);
  // With no limit they are 1, 1.75, 2.5 and 2.5, which has drained by 4 s.
  const { overflow, busy, peakBacklog } = experiment('overflow', trace, { capacity: 1, buffer: 2 }).figures;
  expectClose([overflow.value, busy.value, peakBacklog.value], [1 / 5, 4 / 5, 2.5], 1e-12);
});

test('Poisson arrivals have the backlog of M/D/1, beside which no formula for slots is exact', () => {
  const { figures, analyses } = experiment('overflow', POISSON, { capacity: 4, buffer: 1, length: 3000 });
  expectAgrees(figures.busy, 0.5, 'the time with a backlog');
  expectAgrees(figures.meanBacklog, 0.5 / (2 * (1 - 0.5)), 'the mean backlog');
  expectAgrees(figures.overflow, 1 - (1 - 0.5) * Math.exp(0.5), 'the time above one arrival');
  expect(new Set(analyses.map(({ exact }) => exact))).toEqual(new Set([false]));
});

test('a model of work brings its own sizes, and has the backlog of M/M/1', () => {
  const model = {
    ...POISSON,
    quantity: { of: 'work', unit: 'bytes', slot: 1 },
    params: { ...POISSON.params, sizes: { law: 'exponential', mean: 700 } },
  };
  const { figures } = experiment('overflow', model, { capacity: 2800, buffer: 1400, length: 3000 });
  expectAgrees(figures.overflow, 0.5 * Math.exp(-1), 'the time above the buffer');
});

test('Poisson copies with room for one arrival lose what one source of their total rate does', () => {
  const given = { link: 40, buffer: 1, loss: 0.1, length: 300, replications: 15 };
  const { curves, layout } = experiment('multiplex', POISSON, given);
  // Each arrival leaves the buffer full, and the next loses what has not drained: E max(0, 1 - c · gap).
  const loss = (rate, capacity) => 1 + (capacity / rate) * Math.expm1(-rate / capacity);
  layout.curves.perSource.grid.forEach((_, i) => {
    expect(loss(2, curves.perSource[i].high)).toBeLessThan(0.1);
    expect(loss(2, curves.perSource[i].low)).toBeGreaterThan(0.1);
  });
});

test('a family that has only slots is queued in them beside single arrivals, and says so', () => {
  const { settings } = experiment('loss', BURSTY, { buffer: 2, length: 20, replications: 1 });
  const tes = { family: 'tes', quantity: COUNTS, params: familyOf('tes').starter(COUNTS, null) };
  expect(assess({ model: tes }, 'loss', settings)).toMatchObject({
    inSlots: true,
    notes: [expect.stringMatching(/queued in slots of 1 s/)],
    warnings: expect.arrayContaining([expect.stringMatching(/lower bound/)]),
  });
  expect(assess({ model: BURSTY }, 'loss', settings).inSlots).toBe(false);
});
