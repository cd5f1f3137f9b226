/** Tables as tools print them: with totals, footers, rules, and headers that do not name each column once. */
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';
import { SAMPLE_ROWS } from '../limits.ts';

const CALLS = [31, 47, 22, 58];
const at = (i) => `2024-03-14 09:0${i}:00`;
const rows = (row) => CALLS.map((calls, i) => row(at(i), calls, i));
const csv = rows((time, calls) => `${time},${calls}`);
const aligned = rows((time, calls) => `${time}     ${calls}`);
const lines = (...parts) => `${parts.flat().join('\n')}\n`;
const names = ({ preview }) => preview.columns.map(({ name }) => name);

describe('rows that are not data', () => {
  const queues = rows((time, calls) => `${time},sales,${calls}`);
  const days = rows((_, calls, i) => `${['Mon', 'Tue', 'Wed', 'Thu'][i]},${calls}`);
  test.each([
    ['a total at the end', lines('time,calls', csv, 'Total,158'), /1 row of totals.*line 6/],
    ['a total at the top', lines('time,calls', 'Grand Total,158', csv), /1 row of totals.*line 2/],
    ['a total above the header', lines('Total,158', 'day,calls', days), /1 title row/],
    [
      'subtotals',
      lines('time,calls', csv.slice(0, 2), '2024-03-14 Total,78', csv.slice(2), 'Average,39.5'),
      /2 rows of totals/,
    ],
    ['a total with a time', lines('time,queue,calls', queues, `${at(3)},Total,158`), /1 row of totals/],
    ['a total with no time', lines('time,queue,calls', queues, ',Total,158'), /1 row of totals/],
    ['a total among labels', lines('day,calls', days, 'Total,158', 'Mean,39.5'), /2 rows of totals/],
    ['a sum with no label at the top', lines('day,calls', ',158', days), /1 row of totals/],
    [
      'pandas',
      lines('                      calls', 'time', aligned, '', '[4 rows x 1 columns]'),
      /1 footer line/,
    ],
    ['a sum with no label', lines('day,calls', days, ',158'), /1 row of totals/],
    [
      'an aligned sum with no label',
      lines('time                 calls', aligned, '                       158'),
      /1 row of totals/,
    ],
    ['a footer', lines('time,calls', csv, '', 'Made for the night shift', 'Owner,Ann'), /2 footer lines/],
    [
      'a summary',
      lines(aligned, 'Summary: total calls: 158', 'Sys: 0.01s flows/second: 55'),
      /1 footer line/,
    ],
    [
      'a second page',
      lines(
        'Calls by minute',
        'time,calls',
        csv.slice(0, 2),
        'Page 1 of 2',
        'Calls by minute',
        'time,calls',
        csv.slice(2),
      ),
      /2 repeated headers/,
    ],
    [
      'psql',
      lines(
        '        time         | calls',
        '---------------------+-------',
        rows((time, calls) => ` ${time} |    ${calls}`),
        '(4 rows)',
      ),
      /1 footer line/,
    ],
    [
      'MySQL',
      lines(
        '+------+-------+',
        '| time | calls |',
        '+------+-------+',
        rows((time, calls) => `| ${time} | ${calls} |`),
        '+------+-------+',
        '4 rows in set (0.00 sec)',
      ),
      /2 ruled lines/,
    ],
    [
      'Markdown',
      lines(
        '| time | calls |',
        '|:--|--:|',
        rows((time, calls) => `| ${time} | ${calls} |`),
        '| **Total** | **158** |',
      ),
      /1 row of totals/,
    ],
    [
      'DuckDB',
      lines(
        '┌──────┬───────┐',
        '│ time │ calls │',
        '│ timestamp │ int64 │',
        '├──────┼───────┤',
        rows((time, calls) => `│ ${time} │ ${calls} │`),
        '├──────┴───────┤',
        '│ 4 rows   2 columns │',
        '└──────────────┘',
      ),
      /1 footer line/,
    ],
    [
      'ClickHouse',
      lines(
        '┌────time─┬─calls─┐',
        rows((time, calls) => `│ ${time} │ ${calls} │`),
        '└─────────┴───────┘',
      ),
      /1 ruled line/,
    ],
  ])('%s', async (_, file, note) => {
    const reading = await read(file);
    expect([...reading.trace.values]).toEqual(CALLS);
    expect(names(reading)).toContain(file.startsWith('2024') ? 'column 2' : 'calls');
    expect(reading.source.notes.join('\n')).toMatch(note);
    expect(reading.source.doubts.filter(({ options }) => !('meaning' in options))).toEqual([]);
  });

  test.each([
    ['a damaged time', lines('time,calls', csv, 'oops,5')],
    ['a damaged value', lines('time,calls', csv, `${at(4)},max`)],
    ['text with data after it', lines('time,calls', csv, 'the link went down', `${at(4)},5`)],
  ])('%s is refused with its line, and an option', async (_, file) => {
    await expect(read(file)).rejects.toThrow(/line 6.*`(time|value)`/);
  });

  test('a last value that sums an untimed column is its total, whatever its label', async () => {
    const values = [...CALLS, ...CALLS];
    const column = (...more) =>
      lines(
        'shift,calls',
        [...values, ...more].map((calls, i) => `s${i},${calls}`),
      );
    const { trace, source } = await read(column(316));
    expect([...trace.values]).toEqual(values);
    expect(source.notes.join()).toMatch(/1 row of totals.*line 10/);
    expect([...(await read(column(316, 5))).trace.values]).toEqual([...values, 316, 5]);
  });

  test('a statistic that labels many rows is data', async () => {
    const file = lines(
      'time,statistic,calls',
      rows((time, calls) => `${time},Total,${calls}`),
    );
    expect((await read(file)).source.total).toBe(158);
  });

  test('totals are read by someone who asks for them', async () => {
    const group = (time, calls) =>
      ['a', 'b', 'c', 'd'].map((queue) => `${time},${queue},1`).concat(`${time},Total,${calls}`);
    const file = lines('time,queue,calls', rows(group).flat());
    expect((await read(file, { where: { column: 'queue', equals: 'Total' } })).source.total).toBe(158);
    expect((await read(file, { where: null })).source.total).toBe(16);
  });
});

