import { describe, expect, test } from 'vitest';
import { COUNTS } from '../../../../test/odd-data.ts';
import { BURSTY, expectAgrees, experiment } from '../../../../test/queue.ts';
import { expectClose } from '../../../../test/reference.ts';
import { range, total } from '../../../../test/statistics.ts';
import { exponentialPeriod } from '../../models/families/on-off/periods.ts';
import { binomialMass } from '../../numeric/special.ts';
import { arrivalLossBound } from './arrival-loss-bound.ts';
import { finiteFluidLoss, fluidLossAsymptote, fluidLossBound } from './finite-fluid.ts';
import { backlogOf, fluidBacklog } from './fluid.ts';
import { kostenModes } from './kosten.ts';

const sourcesOf = (sources, meanOff) => ({ sources, peak: 1, base: 0, meanOn: 1, meanOff, cell: 0 });
const onOff = (sources, cell = 0) => ({
  family: 'on-off',
  quantity: { ...COUNTS, of: 'work', slot: 1 },
  params: { sources, peak: 1, on: exponentialPeriod(20), off: exponentialPeriod(40), cell },
});
const methodOf = ({ analyses }, method) => analyses.find((each) => each.method === method);

describe('a finite buffer of fluid', () => {
  test.each([0.2, 0.3, 0.9].flatMap((c) => [0.01, 1, 40].map((buffer) => [c, buffer])))(
    'one source at a capacity of %f and a buffer of %f has its closed form',
    (c, buffer) => {
      // For each unit that the backlog moves, a rise ends at one rate and a fall at the other.
      const [endRise, endFall] = [1 / (1 - c), 1 / (3 * c)];
      const decay = endRise - endFall;
      const fills = decay / (endRise * Math.exp(decay * buffer) - endFall);
      const fluid = { sources: 1, peak: 5, base: 2, meanOn: 7, meanOff: 21, cell: 0 };
      const lost = (0.25 * 5 * (1 - c) * fills) / (2 + 5 / 4);
      expectClose(finiteFluidLoss(fluid, 2 + 5 * c, 35 * buffer), lost, 1e-6);
    },
  );

  test('a load of exactly 100% needs no special case', () =>
    expectClose(finiteFluidLoss(sourcesOf(1, 1), 0.5, 3), 0.5 / 7, 1e-9));

  test('a hundred sources meet their asymptote at a tiny loss', () => {
    const fluid = sourcesOf(100, 2);
    const lost = finiteFluidLoss(fluid, 50.5, 200);
    expect(lost).toBeLessThan(1e-90);
    expectClose(lost / fluidLossAsymptote(fluid, 50.5, 200), 1, 1e-5);
  });

  // From the eigenvectors of the queue's differential equations, in arithmetic of 250 digits.
  test.each([
    [50.5, 60, 3.8929412966e-35],
    [36.3, 2, 0.0113980081972],
    [80.5, 0.5, 1.96854752184e-28],
    [30.2, 20, 0.094147949581],
  ])('a hundred sources at a capacity of %f and a buffer of %f lose %f', (capacity, buffer, lost) =>
    expectClose(finiteFluidLoss(sourcesOf(100, 2), capacity, buffer), lost, 1e-6),
  );

  test('a capacity of a whole number of sources lies between its neighbours', () => {
    const [below, at, above] = [5 - 1e-6, 5, 5 + 1e-6].map((c) => finiteFluidLoss(sourcesOf(12, 2), c, 1));
    expect(below).toBeGreaterThan(at);
    expect(at).toBeGreaterThan(above);
    expectClose(below, above, 1e-4);
  });

  test('no buffer loses the excess, and a vast one only an overload', () => {
    const excess = total(range(13).map((i) => binomialMass(i, 12, 1 / 3) * Math.max(0, i - 5.5)));
    expectClose(finiteFluidLoss(sourcesOf(12, 2), 5.5, 1e-9), excess / 4, 1e-6);
    expectClose(finiteFluidLoss(sourcesOf(12, 2), 3, 1e12), 0.25, 1e-9);
    expect(finiteFluidLoss(sourcesOf(12, 2), 12, 1)).toBe(0);
    expectClose(finiteFluidLoss({ ...sourcesOf(12, 2), base: 4 }, 2, 1), 0.75, 1e-12);
  });

  test('the loss lies between the asymptote and the bound', () => {
    for (const sources of [1, 3, 16])
      for (const load of [0.4, 0.8, 0.97])
        for (const buffer of [0.01, 1, 10]) {
          const queue = [sourcesOf(sources, 2), sources / 3 / load, buffer];
          const lost = finiteFluidLoss(...queue);
          expect(lost).toBeLessThanOrEqual(fluidLossBound(...queue) * (1 + 1e-6));
          expect(lost).toBeGreaterThanOrEqual(fluidLossAsymptote(...queue) * (1 - 1e-6));
        }
  });

  test('simulated sources lose that much, and less than the bound', () => {
    const result = experiment('loss', onOff(6), { capacity: 2.6, buffer: 20, length: 20_000 });
    const [solved, bound] = ['finite-fluid', 'bound'].map((method) => methodOf(result, method));
    expectAgrees(result.figures.loss, solved.figures.loss, 'the loss');
    expectAgrees(result.curves.lossByLoad.at(-1), solved.curves.lossByLoad.at(-1), 'the loss at 100%');
    expect(bound.upperBound).toBe(true);
    expect(result.figures.loss.high).toBeLessThan(bound.figures.loss);
  });

  test('too many sources are refused with the reason, and cells get no bound', () => {
    const brief = { length: 20, replications: 1 };
    const many = experiment('loss', onOff(200), brief);
    expect(many.analyses.map(({ method }) => method)).toEqual(['bound', 'asymptote']);
    expect(many.notes.join()).toMatch(/at most 150 sources/);
    const cells = experiment('loss', onOff(4, 1), brief);
    expect(cells.analyses.map(({ method }) => method)).toEqual(['finite-fluid', 'asymptote']);
    expect(cells.notes.join()).toMatch(/no bounds/);
  });
});

