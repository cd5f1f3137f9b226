import { describe, expect, test } from 'vitest';
import { callsCsv, daily, DAY, HOUR, hourlyTrace, hours, isWeekend, MONDAY } from '../../test/planning.ts';
import { exponential, randomStream } from '../core/numeric/random.ts';
import { runningSum } from '../core/trace/sample.ts';
import { scheduleCsv } from '../core/write/schedule-csv.ts';
import { calc, fit, plan, readTrace, size } from '../index.ts';

const PEAK = { buffer: 0, loss: 0 };
const NEXT_DAY = { ...PEAK, horizon: DAY };
const HOURLY = { ...NEXT_DAY, every: HOUR };
const noisy = hours(15, daily, 0.2);
const expectWithin = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

describe('the forecast', () => {
  test('of constant traffic is that constant, and always held', () => {
    const { low, median, capacity, perSecond, backtest } = plan(
      hourlyTrace(hours(12, () => 36, 0)),
      NEXT_DAY,
    );
    for (const need of [low, median, capacity, perSecond * HOUR]) expect(need).toBeCloseTo(36, 5);
    expect(backtest.answer).toBe('Planned this way, 9 of the last 9 days would have held, with 0% to spare.');
  });

  test('follows a week', () => {
    const shape = (hour) => daily(hour) * (isWeekend(hour) ? 0.3 : 1);
    const { schedule } = plan(hourlyTrace(hours(28, shape, 0.02)), { ...HOURLY, horizon: 7 * DAY });
    expect(schedule).toHaveLength(168);
    schedule.forEach(({ median, start }, hour) => {
      expect(start).toBe(hour * HOUR);
      expectWithin(median, shape(hour), 0.1);
    });
  });

  test("gives a quiet weekend its own capacity, and not the weekdays'", () => {
    const shape = (hour) => daily(hour) * (isWeekend(hour) ? 0.5 : 1);
    const { schedule } = plan(hourlyTrace(hours(28, shape, 0.05)), { ...HOURLY, horizon: 7 * DAY });
    schedule.forEach(({ capacity }, hour) => expectWithin(capacity, 1.1 * shape(hour), 0.25));
  });

  test('carries growth on, past all that the trace needed', () => {
    const shape = (hour) => daily(hour) * 1.02 ** (hour / 24);
    const { median } = plan(hourlyTrace(hours(28, shape, 0.01)), { ...PEAK, horizon: 7 * DAY });
    expectWithin(median, shape(34 * 24 + 6), 0.04);
  });

  test.each([
    ['spring', '2024-03-16T23:00:00Z', '2024-03-31T09:00:00+02:00', 8],
    ['autumn', '2024-10-12T22:00:00Z', '2024-10-27T09:00:00+01:00', 10],
  ])('keeps a peak at 09:00 when the clocks change in %s', (_, first, time, hoursAfter) => {
    const values = hours(14, (hour) => (hour % 24 === 9 ? 500 : 100), 0.02);
    const trace = hourlyTrace(values, Date.parse(first) / 1000, 'Europe/Berlin');
    const peaks = plan(trace, HOURLY).schedule.filter(({ median }) => median > 300);
    expect(peaks).toMatchObject([{ time, start: hoursAfter * HOUR }]);
    const days = plan(trace, { ...PEAK, horizon: 2 * DAY, every: DAY }).schedule;
    expect(days[1].time).toMatch(/T00:00:00/);
  });

  test('learns from days before a change of the clocks', () => {
    // Ten days of winter time, and then three in which 09:00 comes an hour earlier.
    const values = hours(13, (hour) => ((hour + Number(hour >= 242)) % 24 === 9 ? 500 : 100), 0.02);
    const trace = hourlyTrace(values, Date.parse('2024-03-20T23:00:00Z') / 1000, 'Europe/Berlin');
    const peaks = plan(trace, HOURLY).schedule.filter(({ capacity }) => capacity > 150);
    expect(peaks).toMatchObject([{ time: '2024-04-03T09:00:00+02:00' }]);
  });

  test('finds the cycle of a series with no slot, and answers in slots', () => {
    const values = Array.from(hours(25, (t) => (t % 37 < 5 ? 80 : 20), 0.05));
    const { schedule, answer, perSecond } = plan(values, { ...PEAK, horizon: 37, every: 1 });
    schedule.forEach(({ median }, t) => expectWithin(median, (600 + t) % 37 < 5 ? 80 : 20, 0.15));
    expect([answer, perSecond, schedule[0].time]).toEqual([
      expect.stringMatching(/next 37 slots/),
      null,
      null,
    ]);
  });

  test('scales with the values and the buffer', () => {
    const at = (scale) =>
      plan(hourlyTrace(noisy.map((value) => value * scale)), { ...HOURLY, buffer: 50 * scale, loss: 0.01 });
    const [plain, scaled] = [at(1), at(1e-9)];
    expectWithin(scaled.capacity, 1e-9 * plain.capacity, 1e-5);
    plain.schedule.forEach(({ capacity }, i) =>
      expectWithin(scaled.schedule[i].capacity, 1e-9 * capacity, 1e-5),
    );
  });

  test.each([DAY, 9 * DAY])('never gives less for more confidence, over %i s', (horizon) => {
    const plans = [0.5, 0.6, 0.8, 0.9, 0.95, 0.99].map((confidence) =>
      plan(hourlyTrace(noisy), { ...PEAK, horizon, every: 6 * HOUR, confidence }),
    );
    const figures = plans.map((each) => [each, ...each.schedule]);
    figures.forEach((row, level) =>
      row.forEach(({ low, median, capacity }, i) => {
        expect(low).toBeLessThanOrEqual(median);
        expect(median).toBeLessThanOrEqual(capacity);
        expect(capacity).toBeGreaterThanOrEqual(figures[Math.max(0, level - 1)][i].capacity);
      }),
    );
  });

  test('for more users grows the rhythm, and the bursts less', () => {
    const values = hours(8 * 12, (slot) => daily(slot / 12), 0.4).map(Math.round);
    const trace = { ...hourlyTrace(values), quantity: { of: 'count', unit: '', slot: 300 } };
    const [today, grown] = [1, 9].map((growth) => plan(trace, { ...NEXT_DAY, growth }));
    expect(grown.capacity).toBeGreaterThan(9 * daily(6));
    expect(grown.capacity).toBeLessThan(0.8 * 9 * today.capacity);
  });
});

