/** Unknown and closed slots are no zeros in a measure, a fit, a queue or a roster. */
import { describe, expect, test } from 'vitest';
import { range } from '../../test/statistics.ts';
import { calc, fit, measure, queue, readTrace, size } from '../index.ts';

const MONDAY = Date.UTC(2024, 0, 8);
const level = (hour) => Math.round(100 + 60 * Math.sin((2 * Math.PI * hour) / 24)) + ((hour * hour * 7) % 13);
const fileOf = (hours) =>
  [
    'time,calls',
    ...hours.map((hour) => `${new Date(MONDAY + 3.6e6 * hour).toISOString()},${level(hour)}`),
  ].join('\n');
const STAFFING = { holding: 180, serviceLevel: 0.8, within: 20 };

describe('a monitor that was down for 37 hours', async () => {
  const hours = range(20 * 24).filter((hour) => hour < 200 || hour >= 237);
  const trace = await readTrace(fileOf(hours), { missing: 'unknown' });
  const joined = { values: hours.map(level), quantity: trace.quantity };

  test('has the mean, the capacity and the loss of the slots that it saw', () => {
    expect(measure(trace).series).toEqual(measure(joined).series);
    expect(size(trace, { buffer: 300, loss: 0.01 }).capacity).toBe(
      size(joined, { buffer: 300, loss: 0.01 }).capacity,
    );
    expect(queue(trace, { load: 0.9 }).figures).toEqual(queue(joined, { load: 0.9 }).figures);
  });

  test('keeps its daily cycle in step, in the measures and in a fit', () => {
    // The wave has a variance of 60² / 2 = 1800, and the noise at most 12² / 4 = 36.
    const [cycle] = measure(trace).stationarity.cycles;
    expect([cycle.period, cycle.share > 1800 / 1836 - 0.01]).toEqual([24, true]);
    const { period, profile } = fit(trace, { family: 'periodic' }).params;
    expect([period, Math.max(...profile)]).toEqual([24, expect.closeTo(166 / 106, 1)]);
  });

  test('gets a roster on its own clock, without the hours that it did not see', () => {
    const { rows, answer } = calc('staffing', { trace, ...STAFFING });
    expect(rows.map(({ start, calls }) => [start / 3600, calls])).toEqual(
      hours.map((hour) => [hour, level(hour)]),
    );
    expect(answer).toContain('leaves out 37 rows');
  });
});

describe('a call centre that opens on weekdays from 0:00 to 10:00', async () => {
  const hours = range(28 * 24).filter((hour) => hour % 24 < 10 && Math.floor(hour / 24) % 7 < 5);
  const trace = await readTrace(fileOf(hours));

  test('repeats with its opening hours, and answers in calls an hour', () => {
    expect(measure(trace).summary[2]).toContain('every 10 h (the open hours of a day');
    expect(size(trace, { buffer: 0, loss: 0 }).answer).toContain(
      `needs ${Math.max(...hours.map(level))} calls/h`,
    );
  });

  test('plans a day from its open days alone, and the plan holds when it is simulated', () => {
    const { rows, cycles, simulated } = calc('staffing', {
      trace,
      ...STAFFING,
      cycle: 86_400,
      cover: 1,
      simulate: true,
    });
    const busiest = (at) => Math.max(0, ...hours.filter((hour) => hour % 24 === at).map(level));
    expect([rows.map(({ calls }) => calls), cycles]).toEqual([
      range(24).map(busiest),
      expect.arrayContaining([86_400]),
    ]);
    expect(simulated.serviceLevel.low).toBeGreaterThan(STAFFING.serviceLevel);
  });
});

test('an answer repeats the doubt that it rests on, also through a model', async () => {
  const text = fileOf(range(100)).replace('calls', 'api');
  const [open, settled] = [await readTrace(text), await readTrace(text, { meaning: 'amount' })];
  const answers = (trace) =>
    [trace, fit(trace, { family: 'tes' })].flatMap((source) => [
      size(source, { buffer: 10, loss: 0.01, replications: 1 }).answer,
      queue(source, { replications: 1, ...(source.family && { length: 100 }) }).warnings.join(),
      calc('erlang-b', { trace: source, holding: 60, servers: 5 }).answer,
    ]);
  for (const answer of answers(open)) expect(answer).toContain('Assumed: the amount in each 1 h.');
  for (const answer of answers(settled)) expect(answer).not.toContain('Assumed');
});
