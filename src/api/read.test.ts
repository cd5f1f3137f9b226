/** The options that choose a quantity, a unit or a window must not change what a file means. */
import { describe, expect, test } from 'vitest';
import { range } from '../../test/statistics.ts';
import { readTrace, size } from '../index.ts';

const MONDAY = Date.UTC(2024, 0, 8) / 1000;
const fileOf = (header, minutes, cell) =>
  [`timestamp,${header}`, ...minutes.map((minute) => `${MONDAY + 60 * minute},${cell(minute)}`)].join('\n');
const level = (minute) => (minute % 2 ? 90 : 110);
const asked = ({ source }) => source.doubts.map(({ options }) => Object.keys(options).join());

describe('asking a series for its work', () => {
  const down = (minute) => minute >= 2400 && minute < 2700;
  const minutes = range(3000);

  test.each([
    ['blank', fileOf('requests', minutes, (minute) => (down(minute) ? '' : level(minute)))],
    [
      'absent',
      fileOf(
        'requests',
        minutes.filter((minute) => !down(minute)),
        level,
      ),
    ],
  ])('leaves out an outage long after the first rows, whose values are %s', async (_, file) => {
    const { values, source } = await readTrace(file, { of: 'work', slot: 120 });
    expect([...values]).toEqual(Array(1350).fill(200));
    expect(source.meanRate).toBeCloseTo(100 / 60, 12);
  });

  test('still asks whether the values are rates, and either answer settles it', async () => {
    const file = fileOf('api', range(60), (minute) => level(minute) + 0.5);
    const reading = (meaning) => readTrace(file, { value: 'api', of: 'work', slot: 120, meaning });
    expect(asked(await reading())).toEqual(['meaning']);
    const [amounts, rates] = [await reading('amount'), await reading('rate')];
    expect([amounts.values[0], rates.values[0]]).toEqual([201, 60 * 201]);
    expect([asked(amounts), asked(rates)]).toEqual([[], []]);
  });
});

test('counting evenly timed rows with a column of no telling name asks what is to be counted', async () => {
  const file = fileOf('api', range(60), level);
  const choice = { value: 'api', of: 'count', slot: 120 };
  const rows = await readTrace(file, choice);
  const values = await readTrace(file, { ...choice, ...rows.source.doubts[0].others[0].options });
  expect([rows.values[0], values.values[0]]).toEqual([2, 200]);
});

describe('a unit that the user gives', () => {
  test.each([
    ['requests', { unit: 'req/s' }, 100, '110 req/s'],
    ['api', { unit: 'calls per hour' }, 100 / 3600, '110 calls/h'],
    ['api', { unit: 'Mbps', of: 'work' }, 100, '110 Mbit/s'],
    ['Traffic (Mbit/s)', { unit: 'Mbit/s' }, 100, '110 Mbit/s'],
  ])('makes rates of "%s" with %o', async (header, options, meanRate, peak) => {
    const trace = await readTrace(fileOf(header, range(60), level), options);
    expect(trace.source.meanRate).toBeCloseTo(meanRate, 12);
    expect(asked(trace)).toEqual([]);
    expect(trace.source.notes.join()).not.toContain('not used');
    expect(size(trace, { buffer: 0, loss: 1e-9 }).answer).toContain(`the trace needs ${peak};`);
  });

  test('is only a name if it is per no length of time', async () => {
    const { values, quantity } = await readTrace('5\n7\n6', { unit: 'bytes/frame' });
    expect([quantity.unit, ...values]).toEqual(['bytes/frame', 5, 7, 6]);
  });

  test('is that of the total, where the numbers stand unconverted', async () => {
    const { source } = await readTrace(fileOf('kB', range(60), level), { unit: 'kB' });
    expect([source.total, source.unit]).toEqual([6000, 'kB']);
  });
});

test('what a counter counted before it restarted unseen is unknown', async () => {
  const seen = range(200).filter((minute) => minute < 100 || minute >= 150);
  const file = fileOf('requests_total', seen, (minute) =>
    minute < 100 ? 1e6 + 600 * minute : 600 * (minute - 148),
  );
  const { source, values } = await readTrace(file);
  expect([source.meanRate, ...new Set(values)]).toEqual([10, 600]);
  expect(source.notes.join()).toContain('Took 51 missing slots for unknown');
  expect(source.notes.join()).not.toContain('Filled');
});

test('a window by the clock is refused once time between two logs is cut out', async () => {
  const log = (start) => ['timestamp', ...range(600).map((i) => MONDAY + start + i + (i % 3) / 4)].join('\n');
  const [logs, window] = [[log(0), log(7200)], { slot: 10, from: '00:12', to: '00:15' }];
  await expect(readTrace(logs, { ...window, missing: 'unknown' })).rejects.toThrow(/time was cut out/);
  const since = await readTrace(logs, { slot: 10, from: '12min', to: '15min', missing: 'unknown' });
  expect(since.values).toHaveLength(18);
});

test('the doubt about the unit of time says how long the trace would be', async () => {
  const times = range(101).map((i) => 72 * i + (i % 4) * 9);
  const { source } = await readTrace(['time', 0, ...times].join('\n'));
  expect(source.doubts[0].question).toBe(
    'In what unit are the times in column "time"? As seconds, the first 102 span 2 h.',
  );
});

test('series with long names are told apart by the part that differs', async () => {
  const series = (pod) => ({
    metric: {
      __name__: 'http_requests_total',
      cluster: 'production-europe-west',
      namespace: 'storefront',
      pod,
    },
    values: range(30).map((i) => [MONDAY + 60 * i, String(100 * i)]),
  });
  const result = ['checkout-a', 'checkout-b', 'search-a'].map(series);
  const { source } = await readTrace(
    JSON.stringify({ status: 'success', data: { resultType: 'matrix', result } }),
  );
  const [{ chosen, others }] = source.doubts;
  expect([chosen, ...others.map(({ label }) => label)]).toEqual(
    ['checkout-a', 'checkout-b', 'search-a'].map((pod) => expect.stringContaining(`pod="${pod}"`)),
  );
});
