/** The clock of a file: times that span columns, dates that leave things out, and local times. */
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/files.ts';
import { range } from '../../../../test/statistics.ts';
import { blobSource } from '../byte-source.ts';
import { readTrace } from '../read-trace.ts';

const level = (i) => 100 + ((i * i * 37) % 51);
const two = (number) => String(number).padStart(2, '0');
const iso = (seconds) => new Date(1000 * seconds).toISOString();
const instant = (text) => Date.parse(text) / 1000;
const lines = (header, rows) => [header, ...rows].filter(Boolean).join('\n');
const parquet = (columnData) => new Uint8Array(parquetWriteBuffer({ columnData }));

describe('a time that spans columns', () => {
  const slots = (slot) =>
    range((2 * 86_400) / slot).map((i) => {
      const [start, end] = [i, i + 1].map((each) => iso(instant('2024-03-14T00:00Z') + each * slot));
      const [from, to] = [start, end].map((text) => text.slice(11, 16));
      const [hour, minute] = from.split(':').map(Number);
      const date = start.slice(0, 10);
      return { i, n: level(i), date, day: Number(date.slice(8)), from, to, hour, minute, start, end };
    });
  const twelve = (time) => `${Number(time.slice(0, 2)) % 12 || 12}${time.slice(2)}`;
  const half = (time) => (time < '12' ? 'AM' : 'PM');
  const bare = (time) => time.replace(':', '');

  async function expectSlots(content, slot) {
    const { trace, source } = await read(content, { meaning: 'amount' });
    expect([...trace.values]).toEqual(slots(slot).map(({ n }) => n));
    expect(trace.slot).toBe(slot);
    expect(source.clock).toEqual({ start: '2024-03-14T00:00:00', zone: null, resolution: slot });
    expect(source.doubts).toEqual([]);
  }

  test.each([
    ['Date,Hour,Calls', 3600, (r) => `${r.date},${r.hour},${r.n}`],
    ['Hour,Calls,Date', 3600, (r) => `${r.hour + 1},${r.n},${r.date}`],
    ['', 3600, (r) => `${r.date} ${r.hour} ${r.n}`],
    ['Date,Hour,Calls', 3600, (r) => `${r.hour === 0 ? r.date : ''},${r.hour},${r.n}`],
    ['Date,Hour,Calls', 3600, (r) => `3/${r.day}/2024,${r.hour % 12 || 12} ${half(r.from)},${r.n}`],
    ['Date,Hour,Calls', 3600, (r) => `${45_351 + r.day},${r.hour},${r.n}`],
    ['hour,calls', 3600, (r) => `${r.date} ${two(r.hour)},${r.n}`],
    ['Date,Hour,Minute,Calls', 900, (r) => `${r.date},${r.hour},${r.minute},${r.n}`],
    ['year,month,day,hour,minute,n', 1800, (r) => `2024,3,${r.day},${r.hour},${r.minute},${r.n}`],
    ['Day,Month,Year,Time,Calls', 1800, (r) => `${r.day},March,2024,${r.from},${r.n}`],
    ['Date,Period,Calls', 1800, (r) => `${r.date},${(r.i % 48) + 1},${r.n}`],
    ['Date,Queue,Time,Calls', 1800, (r) => `${r.day}.03.2024,Sales,${r.from},${r.n}`],
    ['Date,Interval,Calls', 900, (r) => `${r.date},${r.from}-${r.to},${r.n}`],
    ['Interval,Date,Calls', 900, (r) => `${r.from} – ${r.to.replace('00:00', '24:00')},${r.date},${r.n}`],
    [
      'Date,Interval,Calls',
      900,
      (r) => `${r.date},${twelve(r.from)} ${half(r.from)} - ${twelve(r.to)} ${half(r.to)},${r.n}`,
    ],
    ['Date,Interval,Calls', 900, (r) => `${r.date},${twelve(r.from)}-${twelve(r.to)} ${half(r.to)},${r.n}`],
    ['Date,Interval,Calls', 1800, (r) => `${r.date},${bare(r.from)},${r.n}`],
    ['Date,Time,Calls', 1800, (r) => `${r.date},${Number(bare(r.from))},${r.n}`],
    ['Date,Interval,Calls', 1800, (r) => `${r.date},${bare(r.from)}-${bare(r.to)},${r.n}`],
    ['Date,Time,Calls', 1800, (r) => `${r.date}T00:00:00,${r.from}:00,${r.n}`],
    ['Date,Time,Calls', 1800, (r) => `${45_351 + r.day},${((r.i % 48) / 48).toFixed(6)},${r.n}`],
    ['Interval,Calls', 1800, (r) => `${r.date} ${r.from}-${r.to},${r.n}`],
    ['Interval,Calls', 1800, (r) => `${r.date} ${bare(r.from)},${r.n}`],
    ['Interval,Calls', 1800, (r) => `${r.start.slice(0, 16)} - ${r.end.slice(0, 16)},${r.n}`],
    ['Date,End,Start,Calls', 1800, (r) => `${r.date},${r.to},${r.from},${r.n}`],
    ['EndInterval,StartInterval,Calls', 1800, (r) => `${r.end.slice(0, 19)},${r.start.slice(0, 19)},${r.n}`],
    ['Date,Timestamp,Calls', 1800, (r) => `${r.date},${r.start.slice(0, 19)},${r.n}`],
    ['Date,AHT,Time,Calls', 1800, (r) => `${r.date},00:03:${two(r.n % 60)},${r.from},${r.n}`],
  ])('%# %s', (header, slot, row) => expectSlots(lines(header, slots(slot).map(row)), slot));

  test('in JSON and Parquet', async () => {
    const rows = slots(3600).map(({ day, hour, n }) => ({ date: `${day}/03/2024`, hour, calls: n }));
    await expectSlots(JSON.stringify(rows), 3600);
    const columns = Object.keys(rows[0]).map((name) => ({ name, data: rows.map((row) => row[name]) }));
    await expectSlots(parquet(columns), 3600);
  });

  test.each([iso, String])(
    'a whole timestamp comes before the day and hour that it is filed under: %#',
    async (stamp) => {
      const times = range(50).map((i) => instant('2024-03-14T20:00Z') + 600 * i + level(i));
      const rows = times.map((time) => `${iso(time).slice(0, 10)},${iso(time).slice(11, 13)},${stamp(time)}`);
      expect((await read(lines('date,hour,timestamp', rows))).source.duration).toBe(times[49] - times[0]);
    },
  );

  test('a duration beside a date is not its time of day', async () => {
    for (const name of ['AHT', 'Speed']) {
      const rows = range(20).map((i) => `2024-03-${two(i + 1)},00:0${i % 7}:13,${level(i)}`);
      const { source } = await read(lines(`Date,${name},Calls`, rows));
      expect([source.duration, source.clock.start]).toEqual([19 * 86_400, '2024-03-01T00:00:00']);
    }
  });

  test('text that is no time is refused at its line', async () => {
    const rows = slots(3600).map((r) => `${r.date},${r.i === 30 ? 'noon' : r.hour},${r.n}`);
    await expect(read(lines('Date,Hour,Calls', rows))).rejects.toThrow('At line 32, "noon" in column "Hour"');
  });

  test('an ending that stays the same is an offset, and no interval', async () => {
    const { source } = await read(
      lines(
        'time,calls',
        slots(1800).map((r) => `${r.date} ${r.from}-08:00,${r.n}`),
      ),
    );
    expect(source.clock).toMatchObject({ start: '2024-03-14T00:00:00-08:00', zone: '-08:00' });
  });
});

