import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../../test/odd-data.ts';
import {
  counted,
  daily,
  DAY,
  onOffTimes,
  poissonTimes,
  series,
  sessions,
} from '../../../../test/populations.ts';
import { average, expectMean, range, total } from '../../../../test/statistics.ts';
import { moments } from '../../measure/moments.ts';
import { capacitiesOf } from '../../measure/required-capacity.ts';
import { randomStream } from '../../numeric/random.ts';
import { aggregate, takeSample } from '../../trace/sample.ts';
import { grow, rhythmOf } from './grow.ts';
import { remarksOnGrowth } from './words.ts';

const stream = (seed) => randomStream(seed, 'users');
const arrivals = (times, options = {}, more = {}) =>
  takeSample({ kind: 'arrivals', times, gaps: null, sizes: null, columns: [], ...more }, options);
const dispersion = (values, block = 1) => {
  const { mean, variance } = moments(aggregate(values, block));
  return variance / mean;
};
const need = (values) => capacitiesOf(values, [{ buffer: 0, loss: 0.01 }], 1e-5)[0];

describe('against users whose traffic is known', () => {
  const FORMS = {
    counts: (times, slots) => series(counted(times, 1, slots), 1),
    arrivals: (times) => arrivals(times, { slot: 1 }),
  };
  const cases = Object.keys(FORMS).flatMap((form) => [0.3, 1.5, 4].map((growth) => [form, growth]));

  test.each(cases)('Poisson %s stay Poisson at a growth of %s', (form, growth) => {
    const grown = range(12).map(
      (seed) => grow(FORMS[form](poissonTimes(stream(seed), 3, 2000), 2000), growth, seed).values,
    );
    expectMean(grown.map(average), 3 * growth, 'the mean');
    for (const block of [1, 20])
      expectMean(
        grown.map((values) => dispersion(values, block)),
        1,
        `the dispersion over ${block} slots`,
      );
  });

  // Independent users add their means and their variances alike, so the ratio stays at every time scale.
  test.each(cases)('on/off users as %s keep their dispersion at a growth of %s', (form, growth) => {
    const samples = range(12).map((seed) => FORMS[form](onOffTimes(stream(seed), 10, 2000), 2000));
    const grown = samples.map((sample, seed) => grow(sample, growth, seed).values);
    for (const block of [1, 10]) {
      const ratios = grown.map(
        (values, i) => dispersion(values, block) / dispersion(samples[i].values, block),
      );
      expectMean(ratios, 1, `the ratio over ${block} slots`);
    }
  });

  test.each([
    [3, false],
    [10, false],
    [10, true],
  ])('sessions under a daily cycle need what %s times as many do (unequal: %s)', (growth, unequal) => {
    const errors = range(8).map((seed) => {
      const today = sessions(stream(seed), 0.5, { days: 7, unequal });
      const truth = need(sessions(stream(100 + seed), 0.5 * growth, { days: 7, unequal }));
      expect((growth * need(today)) / truth).toBeGreaterThan(1.2);
      return need(grow(series(today), growth, seed).values) / truth - 1;
    });
    expectMean(errors, 0, 'the error');
    expect(Math.abs(average(errors))).toBeLessThan(0.1);
  });

  test('far more users than copies keep the mean and the dispersion', () => {
    const samples = range(12).map((seed) => series(counted(onOffTimes(stream(seed), 10, 2000), 1, 2000), 1));
    const ratios = samples.map((sample, seed) => {
      const { values } = grow(sample, 1000, seed);
      expect(total(values) / total(sample.values)).toBeCloseTo(1000, 0);
      return dispersion(values) / dispersion(sample.values);
    });
    expectMean(ratios, 1, 'the ratio');
  });
});