describe('the backtest', () => {
  test.each([
    ['with a clock', (values) => hourlyTrace(values), HOUR],
    ['without one', (values) => values, 1],
  ])('%s is the plan that the trace up to each trial would have given', (_, traceOf, slot) => {
    const options = { buffer: 30, loss: 0.01, horizon: 24 * slot };
    const { trials } = plan(traceOf(noisy), options).backtest;
    expect(trials).toHaveLength(11);
    for (const { start, planned, needed } of trials) {
      const first = start / slot;
      expect(planned).toBe(plan(traceOf(noisy.slice(0, first)), options).capacity);
      expectWithin(needed, size(noisy.slice(first, first + 24), { buffer: 30, loss: 0.01 }).capacity, 1e-6);
    }
  });

  test('shows what each policy pays and misses', () => {
    const { policies, every } = plan(hourlyTrace(hours(28, daily, 0.05)), NEXT_DAY).backtest;
    const [fixed, schedule, autoscaler] = policies;
    expect([every, ...policies.map(({ periods }) => periods)]).toEqual([HOUR, 480, 480, 480]);
    expect(fixed.meanCapacity).toBeGreaterThan(daily(6));
    expectWithin(schedule.meanCapacity, 100 * (1 + 1.28 * 0.05), 0.05);
    expect(Math.abs(schedule.misses - 48)).toBeLessThan(3 * Math.sqrt(480 * 0.09));
    expect(fixed.misses).toBeLessThan(schedule.misses);
    expectWithin(autoscaler.meanCapacity, 100 / 0.7, 0.1);
  });

  test('warns where plans kept falling short', () => {
    const exploding = hours(24, (hour) => Math.exp(1.25 ** (hour / 24) / 3), 0);
    expect(plan(hourlyTrace(exploding), HOURLY).warnings.join(' ')).toMatch(/held in only \d+ of 18 trials/);
    expect(plan(hourlyTrace(noisy), HOURLY).warnings.join(' ')).not.toMatch(/less often/);
  });
});

