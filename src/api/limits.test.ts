import { describe, expect, test } from 'vitest';
import { starterWith } from '../../test/family-cases.ts';
import { COUNTS, GAPS } from '../../test/odd-data.ts';
import { valuesMade } from '../../test/values-made.ts';
import { backlogSettling, planRun, serverSettling } from '../core/queue/settling.ts';
import { calc, fit, generate, generateStream, queue, size } from '../index.ts';
import { generate as exportModel, pathNotes } from './generate.ts';

const model = (family, quantity, params) => ({ name: family, ...starterWith(family, quantity, params) });
const POISSON = model('poisson', COUNTS, { rate: 1 });
const RARE = model('bernoulli', COUNTS, { law: 'geometric', chance: 1e-9, size: 1 });
const ZERO_GAPS = model('fgn', GAPS, { mean: -27, deviation: 7, hurst: 0.99 });
const ENDLESS_TRACE = { ...model('poisson', COUNTS, { rate: 20 }), traceLength: 1e12 };
const BURSTS = { mean: 20, deviation: 7, hurst: 0.8, shortest: 1, burstRate: 300, negatives: 'zero' };
const SUM_OF_64 = model('sum', COUNTS, { sources: [{ family: 'm-pareto', params: BURSTS, copies: 64 }] });
const TARGET = { buffer: 10, loss: 1e-3 };
const REQUESTS = { format: 'aiperf', inputTokens: 5, outputTokens: 5 };

describe('bounded work', () => {
  test.each([
    [
      'servers for rare arrivals',
      () => queue(RARE, { experiment: 'servers' }),
      'one arrival in 1,000,000,000',
    ],
    [
      'a check of rare calls',
      () => calc('erlang-b', { trace: RARE, holding: 1, servers: 1, simulate: true }),
      '`simulate`',
    ],
    ['sizing gaps of zero in slots', () => size(ZERO_GAPS, { ...TARGET, slot: 0.01 }), 'Raise its mean gap'],
    [
      'an hour of such gaps',
      () => [...exportModel(ZERO_GAPS, { duration: 3600 }).pieces],
      'Raise its mean gap',
    ],
    ['sizing an endless trace', () => size(ENDLESS_TRACE, TARGET), 'Reduce `length`'],
    ['queueing an endless trace', () => queue(ENDLESS_TRACE), 'Reduce `length`'],
    ['too many runs', () => queue(POISSON, { replications: 10_000, length: 1e7 }), '`replications`'],
    [
      'every family on seven million values',
      () =>
        fit(
          new Float64Array(7e6).map((_, i) => i % 7),
          { family: 'auto' },
        ),
      'Fit a single family',
    ],
    ['an endless export', () => exportModel(POISSON, { count: 1e15 }), 'Reduce `count`'],
    [
      'centuries of arrivals',
      () => exportModel(POISSON, { ...REQUESTS, duration: 1e10, scale: 1000 }),
      'Reduce `duration`',
    ],
    ['a stream of rare arrivals', () => generateStream(RARE, { ...REQUESTS, count: 1000 }), 'every slot'],
    ['many dear values', () => generate(SUM_OF_64, { count: 1e7 }), 'Reduce `count`'],
  ])('refuses %s, and says what to reduce', (_, job, advice) => {
    expect(job).toThrow(new RegExp(`too much work.*${advice}`));
  });

  test('gaps of zero are sized as the one batch that they are', () => {
    // Nearly all of a path's 20,000 arrivals come at once, and 99.9% of them must leave within a second.
    const { perSecond } = size(ZERO_GAPS, { delay: 1, loss: 1e-3, replications: 5 });
    expect(perSecond / 19_980).toBeCloseTo(1, 2);
  });

  test('a billion values may be exported', () => {
    expect(exportModel(POISSON, { count: 1e9 }).pieces.next().value).toMatch(/^(\d+\n)+$/);
  });

  test('three dear values, and the notes on them, take only a short path', () => {
    const light = { ...SUM_OF_64, params: { sources: [{ ...SUM_OF_64.params.sources[0], copies: 16 }] } };
    let text = '';
    const made = valuesMade(light, () => {
      text = [...exportModel(light, { count: 3 }).pieces].join('');
      pathNotes(light);
    });
    expect(text.trim().split('\n').map(Number)).toEqual([...generate(light, { count: 3 })]);
    expect(made).toBeGreaterThanOrEqual(3);
    expect(made).toBeLessThan(500);
  });
});

describe('warming up', () => {
  test('a waiting line and a Brownian backlog relax at their known rates', () => {
    // With one place to wait at full load, the line is empty or not, and flips at the rate 1 each way.
    expect(serverSettling({ servers: 1, load: 1, room: 1 }).relaxation).toBeCloseTo(1 / 2, 12);
    expect(serverSettling({ servers: 1, load: 0.81, room: Infinity }).relaxation).toBeCloseTo(81, 9);
    expect(backlogSettling(1, 100, Infinity).relaxation).toBe(200);
  });

  test('a longer run that is asked for allows a longer warm-up', () => {
    const slow = { fill: 0, relaxation: 1e6 };
    expect(planRun(slow, 50_000)).toEqual({ warmUp: 500_000, length: 500_000, needed: 3e6 });
    expect(planRun(slow, 50_000, 3e6)).toEqual({ warmUp: 3e6, length: 3e6, needed: 3e6 });
  });

  test.each(['servers', 'overflow'])('%s says when it could not wait for the steady state', (experiment) => {
    const { warnings } = queue(POISSON, { experiment, load: 0.9999, replications: 1, length: 100 });
    expect(warnings).toEqual([expect.stringMatching(/to settle.*lower bounds.*`length`/)]);
  });

  test('a trace that is short beside its service time says that it starts empty', () => {
    const trace = { values: Array(2000).fill(1), quantity: COUNTS };
    const { warnings } = queue(trace, { experiment: 'servers', servers: 500, load: 0.9, replications: 1 });
    expect(warnings).toEqual([expect.stringContaining('meets an empty system')]);
  });

  test('a loss system is stable at any load', () => {
    const warningsAt = (load) =>
      queue(POISSON, { experiment: 'servers', servers: 5, room: 0, load, replications: 1, length: 100 })
        .warnings;
    expect(warningsAt(1)).toEqual([]);
    expect(warningsAt(2)).toEqual([expect.stringContaining('at least 50% of the work is blocked')]);
  });
});