describe('the rhythm', () => {
  const minutes = (shape, peak, rate = 1) =>
    series(counted(poissonTimes(stream(1), rate, 4 * DAY, shape, peak), 60, 4 * 1440));

  test('is the mean alone where nothing is shared', () => {
    const sample = series(sessions(stream(1), 1, { shape: daily(0) }));
    expect(rhythmOf(sample)).toMatchObject({ periods: [], swingTime: null, events: [] });
    expect(remarksOnGrowth({ trace: sample }, 3).notes[0]).toMatch(/the mean alone/);
  });

  test('holds the whole height of a daily wave', () => {
    const swings = range(12).map((seed) => {
      const { level } = rhythmOf(series(sessions(stream(seed), 1, { days: 7 })));
      return (
        (2 * average(level.map((value, t) => value * Math.sin((2 * Math.PI * t) / 1440)))) / average(level)
      );
    });
    expectMean(swings, 0.8, 'the swing');
  });

  test('leaves out the bursts of a trace that is too short to show them cancel', () => {
    for (const seed of range(20))
      expect(rhythmOf(arrivals(onOffTimes(stream(seed), 5, 200))).swingTime).toBeNull();
  });

  test('holds office hours, but not the bursts that follow the opening', () => {
    const shape = (time) => (time % DAY > DAY / 3 && time % DAY < (2 * DAY) / 3 ? 2 : 0.1);
    const errors = range(6).map((seed) => {
      const [today, truth] = [1, 10].map((rate) =>
        sessions(stream(rate + 20 * seed), rate / 2, { days: 7, shape }),
      );
      return need(grow(series(today), 10, seed).values) / need(truth) - 1;
    });
    expect(Math.abs(average(errors))).toBeLessThan(0.1);
  });

  test('holds a job that runs on the hour', () => {
    const sample = minutes((time) => (time % 3600 < 60 ? 3 : 1), 3);
    expect(rhythmOf(sample).periods).toContain(3600);
    const onTheHour = grow(sample, 10, 1).values.filter((_, minute) => minute % 60 === 0);
    expect(average(onTheHour) / 1800).toBeCloseTo(1, 1);
  });

  test('holds a ramp in a trace of minutes', () => {
    const sample = arrivals(
      poissonTimes(stream(1), 10, 600, (time) => 0.2 + time / 300, 2.2),
      { slot: 1 },
    );
    const { values } = grow(sample, 5, 1);
    expect(total(values.subarray(500)) / total(sample.values.subarray(500)) / 5).toBeCloseTo(1, 1);
    expect(remarksOnGrowth({ trace: sample }, 5).notes.join(' ')).toMatch(
      /swings of about.*not for the day's peak/,
    );
  });

  test('holds a one-off surge, with a warning that names its time', () => {
    const sample = minutes((time) => (time > 2.3 * DAY && time < 2.3 * DAY + 900 ? 6 : 1), 6);
    const peak = (values) => moments(aggregate(values, 5)).max;
    expect(peak(grow(sample, 10, 1).values) / peak(sample.values) / 10).toBeCloseTo(1, 1);
    expect(remarksOnGrowth({ trace: sample }, 10).warnings[0]).toMatch(
      /many users or one made its surge at 2.3 d/,
    );
  });

  test('is nearly all of a smooth series', () => {
    const values = Float64Array.from(
      range(2016),
      (t) => 50.5 + 30 * Math.sin(t / 46) + 10 * Math.sin(t / 171),
    );
    for (const growth of [0.2, 3, 100])
      expect(need(grow(series(values, 300), growth, 1).values) / need(values) / growth).toBeCloseTo(1, 1);
  });

  test("leaves out a video's key frames", () => {
    const random = stream(1);
    const values = Float64Array.from(
      range(6000),
      (t) => (t % 12 === 0 ? 9000 : 1000) * (0.8 + 0.4 * random()),
    );
    const sample = { values, quantity: { of: 'values', unit: 'bytes', slot: 0.04 }, notes: [] };
    expect(rhythmOf(sample).video).toBe(true);
    expect(need(grow(sample, 24, 1).values)).toBeLessThan(0.5 * 24 * need(values));
  });

  test('runs on the clock through slots that were left out', () => {
    const { values } = minutes(daily(0.9), 2);
    values.fill(NaN, 1000, 1700);
    const sample = takeSample({ kind: 'series', values, slot: 60 });
    const grown = grow(sample, 20, 1);
    expect(rhythmOf(sample).periods).toContain(DAY);
    expect(grown.omitted).toEqual(sample.omitted);
    const hours = aggregate(sample.values, 240);
    aggregate(grown.values, 240).forEach((amount, i) => expect(amount / 20 / hours[i]).toBeCloseTo(1, 0.7));
  });
});