describe('dates that leave something out', () => {
  test.each([
    [['Dec 30 12:00:00', 'Dec 31 12:00:00', 'Jan  2 12:00:00'], 3, '--12-30T12:00:00'],
    [['Feb 27 12:00:00', 'Feb 28 12:00:00', 'Mar  2 12:00:00'], 3, '--02-27T12:00:00'],
    [['Dec 31 12:00:00', 'Feb 29 12:00:00', 'Mar  2 12:00:00'], 62, '--12-31T12:00:00'],
    [['23:00:00', '23:30:00', '00:30:00', '02:00:00'], 1 / 8, '23:00:00'],
  ])('%j, in either order', async (stamps, days, start) => {
    for (const rows of [stamps, stamps.toReversed()]) {
      const { source } = await read(
        lines(
          'time,job',
          rows.map((stamp) => `${stamp},a`),
        ),
      );
      expect([source.duration, source.clock.start]).toEqual([days * 86_400, start]);
    }
  });

  test('rotated logs join across New Year', async () => {
    const log = (...stamps) =>
      blobSource(
        new Blob([stamps.map((stamp) => `${stamp} host app[1]: job accepted\n`).join('')]),
        stamps[0],
      );
    const { source } = await readTrace([
      log('Jan  1 01:00:00', 'Jan  2 10:00:00'),
      log('Dec 30 10:00:00', 'Dec 31 23:00:00'),
    ]);
    expect([source.duration, source.clock.start, source.doubts]).toEqual([
      3 * 86_400,
      '--12-30T10:00:00',
      [],
    ]);
  });

  test('a 29 February beyond the first rows makes the year a leap year', async () => {
    const stamps = [...range(3000).map(() => 'Feb 28 00:00:00'), 'Feb 29 00:00:00', 'Mar 1 00:00:00'];
    const { source } = await read(
      lines(
        'time,job',
        stamps.map((stamp) => `${stamp},a`),
      ),
    );
    expect(source.duration).toBe(2 * 86_400);
  });

  test.each([
    (i) => new Date(Date.UTC(2023, i)).toUTCString().slice(8, 16),
    (i) => new Date(Date.UTC(2023, i)).toISOString().slice(0, 7),
    (i) => `2023-W${two(i + 1)}`,
  ])('months and weeks, newest first, are sorted: %#', async (name) => {
    const { trace } = await read(
      lines(
        'Period,Calls',
        range(18)
          .map((i) => `${name(i)},${level(i)}`)
          .reverse(),
      ),
    );
    expect([...trace.values]).toEqual(range(18).map(level));
  });

  test("a spreadsheet's day numbers are days under a date's name, and else a doubt that offers days", async () => {
    const rows = range(20).map((i) => `${45_365 + i / 4},${level(i)}`);
    const dated = await read(lines('Date,Calls', rows));
    expect([dated.trace.slot, dated.source.clock.start]).toEqual([21_600, '2024-03-14T00:00:00']);
    const { source } = await read(lines('Time,Calls', rows));
    expect(source.doubts[0].others.map(({ options }) => options)).toContainEqual({ timeUnit: 'd' });
    expect((await read(lines('Time,Calls', rows), { timeUnit: 'd' })).trace.slot).toBe(21_600);
  });

  const DAYS = ['01/02/2024 10:00:00', '01/03/2024 10:00:00'];
  test.each([
    ['Parquet', parquet([{ name: 'time', data: DAYS }])],
    ['JSON', JSON.stringify(DAYS.map((time) => ({ time })))],
    ['an access log', DAYS.map((time) => `10.0.0.1 - - [${time}] "GET / HTTP/1.1" 200 5`).join('\n')],
  ])('%s asks for the order of day and month, and follows it', async (_, content) => {
    await expect(read(content)).rejects.toThrow('`dateOrder dmy`');
    expect((await read(content, { dateOrder: 'mdy' })).source.duration).toBe(86_400);
    expect((await read(content, { dateOrder: 'dmy' })).source.duration).toBe(29 * 86_400);
  });
});