describe('the bound for Markovian arrivals', () => {
  test('for Poisson arrivals it is exp(-θ B) / load', () => {
    const decay = 0.5;
    const load = decay / Math.expm1(decay);
    const bound = arrivalLossBound({ d0: [[-3 * load]], d1: [[3 * load]] }, 3);
    expectClose(bound(10), Math.exp(-10 * decay) / load, 1e-3);
    expect(arrivalLossBound({ d0: [[-1]], d1: [[1]] }, 1)(10)).toBeNaN();
  });

  test('a simulated MMPP stays below it, and not far below', () => {
    const result = experiment('loss', BURSTY, { length: 5000, replications: 5 });
    const { curves, upperBound } = methodOf(result, 'bound');
    const ratios = result.curves.lossByBuffer.flatMap(({ value }, i) =>
      value > 1e-3 ? [curves.lossByBuffer[i] / value] : [],
    );
    expect(upperBound).toBe(true);
    expect(ratios.length).toBeGreaterThan(3);
    expect(Math.min(...ratios)).toBeGreaterThan(1);
    expect(Math.max(...ratios)).toBeLessThan(10);
  });
});

describe("Kosten's infinite sources", () => {
  const levels = [0.1, 1, 10];
  const kosten = (load, c) => backlogOf(kostenModes(sourcesOf(1000, 1000 / load - 1), c), levels);

  test.each([0.05, 0.6, 0.95])('a link slower than one burst has a backlog for its load, %f', (load) => {
    // Such a link is either idle, or full with a backlog.
    expectClose(kosten(load * 0.99, 0.99).busy, load, 1e-5);
  });

  test.each([
    [2, 3],
    [4, 6.5],
    [0.5, 1],
  ])('%f bursts at a capacity of %f are the limit of many sources', (load, c) => {
    const [few, more, most] = [250, 500, 1000].map((n) =>
      fluidBacklog(sourcesOf(n, n / load - 1), c, levels),
    );
    // The difference is a series in 1 / n, of which this takes out two terms.
    const limit = (of) => (8 * of(most) - 6 * of(more) + of(few)) / 3;
    const expected = {
      above: levels.map((_, i) => limit(({ above }) => above[i])),
      busy: limit(({ busy }) => busy),
      mean: limit(({ mean }) => mean),
    };
    expectClose(kosten(load, c), expected, 1e-4);
  });

  test('a link that is nearly idle has no backlog', () => expect(kosten(1e-12, 900).busy).toBe(0));

  test('the overflow queue gives it beside the finite sources, and above them', () => {
    const result = experiment('overflow', onOff(6), { capacity: 2.6, length: 20, replications: 1 });
    const [finite, endless] = ['fluid', 'kosten'].map((method) => methodOf(result, method).figures);
    expect(endless.overflow).toBeGreaterThan(finite.overflow);
  });
});