describe('any sample', () => {
  const growths = fc.oneof(
    fc.constantFrom(0.001, 0.5, 2, 1000),
    fc.double({ min: 0.01, max: 20, noNaN: true }),
  );
  const amounts = fc.oneof(
    fc.array(fc.constantFrom(0, 0, 0, 1, 7, 1e6), { minLength: 1, maxLength: 400, size: 'max' }),
    fc.array(fc.double({ min: 1e-6, max: 1e9, noNaN: true }), { minLength: 1, maxLength: 400, size: 'max' }),
  );

  test('of values gives as many, none negative, whole if they were, and the same for a seed', () => {
    const slots = fc.constantFrom(null, 0.04, 1, 300, 86_400);
    const property = fc.property(amounts, slots, growths, (list, slot, growth) => {
      const sample = series(Float64Array.from(list), slot);
      const { values } = grow(sample, growth, 1);
      expect(values).toHaveLength(list.length);
      expect(values.every((value) => value >= 0 && value < Infinity)).toBe(true);
      if (list.every(Number.isInteger)) expect(values.every(Number.isInteger)).toBe(true);
      if (growth < 1) expect(values.every((value, t) => value <= list[t])).toBe(true);
      else
        expect(Math.abs(total(values) - growth * total(list))).toBeLessThanOrEqual(
          0.02 * growth * total(list) + list.length,
        );
      expect(grow({ ...sample }, growth, 1).values).toEqual(values);
      expect(grow(sample, 1, 1)).toBe(sample);
    });
    fc.assert(property, runs(150));
  });

  test('of arrivals gives them in order, within its time, each with its own columns', () => {
    const gaps = fc.array(fc.constantFrom(0, 0.001, 0.3, 1, 500), {
      minLength: 1,
      maxLength: 200,
      size: 'max',
    });
    const property = fc.property(
      gaps,
      growths.filter((growth) => growth < 100),
      (list, growth) => {
        let time = 0;
        const times = Float64Array.from([0, ...list, 1], (gap) => (time += gap));
        const sizes = times.map((_, row) => row);
        const details = { durations: { name: 'took', values: sizes.map((row) => 2 * row) } };
        const sample = arrivals(times, { of: 'work', slot: time / 2 }, { sizes, details });
        const grown = grow(sample, growth, 1);
        expect(grown.times).toEqual(grown.times.toSorted());
        expect(grown.times.every((at) => at >= 0 && at <= time * (1 + 1e-9))).toBe(true);
        expect(grown.details.durations.values).toEqual(grown.columns[0].values.map((row) => 2 * row));
        const inFirstSlot = grown.columns[0].values.filter(
          (_, i) => grown.times[i] < (time / 2) * (1 - 1e-9),
        );
        expect([grown.values.length, grown.values[0]]).toEqual([2, total(inFirstSlot)]);
      },
    );
    fc.assert(property, runs(150));
  });

  test('of arrivals grows the same whatever slot it is drawn in', () => {
    const times = onOffTimes(stream(1), 5, 500);
    expect(grow(arrivals(times, { slot: 1 }), 2.5, 1).times).toEqual(
      grow(arrivals(times, { slot: 7 }), 2.5, 1).times,
    );
  });

  test('that cannot grow is refused with the cause', () => {
    expect(() => grow(series(Float64Array.of(1, -2)), 2, 1)).toThrow(/negative values, such as [-−]2/);
    const sizes = {
      values: Float64Array.of(1, 2),
      quantity: { of: 'sizes', unit: '', slot: null },
      notes: [],
    };
    expect(() => grow(sizes, 2, 1)).toThrow(/Sizes have no time/);
    expect(() => grow(arrivals(poissonTimes(stream(1), 1, 30_000)), 1000, 1)).toThrow(/limit is 20,000,000/);
  });
});