describe('local times', () => {
  const CHANGES = [
    ['Europe/Berlin', '2024-10-27T01:00Z'],
    ['Europe/Berlin', '2024-03-31T01:00Z'],
    ['Europe/London', '2023-10-29T01:00Z'],
    ['America/New_York', '2024-11-03T06:00Z'],
    ['America/New_York', '2024-03-10T07:00Z'],
    ['Australia/Sydney', '2024-04-06T16:00Z'],
  ];
  /** Swedish dates are spelled as in ISO 8601. */
  const wallClock = (timeZone) => {
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    return (seconds) => format.format(1000 * seconds);
  };
  const around = (change, step) => range(43_200 / step).map((i) => instant(change) - 21_600 + i * step);
  const offered = ({ source }) =>
    source.doubts.flatMap(({ options, others }) => [options, ...others.map((other) => other.options)]);

  describe.each(CHANGES)('in %s at %s', (zone, change) => {
    const local = wallClock(zone);

    test.each([900, 3600])('slots of %i s are right with the zone, and a doubt without', async (slot) => {
      const times = around(change, slot);
      const rows = times.map((time, i) => `${local(time)},${level(i)}`);
      for (const ordered of [rows, rows.toReversed()]) {
        const { trace, source } = await read(lines('time,calls', ordered), { zone });
        expect([...trace.values]).toEqual(times.map((_, i) => level(i)));
        expect([instant(source.clock.start), source.clock.zone, source.doubts]).toEqual([times[0], zone, []]);
        const options = offered(await read(lines('time,calls', ordered)));
        expect(options).toEqual(expect.arrayContaining([{ zone }, { zone: 'UTC' }]));
      }
    });

    test.each([1800, 3600])(
      'several series with slots of %i s, interleaved or one after another',
      async (slot) => {
        const times = around(change, slot);
        const row = (queue, i) => `${local(times[i])},${queue},${level(i)}`;
        const slots = range(times.length);
        const interleaved = slots.flatMap((i) => ['a', 'b', 'c'].map((queue) => row(queue, i)));
        const blocks = ['a', 'b', 'c'].flatMap((queue) => slots.map((i) => row(queue, i)));
        for (const rows of [interleaved, interleaved.toReversed(), blocks]) {
          const text = lines('time,queue,calls', rows);
          expect([...(await read(text, { zone, where: null })).trace.values]).toEqual(
            slots.map((i) => 3 * level(i)),
          );
          expect([...(await read(text, { zone })).trace.values]).toEqual(slots.map(level));
        }
      },
    );

    test('a log that is a little out of order', async () => {
      const times = around(change, 20).map((time, i) => time - ((i * i * 7) % 47));
      const text = lines(
        'time,job',
        times.map((time) => `${local(time)},a`),
      );
      const first = Math.min(...times);
      expect([...(await read(text, { zone })).trace.times]).toEqual(
        times.map((time) => time - first).sort((a, b) => a - b),
      );
      expect(offered(await read(text))).toContainEqual({ zone });
    });

    test('times in UTC over the same night raise no doubt', async () => {
      for (const step of [20, 3600]) {
        const rows = around(change, step).map((time, i) => `${iso(time).slice(0, 19)},${level(i)}`);
        expect((await read(lines('time,calls', rows))).source.doubts).toEqual([]);
      }
    });
  });

  test('a time that the zone skipped is refused, unless its row is empty', async () => {
    const day = (skipped) =>
      lines(
        'Date,Hour,Calls',
        range(24).map((hour) => `2024-03-31,${hour},${hour === 2 ? skipped : 5}`),
      );
    await expect(read(day(5), { zone: 'Europe/Berlin' })).rejects.toThrow(
      'At line 4, the time 31 Mar 2024, 02:00 never came',
    );
    expect([...(await read(day(0), { zone: 'Europe/Berlin' })).trace.values]).toEqual(range(23).map(() => 5));
  });

  test('days stay a day apart', async () => {
    const rows = range(10).map((i) => `2024-10-${22 + i},${level(i)}`);
    const { source } = await read(lines('day,calls', rows), { zone: 'Europe/Berlin' });
    expect([source.duration, source.clock.start]).toEqual([9 * 86_400, '2024-10-22T00:00:00+02:00']);
  });

  test('a zone that does not exist is refused', () =>
    expect(read('1\n2\n3', { zone: 'Europe/Berln' })).rejects.toThrow(
      'There is no time zone "Europe/Berln"',
    ));
});

test.each([
  ['whole seconds', (i) => iso(1.7e9 + level(i) + 40 * i), 1],
  ['microseconds', (i) => `${1.7e9 + i}.${String(level(i) * 1237).padStart(6, '0')}`, 1e-6],
  ['ticks of 4 ms', (i) => (0.004 * (level(i) + 60 * i)).toFixed(6), 0.004],
  ['a rough beat of 3 s', (i) => (3 * (i >> 2) - ((i >> 2) % 3) / 1000).toFixed(3), 3],
])('the resolution of %s', async (_, time, resolution) => {
  const { source } = await read(lines('time', range(200).map(time)), { as: 'times' });
  expect(source.clock.resolution).toBe(resolution);
});