describe('a call centre', () => {
  const AGENTS = { service: 'exponential(3min)', wait: 20, percentile: 80, every: 1800 };

  test('needs nobody while it is closed, and about what Erlang C says while it is open', async () => {
    const result = plan(await readTrace(callsCsv(26)), { ...AGENTS, horizon: 3 * DAY, perReplica: 4 });
    const open = result.schedule.filter(({ closed }) => !closed);
    expect([open.length, open[0].time]).toEqual([16, '2024-01-29T08:00:00']);
    expect(result.schedule.filter(({ capacity }) => capacity > 0)).toEqual(open);
    open.forEach(({ median, capacity, replicas }, i) => {
      const asked = { load: (32 + 4 * i) / 10, holding: 180, within: 20, serviceLevel: 0.8 };
      expect(Math.abs(median - calc('erlang-c', asked).servers)).toBeLessThanOrEqual(2);
      expect([capacity % 1, replicas]).toEqual([0, Math.ceil(capacity / 4)]);
    });
    expect(result.answer).toMatch(/80% of calls .* \d+ agents.* is 0 in the 128 that will be closed/);
    expect(scheduleCsv(result).split('\n').slice(0, 2)).toEqual([
      'time,after the trace (s),capacity (agents),replicas,best guess (agents),low (agents),closed',
      '2024-01-26T16:00:00,0,0,0,0,0,yes',
    ]);
  });

  test('is told that a weekend needs nothing', async () => {
    const { capacity, answer } = plan(await readTrace(callsCsv(19)), { ...AGENTS, horizon: DAY });
    expect([capacity, answer]).toEqual([0, expect.stringMatching(/closed throughout/)]);
  });

  test('can start its schedule at a time on the clock', async () => {
    const trace = await readTrace(callsCsv(18));
    const [first] = plan(trace, { ...AGENTS, horizon: DAY, start: '08:00' }).schedule;
    expect(first).toMatchObject({ start: 16 * HOUR, time: '2024-01-19T08:00:00', closed: false });
    expect(() => plan(trace, { ...AGENTS, horizon: DAY, start: '2024-01-18 08:00' })).toThrow(/8 h before/);
  });
});

test('an outage is neither closed nor empty', () => {
  const values = hours(14, daily, 0.02).filter((_, hour) => hour < 7 * 24 || hour >= 8 * 24);
  const trace = { ...hourlyTrace(values), omitted: [{ before: 7 * 24, slots: 24, kind: 'unknown' }] };
  const { schedule, backtest } = plan(trace, HOURLY);
  schedule.forEach(({ median }, hour) => expectWithin(median, daily(hour), 0.06));
  expect(backtest.trials.map(({ start }) => start / DAY)).toEqual([4, 5, 6, 8, 9, 10, 11, 12, 13]);
});

test('minutes of arrivals get a plan for a minute, and are queued at their own times', () => {
  const random = randomStream(1, 'gaps');
  const values = new Float64Array(12_000).map(() => exponential(random) / 10);
  const trace = { values, quantity: { of: 'gaps', unit: 's', slot: null }, times: runningSum(values) };
  const goal = { buffer: 4, loss: 0.01 };
  const { median, quantity, backtest } = plan(trace, { ...goal, horizon: 60 });
  expectWithin(median / quantity.slot, size(trace, goal).perSecond, 0.1);
  expect(backtest.answer).toMatch(/of the last 1\d minutes/);
  expect(() => plan(trace, { buffer: 0.5, loss: 0.01, horizon: 60 })).toThrow(/No capacity is enough/);
});

