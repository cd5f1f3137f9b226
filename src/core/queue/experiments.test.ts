import { describe, expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { BURSTY, expectAgrees, experiment, POISSON } from '../../../test/queue.ts';
import { expectClose } from '../../../test/reference.ts';
import { expectMean, range, total } from '../../../test/statistics.ts';
import { capacitiesOf } from '../measure/required-capacity.ts';
import { simulate } from '../models/model.ts';
import { randomStream } from '../numeric/random.ts';
import { sizingAnswer } from './answer.ts';
import { filteredPeak, measuredBandwidths } from './bandwidth.ts';
import { replicate } from './experiments.ts';
import { priorityMultiplexer } from './experiments/priority.ts';
import { EXPERIMENT_IDS } from './settings.ts';

const trace = (values, quantity = COUNTS) => ({ values: Float64Array.from(values), quantity });

/** Every figure and every point that an analysis gives, where the simulation has seen enough of it. */
function expectAnalysisHolds(result, method) {
  const analysis = result.analyses.find((each) => each.method === method);
  const pairs = [
    ...Object.entries(analysis.figures).map(([id, truth]) => [result.figures[id], truth, id]),
    ...Object.entries(analysis.curves).flatMap(([id, truths]) =>
      truths.map((truth, i) => [result.curves[id][i], truth, `${id} ${i}`]),
    ),
  ].filter(([estimate, truth]) => estimate && truth > 2e-3);
  expect(pairs.length).toBeGreaterThan(2);
  for (const pair of pairs) expectAgrees(...pair);
  return analysis;
}

describe('servers', () => {
  const run = (model, settings) => experiment('servers', model, { length: 6000, ...settings });

  test('M/M/1 has the waits of its closed form', () => {
    const { figures, curves, layout } = run(POISSON, { serviceTime: 0.3 });
    expectAgrees(figures.meanWait, (0.6 * 0.3) / 0.4, 'the mean wait');
    expectAgrees(figures.waited, 0.6, 'the chance of waiting');
    expectAgrees(figures.wait90, (Math.log(6) * 0.3) / 0.4, 'the 90% wait');
    expectAgrees(curves.waiting[9], 0.6 * Math.exp((-0.4 * layout.curves.waiting.grid[9]) / 0.3), 'the tail');
  });

  test.each([
    ['deterministic', 0],
    ['lognormal', 2],
  ])('%s service has the Pollaczek-Khinchine wait', (service, scv) => {
    const { figures, analyses } = run(POISSON, { serviceTime: 0.3, service, scv: 2 });
    const wait = (0.6 * 0.3 * (1 + scv)) / 0.8;
    expectAgrees(figures.meanWait, wait, 'the mean wait');
    expectClose(analyses[0].figures.meanWait, wait, scv ? 1e-4 : 1e-9);
  });

  test.each([
    [3, 4],
    [5, 0],
  ])('M/M/%i with %i places to wait follows the birth-death chain', (servers, room) => {
    const weights = range(servers + room).reduce(
      (all, n) => [...all, (all[n] * 2 * 1.4) / Math.min(n + 1, servers)],
      [1],
    );
    const blocking = weights.at(-1) / total(weights);
    const { figures, analyses } = run(POISSON, { serviceTime: 1.4, servers, room });
    expectAgrees(figures.blocking, blocking, 'blocking');
    expectClose(analyses[0].figures.blocking, blocking, 1e-10);
  });

  test.each([
    ['MMPP/M/1/K', 'finite', { room: 8 }],
    ['MMPP/D/1/K', 'finite', { room: 8, service: 'deterministic' }],
    ['MMPP/G/1', 'mean-wait', { service: 'erlang', length: 20_000 }],
  ])('simulation agrees with %s', (label, method, settings) =>
    expect(expectAnalysisHolds(run(BURSTY, { serviceTime: 0.15, ...settings }), method)).toMatchObject({
      label,
      exact: true,
    }),
  );

  test("a trace's own times and sizes are served in order", () => {
    const sample = {
      ...trace([2, 1, 0, 0]),
      times: Float64Array.of(0, 0.5, 1, 4),
      columns: [{ name: 'bytes', unit: '', values: Float64Array.of(4, 2, 1, 1) }],
    };
    // At 2 bytes a second the waits are 0, 1.5, 2 and 0; with one place, the third arrival is turned away.
    const figures = (room) =>
      experiment('servers', sample, { service: 'sizes', serviceTime: 1, replications: 1, room }).figures;
    expect([figures().meanWait.value, figures(1).meanWait.value, figures(1).blocking.value]).toEqual([
      0.875, 0.5, 0.25,
    ]);
  });
});

describe('the slotted queue', () => {
  test.each([6, 5.5])('simulation agrees with the exact backlog at a capacity of %d', (capacity) =>
    expect(expectAnalysisHolds(experiment('overflow', BURSTY, { capacity, slot: 1 }), 'markov').exact).toBe(
      true,
    ),
  );

  test('loss, delay and episodes of a small trace are those worked by hand', () => {
    // Backlogs 3, 3, 1, 0, 3; lost 1, 3, 0, 0, 2; accepted 5, 2, 0, 1, 5.
    const { figures, curves } = experiment('loss', trace([6, 5, 0, 1, 7]), { capacity: 2, buffer: 3 });
    expectClose(
      [figures.loss.value, figures.meanDelay.value, figures.delay90.value, figures.episodeLength.value],
      [6 / 19, 18 / 13, 1.5, 1.5],
      1e-12,
    );
    expect(curves.episodes.slice(0, 3).map(({ value }) => value)).toEqual([4e5, 2e5, 0]);
  });

  test('a loss that was never seen is a bound, and an overload is called unstable', () => {
    expect(experiment('loss', BURSTY, { slot: 1, capacity: 40, length: 1000 }).figures.loss).toEqual({
      value: null,
      low: 0,
      high: 3 / 32_000,
    });
    expect(experiment('overflow', BURSTY, { capacity: 3, length: 100 })).toMatchObject({
      analyses: [],
      warnings: [expect.stringMatching(/125%.*unstable/)],
    });
  });
});

describe('sizing', () => {
  test("a model needs the median of what its seeds' paths need", () => {
    const model = { ...BURSTY, traceLength: 2000 };
    const needs = range(31)
      .map((i) => capacitiesOf(simulate(model, 2000, i + 1), [{ buffer: 20, loss: 0.01 }])[0])
      .sort((a, b) => a - b);
    const { figures, settings } = experiment('sizing', model, {
      slot: 1,
      buffer: 20,
      loss: 0.01,
      replications: 31,
    });
    expect(figures.capacity.value).toBe(needs[15]);
    expect(figures.capacity.low).toBeLessThan(needs[1]);
    expect(sizingAnswer(settings, [{ name: 'It', capacity: figures.capacity }], { value: 4 })).toMatch(
      /^To lose at most 1% of the traffic with a buffer of 20 arrivals, It needs [\d.]+ arrivals\/s \(the spread of its paths is [\d.]+ to [\d.]+\); a Poisson assumption would have said 4 arrivals\/s\.$/,
    );
  });

  test('names a target that the trace cannot resolve, and a buffer that swallows it', () => {
    const { warnings } = experiment('sizing', trace(range(100)), {
      loss: 1e-4,
      buffer: 3000,
    });
    expect(warnings).toEqual([
      expect.stringMatching(/100 slots are too few.*10,000/),
      expect.stringMatching(/unstable/),
    ]);
  });

  test('effective bandwidth: theory and measurement give the Poisson closed form', () => {
    const { analyses, layout } = experiment('sizing', POISSON, {
      slot: 1,
      loss: 1e-3,
      length: 100,
      replications: 1,
    });
    const thetas = layout.curves.effectiveBandwidth.grid.map((buffer) => Math.log(1000) / buffer);
    expectClose(
      analyses[0].curves.effectiveBandwidth,
      thetas.map((theta) => (2 * Math.expm1(theta)) / theta),
      1e-9,
    );
    const measured = range(32).map(
      (seed) => measuredBandwidths((visit) => visit(simulate(POISSON, 190, seed)), 190, [0.2])[0],
    );
    expectMean(measured, (2 * Math.expm1(0.2)) / 0.2, 'the effective bandwidth');
    // Runs of 16 equal values, 0 or 1 in turn, show in blocks up to that long.
    const runsOf16 = Float64Array.from(range(1600), (t) => (t >> 4) & 1);
    expectClose(
      measuredBandwidths((visit) => visit(runsOf16), 1600, [0.1]),
      [Math.log((1 + Math.exp(1.6)) / 2) / 1.6],
      1e-12,
    );
  });

  test('the filter halves the power of a wave at its cutoff', () => {
    const wave = Float64Array.from(
      range(40_000),
      (t) => 5 + Math.min(1, t / 20_000) * Math.sin((2 * Math.PI * t) / 200),
    );
    expectClose(filteredPeak((visit) => visit(wave), 5, 200) - 5, Math.SQRT1_2, 1e-3);
  });
});

test('Poisson copies need what one Poisson source of their total rate needs', () => {
  const { curves, figures, layout } = experiment('multiplex', POISSON, {
    slot: 1,
    link: 40,
    buffer: 0,
    loss: 0.01,
    length: 4000,
  });
  // With no buffer the loss is E max(X - c, 0) / E X.
  const loss = (mean, capacity) =>
    total(
      range(150)
        .reduce((all, k) => [...all, (all[k] * mean) / (k + 1)], [Math.exp(-mean)])
        .map((p, k) => p * Math.max(0, k - capacity)),
    ) / mean;
  layout.curves.perSource.grid.forEach((n, i) => {
    expect(loss(2 * n, n * curves.perSource[i].high)).toBeLessThan(0.01);
    expect(loss(2 * n, n * curves.perSource[i].low)).toBeGreaterThan(0.01);
  });
  expect(figures.admitted.value).toBe(range(20).findLast((n) => n && loss(2 * n, 40) <= 0.01));
});

test('the priority multiplexer agrees with one that is stepped through time', () => {
  const random = randomStream(1, 'frames');
  const [frames, steps, link, essential, phases] = [60, 2000, 13, 2, [0.1, 0.35, 0.9]];
  const sizes = phases.map(() => range(frames).map(() => 9 * random()));
  let [urgent, dropped] = [0, 0];
  const others = [0, 0, 0];
  for (let step = 0; step < (frames + 1) * steps; step++) {
    phases.forEach((phase, i) => {
      if (step % steps !== Math.round(phase * steps)) return;
      const size = sizes[i][Math.floor(step / steps)] ?? 0;
      dropped += others[i];
      urgent += Math.min(size, essential);
      others[i] = Math.max(0, size - essential);
    });
    const spare = Math.max(0, link / steps - urgent) / others.filter(Boolean).length;
    urgent = Math.max(0, urgent - link / steps);
    others.forEach((left, i) => (others[i] = left && Math.max(0, left - spare)));
  }
  const offered = total(sizes.flat().map((size) => Math.max(0, size - essential)));
  const { loss } = priorityMultiplexer(
    sizes.map((each) => () => each.shift()),
    phases,
    link,
    essential,
    frames,
  );
  // Each frame's end wastes less than one step of the link.
  expect(Math.abs(loss * offered - dropped)).toBeLessThan((3 * frames * link) / steps);
  expect(loss).toBeGreaterThan(0.1);
});

test('a small crossbar has the delay of its formula under Bernoulli input', () => {
  const { settings } = experiment('crossbar', BURSTY, {
    ports: 2,
    portLoad: 0.5,
    length: 1000,
    replications: 1,
  });
  const delays = range(32).map(
    (index) => replicate('poisson', 'crossbar', settings, index).figures.meanDelay,
  );
  expectMean(delays, 1.25, 'the delay');
});

test.each(EXPERIMENT_IDS)(
  '%s gives every figure and curve of its layout, for a trace and for a model',
  (id) => {
    for (const source of [{ trace: trace(simulate(BURSTY, 300, 1)) }, { model: BURSTY }]) {
      const { layout, settings } = experiment(id, source.trace ?? source.model, {
        length: 300,
        replications: 1,
        buffer: 2,
      });
      const { figures, curves } = replicate(source, id, settings, 0);
      for (const key of Object.keys(layout.figures)) expect(figures[key], key).toBeGreaterThanOrEqual(0);
      for (const [key, { grid }] of Object.entries(layout.curves)) {
        expect(curves[key], key).toHaveLength(grid.length);
        expect(curves[key].some(Number.isFinite), key).toBe(true);
      }
    }
  },
);