describe('headers', () => {
  test.each([
    [
      'with no name over epoch times',
      lines(
        '                 up     down',
        '',
        rows((_, n, i) => `171040680${i}: ${n} 7`),
      ),
      ['column 1', 'up', 'down'],
    ],
    [
      'with one name',
      lines(
        '                 up',
        '',
        rows((_, n, i) => `171040680${i}: ${n}`),
      ),
      ['column 1', 'up'],
    ],
    [
      'with no name over dates',
      lines(
        'up,down',
        rows((time, n) => `${time},${n},7`),
      ),
      ['column 1', 'up', 'down'],
    ],
    [
      'of several words',
      lines(
        'Date first seen       Src IP Addr     Calls offered',
        rows((time, n) => `${time}   192.0.2.1 ->               ${n}`),
      ),
      ['Date first seen', 'Src IP Addr', 'column 3', 'Calls offered'],
    ],
    [
      'of as many words as fields',
      lines(
        'Timestamp             Calls offered',
        aligned.map((row) => row.replace('  ', '     ')),
      ),
      ['Timestamp', 'Calls offered'],
    ],
    [
      'in two rows',
      lines(
        'time,eth0,,eth1,',
        ',in,out,in,out',
        rows((time, n) => `${time},${n},1,2,3`),
      ),
      ['time', 'eth0 in', 'eth0 out', 'eth1 in', 'eth1 out'],
    ],
    ['over units', lines('time,load', 'UTC,Mbit/s', csv), ['time (UTC)', 'load (Mbit/s)']],
  ])('%s', async (_, file, expected) => {
    const reading = await read(file);
    expect(names(reading)).toEqual(expected);
    expect(reading.source.records).toBe(4);
  });

  test('with their own time, also in the middle', async () => {
    const header = (second) => `09:00:0${second} AM   DEV   calls   lost`;
    const data = rows((_, calls, i) => `09:00:0${i + 1} AM   sda   ${calls}   0`);
    const file = lines(
      'Linux 6.1 (host)',
      '',
      header(0),
      data.slice(0, 2),
      '',
      header(2),
      data.slice(2),
      'Average:   sda   39.5   0',
    );
    expect([...(await read(file)).trace.values]).toEqual(CALLS);
    expect((await read(file, { value: null })).source.records).toBe(4);
  });

  test('over intervals, under a banner', async () => {
    const body = rows((_, bytes, i) => `| 0.${i} <> 0.${i + 1} | ${bytes} |`);
    const { trace } = await read(
      lines('=========', '| Statistics |', '|--------|', '| Interval | Bytes |', body, '========='),
    );
    expect([...trace.values]).toEqual(CALLS);
    expect(trace.slot).toBeCloseTo(0.1, 12);
  });
});

describe('a unit that stands as a field of its own', () => {
  test.each([
    ['in some rows', ['900', '4.6 M', '12', '1.5 K'], [900, 4.6e6, 12, 1500]],
    ['in every row', ['900 KBytes', '4.6 MBytes', '12 Bytes', '1.5 KBytes'], [9e5, 4.6e6, 12, 1500]],
  ])('%s', async (_, cells, values) => {
    const file = lines(
      'second  bytes  flows',
      cells.map((cell, i) => `${10 * i}  ${cell}  ${CALLS[i]}`),
    );
    expect([...(await read(file, { time: 1, value: 'bytes' })).trace.values]).toEqual(values);
    expect([...(await read(file, { time: 1, value: 'flows' })).trace.values]).toEqual(CALLS);
  });

  test('under the name "unit"', async () => {
    const file = lines(
      'time,size,unit',
      rows((time, n, i) => `${time},${n},${i < 3 ? 'kB' : 'MB'}`),
    );
    expect([...(await read(file)).trace.values]).toEqual([31e3, 47e3, 22e3, 58e6]);
  });

  test('after the sampled rows', async () => {
    const plain = Array.from({ length: SAMPLE_ROWS + 1 }, (_, i) => `${i} 1 7`);
    const { source } = await read(lines('time bytes flows', plain, `${SAMPLE_ROWS + 1} 2 K 7`));
    expect(source.total).toBe(SAMPLE_ROWS + 2001);
  });

  test('is not the type of a video frame', async () => {
    const frames = rows((_, size, i) => `${i / 25} ${i} ${'IBBP'[i]} ${size}`);
    expect((await read(lines(frames), { time: 1, value: 4 })).source.total).toBe(158);
  });
});