describe('what a plan cannot promise', () => {
  const trace = hourlyTrace(noisy);

  test('a long horizon is an extrapolation, with a shorter backtest', () => {
    const { extrapolated, answer, backtest } = plan(trace, { ...PEAK, horizon: 10 * DAY });
    expect([extrapolated, backtest.horizon]).toEqual([true, 5 * DAY]);
    expect(answer).toMatch(/extrapolation/);
    expect(plan(trace, { ...PEAK, horizon: 5 * DAY }).extrapolated).toBe(false);
  });

  test('a capacity below the mean rate says so', () => {
    const { warnings } = plan(trace, { horizon: DAY, buffer: 1500, loss: 0 });
    expect(warnings).toContainEqual(expect.stringMatching(/below the mean load/));
  });

  test('doubts about the file are repeated', () => {
    const source = { notes: [], doubts: [{ question: 'Is it a rate?', chosen: 'an amount' }] };
    const { answer, warnings } = plan({ ...trace, source }, NEXT_DAY);
    expect(warnings[0]).toMatch(/^Is it a rate\?/);
    expect(answer).toContain(warnings[0]);
  });

  test.each([
    [{ horizon: 31 * DAY }, /longest that it can test is 5 d, and it can be extrapolated to 30 d/],
    [{ every: 5400 }, /whole number of the trace's slots of 1 h, such as 2 h/],
    [{ every: 2 * DAY }, /longer than the `horizon`/],
    [{ start: HOUR }, /give `every` too/],
    [{ every: HOUR, start: '2d' }, /`start` is 2 d after/],
    [{ startUp: 99 * DAY }, /`startUp` is 99 d/],
    [{ confidence: 1 }, /confidence/],
    [{ horizon: undefined }, /horizon/],
    [{ delay: 1 }, /either `buffer` or `delay`/],
    [{ service: 1 }, /cannot go with/],
  ])('%o is refused', (options, message) => {
    expect(() => plan(trace, { ...NEXT_DAY, ...options })).toThrow(message);
  });

  test('a model, a few values and too many periods are refused', () => {
    expect(() => plan(fit(trace, { family: 'chain' }), NEXT_DAY)).toThrow(/a model has no calendar/);
    expect(() => plan([1, 2, 3], { ...PEAK, horizon: 1 })).toThrow(/3 slots, and a plan takes at least 8/);
    const long = new Float64Array(30_000).fill(1);
    expect(() => plan(long, { ...PEAK, horizon: 30_000, every: 1 })).toThrow(/too much work.*30,000 periods/);
  });
});

test("a schedule's table is in the user's units, and holds no formula", () => {
  const quantity = { of: 'work', unit: 'bytes', slot: HOUR };
  const clock = { start: MONDAY, zone: null, resolution: 1, lacks: 'year' };
  const trace = { ...hourlyTrace(hours(9, () => 9e8, 0)), quantity, clock };
  expect(scheduleCsv(plan(trace, { ...HOURLY, horizon: HOUR }))).toBe(
    'time,after the trace (s),capacity (Mbit/s),best guess (Mbit/s),low (Mbit/s),closed\n01-10T00:00:00,0,2,2,2,no\n',
  );
});

test('a plan for more users says what it took as their shared rhythm, as a sizing does', () => {
  const trace = hourlyTrace(noisy);
  const [today, grown] = [1, 3].map((growth) => size(trace, { ...PEAK, growth }).notes);
  const onGrowth = grown.filter((note) => !today.includes(note));
  expect(onGrowth).not.toEqual([]);
  expect(plan(trace, { ...NEXT_DAY, growth: 3 }).notes).toEqual(expect.arrayContaining(onGrowth));
});

test('a plan that a short history makes far wider than anything seen says so', () => {
  const surge = (hour) => (hour >= 60 && hour < 66 ? 300 : 100);
  const wide = (values) => plan(hourlyTrace(values), HOURLY).warnings.join(' ');
  expect(wide(hours(3, surge, 0.1))).toContain('no recent period needed more than');
  expect(wide(noisy)).not.toContain('no recent period');
});
