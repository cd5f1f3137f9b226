/** Cells with units and suffixes, and decimal marks that a file leaves open. */
import { expect, test } from 'vitest';
import { read } from '../../../test/files.ts';
import { isMeasure, sampleAmounts } from './cell-units.ts';
import { SAMPLE_ROWS } from './limits.ts';

const stamp = (minute) => new Date(Date.UTC(2024, 0, 8, 0, minute)).toISOString();
const table = (name, cells) => [`time,${name}`, ...cells.map((cell, i) => `${stamp(i)},${cell}`)].join('\n');

test.each([
  [['850', '1.39 K', '2.1 Mil', '1.1 Bil', '4.6M'], [850, 1390, 2.1e6, 1.1e9, 4.6e6], undefined],
  [['719 req/s', '1.2K req/s', '1.5B req/s', '120 req/m'], [719, 1200, 1.5e9, 2], 'requests', 1],
  [['15 MB/s', '900 kB/s', '1 KiB/s', '12 B/s', '0'], [15e6, 9e5, 1024, 12, 0], 'bytes', 1],
  [['3 Mb/s', '112 Mbits/sec', '5 kbps', '7 b/s'], [3e6, 112e6, 5000, 7], 'bits', 1],
  [['13.4 MBytes', '1.5 GiB', '12 B', '2kb'], [13.4e6, 1.5 * 2 ** 30, 12, 2000], 'bytes'],
  [['800 p/s', '1.2 kp/s', '2 Mpps'], [800, 1200, 2e6], 'packets', 1],
  [['30 ops/m', '1K ops/m'], [30, 1000], 'operations', 60],
  [['12 rd/s', '1.2K rd/s', '3k/s'], [12, 1200, 3000], '', 1],
  [['45%', '7.5 %'], [45, 7.5], 'percent'],
  [['250 ms', '1.2 s', '40µs', '1m30s', '2 mins', '5m'], [0.25, 1.2, 4e-5, 90, 120, 300], 'seconds'],
])('%j goes to its base unit', (cells, values, name, per?) => {
  const { sample, unit } = sampleAmounts(cells, 'x');
  expect(sample).toEqual(values);
  expect([unit?.name, unit?.per]).toEqual([name, per]);
});

test('bare numbers beside cells with units are in the unit of the header', () => {
  expect(sampleAmounts(['250', '1.2 s'], 'latency (ms)')).toMatchObject({
    sample: [250, 1200],
    timeUnit: 'ms',
  });
  expect(sampleAmounts(['2', '500 kB'], 'size (MB)')).toMatchObject({
    sample: [2, 0.5],
    unit: { factor: 1e6 },
  });
});

test.each(['250m', '12 apples', '3rd', '5xx', '1e', '10:30 AM', '2 MB/fortnight'])(
  '%s is no measure',
  (cell) => {
    expect(isMeasure(cell)).toBe(false);
  },
);

test('a rate in the cells is a rate in the trace, in text and in JSON', async () => {
  const cells = ['900 req/s', '1.2K req/s', '1.5K req/s'];
  const json = JSON.stringify(cells.map((api, i) => ({ time: stamp(i), api })));
  for (const file of [table('api', cells), json]) {
    const { trace, source } = await read(file);
    expect([...trace.values]).toEqual([54_000, 72_000, 90_000]);
    expect([source.unit, source.doubts]).toEqual(['requests', []]);
  }
});

test('a suffix is read when it first appears after the sampled rows', async () => {
  const { source } = await read(table('requests', [...Array(SAMPLE_ROWS + 5).fill(1), '1.5 K']));
  expect(source.total).toBe(SAMPLE_ROWS + 1505);
});

test.each(['3 ms', '3 MB', '3 Mb/s', '3%'])(
  '%s among bytes a second is refused with its line',
  async (odd) => {
    await expect(read(table('x', ['1 MB/s', '2 kB/s', odd]))).rejects.toThrow(/line 4.*`where`/);
  },
);

test('`where` chooses among series with different units', async () => {
  const rows = [0, 1, 2].flatMap((i) => [`${stamp(i)},cpu,45%`, `${stamp(i)},sent,${i + 1} kB`]);
  const { source } = await read(['time,metric,value', ...rows].join('\n'), {
    where: { column: 'metric', equals: 'sent' },
  });
  expect([source.total, source.unit]).toEqual([6000, 'bytes']);
});

test('a stopwatch reading under the name of a duration is seconds, and not the clock', async () => {
  const file = 'AHT,calls\n00:03:12,5\n00:04:00,9\n26:00:01,4\n3:30,7';
  expect([...(await read(file)).trace.values]).toEqual([5, 9, 4, 7]);
  expect([...(await read(file, { value: 'AHT', time: null })).trace.values]).toEqual([192, 240, 93_601, 210]);
});

test.each(['undefined', '-nan', 'No data', 'n/a'])('%s is a missing value', async (cell) => {
  expect((await read(table('requests', [5, 7, cell, 9]))).source.total).toBe(21);
});

test('a decimal mark that the file leaves open is a doubt', async () => {
  const file = table('calls', ['1.289', '991', '1.347']);
  const { source } = await read(file);
  expect(source.total).toBe(3627);
  expect(source.doubts).toMatchObject([
    { options: { decimalMark: ',' }, others: [{ options: { decimalMark: '.' } }] },
  ]);
  const asksForMark = ({ doubts }) => doubts.some(({ options }) => 'decimalMark' in options);
  const answered = (await read(file, { decimalMark: '.' })).source;
  expect([answered.total, asksForMark(answered)]).toEqual([993.636, false]);
  expect(asksForMark((await read(table('calls', ['1.289', '991', '1.5']))).source)).toBe(false);
});
